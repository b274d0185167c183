//! Interpolates one file's heights at the samples of another grid.
//!
//! The surface is the Catmull-Rom spline that the ground itself uses, so that hills keep their
//! tops. Beside a missing sample it falls back to a weighted mean of the neighbours that are there.

use glam::DVec2;
use rayon::prelude::*;

use crate::formats::geo::{Bounds, GridMapping};
use crate::formats::grid::{Grid, GridSize, SizeError};
use crate::world::raster::Taps;

/// A grid of `size`, whose samples `mapping` finds in `source`. Those outside it are missing.
pub fn resample(source: &Grid, mapping: &GridMapping, size: GridSize) -> Result<Grid, SizeError> {
    let mut grid = Grid::filled(size, f32::NAN)?;
    let edges = Bounds::of(source.size);
    grid.values.par_chunks_mut(size.columns).enumerate().for_each(|(row, values)| {
        for (value, sample) in values.iter_mut().zip(mapping.row(row, size.columns)) {
            if let Some(sample) = sample.filter(|&sample| edges.contains(sample)) {
                *value = height_at(source, sample) as f32;
            }
        }
    });
    Ok(grid)
}

fn height_at(grid: &Grid, sample: DVec2) -> f64 {
    // In the half cell past the outermost samples, the slope goes on.
    let inside = sample.clamp(DVec2::ZERO, grid.size.last_sample());
    let mut height = cubic(grid, inside);
    if inside != sample {
        height = 2.0 * height - cubic(grid, 2.0 * inside - sample);
    }
    if height.is_nan() { beside_a_hole(grid, inside) } else { height }
}

fn cubic(grid: &Grid, sample: DVec2) -> f64 {
    let across = Taps::on_line(sample.x, grid.size.columns);
    let down = Taps::on_line(sample.y, grid.size.rows);
    down.apply(|row| across.apply(|column| grid.at(column, row).into()))
}

/// Bilinear among the samples that are there. A hole keeps its size, since a place that is mostly
/// among missing samples is missing too.
fn beside_a_hole(grid: &Grid, sample: DVec2) -> f64 {
    let (mut sum, mut weights) = (0.0, 0.0);
    for (index, weight) in grid.size.bilinear_taps(sample) {
        let height = grid.values[index];
        if !height.is_nan() {
            sum += weight * f64::from(height);
            weights += weight;
        }
    }
    if weights >= 0.5 { sum / weights } else { f64::NAN }
}
