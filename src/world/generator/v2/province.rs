//! All that a sample needs to know of its province, and the cache that keeps the latest.

use std::sync::{Arc, Mutex, OnceLock};

use glam::Vec2;

use super::bins::{Bins, Bounds};
use super::course::{AxisPoint, Course, Station};
use super::drainage::Drainage;
use super::lakes::{Arm, Lakes, SHORE_NOISE_M};
use super::layout::ProvinceId;
use super::network::Network;
use super::nodes::Heights;
use super::random::Random;
use crate::world::generator::parts::noise::Point;
use crate::world::mutex::locked;

/// How far from the water's edge a channel shapes the ground.
pub const BANK_REACH_M: f32 = 24.0;
/// How far from its floor a valley shapes the ground.
pub const VALLEY_SIDE_M: f32 = 150.0;
/// The view from one place touches about 16.
const MOST_CACHED: usize = 24;

pub struct Province {
    origin: Point,
    pub heights: Heights,
    /// Those of every river, one river after another. A *reach* runs from one to the next of its river.
    pub stations: Vec<Station>,
    /// Each reach, by its first station.
    pub reaches: Bins,
    pub valleys: Vec<[AxisPoint; 2]>,
    pub valley_bins: Bins,
    pub arms: Vec<Arm>,
    pub arm_bins: Bins,
    pub springs: Vec<Vec2>,
}

/// A province's land and water, before they are arranged for sampling.
pub struct Hydrology {
    pub drainage: Drainage,
    pub lakes: Lakes,
    pub network: Network,
}

impl Hydrology {
    pub fn of(seed: u64, id: ProvinceId) -> Self {
        let random = Random::new(seed).fork(id.column as u64).fork(id.row as u64);
        let mut drainage = Drainage::of(seed, id, random.fork(1));
        let mut lakes = Lakes::place(&mut drainage, random.fork(2));
        let network = Network::of(&drainage, &mut lakes, random.fork(3));
        Self { drainage, lakes, network }
    }
}

/// In order of use, with the most recent at the end.
static CACHE: Mutex<Vec<Cached>> = Mutex::new(Vec::new());

struct Cached {
    key: (u64, ProvinceId),
    /// Empty while the first thread that asked for it is making it.
    province: Arc<OnceLock<Arc<Province>>>,
}

impl Province {
    /// Blocks for some tens of milliseconds if it is not in the cache.
    pub fn get(seed: u64, id: ProvinceId) -> Arc<Self> {
        let mut cache = locked(&CACHE);
        let index = cache.iter().position(|cached| cached.key == (seed, id));
        let slot = index.map_or_else(Arc::default, |index| cache.remove(index).province);
        cache.push(Cached { key: (seed, id), province: slot.clone() });
        if cache.len() > MOST_CACHED {
            cache.remove(0);
        }
        // Other threads may use other provinces while this one is made.
        drop(cache);
        slot.get_or_init(|| Arc::new(Self::new(seed, id))).clone()
    }

    /// The province, if it is in the cache.
    pub fn known(seed: u64, id: ProvinceId) -> Option<Arc<Self>> {
        let cache = locked(&CACHE);
        cache.iter().find(|cached| cached.key == (seed, id))?.province.get().cloned()
    }

    fn new(seed: u64, id: ProvinceId) -> Self {
        let Hydrology { drainage, lakes, network } = Hydrology::of(seed, id);
        let (mut stations, mut reaches, mut valleys) = (Vec::new(), Vec::new(), Vec::new());
        for Course { stations: own, axis, .. } in &network.courses {
            reaches.extend(stations.len()..stations.len() + own.len() - 1);
            stations.extend(own);
            valleys.extend(axis.windows(2).map(|pair| [pair[0], pair[1]]));
        }
        stations.shrink_to_fit();
        let arms: Vec<Arm> = lakes.all.into_iter().flat_map(|lake| lake.arms).collect();
        valleys.extend(arms.iter().map(|arm| {
            let floor_m = arm.radius_m + 0.5 * SHORE_NOISE_M;
            [arm.from, arm.to].map(|place| AxisPoint { place, level_m: arm.level_m, floor_m })
        }));
        Self {
            origin: id.origin(),
            heights: drainage.heights,
            reaches: Bins::new(
                reaches.iter().map(|&first| (first, reach_bounds(&stations, first))),
            ),
            stations,
            valley_bins: Bins::new(valleys.iter().map(valley_bounds).enumerate()),
            valleys,
            arm_bins: Bins::new(arms.iter().map(arm_bounds).enumerate()),
            arms,
            springs: network.springs,
        }
    }

    /// A point as metres from the province's first node. It is exact anywhere in the province.
    #[inline(always)]
    pub fn local(&self, point: Point) -> Vec2 {
        let (x, z) = (point.x.wrapping_sub(self.origin.x), point.z.wrapping_sub(self.origin.z));
        Vec2::new(x as f32, z as f32) * 0.5
    }
}

pub fn reach_bounds(stations: &[Station], first: usize) -> Bounds {
    let (from, to) = (stations[first], stations[first + 1]);
    Bounds::of_line(
        from.place,
        to.place,
        from.half_width_m.max(to.half_width_m) + BANK_REACH_M + 1.0,
    )
}

pub fn valley_bounds([from, to]: &[AxisPoint; 2]) -> Bounds {
    Bounds::of_line(from.place, to.place, from.floor_m.max(to.floor_m) + VALLEY_SIDE_M + 1.0)
}

pub fn arm_bounds(arm: &Arm) -> Bounds {
    Bounds::of_line(arm.from, arm.to, arm.radius_m + SHORE_NOISE_M + BANK_REACH_M + 1.0)
}
