//! Seeded land. A released version never changes, because stored tiles border what it makes.
//!
//! That holds for every constant and for the order of every operation in this folder, `start.rs`
//! and `speed.rs` apart. `docs/terrain.md` gives the steps.

mod coast;
mod curves;
mod dunes;
mod grain;
mod gullies;
mod lanes;
mod mountains;
mod noise;
pub mod speed;
mod start;

use serde::{Deserialize, Serialize};

use self::lanes::{Lanes, lanes};
use self::noise::{Batch, Point};
use self::start::Wish;
use super::{CellRect, Climate, Layer, Place};

/// The version that new worlds use.
pub const VERSION: u32 = 1;

const FLAT_HEIGHT_M: f32 = 10.0;
/// Samples generated together: enough to pay for a step's set-up, few enough to stay in the cache.
const LANES: usize = 64;
/// A climate's line that no land reaches.
const OUT_OF_REACH_M: f32 = 40_000.0;

/// A kind of generated country.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Landscape {
    /// Mountain ranges, foothills, plains and a coast.
    Default,
    /// Steep islands in a shallow sea.
    Islands,
    /// A sand desert with no sea.
    Dunes,
    /// Mountains and wide valleys under snow, with no sea.
    Snowfield,
    /// Level sand 10 m above the sea, whatever the seed and the relief.
    Flat,
}

impl Landscape {
    pub const ALL: [Self; 5] =
        [Self::Default, Self::Islands, Self::Dunes, Self::Snowfield, Self::Flat];
    pub const DEFAULT: Self = Self::Default;

    pub const fn name(self) -> &'static str {
        match self {
            Self::Default => "default",
            Self::Islands => "islands",
            Self::Dunes => "dunes",
            Self::Snowfield => "snowfield",
            Self::Flat => "flat",
        }
    }
}

/// Everything that decides generated land, as the manifest keeps it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Generator {
    pub version: u32,
    pub terrain: Landscape,
    pub seed: u64,
    /// Scales the land's height; 1 is the terrain as designed.
    pub relief: f32,
}

/// Where a new player stands, and which way they face.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Start {
    pub place: Place,
    pub heading_deg: f64,
}

impl Generator {
    pub const RELIEF: std::ops::RangeInclusive<f32> = 0.25..=2.0;

    pub fn new(terrain: Landscape, seed: u64) -> Self {
        Self { version: VERSION, terrain, seed, relief: 1.0 }
    }

    /// Writes the ground's codes for `rect` of `level`, row by row. Any level up to 16 is served.
    ///
    /// A sample depends on its place alone, so each level is exactly the even samples of the one below.
    pub fn fill(&self, level: u8, rect: CellRect, codes: &mut [i32]) {
        self.fill_by::<LANES>(level, rect, codes);
    }

    /// [`Self::fill`], `N` samples at a time.
    fn fill_by<const N: usize>(&self, level: u8, rect: CellRect, codes: &mut [i32]) {
        debug_assert_eq!(codes.len(), rect.area());
        let relief = if self.terrain == Landscape::Flat { 1.0 } else { self.relief };
        let codes_per_m = relief / Layer::Ground.step() as f32;
        let (mut batch, mut cell) = (Batch::<N>::new(self.seed), rect.min);
        for codes in codes.chunks_mut(N) {
            for i in 0..N {
                batch
                    .points
                    .set(i, Point { x: (cell.x << level) as i32, z: (cell.z << level) as i32 });
                cell.x += 1;
                if cell.x == rect.end.x {
                    (cell.x, cell.z) = (rect.min.x, cell.z + 1);
                }
            }
            let heights_m = self.heights_m(&batch);
            for (i, code) in codes.iter_mut().enumerate() {
                *code = curves::nearest(heights_m.at(i) * codes_per_m);
            }
        }
    }

    fn heights_m<const N: usize>(&self, batch: &Batch<N>) -> Lanes<f32, N> {
        match self.terrain {
            Landscape::Default => coast::mainland_m(batch),
            Landscape::Islands => coast::islands_m(batch),
            Landscape::Dunes => dunes::desert_m(batch),
            Landscape::Snowfield => dunes::snowfield_m(batch),
            Landscape::Flat => lanes!(|_| FLAT_HEIGHT_M),
        }
    }

    pub fn sea_level_m(&self) -> Option<f64> {
        match self.terrain {
            Landscape::Default | Landscape::Islands | Landscape::Flat => Some(0.0),
            Landscape::Dunes | Landscape::Snowfield => None,
        }
    }

    /// The lines of sand, grass and snow. They move with the relief, so the map keeps its colours.
    pub fn climate(&self) -> Climate {
        let scaled = |m: f32| m * self.relief;
        let [sand_below_m, grass_below_m, snow_above_m] = match self.terrain {
            Landscape::Default => [5.0, 680.0, 880.0].map(scaled),
            Landscape::Islands => [scaled(5.0), scaled(700.0), OUT_OF_REACH_M],
            Landscape::Snowfield => [-OUT_OF_REACH_M; 3],
            Landscape::Dunes | Landscape::Flat => [OUT_OF_REACH_M; 3],
        };
        Climate { sand_below_m, grass_below_m, snow_above_m }
    }

    /// A place on soft, gentle, dry ground with a view. The relief does not move it.
    pub fn start(&self) -> Start {
        let wish = match self.terrain {
            Landscape::Default => Wish { ground_m: 2.6..4.0, skyline: 0.3, sea: true },
            Landscape::Islands => Wish { ground_m: 2.6..4.0, skyline: 0.21, sea: true },
            Landscape::Dunes => Wish { ground_m: 150.0..190.0, skyline: 0.13, sea: false },
            Landscape::Snowfield => Wish { ground_m: 0.0..400.0, skyline: 0.3, sea: false },
            Landscape::Flat => return Start { place: Place::default(), heading_deg: 0.0 },
        };
        start::choose(&Self { relief: 1.0, ..*self }, &wish)
    }
}

#[cfg(test)]
mod tests;
