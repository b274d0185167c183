//! `loam import`: makes a world from height files.

use std::path::PathBuf;

use super::{CliResult, Failure, print, progress_bar};
use crate::console;
use crate::formats::{
    self, ByteOrder, Encoding, GridSize, ImportError, ImportOptions, MissingSamples, Span,
};
use crate::world::Home;

const DETAILS: &str = "\
The first sample lies at (0, 0), rows run east, and later rows lie south. The format is known by
the file's content. Flags override what a file says, and whatever was assumed is printed.

Examples:
  loam import N44W072.hgt washington
  loam import west.tif east.tif valley --drape photo.jpg
  loam import heights.r16 island --cell 2 --min -20 --max 400 --sea 0";

/// Make a world from height files
#[derive(clap::Args)]
#[command(after_help = DETAILS)]
pub struct Args {
    /// GeoTIFF, PNG, RAW, SRTM, ASCII grid, XYZ, BIL, DTED, OpenEXR and more, also in a .zip or .gz;
    /// neighbours are joined
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A name in your data folder, or a folder's path
    world: PathBuf,
    /// A PNG, JPEG, TIFF, WebP, BMP or TGA image to lay over the imported area
    #[arg(long, value_name = "IMAGE")]
    drape: Option<PathBuf>,
    /// Metres between samples
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    cell: Option<f64>,
    /// The height of a unitless file's lowest code: 0
    #[arg(long, value_name = "M", allow_hyphen_values = true, requires = "max")]
    min: Option<f64>,
    /// The height of a unitless file's highest code: 255, 65535 or 1.0
    #[arg(long, value_name = "M", allow_hyphen_values = true, requires = "min")]
    max: Option<f64>,
    /// Metres for each unit of height in the file, such as 0.3048 for feet
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    height_unit: Option<f64>,
    /// How an image's colours stand for heights
    #[arg(long, value_enum, ignore_case = true)]
    encoding: Option<Encoding>,
    /// The size of a RAW file
    #[arg(long, value_name = "WxH")]
    samples: Option<GridSize>,
    /// The byte order of a RAW file
    #[arg(long, value_enum, ignore_case = true, value_name = "ORDER")]
    byte_order: Option<ByteOrder>,
    /// The value that marks a missing sample
    #[arg(long, value_name = "V", allow_hyphen_values = true)]
    nodata: Option<f64>,
    /// What missing samples stand for [default: fill]
    #[arg(long, value_enum, ignore_case = true)]
    missing: Option<MissingSamples>,
    /// Flood all ground below this height [default: 0, unless that would wet imported land]
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    sea: Option<f64>,
}

pub fn run(args: Args) -> CliResult {
    if args.world.is_file() {
        let last = args.world.display();
        return Err(Failure::Usage(format!("{last} is a file; end with a name for the new world")));
    }
    let options = ImportOptions {
        drape: args.drape,
        cell_m: args.cell,
        range_m: args.min.zip(args.max).map(|(low, high)| Span { low, high }),
        height_unit_m: args.height_unit,
        encoding: args.encoding,
        samples: args.samples,
        byte_order: args.byte_order,
        nodata: args.nodata,
        missing: args.missing,
        sea_level_m: args.sea,
    };
    let dir = Home::find()?.world_dir(&args.world);
    let outcome =
        progress_bar::show_while(|progress| formats::import(&args.files, &dir, &options, progress));
    let report = outcome.map_err(|error| match error {
        ImportError::Usage(message) => Failure::Usage(message),
        other => other.into(),
    })?;
    report.warnings().for_each(console::warn);
    print(&format!("Made {}\n{report}", dir.display()))
}
