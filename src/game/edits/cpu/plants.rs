//! Edits to the plants layer: sowing and clearing, felling, and what digging and painting do to plants.

use std::collections::HashMap;

use glam::{DVec2, Vec2};

use super::changed::Changed;
use crate::game::edits::stroke_buffer::{Plane, StrokeBuffer};
use crate::game::loading::{read_for_edit, read_site, want_cells};
use crate::terrain::plants::{DIED_BACK, Flora, Plant, PlantKind, Site};
use crate::terrain::{Cover, Outline, Surface, cell_noise, smoothstep};
use crate::world::{Cell, CellRect, Layer, Material, PerSpecies, Place, Species, TileKey, World};

const CELL_M: f64 = Layer::Plants.cell_m(0);
/// The densities to which bushes and trees are sown when no species is chosen.
const MIXED_BUSHES: f32 = 0.25;
const MIXED_TREES: f32 = 0.75;
/// A stroke takes the turf off where it has lowered the ground by about this much.
const DUG_M: f32 = 0.35;
/// Ground has turf to lose if more than this share of it is grass.
const TURF_SHARE: f32 = 0.3;
/// It uproots what was sown where it has laid this much paint other than grass.
const SMOTHERING_PAINT: f32 = 0.5;

#[derive(Clone, Copy, Debug)]
pub struct Sowing {
    pub outline: Outline,
    /// With none, all that suits the place is sown, and everything is cleared.
    pub species: Option<Species>,
    /// Of the way to the goal, under the middle of the brush.
    pub share: f32,
    pub clears: bool,
}

/// Something that knocks over the trees and bushes around it.
#[derive(Clone, Copy, Debug)]
pub struct Felling {
    pub centre: Place,
    pub radius_m: f64,
    /// They fall this way, or else away from the centre.
    pub toward: Option<Vec2>,
    /// Taller plants stand.
    pub tallest_m: f32,
    /// It belongs to the open undo step.
    pub is_recorded: bool,
}

/// A tree that has been knocked over, and the way that it falls.
pub struct Felled {
    pub plant: Plant,
    pub toward: Vec2,
}

pub fn sow(world: &mut World, stroke: &mut StrokeBuffer, sowing: Sowing) -> Changed {
    let Sowing { outline, species, share, clears } = sowing;
    let radius_m = outline.size_m / 2.0;
    let under_centre = CellRect::around(outline.centre, DVec2::ONE, Layer::Ground.cell_m(0));
    if !want_cells(world, Layer::Ground, 0, under_centre) {
        return None;
    }
    let height_m = Surface::of(world).ground_m(outline.centre)? as f32;
    let tree = Flora::of(world.manifest()).tree_at(height_m, false);
    let goals = match species {
        Some(species) => vec![(species, if clears { -1.0 } else { 1.0 })],
        None if clears => Species::ALL.map(|species| (species, -1.0)).to_vec(),
        None => vec![(Species::Grass, 1.0), (Species::Bush, MIXED_BUSHES), (tree, MIXED_TREES)],
    };
    let rect = CellRect::around(outline.centre, DVec2::splat(radius_m.into()), CELL_M);
    change(world, stroke, rect, |species, cell, value| {
        let Some(&(_, goal)) = goals.iter().find(|(sown, _)| *sown == species) else { return 0.0 };
        let radii = cell.place(CELL_M).distance(outline.centre) as f32 / radius_m;
        let step = share * (1.0 - smoothstep(0.95 * outline.hardness, 1.0, radii)) * (goal - value);
        if clears { step } else { step.max(0.0) }
    })
}

/// Adds each tree that falls to `felled`.
pub fn fell(
    world: &mut World,
    stroke: &mut StrokeBuffer,
    felling: Felling,
    felled: &mut Vec<Felled>,
) -> Changed {
    let Felling { centre, radius_m, toward, tallest_m, is_recorded } = felling;
    let reach_m = radius_m + Site::CELL_M;
    let site = read_site(world, Site::around(centre, reach_m))?;
    let sample = |plant: &Plant| Site::sample_of(plant.place).on_grid(CELL_M).0;
    let woody = Vec::from_iter(
        site.plants().into_iter().filter(|plant| matches!(plant.kind, PlantKind::Woody(_))),
    );

    // Plants are killed a sample at a time, and a sample with one that is too tall is spared.
    let mut struck: HashMap<Cell, PerSpecies> = HashMap::new();
    for plant in woody.iter().filter(|plant| plant.place.distance(centre) <= radius_m) {
        struck.insert(sample(plant), site.densities(plant.place));
    }
    for plant in woody.iter().filter(|plant| plant.height_m > tallest_m) {
        struck.remove(&sample(plant));
    }
    let rect = CellRect::around(centre, DVec2::splat(reach_m), CELL_M);
    if struck.is_empty() {
        return Some((rect, Vec::new()));
    }
    let mut unrecorded = StrokeBuffer::default();
    let stroke = if is_recorded { stroke } else { &mut unrecorded };
    let changed = kill(world, stroke, rect, |species, cell| {
        species != Species::Grass
            && struck.get(&cell).is_some_and(|densities| densities[species as usize] > 0.0)
    })?;
    // One sample decides for all that stand by it, so they go down together.
    for &plant in woody
        .iter()
        .filter(|plant| plant.trunk_m().is_some() && struck.contains_key(&sample(plant)))
    {
        let away = (plant.place - centre).as_vec2().normalize_or(Vec2::X);
        felled.push(Felled { plant, toward: toward.unwrap_or(away) });
    }
    Some(changed)
}

