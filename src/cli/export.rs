//! `loam export`: writes a layer as a file that other tools read.

use std::path::PathBuf;

use super::{CliResult, Failure, names, print, progress_bar};
use crate::console;
use crate::formats::{
    self, Engine, ExportError, ExportLayer, ExportOptions, GridSize, INSTRUCTIONS_FILE, Span,
};
use crate::terrain::plants::LAND_RULES;
use crate::world::{Home, Place, Reader, files};

const DETAILS: &str = "\
Sample (i, j) is the layer at (X + i*M, Z + j*M). Whatever is left out comes from an import's
own grid, or else from the edited area.

Examples:
  loam export atoll atoll.png
  loam export atoll Assets/Atoll --for unity
  loam export atoll rock.png --layer rock --samples 1024x1024 --fit
  loam export atoll atoll.r16 --origin -512,-512 --samples 1025x1025 --cell 1";

/// Write a world's heights and materials for an engine or a GIS
#[derive(clap::Args)]
#[command(after_help = DETAILS)]
pub struct Args {
    /// A name in your data folder, or a folder's path
    world: PathBuf,
    /// Its extension picks the format: .png, .r16, .r32, .tif, .exr, .asc or .glb. With --for, a folder
    file: PathBuf,
    /// Write the heights, material masks, colours, normals, water and plants at a size that this engine takes
    #[arg(long = "for", value_enum, ignore_case = true, conflicts_with = "layer")]
    engine: Option<Engine>,
    /// The ground's height, the fine relief on top of it, the water's depth, the share of a material or of plants, or a .csv of the trees
    #[arg(long, value_enum, ignore_case = true, default_value = "ground")]
    layer: ExportLayer,
    /// The place of the first, north-west sample, in metres
    #[arg(long, value_name = "X,Z", allow_hyphen_values = true, value_parser = parse_place)]
    origin: Option<Place>,
    /// How many samples to the east and to the south
    #[arg(long, value_name = "WxH")]
    samples: Option<GridSize>,
    /// Resample the whole area to --samples, which otherwise keeps the cell
    #[arg(long, requires = "samples", conflicts_with_all = ["origin", "cell"])]
    fit: bool,
    /// Metres between samples
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    cell: Option<f64>,
    /// The height of code 0 in a 16-bit file [default: the lowest sample]
    #[arg(long, value_name = "M", allow_hyphen_values = true, requires = "max")]
    min: Option<f64>,
    /// The height of code 65535 in a 16-bit file [default: the highest sample]
    #[arg(long, value_name = "M", allow_hyphen_values = true, requires = "min")]
    max: Option<f64>,
}

pub fn run(args: Args) -> CliResult {
    let options = ExportOptions {
        layer: args.layer,
        fit: args.fit,
        origin: args.origin,
        samples: args.samples,
        cell_m: args.cell,
        range_m: args.min.zip(args.max).map(|(low, high)| Span { low, high }),
    };
    let world = Reader::open(&names::world(&Home::find()?, &args.world)?)?;
    let written_file = match args.engine {
        Some(_) => args.file.join(INSTRUCTIONS_FILE),
        None => args.file.clone(),
    };
    // Only the file's folder matters, so for an engine any file of the set will do.
    ctrlc::set_handler(move || {
        files::discard_unfinished(&written_file);
        console::warn("interrupted");
        std::process::exit(1);
    })?;
    let outcome = progress_bar::show_while(|progress| match args.engine {
        Some(engine) => {
            formats::export_for_engine(&world, &args.file, engine, &options, LAND_RULES, progress)
                .map(|report| (report.to_string(), report.heights.warnings))
        }
        None if args.layer == ExportLayer::Trees => {
            formats::export_trees(&world, &args.file, &options, LAND_RULES, progress)
                .map(|count| (format!("trees:   {count}"), Vec::new()))
        }
        None => formats::export(&world, &args.file, &options, LAND_RULES, progress)
            .map(|report| (report.to_string(), report.warnings)),
    });
    let (report, warnings) = outcome.map_err(|error| match error {
        ExportError::Usage(message) => Failure::Usage(message),
        other => other.into(),
    })?;
    for warning in world.take_warnings().iter().chain(&warnings) {
        console::warn(warning);
    }
    print(&format!("Wrote {}\n{report}", args.file.display()))
}

fn parse_place(text: &str) -> Result<Place, &'static str> {
    let metres = |text: &str| text.trim().parse().ok();
    let place = text.split_once(',').and_then(|(x, z)| Some(Place::new(metres(x)?, metres(z)?)));
    place.ok_or("give two numbers as X,Z, such as -100,250.5")
}
