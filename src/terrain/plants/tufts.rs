//! Tufts of grass, flowers and reeds. They are seen only from near, so they follow the finest tiles.

use glam::{DVec2, FloatExt, Vec4};

use super::Flora;
use crate::terrain::cover::{landform_of, point_at};
use crate::terrain::noise::{cell_draw, cell_noise, smoothstep};
use crate::terrain::{Cover, Surface};
use crate::world::{Cell, CellRect, Layer, Material, Place, Species, TileKey, World};

/// Candidates along a metre.
const PER_M: i64 = 4;
/// Reeds stand within this many metres of water, and in no more than this depth.
const REED_REACH_M: i64 = 2;
const REED_DEPTH_M: f32 = 0.3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TuftKind {
    Grass,
    /// Long stalks that have gone to seed.
    TallGrass,
    Daisies,
    Buttercups,
    Cornflowers,
    Fern,
    Reeds,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tuft {
    pub kind: TuftKind,
    pub place: Place,
    pub height_m: f32,
    /// From 0 to 1. Far off, only those of low rank are drawn.
    pub rank: f32,
    /// The noises that colour the ground there, as `tint_of` in `shaders/materials.wgsl` has them.
    pub tint: Vec4,
}

/// What grows on one square metre.
struct Sward {
    grass: f32,
    reeds: f32,
    wood: f32,
    tint: Vec4,
}

/// The tiles that [`tufts_in`] needs for these square metres.
pub fn tuft_tiles(metres: CellRect) -> impl Iterator<Item = TileKey> {
    let [first, last] = [metres.min, metres.end].map(|corner| corner.place(1.0));
    let (half_m, margin_m) = ((last - first) / 2.0, REED_REACH_M as f64 + 2.0);
    [Layer::Ground, Layer::Paint, Layer::Water, Layer::Plants].into_iter().flat_map(move |layer| {
        let cells = CellRect::around(first + half_m, half_m + margin_m, layer.cell_m(0));
        cells.tiles().map(move |pos| TileKey::new(layer, 0, pos))
    })
}

/// The tufts on these square metres. Nothing, while a tile is missing.
pub fn tufts_in(world: &World, metres: CellRect) -> Option<Vec<Tuft>> {
    if !tuft_tiles(metres).all(|key| world.tile(key).is_some()) {
        return None;
    }
    let flora = Flora::of(world.manifest());
    let mut tufts = Vec::new();
    for metre in metres.cells() {
        let sward = sward_on(world, &flora, metre);
        let first = Cell::new(metre.x * PER_M, metre.z * PER_M);
        let candidates = CellRect::sized(first, PER_M as usize, PER_M as usize);
        tufts.extend(candidates.cells().filter_map(|cell| tuft(cell, metre, &sward)));
    }
    Some(tufts)
}

fn sward_on(world: &World, flora: &Flora, metre: Cell) -> Sward {
    let point = point_at(world, metre.place(1.0) + DVec2::splat(0.5));
    let land = landform_of(point.place, point.height_m, point.slope);
    let sown = point.plants[Species::Grass as usize];
    let is_bare = point.height_m < flora.sea_level_m || flora.is_barren && sown <= 0.0;
    let grass = if is_bare { 0.0 } else { Cover::of_point(&point).share(Material::Grass) };

    let depth_m = |dx: i64, dz: i64| {
        let place = metre.offset(dx * REED_REACH_M, dz * REED_REACH_M).place(1.0);
        Surface::of(world).layer_m(Layer::Water, place).unwrap_or(0.0) as f32
    };
    // They stand where water has always been, and where it has been long enough for green to spread.
    let is_settled = sown > 0.6 || world.source().rivers().is_some() && sown >= 0.0;
    let is_by_water = is_settled
        && !is_bare
        && depth_m(0, 0) < REED_DEPTH_M
        && [(1, 0), (-1, 0), (0, 1), (0, -1)].iter().any(|&(dx, dz)| depth_m(dx, dz) > 0.03);
    let is_lowland = point.height_m < flora.pines_above_m && point.slope.length() < 0.6;
    let reed_beds = smoothstep(0.25, 0.55, cell_noise(metre, 3));
    Sward {
        grass: smoothstep(0.35, 0.9, grass),
        reeds: if is_by_water && is_lowland { 0.3 * reed_beds } else { 0.0 },
        wood: flora.woodland(&point).wood,
        tint: Vec4::new(land.broad.y, land.broad.w, land.fine.y, land.fine.w),
    }
}

fn tuft(cell: Cell, metre: Cell, sward: &Sward) -> Option<Tuft> {
    let draw = |nth: u32| cell_draw(cell, 300 + nth);
    let is_reed = 1.0 - draw(0) < sward.reeds;
    if !is_reed && draw(0) >= sward.grass * (1.0 - 0.7 * sward.wood) {
        return None;
    }
    // Each flower comes in drifts of its own.
    let drift = |nth: i64| cell_noise(metre.offset(977 * nth, 0), 3);
    let bloom = |nth| (1.0 - sward.wood) * (0.004 + 0.16 * smoothstep(0.3, 0.8, drift(nth)));
    let lushness = 1.0 + 0.35 * drift(5);
    let choices = [
        (TuftKind::Daisies, bloom(1), 0.36),
        (TuftKind::Buttercups, bloom(2), 0.42),
        (TuftKind::Cornflowers, 0.6 * bloom(3), 0.52),
        (TuftKind::Fern, 0.3 * sward.wood * smoothstep(-0.2, 0.5, drift(4)), 0.7),
        (TuftKind::TallGrass, 0.2 * smoothstep(0.0, 0.7, drift(5)), 0.55),
    ];
    let mut left = draw(1);
    let chosen = choices.into_iter().find(|&(_, share, _)| {
        left -= share;
        left < 0.0
    });
    let (kind, height_m) = match chosen {
        _ if is_reed => (TuftKind::Reeds, 1.5),
        Some((kind, _, height_m)) => (kind, height_m),
        None => (TuftKind::Grass, 0.27 * lushness * 0.6.lerp(1.0, sward.grass)),
    };
    let cell_m = 1.0 / PER_M as f64;
    Some(Tuft {
        kind,
        place: cell.place(cell_m) + DVec2::new(draw(2).into(), draw(3).into()) * cell_m,
        height_m: height_m * 0.75.lerp(1.25, draw(4)),
        rank: draw(5),
        tint: sward.tint,
    })
}
