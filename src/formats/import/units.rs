//! Turns the numbers that a file stores into metres.
//!
//! The first of these that applies gives the scale: `--height-unit`; `--min` and `--max`, if the
//! numbers are codes; the file's own unit, which on a map is the metre unless it says otherwise;
//! and last a scale that makes the land look natural.

use super::heightfield::Heightfield;
use super::nodata::{ABSURD, drop_customary_nodata};
use super::note::Note;
use super::options::ImportOptions;
use super::read::{HeightScale, SampleKind, StoredGrid};
use super::terraces;
use crate::formats::geo;
use crate::formats::grid::{Grid, Span, rounded};
use crate::formats::progress::OnProgress;

/// Where nothing gives a scale, one is chosen that makes this the mean slope, as in hill country.
const NATURAL_SLOPE: f64 = 0.35;
const UNITLESS_CELL_M: f64 = 4.0;
const UNIT_INTERVAL: Span = Span { low: 0.0, high: 1.0 };
/// Filters and erosion leave floats that are meant to run from 0 to 1 a little outside that.
const OVERSHOT_UNIT_INTERVAL: Span = Span { low: -0.25, high: 1.25 };

pub fn to_metres(
    stored: StoredGrid,
    options: &ImportOptions,
    notes: &mut Vec<Note>,
    progress: OnProgress,
) -> Heightfield {
    let StoredGrid { mut grid, kind, mut metadata, is_complete, .. } = stored;
    let own_scale = metadata.take_height_scale(notes);
    let map = metadata.map();
    let has_unit = map.is_some() || own_scale.is_some() || options.height_unit_m.is_some();
    let has_range = options.range_m.is_some();

    let nodata = options.nodata.or(metadata.nodata).map(|value| value as f32);
    grid.map(|v| if v.abs() >= ABSURD || Some(v) == nodata { f32::NAN } else { v });
    // Where the numbers are codes, every one is a height. Where they are metres, the customary
    // markers are looked for even if the file names its own, since it often names the wrong one.
    let are_whole_codes = match kind {
        SampleKind::Codes { .. } => has_range || !has_unit,
        SampleKind::Whole { .. } => has_range && !has_unit,
        SampleKind::Floats | SampleKind::Metres => false,
    };
    if !are_whole_codes && !is_complete && options.nodata.is_none() {
        drop_customary_nodata(&mut grid, notes);
    }
    let Some(used) = grid.span() else {
        // One tile of several may be all sea.
        return Heightfield { heights: grid, map, assumed_cell_m: None };
    };

    let float_codes = if has_range { OVERSHOT_UNIT_INTERVAL } else { UNIT_INTERVAL };
    let codes = match kind {
        SampleKind::Codes { top } => Some(Span { low: 0.0, high: top.into() }),
        SampleKind::Whole { codes } if are_whole_codes => Some(codes),
        SampleKind::Floats if float_codes.contains(used.low) && float_codes.contains(used.high) => {
            Some(UNIT_INTERVAL)
        }
        SampleKind::Whole { .. } | SampleKind::Floats | SampleKind::Metres => None,
    };
    let mut assumed_cell_m = None;
    let scale = if let Some(metres) = options.height_unit_m {
        HeightScale { metres, offset_m: 0.0 }
    } else if let (Some(codes), Some(range)) = (codes, options.range_m) {
        let metres = range.length() / codes.length();
        HeightScale { metres, offset_m: range.low - codes.low * metres }
    } else if !has_unit && let Some(codes) = codes {
        let cell_m = options.cell_m.unwrap_or(UNITLESS_CELL_M);
        assumed_cell_m = Some(cell_m);
        let metres = natural_relief_m(&grid, used, codes.high, cell_m);
        notes.push(Note::Relief { top_code: codes.high as f32, metres });
        HeightScale { metres: metres / codes.high, offset_m: 0.0 }
    } else {
        if has_range {
            notes.push(Note::RangeUnused);
        }
        if codes == Some(UNIT_INTERVAL) {
            notes.push(Note::SmallMetres);
        }
        let is_unit_in_doubt =
            metadata.unit_name.is_none() && geo::may_have_heights_in_feet(&metadata.keys);
        note_own_scale(own_scale, is_unit_in_doubt, notes);
        own_scale.unwrap_or(HeightScale::METRES)
    };

    if kind == SampleKind::BYTES {
        terraces::smooth(&mut grid, scale.metres.abs(), progress);
        notes.push(Note::Terraces);
    }
    grid.map(|value| (f64::from(value) * scale.metres + scale.offset_m) as f32);
    clamp(&mut grid, notes);
    Heightfield { heights: grid, map, assumed_cell_m }
}

fn note_own_scale(scale: Option<HeightScale>, is_unit_in_doubt: bool, notes: &mut Vec<Note>) {
    match scale {
        Some(HeightScale { metres, offset_m }) => {
            if metres < 0.0 {
                notes.push(Note::Depths);
            }
            notes.push(Note::HeightUnit { metres, offset_m });
        }
        None if is_unit_in_doubt => notes.push(Note::MetresOnAMapInFeet),
        None => {}
    }
}

fn clamp(heights: &mut Grid, notes: &mut Vec<Note>) {
    let (low, high) = (Span::GROUND_M.low as f32, Span::GROUND_M.high as f32);
    let samples = heights.count(|height| height < low || height > high);
    if samples > 0 {
        heights.map(|height| height.clamp(low, high));
        notes.push(Note::Clamped { samples });
    }
}

/// The height to give a unitless file's highest code.
fn natural_relief_m(codes: &Grid, used: Span, top_code: f64, cell_m: f64) -> f64 {
    const HIGHEST_PEAK_M: f64 = 4000.0;
    /// The land is at least this many times as wide as it is high.
    const LEAST_WIDTH_PER_HEIGHT: f64 = 4.0;
    /// A level file has no slope to go by.
    const RELIEF_IF_LEVEL_M: f64 = 100.0;
    let width_m = codes.size.columns.max(codes.size.rows) as f64 * cell_m;
    let limits_per_code = [
        NATURAL_SLOPE * cell_m / codes.mean_step(),
        width_m / LEAST_WIDTH_PER_HEIGHT / used.length(),
        HIGHEST_PEAK_M / used.high,
        Span::GROUND_M.high / 2.0 / top_code,
    ];
    let per_code_m = limits_per_code.into_iter().fold(f64::INFINITY, f64::min);
    if used.length() > 0.0 {
        two_digits((per_code_m * top_code).max(1.0))
    } else {
        RELIEF_IF_LEVEL_M
    }
}

/// The size to give the cells of a file that has heights but no size.
pub fn natural_cell_m(heights: &Grid) -> f64 {
    two_digits((heights.mean_step() / NATURAL_SLOPE).clamp(1.0, 500.0).round())
}

/// A number of 1 or more, rounded so that it is easy to type again.
fn two_digits(value: f64) -> f64 {
    rounded(rounded(value, 1 - value.log10() as i32), 1)
}
