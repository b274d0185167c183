//! A blast's crater: a bowl, a ragged rim, and bare earth where there was grass.

use glam::DVec2;

use super::{Ledger, Plane, add, editable};
use crate::terrain::{Cover, Outline, cell_noise, smoothstep};
use crate::world::{Cell, CellRect, Layer, Material, World};

/// The rim's height as a share of the depth, and where its debris ends, in radii.
const RIM: f32 = 0.28;
const DEBRIS_RADII: f32 = 1.5;

/// Returns the cells that it changed, or nothing while their tiles are loading.
pub fn dig(
    world: &mut World,
    ledger: &mut Ledger,
    outline: Outline,
    depth_m: f32,
) -> Option<CellRect> {
    let (cell_m, radius_m) = (Layer::Ground.cell_m(0), outline.size_m / 2.0);
    let reach_m = DVec2::splat((radius_m * DEBRIS_RADII).into());
    let rect = CellRect::around(outline.centre, reach_m + 2.0, cell_m);
    let (ground, paint) =
        (editable(world, Layer::Ground, rect), editable(world, Layer::Paint, rect));
    let (mut ground, mut paint) = ground.zip(paint)?;
    let turf = Cover::at(world, outline.centre).share(Material::Grass);

    let octave = (radius_m / 2.0).log2().max(0.0) as u32;
    let rubble = |cell| 0.65 * cell_noise(cell, octave + 1) + 0.35 * cell_noise(cell, octave);
    let radii = |cell: Cell| cell.place(cell_m).distance(outline.centre) as f32 / radius_m;
    add(ledger, Plane::GROUND, &mut ground, |cell, _| depth_m * profile(radii(cell), rubble(cell)));
    world.write(Layer::Ground, &ground);

    if turf > 0.2 {
        let bared =
            |cell| 1.0 - smoothstep(0.9, DEBRIS_RADII - 0.2, radii(cell) + 0.2 * rubble(cell));
        for material in [Material::Grass, Material::Soil] {
            let goal = f32::from(material == Material::Soil);
            let plane = Plane { layer: Layer::Paint, index: material as usize };
            add(ledger, plane, &mut paint, |cell, weight| (goal - weight) * bared(cell));
        }
        world.write(Layer::Paint, &paint);
    }
    Some(rect)
}

/// The change of height in depths, at a distance in radii. `rubble` is from -1 to 1.
fn profile(radii: f32, rubble: f32) -> f32 {
    let rim = RIM * (1.0 + 0.5 * rubble);
    let bowl = -1.0 + (1.0 + rim) * radii * radii * (1.5 - 0.5 * radii * radii);
    let debris = rim * (1.0 - smoothstep(1.0, DEBRIS_RADII, radii));
    if radii < 1.0 { bowl } else { debris }
}
