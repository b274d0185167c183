//! All that decides the trees, bushes and stones of a piece of the world.
//!
//! It is read on one grid of 4 m, whoever asks and however far off they are, so that a tree that is seen
//! from afar is there on arrival. It knows only generated water. Water that the player has moved acts
//! through growth, and so takes its time.

use std::convert::Infallible;

use glam::{DVec2, Vec2};

use super::Flora;
use super::distance::distances;
use crate::formats::SurfacePoint;
use crate::terrain::noise::smoothstep;
use crate::world::{
    Cell, CellRect, Climate, Layer, Manifest, Patch, Place, Reader, Source, TileKey, World,
    WorldError,
};

const CELL_M: f64 = 4.0;
/// The level of each layer that has that cell.
const LEVELS: [(Layer, u8); 3] = [(Layer::Ground, 3), (Layer::Paint, 3), (Layer::Plants, 1)];
const WATER_LEVEL: u8 = 2;
/// How far a bank reaches from the water, in cells.
const BANK_CELLS: i64 = 4;

pub struct Site {
    /// Its plants are those from the first corner up to, and not at, the second.
    pub(super) corners: [Place; 2],
    pub(super) flora: Flora,
    patches: Patches,
    /// For each cell, how many cells off generated water is.
    from_water: Vec<f32>,
}

/// Ground, paint and plants over the same cells.
pub(super) struct Patches {
    pub climate: Climate,
    pub cell_m: f64,
    pub ground: Patch,
    pub paint: Patch,
    pub plants: Patch,
}

impl Patches {
    /// The cell must not lie on the patches' edge.
    pub fn point(&self, cell: Cell) -> SurfacePoint {
        let value = |patch: &Patch, layer: Layer, plane, cell| {
            patch.at(plane, cell) as f32 * layer.step() as f32
        };
        let height_m = |dx, dz| value(&self.ground, Layer::Ground, 0, cell.offset(dx, dz));
        let rise_m = Vec2::new(height_m(1, 0) - height_m(-1, 0), height_m(0, 1) - height_m(0, -1));
        SurfacePoint {
            climate: self.climate,
            place: cell.place(self.cell_m),
            height_m: height_m(0, 0),
            slope: rise_m / (2.0 * self.cell_m as f32),
            paint: std::array::from_fn(|plane| value(&self.paint, Layer::Paint, plane, cell)),
            plants: std::array::from_fn(|plane| value(&self.plants, Layer::Plants, plane, cell)),
        }
    }
}

impl Site {
    /// The distance between its samples.
    pub const CELL_M: f64 = CELL_M;

    /// The corners of the square that reaches this far from a place.
    pub fn around(centre: Place, reach_m: f64) -> [Place; 2] {
        [centre + DVec2::splat(-reach_m), centre + DVec2::splat(reach_m)]
    }

    /// The tiles that [`Self::read`] needs.
    pub fn tiles(world: &World, corners: [Place; 2]) -> Vec<TileKey> {
        let keys = LEVELS.into_iter().flat_map(|(layer, level)| {
            cells_of(corners).tiles().map(move |pos| TileKey::new(layer, level, pos))
        });
        keys.filter(|&key| !is_made_on_the_spot(world, key)).collect()
    }

    /// Nothing, while a tile is missing.
    pub fn read(world: &World, corners: [Place; 2]) -> Option<Self> {
        if !Self::tiles(world, corners).into_iter().all(|key| world.tile(key).is_some()) {
            return None;
        }
        let read = |layer, level, rect| {
            let mut patch = Patch::zeroed(layer, rect);
            if layer != Layer::Ground {
                world.source().fill_layer(layer, level, rect, &mut patch.codes);
            }
            for key in rect.tiles().map(|pos| TileKey::new(layer, level, pos)) {
                if let Some(tile) = world.tile(key) {
                    patch.copy_from(key.pos, tile);
                }
            }
            Ok::<_, Infallible>(patch)
        };
        let Ok(site) = Self::new(world.manifest(), world.source(), corners, read);
        Some(site)
    }

    /// The same from a world's files.
    pub fn load(world: &Reader, corners: [Place; 2]) -> Result<Self, WorldError> {
        let read = |layer, level, rect| world.read(layer, level, rect);
        Self::new(world.manifest(), world.source(), corners, read)
    }

    fn new<E>(
        manifest: &Manifest,
        source: &Source,
        corners: [Place; 2],
        read: impl Fn(Layer, u8, CellRect) -> Result<Patch, E>,
    ) -> Result<Self, E> {
        let rect = cells_of(corners);
        let [ground, paint, plants] = LEVELS.map(|(layer, level)| read(layer, level, rect));
        let (ground, paint, plants) = (ground?, paint?, plants?);
        let mut from_water = vec![f32::INFINITY; rect.area()];
        if let Some(generator) = source.rivers() {
            let mut water = Patch::zeroed(Layer::Water, rect);
            generator.fill_layer(Layer::Water, WATER_LEVEL, rect, &mut water.codes);
            let streams = generator.river_cover(CELL_M, rect).unwrap_or_default();
            let is_wet = |(&depth, share): (&i32, f32)| depth > 0 || share > 0.05;
            let wet: Vec<bool> = water.plane(0).iter().zip(streams).map(is_wet).collect();
            from_water = distances(&wet, rect.width(), |_, _| 0.0);
        }
        let patches = Patches { climate: manifest.climate, cell_m: CELL_M, ground, paint, plants };
        Ok(Self { corners, flora: Flora::of(manifest), patches, from_water })
    }

    /// The sample that decides what grows at a place.
    pub fn sample_of(place: Place) -> Place {
        nearest_cell(place).place(CELL_M)
    }

    pub(super) fn point(&self, place: Place) -> SurfacePoint {
        self.patches.point(nearest_cell(place))
    }

    /// How much of a bank a place is, from 0 to 1, or nothing if it is in the water.
    pub(super) fn bank(&self, place: Place) -> Option<f32> {
        let cells = self.from_water[self.patches.ground.rect.index_of(nearest_cell(place))];
        (cells > 0.0).then(|| 1.0 - smoothstep(1.5, BANK_CELLS as f32, cells))
    }
}

pub(super) fn nearest_cell(place: Place) -> Cell {
    (place + DVec2::splat(CELL_M / 2.0)).on_grid(CELL_M).0
}

fn cells_of([first, last]: [Place; 2]) -> CellRect {
    CellRect { min: nearest_cell(first), end: nearest_cell(last).offset(1, 1) }.grown(BANK_CELLS)
}

/// A site needs so little of a tile of generated paint that it is quicker to make just that part.
fn is_made_on_the_spot(world: &World, key: TileKey) -> bool {
    key.layer != Layer::Ground && world.is_untouched(key)
}
