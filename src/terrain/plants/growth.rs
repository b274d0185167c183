//! One step in the life of a plot of land.
//!
//! Green spreads from water that the generator did not put there: grass, then bushes, then trees.
//! Plants drown under such water, dry out in a desert without it, and come back where they have died.
//! Land with no new water and no change in the plants layer is left exactly as it is.

use super::Flora;
use super::distance::distances;
use super::site::Patches;
use crate::formats::SurfacePoint;
use crate::terrain::Cover;
use crate::terrain::noise::{cell_noise, smoothstep};
use crate::world::{Cell, CellRect, Layer, Material, Patch, Species, World};

/// The time that a step stands for. The rates below are codes in a step, of which 127 are the whole way.
pub const GROWTH_STEP_S: f64 = 4.0;
/// What dies stops at this code, and comes back from it. The one below it is for what a player has
/// cleared, which stays clear.
pub const DIED_BACK: i32 = -126;

/// Ground is moist within the first distance of water, and dry beyond the second.
const MOIST_M: [f32; 2] = [5.0, 18.0];
/// A metre of height above the water counts as this much distance.
const CLIMB_M: f32 = 2.5;
/// Shallower water is only a wet sheet.
const WATERING_DEPTH_M: f32 = 0.02;
/// Noise moves the edge of the moist ground in and out by up to this much.
const RAGGEDNESS_M: f32 = 4.0;
/// Where nature's own density is less than this, a flood kills only what was sown or has grown.
const LEAST_WILD: f32 = 0.05;
/// Grass is added only where nature's is thinner than this. Bushes wait for this density of grass, and
/// trees for this share of the bushes that are to come.
const FULL_WILD_GRASS: f32 = 0.8;
const GRASS_FOR_BUSHES: f32 = 0.6;
const BUSHES_FOR_TREES: f32 = 0.6;
const GROWN_TREES: f32 = 0.6;

struct Rates {
    growing: f32,
    healing: i32,
    drying: i32,
    drowning: i32,
    drowns_under_m: f32,
}

impl Rates {
    const fn of(species: Species) -> Self {
        match species {
            Species::Grass => {
                Self { growing: 9.0, healing: 4, drying: 2, drowning: 10, drowns_under_m: 0.2 }
            }
            Species::Bush => {
                Self { growing: 3.0, healing: 2, drying: 1, drowning: 5, drowns_under_m: 0.4 }
            }
            Species::Pine | Species::Oak | Species::Birch | Species::Willow | Species::Palm => {
                Self { growing: 2.0, healing: 1, drying: 1, drowning: 3, drowns_under_m: 0.6 }
            }
        }
    }
}

/// Some cells of the plants layer, with the land and the water around them.
pub struct Plot {
    cells: CellRect,
    flora: Flora,
    patches: Patches,
    /// For each cell of the patches: the depth of new water, and the distance to it and to any water.
    flood_m: Vec<f32>,
    from_flood_m: Vec<f32>,
    from_water_m: Vec<f32>,
}

impl Plot {
    /// The level of each layer that has the plants' cell.
    pub const LEVELS: [(Layer, u8); 4] =
        [(Layer::Ground, 2), (Layer::Paint, 2), (Layer::Water, 1), (Layer::Plants, 0)];
    /// How many cells around a plot bear on it.
    pub const APRON: i64 = 12;

    /// Nothing, while a tile is missing.
    pub fn read(world: &World, cells: CellRect) -> Option<Self> {
        let (rect, cell_m) = (cells.grown(Self::APRON), Layer::Plants.cell_m(0));
        let [ground, paint, water, plants] =
            Self::LEVELS.map(|(layer, level)| world.read(layer, level, rect));
        let (ground, paint, water, plants) = (ground?, paint?, water?, plants?);
        let mut generated = Patch::zeroed(Layer::Water, rect);
        world.source().fill_layer(Layer::Water, 1, rect, &mut generated.codes);

        let flora = Flora::of(world.manifest());
        let height_m = |at: usize| ground.codes[at] as f32 * Layer::Ground.step() as f32;
        let fresh_m = |at: usize| {
            let depth_m = water.codes[at] as f32 * Layer::Water.step() as f32;
            if height_m(at) < flora.sea_level_m { 0.0 } else { depth_m }
        };
        let flood_m = |at: usize| if generated.codes[at] > 0 { 0.0 } else { fresh_m(at) };
        let climb = |from, to| CLIMB_M * (height_m(to) - height_m(from)).max(0.0) / cell_m as f32;
        let distances_m = |depth_m: &dyn Fn(usize) -> f32| {
            let wet = Vec::from_iter((0..rect.area()).map(|at| depth_m(at) > WATERING_DEPTH_M));
            distances(&wet, rect.width(), climb).iter().map(|cells| cells * cell_m as f32).collect()
        };
        Some(Self {
            cells,
            flora,
            flood_m: (0..rect.area()).map(flood_m).collect(),
            from_flood_m: distances_m(&flood_m),
            from_water_m: distances_m(&fresh_m),
            patches: Patches { climate: world.manifest().climate, cell_m, ground, paint, plants },
        })
    }

