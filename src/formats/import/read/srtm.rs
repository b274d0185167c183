//! SRTM's `.hgt`: one degree of land as 16-bit metres, with no header. Its name says where it lies.

use super::input::InputFile;
use super::raw_format::{Excerpts, NumberType, SampleFormat};
use super::stored::{Metadata, SampleKind, StoredGrid};
use crate::formats::geo;
use crate::formats::grid::{Grid, GridSize};
use crate::formats::import::error::FileError;
use crate::formats::import::note::Note;
use crate::formats::import::options::{ByteOrder, ImportOptions};
use crate::world::raster::Georeference;

/// One degree a side at 3 and at 1 arc-second, and the latter's half width at high latitudes.
const SIZES: [GridSize; 3] =
    [GridSize::new(1201, 1201), GridSize::new(3601, 3601), GridSize::new(1801, 3601)];
const VOID: f64 = -32_768.0;

/// The size of the file, if it is a tile. One is known by its extension, or else by having SRTM's
/// own size and kind of number.
pub fn tile_size(
    input: &InputFile,

    excerpts: &Excerpts,
    options: &ImportOptions,
) -> Result<Option<GridSize>, FileError> {
    let fits = |size: &GridSize| 2 * size.count() as u64 == input.bytes;
    let standard = SIZES.into_iter().find(fits).filter(|&s| options.samples.unwrap_or(s) == s);
    if input.extension() != "hgt" {
        let is_metres = options.range_m.is_none() && options.byte_order != Some(ByteOrder::Little);
        let is_tile = standard.is_some() && is_metres && excerpts.looks_like_srtm();
        return Ok(if is_tile { standard } else { None });
    }
    let side = (input.bytes / 2).isqrt() as usize;
    match options.samples.or(standard).unwrap_or(GridSize::new(side, side)) {
        size if fits(&size) && size.columns.min(size.rows) > 1 => Ok(Some(size.checked()?)),
        size if options.samples.is_some() => {
            Err(FileError::WrongSamples { size, sample_bytes: 2, bytes: input.bytes })
        }
        _ => Err(FileError::damaged(format!(
            "an SRTM tile is a square of 16-bit samples, which {} bytes is not; --samples sets another shape",
            input.bytes
        ))),
    }
}

pub fn sample_format(options: &ImportOptions) -> SampleFormat {
    SampleFormat { number: NumberType::I16, order: options.byte_order.unwrap_or(ByteOrder::Big) }
}

/// Places a tile's samples on the map, by its file's name.
pub fn describe(
    grid: Grid,
    name: &str,
    options: &ImportOptions,
    notes: &mut Vec<Note>,
) -> StoredGrid {
    const DEGREE_M: f64 = 111_120.0;
    let (north_west, side, keys) = match south_west_corner(name) {
        Some([west, south]) => ([west, south + 1.0], 1.0, geo::degree_keys()),
        None => {
            if options.cell_m.is_none() {
                notes.push(Note::NoLatitude);
            }
            ([0.0; 2], DEGREE_M, Vec::new())
        }
    };
    let placement = Georeference::north_up(north_west, (side / grid.size.last_sample()).into());
    let metadata = Metadata { placement, keys, nodata: Some(VOID), ..Metadata::default() };
    StoredGrid::described("SRTM tile", grid, SampleKind::Metres, metadata)
}

/// The longitude and latitude in a name such as `N44W072.hgt` or `s09e115.SRTMGL1.hgt`.
fn south_west_corner(name: &str) -> Option<[f64; 2]> {
    let degrees = |field: &[u8], [positive, negative]: [u8; 2], most: u16| {
        let number = str::from_utf8(&field[1..]).ok()?.parse().ok().filter(|&n: &u16| n <= most)?;
        if field[0] == positive {
            Some(f64::from(number))
        } else if field[0] == negative {
            Some(-f64::from(number))
        } else {
            None
        }
    };
    name.to_ascii_uppercase().as_bytes().windows(7).find_map(|field| {
        Some([degrees(&field[3..], *b"EW", 180)?, degrees(&field[..3], *b"NS", 90)?])
    })
}
