//! The values that mark a missing sample in files that do not say so.

use super::note::Note;
use crate::formats::grid::{Grid, Span};

/// Only a marker, such as the lowest float, is this large.
pub const ABSURD: f32 = 1e30;
/// What files in metres use for a missing sample, often without saying so.
const CUSTOMARY_NODATA: [f32; 13] = [
    -999.0,
    -9998.0,
    -9999.0,
    -9999.9,
    -32767.0,
    -32768.0,
    -99999.0,
    -999_999.0,
    32767.0,
    65535.0,
    i32::MIN as f32,
    i32::MAX as f32,
    u32::MAX as f32,
];

pub fn is_marker(value: f32) -> bool {
    !value.is_finite() || value.abs() >= ABSURD || CUSTOMARY_NODATA.contains(&value)
}

/// A customary marker counts only if it lies far from every real height, as -9999 need not at sea.
pub fn drop_customary_nodata(grid: &mut Grid, notes: &mut Vec<Note>) {
    const FAR_M: f64 = 500.0;
    let real = grid.span_of(|value| !CUSTOMARY_NODATA.contains(&value));
    if real == grid.span() {
        return;
    }
    // A file may hold markers alone, as a tile that is all sea does.
    let plausible = real.map(|real| Span { low: real.low - FAR_M, high: real.high + FAR_M });
    for marker in CUSTOMARY_NODATA {
        let is_real = plausible.is_some_and(|span| span.contains(marker.into()));
        if !is_real && grid.count(|value| value == marker) > 0 {
            grid.map(|value| if value == marker { f32::NAN } else { value });
            notes.push(Note::Nodata(marker));
        }
    }
}