/// Takes the turf off where the open stroke has dug, among these ground samples.
pub fn bare(world: &mut World, stroke: &mut StrokeBuffer, samples: CellRect) -> Changed {
    let rect = samples.on_grid(Layer::Ground.cell_m(0), CELL_M);
    let is_dug = |cell| {
        stroke.change_at(Plane::GROUND, sample_at(cell))
            < -DUG_M * (1.0 + 0.5 * cell_noise(cell, 1))
    };
    let dug: Vec<bool> = rect.cells().map(is_dug).collect();
    if !dug.contains(&true) {
        return Some((rect, Vec::new()));
    }
    let around = samples.grown(8);
    let is_here =
        want_cells(world, Layer::Ground, 0, around) & want_cells(world, Layer::Paint, 0, around);
    if !(is_here & want_cells(world, Layer::Plants, 0, rect.grown(1))) {
        return None;
    }
    let has_turf =
        |cell: Cell| Cover::at(world, cell.place(CELL_M)).share(Material::Grass) > TURF_SHARE;
    let stripped: Vec<bool> =
        rect.cells().zip(dug).map(|(cell, is_dug)| is_dug && has_turf(cell)).collect();
    if !stripped.contains(&true) {
        return Some((rect, Vec::new()));
    }
    kill(world, stroke, rect, |species, cell| {
        species == Species::Grass && stripped[rect.index_of(cell)]
    })
}

/// Takes away what was sown or has grown where the open stroke has painted, among these samples.
/// Nature's own plants need no such edit, since they keep off paint by themselves.
pub fn uproot(world: &mut World, stroke: &mut StrokeBuffer, samples: CellRect) -> Changed {
    let rect = samples.on_grid(Layer::Paint.cell_m(0), CELL_M);
    if rect.tiles().all(|pos| world.is_untouched(TileKey::new(Layer::Plants, 0, pos))) {
        return Some((rect, Vec::new()));
    }
    let is_smothered = |cell| {
        let is_laid =
            |material| stroke.change_at(Plane::paint(material), sample_at(cell)) > SMOTHERING_PAINT;
        Material::ALL.into_iter().any(|material| material != Material::Grass && is_laid(material))
    };
    let smothered: Vec<bool> = rect.cells().map(is_smothered).collect();
    change(
        world,
        stroke,
        rect,
        |_, cell, value| if smothered[rect.index_of(cell)] { -value.max(0.0) } else { 0.0 },
    )
}

/// The sample of the ground and of its paint that lies at a cell of the plants.
fn sample_at(cell: Cell) -> Cell {
    cell.place(CELL_M).on_grid(Layer::Ground.cell_m(0)).0
}

/// Makes species die back in the cells that `dies` picks.
fn kill(
    world: &mut World,
    stroke: &mut StrokeBuffer,
    rect: CellRect,
    dies: impl Fn(Species, Cell) -> bool,
) -> Changed {
    let dead = DIED_BACK as f32 * Layer::Plants.step() as f32;
    change(
        world,
        stroke,
        rect,
        |species, cell, value| if dies(species, cell) { (dead - value).min(0.0) } else { 0.0 },
    )
}

/// Adds `more`, which is given each species, cell and value.
fn change(
    world: &mut World,
    stroke: &mut StrokeBuffer,
    rect: CellRect,
    more: impl Fn(Species, Cell, f32) -> f32,
) -> Changed {
    let mut plants = read_for_edit(world, Layer::Plants, rect)?;
    let mut has_changed = false;
    for species in Species::ALL {
        let plane = Plane { layer: Layer::Plants, index: species as usize };
        has_changed |= stroke.add(plane, &mut plants, |cell, value| more(species, cell, value));
    }
    if !has_changed {
        return Some((rect, Vec::new()));
    }
    world.write(Layer::Plants, &plants);
    Some((rect, vec![Layer::Plants]))
}
