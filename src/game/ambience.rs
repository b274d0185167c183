//! What there is to hear around the eye, apart from events.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};

use super::{Camera, Tool};
use crate::terrain::plants::Flora;
use crate::terrain::{Surface, point_at};
use crate::world::{Place, World};

/// The farthest that the land is heard from.
pub const EARSHOT_M: f64 = 120.0;
/// The land is sampled on rings at these distances, at this many points of each.
const RINGS_M: [f64; 7] = [1.5, 5.0, 10.0, 18.0, 32.0, 60.0, EARSHOT_M];
const SPOKES: usize = 12;
/// Surf breaks where the sea is shallower than this.
const SURF_DEPTH_M: f64 = 2.5;
const WADING_M: f64 = 0.03;
/// Plants are sampled on the rings beyond this distance, at one spoke in this many: 16 points in all.
const PLANTS_BEYOND_M: f64 = 15.0;
const SPOKES_PER_PLANT: usize = 3;
const PLANT_SAMPLES: f32 = 16.0;

#[derive(Clone, Copy, Debug)]
pub struct Ambience {
    /// Where the listener is, and which way they face.
    pub ear: Camera,
    /// The eye's height over the ground, and over the sea's level.
    pub above_ground_m: f64,
    pub altitude_m: f64,
    pub speed_m_s: f64,
    pub is_under_water: bool,
    pub is_wading: bool,
    pub is_raining: bool,
    pub time_h: f64,
    /// The share of the land nearby that is wood, and that is meadow.
    pub woods: f32,
    pub meadow: f32,
    pub surf: Spread,
    pub river: Spread,
    pub tool: Option<ToolAtWork>,
    pub engine: Option<Engine>,
}

/// Something that sounds from many places.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spread {
    /// About 1, right beside a lot of it.
    pub power: f64,
    /// The mean direction to it on the map, which is short if it lies all round.
    pub way: DVec2,
}

#[derive(Clone, Copy, Debug)]
pub struct ToolAtWork {
    pub tool: Tool,
    pub point: DVec3,
    pub size_m: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct Engine {
    pub point: DVec3,
    /// From 0 to 1.
    pub throttle: f64,
    pub wheels_m_s: f64,
    pub sliding_m_s: f64,
}

impl Spread {
    fn add(&mut self, power: f64, way: DVec2) {
        let total = self.power + power;
        if total > 0.0 {
            *self = Self { power: total, way: self.way.lerp(way, power / total) };
        }
    }
}

impl Ambience {
    /// Of the ground under the listener, which stands in for the height of whatever is heard.
    pub fn ground_y(&self) -> f64 {
        self.ear.eye.y - self.above_ground_m
    }

    /// That of the land alone, from the tiles in memory.
    pub(super) fn of_land(world: &World, ear: Camera) -> Self {
        let (surface, flora, here) =
            (Surface::of(world), Flora::of(world.manifest()), Place::under(ear.eye));
        let (sea_m, ground_m) =
            (world.manifest().sea_level_m, surface.ground_m(here).unwrap_or(ear.eye.y));
        let above_ground_m = (ear.eye.y - ground_m).max(0.0);
        let (mut surf, mut river, mut woods, mut meadow) =
            (Spread::default(), Spread::default(), 0.0, 0.0);
        for (ring, &radius_m) in RINGS_M.iter().enumerate() {
            // A farther ring stands for more land, which makes up for the inverse square of its distance.
            // What is left to weaken it is the ear's height, and the air.
            let carried = radius_m.powi(2)
                / (radius_m.powi(2) + above_ground_m.powi(2))
                / (1.0 + radius_m / 40.0)
                / SPOKES as f64;
            for spoke in 0..SPOKES {
                let way =
                    DVec2::from_angle(TAU * (spoke as f64 + 0.38 * ring as f64) / SPOKES as f64);
                let place = here + way * radius_m;
                let under_sea_m = sea_m
                    .zip(surface.ground_m(place))
                    .map_or(-1.0, |(sea_m, ground_m)| sea_m - ground_m);
                if under_sea_m > 0.0 {
                    surf.add(carried * if under_sea_m < SURF_DEPTH_M { 0.8 } else { 0.15 }, way);
                    continue;
                }
                let depth_m = surface.water_m(place).min(0.3);
                river.add(
                    carried * 3.0 * depth_m * surface.current_m_s(place).length_squared().min(9.0),
                    way,
                );
                if radius_m > PLANTS_BEYOND_M && spoke.is_multiple_of(SPOKES_PER_PLANT) {
                    let point = point_at(world, place);
                    let wood = flora.woodland(&point).wood;
                    woods += wood / PLANT_SAMPLES;
                    meadow += (flora.plant_share(&point) - wood).max(0.0) / PLANT_SAMPLES;
                }
            }
        }
        Self {
            above_ground_m,
            altitude_m: ear.eye.y - sea_m.unwrap_or(0.0),
            is_under_water: above_ground_m < surface.water_m(here),
            is_wading: surface.water_m(here) > WADING_M,
            woods,
            meadow,
            surf,
            river,
            ..Self::silent(ear)
        }
    }

    /// At noon, over bare ground at the sea's level.
    pub fn silent(ear: Camera) -> Self {
        Self {
            ear,
            above_ground_m: ear.eye.y,
            altitude_m: 0.0,
            speed_m_s: 0.0,
            is_under_water: false,
            is_wading: false,
            is_raining: false,
            time_h: 12.0,
            woods: 0.0,
            meadow: 0.0,
            surf: Spread::default(),
            river: Spread::default(),
            tool: None,
            engine: None,
        }
    }
}
