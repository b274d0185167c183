//! Seeded land. A released version never changes, because stored tiles border what it makes.

use serde::{Deserialize, Serialize};

use super::{CellRect, Climate, Layer, Place};

/// The version that new worlds use.
pub const VERSION: u32 = 1;

const FLAT_HEIGHT_M: f64 = 10.0;

/// A kind of generated country.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Landscape {
    Flat,
}

impl Landscape {
    pub const ALL: [Self; 1] = [Self::Flat];
    pub const DEFAULT: Self = Self::Flat;

    pub const fn name(self) -> &'static str {
        "flat"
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
    pub fn fill(&self, _level: u8, _rect: CellRect, codes: &mut [i32]) {
        codes.fill((FLAT_HEIGHT_M / Layer::Ground.step()) as i32);
    }

    pub fn sea_level_m(&self) -> Option<f64> {
        Some(0.0)
    }

    pub fn climate(&self) -> Climate {
        Climate { sand_below_m: 40_000.0, grass_below_m: 40_000.0, snow_above_m: 40_000.0 }
    }

    pub fn start(&self) -> Start {
        Start { place: Place::default(), heading_deg: 0.0 }
    }
}
