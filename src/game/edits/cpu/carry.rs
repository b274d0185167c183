//! Taking up earth or water, and setting it down. Both go by whole codes, so no volume is lost.

use std::collections::HashMap;

use glam::DVec2;

use super::water::{DrainReach, WaterChange};
use crate::game::edits::stroke_buffer::{Plane, StrokeBuffer};
use crate::game::loading::{read_for_edit, want_around, want_cells};
use crate::terrain::{Cover, Outline, Surface, smoothstep};
use crate::world::{Cell, CellRect, Layer, Load, Material, Patch, Place, World};

const CELL_M: f64 = Layer::Ground.cell_m(0);
/// The volume of one code of one sample.
const CODE_M3: f64 = CELL_M * CELL_M * Layer::Ground.step();
/// An empty hand takes water where it is deeper than this.
const SCOOPED_DEPTH_M: f64 = 0.05;
/// Earth lands in a cone a little flatter than sand can stand, with a top this share of the brush.
const HEAP_SLOPE: f64 = 0.62;
const HEAP_TOP: f64 = 0.15;
/// While a heap does not fit, the radius in which it is tried grows by this factor, until it passes this.
const WIDENING: f64 = 1.6;
const WIDEST_HEAP_M: f64 = 128.0;
/// Earth that lands this deep hides what was there.
const COVERING_M: f32 = 0.04;
/// Materials are looked up about this many times across the brush.
const COVER_SAMPLES: usize = 24;

#[derive(Clone, Copy, Debug)]
pub struct Carrying {
    pub outline: Outline,
    /// The most to take up, or to set down if it is negative.
    pub volume_m3: f64,
}

pub struct Carried {
    pub rect: CellRect,
    pub layers: Vec<Layer>,
    pub water: Option<WaterChange>,
    /// What the load has gained.
    pub change: Load,
}

impl Carrying {
    /// The hand holds earth or water, and never both. Nothing, while tiles are loading.
    pub fn run(self, world: &mut World, stroke: &mut StrokeBuffer) -> Option<Carried> {
        let (load, centre) = (world.manifest().play.load, self.outline.centre);
        if !want_around(world, centre) {
            return None;
        }
        let is_over_water =
            Surface::of(world).layer_m(Layer::Water, centre) > Some(SCOOPED_DEPTH_M);
        let volume_m3 =
            self.volume_m3.clamp(-load.total_m3(), (Load::MOST_M3 - load.total_m3()).max(0.0));
        if load.water_m3 > 0.0 || load.is_empty() && is_over_water {
            let asked = WaterChange::new(centre, self.outline.size_m, -volume_m3);
            let (rect, made) = asked.apply(world, DrainReach::UnderBrush)?;
            let change = Load { water_m3: -made.volume_m3(), ..Load::default() };
            let water = (made.volume_m3() != 0.0).then_some(made);
            Some(Carried { rect, layers: vec![Layer::Water], water, change })
        } else if volume_m3 >= 0.0 {
            take(world, stroke, self.outline, (volume_m3 / CODE_M3).round())
        } else {
            set_down(world, stroke, self.outline, (-volume_m3 / CODE_M3).round() as i64)
        }
    }
}

/// How readily a material comes away.
const fn looseness(material: Material) -> f32 {
    match material {
        Material::Sand | Material::Soil | Material::Snow => 1.0,
        Material::Grass => 0.9,
        Material::Rock => 0.0,
    }
}

/// Scoops a smooth hollow of up to `codes`. Rock stays, so its share of them is not taken.
fn take(
    world: &mut World,
    stroke: &mut StrokeBuffer,
    outline: Outline,
    codes: f64,
) -> Option<Carried> {
    let radius_m = f64::from(outline.size_m) / 2.0;
    let rect = CellRect::around(outline.centre, DVec2::splat(radius_m), CELL_M);
    let plants = rect.on_grid(CELL_M, Layer::Plants.cell_m(0)).grown(1);
    if !(want_cells(world, Layer::Paint, 0, rect.grown(2))
        & want_cells(world, Layer::Plants, 0, plants)
        & want_cells(world, Layer::Ground, 0, rect.grown(2)))
    {
        return None;
    }
    let mut ground = read_for_edit(world, Layer::Ground, rect)?;
    let weight = |cell: Cell| {
        let radii = cell.place(CELL_M).distance(outline.centre) / radius_m;
        (1.0 - radii * radii).max(0.0).powi(2)
    };
    let weights: f64 = rect.cells().map(weight).sum();
    let stride = rect.width().div_ceil(COVER_SAMPLES) as i64;
    let mut covers = HashMap::new();
    let (mut taken, mut owed, mut sand) = (Patch::zeroed(Layer::Ground, rect), 0.0, 0.0);
    for (at, cell) in rect.cells().enumerate().filter(|&(_, cell)| weight(cell) > 0.0) {
        let sample = Cell::new(
            cell.x - (cell.x - rect.min.x) % stride,
            cell.z - (cell.z - rect.min.z) % stride,
        );
        let cover = *covers.entry(sample).or_insert_with(|| Cover::at(world, sample.place(CELL_M)));
        let loose: f32 =
            Material::ALL.map(|material| looseness(material) * cover.share(material)).iter().sum();
        // What is rounded off at one sample is owed at the next.
        owed += codes * weight(cell) / weights * f64::from(loose);
        let whole = ((owed + 1e-6) as i32).min(ground.codes[at] - Layer::Ground.codes().start());
        owed -= f64::from(whole);
        taken.codes[at] = -whole;
        sand += f64::from(whole) * f64::from(cover.share(Material::Sand) / loose.max(1e-6));
    }
    let total = -add(world, stroke, &mut ground, &taken) as f64;
    let sand = sand.round().clamp(0.0, total);
    let change = Load { sand_m3: sand * CODE_M3, soil_m3: (total - sand) * CODE_M3, water_m3: 0.0 };
    Some(Carried {
        rect,
        layers: if total > 0.0 { vec![Layer::Ground] } else { Vec::new() },
        water: None,
        change,
    })
}

