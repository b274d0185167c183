//! The erode brush's way from the tiles to a [`Hillside`] and back.

use glam::{DVec2, Vec4};

use super::changed::Changed;
use crate::game::edits::stroke_buffer::{Plane, StrokeBuffer};
use crate::game::loading::read_for_edit;
use crate::terrain::flow::Hillside;
use crate::terrain::{Outline, smoothstep};
use crate::world::{Cell, CellRect, Layer, World};

/// The grid is the finest level on which the brush is no wider, so gullies suit the brush's size.
const MOST_CELLS_ACROSS: f64 = 150.0;
/// Cells of that grid over which a change spreads on its way back to the finest level.
const SPREAD: f32 = 2.0;
/// It rains in full out to this share of the radius, and this much farther under a hard brush.
const FULL_RAIN_RADII: f32 = 0.6;
const HARDNESS_RADII: f32 = 0.35;

pub fn weather(
    world: &mut World,
    stroke: &mut StrokeBuffer,
    outline: Outline,
    rounds: f32,
) -> Changed {
    let fits =
        |level: &u8| f64::from(outline.size_m) / Layer::Ground.cell_m(*level) <= MOST_CELLS_ACROSS;
    let level = (0..Layer::Ground.levels()).find(fits).unwrap_or(Layer::Ground.levels());
    let cell_m = Layer::Ground.cell_m(level);
    let rect =
        CellRect::around(outline.centre, DVec2::splat(f64::from(outline.size_m) / 2.0), cell_m);
    let finest = |cell: Cell| Cell::new(cell.x << level, cell.z << level);
    let fine =
        CellRect { min: finest(rect.min), end: finest(rect.end.offset(-1, -1)).offset(1, 1) };
    let mut ground = read_for_edit(world, Layer::Ground, fine)?;

    let datum = ground.codes[0];
    let cells_per_code = (Layer::Ground.step() / cell_m) as f32;
    let height = |cell| (ground.at(0, finest(cell)) - datum) as f32 * cells_per_code;
    let radius = outline.size_m / 2.0 / cell_m as f32 - if level > 0 { SPREAD } else { 0.0 };
    let rain = |cell: Cell| {
        let distance = (cell.place(cell_m).distance(outline.centre) / cell_m) as f32;
        1.0 - smoothstep(
            radius * (FULL_RAIN_RADII + HARDNESS_RADII * outline.hardness),
            radius,
            distance,
        )
    };
    let before: Vec<f32> = rect.cells().map(height).collect();
    let mut hillside =
        Hillside { rect, heights: before.clone(), rain: rect.cells().map(rain).collect() };
    // The ground seeds the storm, so each differs from the last and a script's are always the same.
    hillside.weather(rounds, before.iter().fold(0, |sum, h| sum.wrapping_add(h.to_bits())));

    let change_m =
        hillside.heights.iter().zip(before).map(|(new, old)| (new - old) * cell_m as f32);
    let columns = enlarged_and_transposed(&change_m.collect::<Vec<_>>(), rect.width(), level);
    let change_m = enlarged_and_transposed(&columns, rect.height(), level);
    if !stroke.add(Plane::GROUND, &mut ground, |cell, _| change_m[fine.index_of(cell)]) {
        return Some((fine, Vec::new()));
    }
    world.write(Layer::Ground, &ground);
    Some((fine, vec![Layer::Ground]))
}

/// Lengthens rows of `width` values by `level` doublings along a Catmull-Rom spline, and makes
/// them columns. Twice over, that enlarges a grid.
fn enlarged_and_transposed(values: &[f32], width: usize, level: u8) -> Vec<f32> {
    let column = |fine: usize| {
        let (at, t) = (fine >> level, (fine % (1 << level)) as f32 / f32::from(1_u16 << level));
        let weights = Vec4::new(
            t * (t * (2.0 - t) - 1.0),
            t * t * (3.0 * t - 5.0) + 2.0,
            t * (t * (4.0 - 3.0 * t) + 1.0),
            t * t * (t - 1.0),
        ) / 2.0;
        let taps = [at.saturating_sub(1), at, at + 1, at + 2].map(|tap| tap.min(width - 1));
        values.chunks_exact(width).map(move |row| weights.dot(taps.map(|tap| row[tap]).into()))
    };
    (0..=(width - 1) << level).flat_map(column).collect()
}