    /// Its cells a step later, or nothing if they would be the same.
    pub fn grown(&self) -> Option<Patch> {
        let (mut grown, mut has_changed) = (Patch::zeroed(Layer::Plants, self.cells), false);
        for (at, cell) in self.cells.cells().enumerate() {
            let before = Species::ALL.map(|species| self.patches.plants.at(species as usize, cell));
            let after = self.step(cell, before);
            has_changed |= after != before;
            for (plane, code) in after.into_iter().enumerate() {
                grown.plane_mut(plane)[at] = code;
            }
        }
        has_changed.then_some(grown)
    }

    fn step(&self, cell: Cell, codes: [i32; Species::ALL.len()]) -> [i32; Species::ALL.len()] {
        let at = self.patches.ground.rect.index_of(cell);
        let moisture_at = |distance_m: f32| {
            1.0 - smoothstep(
                MOIST_M[0],
                MOIST_M[1],
                distance_m + RAGGEDNESS_M * cell_noise(cell, 2),
            )
        };
        let moisture = moisture_at(self.from_flood_m[at]);
        if moisture == 0.0 && codes.iter().all(|&code| code == 0) {
            return codes;
        }
        let point = self.patches.point(cell);
        let natural = self.flora.natural(&point, 0.0);
        let is_parched = self.flora.is_arid && moisture_at(self.from_water_m[at]) == 0.0;
        Species::ALL.map(|species| {
            let (code, rates) = (codes[species as usize], Rates::of(species));
            if code < DIED_BACK {
                code
            } else if self.flood_m[at] > rates.drowns_under_m {
                let dead =
                    if natural[species as usize] > LEAST_WILD { DIED_BACK } else { code.min(0) };
                (code - rates.drowning).max(dead)
            } else if code < 0 {
                (code + rates.healing).min(0)
            } else if is_parched {
                (code - rates.drying).max(0)
            } else {
                let goal = (127.0 * moisture * self.goal(species, &point, &natural, cell)) as i32;
                let step = (rates.growing * moisture * moisture).ceil() as i32;
                (code + step).min(goal).max(code)
            }
        })
    }

    /// The change that moist ground would reach, with what has come up there so far.
    fn goal(&self, species: Species, point: &SurfacePoint, natural: &[f32], cell: Cell) -> f32 {
        let cover = Cover::of(point.climate, point.place, point.height_m, point.slope);
        let painted = |material: Material| point.paint[material as usize];
        let is_hostile = cover.share(Material::Rock) + cover.share(Material::Snow) > 0.5
            || painted(Material::Rock) + painted(Material::Sand) + painted(Material::Snow) > 0.3
            || point.height_m < self.flora.sea_level_m;
        if is_hostile {
            return 0.0;
        }
        let wild_grass = natural[Species::Grass as usize];
        let grass = wild_grass.max(point.plants[Species::Grass as usize]);
        let bushes = 0.3 * smoothstep(-0.8, 0.6, cell_noise(cell, 3)) + 0.1;
        let has_bushes = point.plants[Species::Bush as usize] > BUSHES_FOR_TREES * bushes;
        let is_ashore = self.flood_m[self.patches.ground.rect.index_of(cell)] <= WATERING_DEPTH_M;
        match species {
            Species::Grass if wild_grass < FULL_WILD_GRASS => 1.0,
            Species::Bush if grass > GRASS_FOR_BUSHES && is_ashore => bushes,
            tree if tree == self.flora.tree_at(point.height_m, true) && has_bushes && is_ashore => {
                GROWN_TREES
            }
            _ => 0.0,
        }
    }
}
