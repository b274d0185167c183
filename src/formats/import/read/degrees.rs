//! Recognises longitude and latitude in a file that names no coordinate system.

use glam::DVec2;

use super::stored::StoredGrid;
use crate::formats::geo;
use crate::formats::grid::Span;
use crate::formats::import::note::Note;

/// No survey has cells of fewer metres than this, so a smaller cell is in degrees.
const SMALLEST_METRIC_CELL: f64 = 0.005;
/// A cell up to this size is in degrees too, if in metres the land would be a cliff.
const LARGEST_DEGREE_CELL: f64 = 0.1;
/// Land is a cliff if its heights span this many times its width.
const CLIFF_SLOPE: f64 = 4.0;

/// Puts a map in degrees if it fits on the globe, and would be absurdly small or steep in metres.
pub fn assume_if_likely(stored: &mut StoredGrid, notes: &mut Vec<Note>) {
    let StoredGrid { grid, metadata, .. } = stored;
    let Some(map) = &metadata.placement else { return };
    if !geo::names_no_system(&metadata.keys) {
        return;
    }
    let [first, last] = [DVec2::ZERO, grid.size.last_sample()].map(|at| map.on_map(at));
    let (low, high) = (first.min(last), first.max(last));
    let fits_the_globe = low.x >= -180.5 && high.x <= 361.0 && low.y >= -91.0 && high.y <= 90.5;
    if !fits_the_globe {
        return;
    }
    let cell = DVec2::from(map.column_step).length();
    let nodata = metadata.nodata.map(|value| value as f32);
    let is_height = |value: f32| value > -9999.0 && Some(value) != nodata;
    let relief_m = grid.span_of(is_height).map_or(0.0, Span::length);
    let is_a_cliff = relief_m > CLIFF_SLOPE * ((high - low).max_element() + cell);
    if cell < SMALLEST_METRIC_CELL || (cell <= LARGEST_DEGREE_CELL && is_a_cliff) {
        metadata.keys = geo::degree_keys();
        notes.push(Note::DegreesFromNumbers);
    }
}
