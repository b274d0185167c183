//! What a TIFF's numbers mean as heights, by its own tags, GeoTIFF's and GDAL's.

use tiff::tags::Tag;

use super::colour::PixelType;
use super::input::InputFile;
use super::numbers::DecimalMarks;
use super::stored::{Metadata, SampleKind, StoredGrid};
use super::tiff::{Bands, Photometric, Tiff};
use crate::formats::geo::GDAL_METADATA;
use crate::formats::grid::Grid;
use crate::formats::import::error::FileError;
use crate::formats::import::note::Note;
use crate::formats::import::options::Encoding;

pub fn read(
    input: &InputFile,
    asked: Option<Encoding>,
    notes: &mut Vec<Note>,
) -> Result<StoredGrid, FileError> {
    let mut tiff = Tiff::open(input)?;
    let metadata = gdal_metadata(&mut tiff).or(tiff.geotiff_metadata());
    let (number_name, kind) = match tiff.code(Tag::SampleFormat) {
        Some(3) => ("float", SampleKind::Floats),
        Some(2) => ("signed", SampleKind::signed(tiff.bits)),
        _ if tiff.bits == 1 => ("unsigned", SampleKind::Codes { top: 1.0 }),
        _ => ("unsigned", SampleKind::unsigned(tiff.bits)),
    };
    let (mut grid, kind) = match (tiff.photometric(), kind) {
        (Photometric::Rgb, SampleKind::Codes { .. }) if tiff.bands >= 3 => {
            read_colours(&mut tiff, input, asked, notes)?
        }
        (Photometric::Palette | Photometric::YCbCr | Photometric::Other, _) => {
            return Err(FileError::unsupported("it is a photograph or a print, and not heights"));
        }
        _ => (read_first_band(&mut tiff, input, kind, &metadata, notes)?, kind),
    };
    if let Some(is_valid) = tiff.internal_mask(input)? {
        grid.keep_only(&is_valid);
    }
    let container = if metadata.placement.is_some() { "GeoTIFF" } else { "TIFF" };
    let format = format!("{}-bit {number_name} {container}", tiff.bits);
    Ok(StoredGrid::described(format, grid, kind, metadata))
}

fn read_colours(
    tiff: &mut Tiff,
    input: &InputFile,
    asked: Option<Encoding>,
    notes: &mut Vec<Note>,
) -> Result<(Grid, SampleKind), FileError> {
    let pixel_type = if tiff.bits == 8 { PixelType::Rgb8 } else { PixelType::Rgb16 };
    let has_alpha = tiff.has_alpha_after(3);
    let pack = |[red, green, blue, alpha]: Bands| {
        pixel_type.pack([red, green, blue].map(|channel| channel as u16), has_alpha && alpha == 0.0)
    };
    let values = tiff.read(input, 3 + usize::from(has_alpha), f32::NAN, pack)?;
    let mut grid = Grid { size: tiff.size, values };
    let kind = pixel_type.unpack(&mut grid, asked, notes)?;
    Ok((grid, kind))
}

fn read_first_band(
    tiff: &mut Tiff,
    input: &InputFile,
    kind: SampleKind,
    metadata: &Metadata,
    notes: &mut Vec<Note>,
) -> Result<Grid, FileError> {
    let has_alpha = tiff.has_alpha_after(1);
    if tiff.bands > 1 && !has_alpha {
        notes.push(Note::FirstBand { of: tiff.bands });
    }
    // In a plain image the brightness is the height. On a map the numbers are, however they look.
    let is_inverted =
        tiff.photometric() == Photometric::WhiteIsZero && metadata.placement.is_none();
    let black_plus_white = match kind {
        SampleKind::Codes { top } => top,
        SampleKind::Whole { codes } => (codes.low + codes.high) as f32,
        SampleKind::Floats | SampleKind::Metres => 1.0,
    };
    let height = |[first, alpha, ..]: Bands| {
        if has_alpha && alpha == 0.0 {
            f32::NAN
        } else if is_inverted {
            black_plus_white - first
        } else {
            first
        }
    };
    let blank = if metadata.nodata.is_some() || has_alpha { f32::NAN } else { 0.0 };
    let values = tiff.read(input, 1 + usize::from(has_alpha), blank, height)?;
    Ok(Grid { size: tiff.size, values })
}

/// The nodata tag, and the first band's items, such as `<Item sample="0" role="scale">0.1</Item>`.
fn gdal_metadata(tiff: &mut Tiff) -> Metadata {
    let items = tiff.text(GDAL_METADATA);
    let item = |role: &str| {
        let role = format!("role=\"{role}\"");
        let is_wanted =
            |attributes: &str| attributes.contains("sample=\"0\"") && attributes.contains(&role);
        let mut items = items.split("<Item").filter_map(|item| item.split_once('>'));
        let (_, rest) = items.find(|(attributes, _)| is_wanted(attributes))?;
        rest.split('<').next().map(str::trim)
    };
    let number = |role| item(role)?.parse().ok().filter(|number: &f64| number.is_finite());
    Metadata {
        nodata: DecimalMarks::default().number(tiff.text(Tag::GdalNodata).trim()),
        scale: number("scale"),
        offset: number("offset"),
        unit_name: item("unittype").map(str::to_owned),
        ..Metadata::default()
    }
}
