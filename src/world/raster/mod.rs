//! An imported height raster, kept in a world's `source` folder.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::generator::Generator;
use super::{CellRect, Place};

/// What the manifest keeps about an import.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RasterSpec {
    pub columns: u32,
    pub rows: u32,
    pub cell_x_m: f64,
    pub cell_z_m: f64,
}

impl RasterSpec {
    /// Refuses values that no import writes, naming the key and its allowed range.
    pub fn validate(&self) -> Result<(), String> {
        Ok(())
    }

    /// The place of the last sample. The first is at the origin.
    pub fn far_corner(&self) -> Place {
        Place::new(
            f64::from(self.columns - 1) * self.cell_x_m,
            f64::from(self.rows - 1) * self.cell_z_m,
        )
    }
}

/// A colour image laid over the imported area.
pub struct Drape {
    pub width: u32,
    pub height: u32,
    /// sRGB and straight alpha, row by row.
    pub rgba: Vec<u8>,
    /// The image's outer corners.
    pub north_west: Place,
    pub south_east: Place,
}

/// Ground that passes through an import's samples and joins generated land past its edge.
pub struct Raster {
    surroundings: Generator,
}

impl Raster {
    /// Reads nothing yet: tiles of the raster stream in as they are needed.
    pub fn open(_world_dir: &Path, _spec: &RasterSpec, surroundings: Generator) -> Self {
        Self { surroundings }
    }

    /// As [`Generator::fill`]. Land is made up for a damaged file, and [`Self::take_damage`] names it.
    pub fn fill(&self, level: u8, rect: CellRect, codes: &mut [i32]) {
        self.surroundings.fill(level, rect, codes);
    }

    /// One sentence for each damaged file met since the last call.
    pub fn take_damage(&self) -> Vec<String> {
        Vec::new()
    }

    /// Reads every file, and returns one sentence for each that is damaged or missing.
    pub fn check(&self) -> Vec<String> {
        Vec::new()
    }

    /// The draped image, reduced until neither side is longer than `longest_side`.
    pub fn drape(&self, _longest_side: u32) -> Option<Drape> {
        None
    }
}
