//! Lays a road or a channel, a square at a time, so that it costs its own area.

use std::collections::BTreeSet;

use glam::DVec2;

use super::changed::Changed;
use crate::game::edits::stroke_buffer::{Plane, StrokeBuffer};
use crate::game::loading::read_for_edit;
use crate::terrain::path::{Path, PathKind};
use crate::world::{Cell, CellRect, Layer, Material, World};

const CELL_M: f64 = Layer::Ground.cell_m(0);
/// In samples of the ground.
const SQUARE: i64 = 64;

/// The squares in which a path can change the ground.
pub fn squares_of(path: &Path) -> Vec<CellRect> {
    let side_m = SQUARE as f64 * CELL_M;
    let mut squares = BTreeSet::new();
    for station in &path.stations {
        let near = CellRect::around(
            station.place,
            DVec2::splat(path.half_width_m + station.reach_m),
            side_m,
        );
        squares.extend(near.cells().map(|square| (square.z, square.x)));
    }
    let cells = |(z, x)| {
        CellRect::sized(Cell::new(x * SQUARE, z * SQUARE), SQUARE as usize, SQUARE as usize)
    };
    squares.into_iter().map(cells).collect()
}

/// A road is gravel, and a channel bare earth. Nothing grows on either.
const fn surface(kind: PathKind, material: Material) -> f32 {
    match (kind, material) {
        (PathKind::Road, Material::Soil) => 0.72,
        (PathKind::Road, Material::Sand) => 0.28,
        (PathKind::Channel, Material::Soil) => 1.0,
        (PathKind::Channel, Material::Sand)
        | (_, Material::Grass | Material::Rock | Material::Snow) => 0.0,
    }
}

pub fn lay(world: &mut World, stroke: &mut StrokeBuffer, path: &Path, square: CellRect) -> Changed {
    let middle = square.min.offset(SQUARE / 2, SQUARE / 2).place(CELL_M);
    let segments = path.segments_near(middle, middle.distance(square.min.place(CELL_M)));
    let mut changed = Vec::new();
    if segments.is_empty() {
        return Some((square, changed));
    }
    let (ground, paint) =
        (read_for_edit(world, Layer::Ground, square), read_for_edit(world, Layer::Paint, square));
    let (mut ground, mut paint) = (ground?, paint?);
    let earthwork = |(cell, &code): (Cell, &i32)| {
        path.earthwork(&segments, cell.place(CELL_M), f64::from(code) * Layer::Ground.step())
    };
    let works: Vec<_> = square.cells().zip(&ground.codes).map(earthwork).collect();
    let work_at = |cell| &works[square.index_of(cell)];
    if stroke
        .add(Plane::GROUND, &mut ground, |cell, height_m| work_at(cell).height_m as f32 - height_m)
    {
        world.write(Layer::Ground, &ground);
        changed.push(Layer::Ground);
    }
    if works.iter().any(|work| work.surfaced > 0.0) {
        let goal = |material| surface(path.kind, material);
        stroke.paint_toward(&mut paint, goal, |cell| work_at(cell).surfaced);
        world.write(Layer::Paint, &paint);
        changed.push(Layer::Paint);
    }
    Some((square, changed))
}
