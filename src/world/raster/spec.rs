//! What the manifest keeps about an import, and the files that follow from it.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::files::{SourceGrid, SourceTile};
use super::georeference::Georeference;
use crate::world::play_state::within;
use crate::world::{Cell, CellRect, Layer, Place, TILE_SIDE, WORLD_REACH_M};

/// The size and scale of an import. Its first sample lies at the origin.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RasterSpec {
    pub columns: u32,
    pub rows: u32,
    pub cell_x_m: f64,
    pub cell_z_m: f64,
    /// Generated land is raised by this much, to lie level with the import's rim.
    pub lift_m: f64,
    /// How far past the rim the import still shapes the land.
    pub blend_m: f64,
    #[serde(default)]
    pub draped: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub georeference: Option<Georeference>,
}

impl RasterSpec {
    pub const LONGEST_SIDE: u32 = 1 << 18;
    /// 20,000 a side, which takes 1.6 GB while it is imported.
    pub const MOST_SAMPLES: u64 = 400_000_000;
    pub const CELL_M: RangeInclusive<f64> = 0.001..=100_000.0;

    /// A grid that is on no map and has not yet been fitted to its surroundings.
    pub fn plain(columns: u32, rows: u32, cell_x_m: f64, cell_z_m: f64) -> Self {
        let (lift_m, blend_m, draped, georeference) = (0.0, 1.0, false, None);
        Self { columns, rows, cell_x_m, cell_z_m, lift_m, blend_m, draped, georeference }
    }

    /// Refuses values that no import writes, naming the key and its allowed range.
    pub fn validate(&self) -> Result<(), String> {
        let sides = [self.columns, self.rows].map(f64::from);
        within("import.columns and import.rows", sides, 1.0..=Self::LONGEST_SIDE.into())?;
        within("the import's samples", [sides[0] * sides[1]], 1.0..=Self::MOST_SAMPLES as f64)?;
        within("import.cell_x_m and cell_z_m", [self.cell_x_m, self.cell_z_m], Self::CELL_M)?;
        let far = self.far_corner();
        within("the import's width and length in metres", [far.x, far.z], 0.0..=WORLD_REACH_M)?;
        within("import.lift_m", [self.lift_m], -65_536.0..=65_536.0)?;
        within("import.blend_m", [self.blend_m], 1.0..=WORLD_REACH_M)?;
        self.georeference.as_ref().map_or(Ok(()), Georeference::validate)
    }

    /// The place of the last sample. The first is at the origin.
    pub fn far_corner(&self) -> Place {
        Place::new(
            f64::from(self.columns - 1) * self.cell_x_m,
            f64::from(self.rows - 1) * self.cell_z_m,
        )
    }

    /// Every sample of a grid. Those of an overview are the ground's cells within the import.
    pub(super) fn cells(&self, grid: SourceGrid) -> CellRect {
        let end = match grid {
            SourceGrid::Samples => Cell::new(self.columns.into(), self.rows.into()),
            SourceGrid::Overview(level) => {
                self.far_corner().on_grid(ground_cell_m(level)).0.offset(1, 1)
            }
        };
        CellRect { min: Cell::default(), end }
    }

    /// The ground's levels that are stored ready-made: from the first that would skip every
    /// other sample, up to the first that fits one tile.
    pub(super) fn overview_levels(&self) -> RangeInclusive<u8> {
        let level_with = |cell_m: f64| (0..30).find(|&l| ground_cell_m(l) >= cell_m).unwrap_or(30);
        let far = self.far_corner();
        let first = level_with(2.0 * self.cell_x_m.max(self.cell_z_m));
        first..=level_with(far.x.max(far.z) / (TILE_SIDE - 1) as f64).max(first)
    }

    pub(super) fn tiles(&self, grid: SourceGrid) -> Vec<SourceTile> {
        let all = self.cells(grid);
        let cropped = all.tiles().filter_map(|pos| pos.cells().overlap(all));
        cropped.map(|rect| SourceTile { grid, rect }).collect()
    }

    pub(super) fn overview_tiles(&self) -> Vec<SourceTile> {
        self.overview_levels().flat_map(|level| self.tiles(SourceGrid::Overview(level))).collect()
    }
}

pub(super) fn ground_cell_m(level: u8) -> f64 {
    Layer::Ground.cell_m(level)
}
