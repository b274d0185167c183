//! A blast's crater: a bowl, a ragged rim, and bare earth where there was grass.

use glam::DVec2;

use super::changed::Changed;
use crate::game::edits::stroke_buffer::{Plane, StrokeBuffer};
use crate::game::loading::read_for_edit;
use crate::terrain::{Cover, Outline, cell_noise, smoothstep};
use crate::world::{Cell, CellRect, Layer, Material, Patch, World};

/// The rim's height as a share of the depth, and the share of that by which rubble varies it.
const RIM: f32 = 0.28;
const RIM_RAGGEDNESS: f32 = 0.5;
/// Where the debris ends, in radii.
const DEBRIS_RADII: f32 = 1.5;
/// Rubble is two octaves of noise, with these weights.
const COARSE_RUBBLE: f32 = 0.65;
const FINE_RUBBLE: f32 = 0.35;
/// A blast bares the earth only if there is more than this share of grass at its centre.
const LEAST_GRASS: f32 = 0.2;
/// The earth is wholly bare out to this many radii. Rubble moves that edge in and out.
const BARE_RADII: f32 = 0.9;
const BARE_RAGGEDNESS_RADII: f32 = 0.2;

pub fn dig(
    world: &mut World,
    stroke: &mut StrokeBuffer,
    outline: Outline,
    depth_m: f32,
) -> Changed {
    let (cell_m, radius_m) = (Layer::Ground.cell_m(0), outline.size_m / 2.0);
    let reach_m = DVec2::splat((radius_m * DEBRIS_RADII).into());
    let rect = CellRect::around(outline.centre, reach_m + 2.0, cell_m);
    let ground = read_for_edit(world, Layer::Ground, rect);
    let paint = read_for_edit(world, Layer::Paint, rect);
    let (mut ground, mut paint) = (ground?, paint?);
    let grass = Cover::at(world, outline.centre).share(Material::Grass);

    let octave = (radius_m / 2.0).log2().max(0.0) as u32;
    let rubble = |cell| {
        COARSE_RUBBLE * cell_noise(cell, octave + 1) + FINE_RUBBLE * cell_noise(cell, octave)
    };
    let radii = |cell: Cell| cell.place(cell_m).distance(outline.centre) as f32 / radius_m;
    let rise_m = |cell, _| depth_m * profile(radii(cell), rubble(cell));
    if !stroke.add(Plane::GROUND, &mut ground, rise_m) {
        return Some((rect, Vec::new()));
    }
    world.write(Layer::Ground, &ground);
    if grass <= LEAST_GRASS {
        return Some((rect, vec![Layer::Ground]));
    }
    bare_earth(stroke, &mut paint, |cell| {
        let ragged_radii = radii(cell) + BARE_RAGGEDNESS_RADII * rubble(cell);
        1.0 - smoothstep(BARE_RADII, DEBRIS_RADII - BARE_RAGGEDNESS_RADII, ragged_radii)
    });
    world.write(Layer::Paint, &paint);
    Some((rect, vec![Layer::Ground, Layer::Paint]))
}

/// Turns a share of the grass and of the unpainted ground to soil. Other paint stays as it is.
fn bare_earth(stroke: &mut StrokeBuffer, paint: &mut Patch, share: impl Fn(Cell) -> f32) {
    let before = paint.clone();
    let staying = |cell: Cell, material: Material| match material {
        Material::Grass | Material::Soil => 0,
        Material::Rock | Material::Sand | Material::Snow => before.at(material as usize, cell),
    };
    let room = |cell: Cell| {
        let codes: i32 = Material::ALL.into_iter().map(|material| staying(cell, material)).sum();
        (1.0 - codes as f32 * Layer::Paint.step() as f32).max(0.0)
    };
    stroke.add(Plane::paint(Material::Grass), paint, |cell, weight| -weight * share(cell));
    stroke.add(Plane::paint(Material::Soil), paint, |cell, weight| {
        (room(cell) - weight) * share(cell)
    });
    stroke.limit_paint(paint);
}

/// The change of height in depths, at a distance in radii. `rubble` is from -1 to 1.
fn profile(radii: f32, rubble: f32) -> f32 {
    let rim = RIM * (1.0 + RIM_RAGGEDNESS * rubble);
    let bowl = -1.0 + (1.0 + rim) * radii * radii * (1.5 - 0.5 * radii * radii);
    let debris = rim * (1.0 - smoothstep(1.0, DEBRIS_RADII, radii));
    if radii < 1.0 { bowl } else { debris }
}