/// Heaps `codes` of the load, and paints the heap as the sand and soil that the load holds.
fn set_down(
    world: &mut World,
    stroke: &mut StrokeBuffer,
    outline: Outline,
    codes: i64,
) -> Option<Carried> {
    let mut radius_m = f64::from(outline.size_m) / 2.0;
    let (mut ground, heap) = loop {
        let rect = CellRect::around(outline.centre, DVec2::splat(radius_m), CELL_M);
        let ground = read_for_edit(world, Layer::Ground, rect)?;
        let heap = heap_on(&ground, outline.centre, HEAP_TOP * f64::from(outline.size_m), codes);
        let inner = rect.grown(-1);
        let is_cut_off = rect.cells().any(|cell| !inner.contains(cell) && heap.at(0, cell) > 0);
        if !is_cut_off || radius_m >= WIDEST_HEAP_M {
            break (ground, heap);
        }
        radius_m *= WIDENING;
    };
    let mut paint = read_for_edit(world, Layer::Paint, ground.rect)?;
    let total = add(world, stroke, &mut ground, &heap) as f64;

    let load = world.manifest().play.load;
    let sandiness = load.sand_m3 / load.earth_m3().max(CODE_M3);
    let sand = (total * sandiness).round();
    let covered: Vec<_> = (heap.rect.cells().zip(&heap.codes))
        .map(|(cell, &laid)| {
            if laid > 0 {
                smoothstep(0.0, COVERING_M, stroke.change_at(Plane::GROUND, cell))
            } else {
                0.0
            }
        })
        .collect();
    let goal = |material| match material {
        Material::Sand => sandiness as f32,
        Material::Soil => 1.0 - sandiness as f32,
        Material::Grass | Material::Rock | Material::Snow => 0.0,
    };
    stroke.paint_toward(&mut paint, goal, |cell| covered[heap.rect.index_of(cell)]);
    world.write(Layer::Paint, &paint);
    let change =
        Load { sand_m3: -sand * CODE_M3, soil_m3: (sand - total) * CODE_M3, water_m3: 0.0 };
    let layers = if total > 0.0 { vec![Layer::Ground, Layer::Paint] } else { Vec::new() };
    Some(Carried { rect: heap.rect, layers, water: None, change })
}

/// The codes to add for a heap of exactly `volume` codes.
///
/// A cone with a rounded top is raised through the ground, and what lies between the two is the heap.
/// Each sample has the level of the cone at which it begins to be covered. Bisection finds the last level
/// that needs no more than the volume, and the codes left over go one to each covered sample.
fn heap_on(ground: &Patch, centre: Place, top_m: f64, volume: i64) -> Patch {
    let reached_at = |(cell, &code): (Cell, &i32)| {
        let run_m = cell.place(CELL_M).distance(centre).hypot(top_m);
        i64::from(code) + (HEAP_SLOPE * run_m / Layer::Ground.step()) as i64
    };
    let levels: Vec<i64> = ground.rect.cells().zip(&ground.codes).map(reached_at).collect();
    let total = |level: i64| levels.iter().map(|from| (level - from).max(0)).sum::<i64>();
    let mut short = levels.iter().copied().min().unwrap_or(0);
    let mut over = short + volume + 1;
    while over - short > 1 {
        let level = short.midpoint(over);
        if total(level) <= volume { short = level } else { over = level }
    }
    let mut odd = volume - total(short);
    let laid = |from: &i64| {
        let more = i64::from(odd > 0 && *from <= short);
        odd -= more;
        ((short - from).max(0) + more) as i32
    };
    Patch { rect: ground.rect, codes: levels.iter().map(laid).collect() }
}

/// Adds codes to the ground as part of the stroke, and returns how many it really gained.
fn add(world: &mut World, stroke: &mut StrokeBuffer, ground: &mut Patch, codes: &Patch) -> i64 {
    let sum = |patch: &Patch| patch.codes.iter().copied().map(i64::from).sum::<i64>();
    let before = sum(ground);
    if stroke.add(Plane::GROUND, ground, |cell, _| {
        codes.at(0, cell) as f32 * Layer::Ground.step() as f32
    }) {
        world.write(Layer::Ground, ground);
    }
    sum(ground) - before
}
