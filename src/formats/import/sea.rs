//! Missing samples that stand for the sea, as they do round the coast in most surveys.
//!
//! They become a sea floor that shelves away from the shore. The distance to the shore comes from
//! a chamfer transform (Borgefors 1986): one sweep from each of two opposite corners, in which a
//! straight step costs 3 and a diagonal one 4.

use glam::DVec2;

use crate::formats::grid::{Grid, GridSize, SizeError, Span};

const STRAIGHT_STEP: u8 = 3;
const DIAGONAL_STEP: u8 = 4;
const SHORE_DEPTH_M: f64 = 0.5;
/// The floor falls at about this slope, until it is as deep as it gets.
const SHELF_SLOPE: f64 = 0.08;
const GREATEST_DEPTH_M: f64 = 40.0;

/// Puts every missing sample under the sea, and returns how many there were.
pub fn flood(heights: &mut Grid, sea_level_m: f64, cell_m: DVec2) -> Result<usize, SizeError> {
    let missing = heights.count(f32::is_nan);
    if missing == 0 {
        return Ok(0);
    }
    let step_m = cell_m.element_sum() / 2.0 / f64::from(STRAIGHT_STEP);
    // Distances stop at 255, so fine cells get a shallower floor, which has levelled out by then.
    let deepest_m = (SHELF_SLOPE * step_m * 255.0 / 3.0).min(GREATEST_DEPTH_M);
    let floor_m: Vec<f32> = (0..=255)
        .map(|distance| {
            let fall = SHELF_SLOPE * step_m * f64::from(distance) / deepest_m;
            let depth_m = SHORE_DEPTH_M + deepest_m * (1.0 - (-fall).exp());
            (sea_level_m - depth_m).max(Span::GROUND_M.low) as f32
        })
        .collect();
    let distances = distances_to_land(heights)?;
    for (height, distance) in heights.values.iter_mut().zip(distances) {
        if height.is_nan() {
            *height = floor_m[usize::from(distance)];
        }
    }
    Ok(missing)
}

fn distances_to_land(heights: &Grid) -> Result<Vec<u8>, SizeError> {
    let mut distances = heights.size.reserve()?;
    distances.extend(heights.values.iter().map(|height| if height.is_nan() { u8::MAX } else { 0 }));
    // Reversing the list turns the grid half round, so the same sweep serves for both corners.
    for _ in 0..2 {
        sweep(&mut distances, heights.size);
        distances.reverse();
    }
    Ok(distances)
}

fn sweep(distances: &mut [u8], GridSize { columns, rows }: GridSize) {
    for row in 0..rows {
        for column in 0..columns {
            let here = row * columns + column;
            let mut nearest = distances[here];
            let mut consider = |index: usize, step: u8| {
                nearest = nearest.min(distances[index].saturating_add(step));
            };
            if column > 0 {
                consider(here - 1, STRAIGHT_STEP);
            }
            if row > 0 {
                consider(here - columns, STRAIGHT_STEP);
                if column > 0 {
                    consider(here - columns - 1, DIAGONAL_STEP);
                }
                if column + 1 < columns {
                    consider(here - columns + 1, DIAGONAL_STEP);
                }
            }
            distances[here] = nearest;
        }
    }
}

/// Whether the missing samples look like a sea: they are 2% of all or more, and over a third of
/// their shore is low.
pub fn is_likely(heights: &Grid, sea_level_m: f64) -> bool {
    const LOW_SHORE_M: f64 = 10.0;
    if 50 * heights.count(f32::is_nan) < heights.size.count() {
        return false;
    }
    let (mut shore, mut low_shore) = (0usize, 0usize);
    let columns = heights.size.columns;
    let side_by_side = heights.values.chunks(columns).flat_map(|row| row.iter().zip(&row[1..]));
    let one_above_another = heights.values.iter().zip(&heights.values[columns..]);
    for (a, b) in side_by_side.chain(one_above_another) {
        if a.is_nan() != b.is_nan() {
            // Of a number and NaN, `max` gives the number.
            let above_sea_m = f64::from(a.max(*b)) - sea_level_m;
            shore += 1;
            low_shore += usize::from(above_sea_m.abs() < LOW_SHORE_M);
        }
    }
    3 * low_shore > shore
}
