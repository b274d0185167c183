//! Where an export's samples lie.

use glam::DVec2;

use super::error::ExportError;
use super::layer::ExportLayer;
use super::options::ExportOptions;
use crate::formats::grid::{GridSize, rounded};
use crate::world::raster::{Georeference, RasterSpec};
use crate::world::{CellRect, Layer, Place, Reader, TilePos};

/// A share of a cell that is put down to rounding.
pub(super) const ROUNDING: f64 = 1e-6;
/// An export that differs from the usual area by less than a cell gets no warning.
const MISFIT_CELLS: f64 = 0.99;

/// Sample (i, j) lies i cells east and j cells south of the origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ExportGrid {
    pub origin: Place,
    pub size: GridSize,
    pub cell_m: DVec2,
}

impl ExportGrid {
    /// The grid that an export with these options would have. Reads no tiles.
    pub fn choose(world: &Reader, options: &ExportOptions) -> Result<Self, ExportError> {
        let layer = options.layer.grid_layer();
        let usual = Self::usual(world, options);
        if options.fit
            && let Some(size) = options.samples
        {
            return usual.ok_or(ExportError::NothingEdited(layer))?.fitted_to(size);
        }
        let finest_m = DVec2::splat(layer.cell_m(0));
        let cell_m = options.cell_m.map(DVec2::splat).or(usual.map(|grid| grid.cell_m));
        let cell_m = cell_m.unwrap_or(finest_m);
        let origin = options.origin.or(usual.map(|grid| grid.origin)).unwrap_or_default();
        let size = options.samples.or(usual.map(|grid| grid.size_with(cell_m)));
        let size = size.ok_or(ExportError::NothingEdited(layer))?.checked()?;
        let grid = Self { origin, size, cell_m };
        let far = grid.far_corner();
        if far == far.in_reach() { Ok(grid) } else { Err(ExportError::PastTheEdge) }
    }

    /// An import's own grid, or else the edited area, unless the options leave no need for that.
    fn usual(world: &Reader, options: &ExportOptions) -> Option<Self> {
        if let Some(import) = &world.manifest().import {
            return Some(Self::of_import(import));
        }
        if options.origin.is_some() && options.samples.is_some() {
            return None;
        }
        let edited = Self::of_edits(world, options.layer.grid_layer());
        if edited.is_none() && (options.layer.is_share() || options.layer == ExportLayer::Trees) {
            return Self::of_edits(world, Layer::Paint).or(Self::of_edits(world, Layer::Plants));
        }
        edited
    }

    /// The same area, from its first sample to its last, with another number of samples.
    pub(super) fn fitted_to(self, size: GridSize) -> Result<Self, ExportError> {
        let size = size.checked()?;
        if size.columns.min(size.rows).min(self.size.columns).min(self.size.rows) < 2 {
            return Err(ExportError::TooThinToFit);
        }
        Ok(Self { size, cell_m: self.extent_m() / size.last_sample(), ..self })
    }

    /// A warning if `--samples` has made the export smaller or larger than the usual area, when no
    /// `--origin` shows that a part was meant.
    pub(super) fn misfit_warning(self, world: &Reader, options: &ExportOptions) -> Option<String> {
        if options.samples.is_none() || options.origin.is_some() || options.fit {
            return None;
        }
        let usual = Self::usual(world, options)?;
        let excess_cells = (self.extent_m() - usual.extent_m()) / self.cell_m;
        let crops = excess_cells.min_element() < -MISFIT_CELLS;
        let pads = excess_cells.max_element() > MISFIT_CELLS;
        let effect = match (crops, pads) {
            (true, true) => "crops and pads",
            (true, false) => "crops",
            (false, true) => "pads",
            (false, false) => return None,
        };
        let in_words = |grid: Self| {
            let [east, south] = grid.extent_m().to_array().map(|metres| rounded(metres, 1));
            format!("{east} m by {south} m")
        };
        let remedy =
            if options.cell_m.is_some() { "give --fit in place of --cell" } else { "add --fit" };
        Some(format!(
            "--samples {} {effect} the area, from {} to {}; {remedy} to resample the whole of it",
            self.size,
            in_words(usual),
            in_words(self),
        ))
    }

    fn of_import(import: &RasterSpec) -> Self {
        let size = GridSize::new(import.columns as usize, import.rows as usize);
        Self {
            origin: Place::default(),
            size,
            cell_m: DVec2::new(import.cell_x_m, import.cell_z_m),
        }
    }

    /// The stored tiles and one sample more, which makes the 2ⁿ + 1 that engines like.
    fn of_edits(world: &Reader, layer: Layer) -> Option<Self> {
        let cell_m = layer.cell_m(0);
        let bounds = world.stored(layer).into_iter().map(TilePos::cells).reduce(CellRect::union);
        bounds.map(|rect| Self {
            origin: rect.min.place(cell_m),
            size: GridSize::new(rect.width() + 1, rect.height() + 1),
            cell_m: DVec2::splat(cell_m),
        })
    }

    /// How many samples at another spacing fit the same area.
    fn size_with(self, cell_m: DVec2) -> GridSize {
        let cells = self.extent_m() / cell_m + ROUNDING;
        GridSize::new((cells.x as usize).saturating_add(1), (cells.y as usize).saturating_add(1))
    }

    /// From the first sample to the last.
    pub fn extent_m(self) -> DVec2 {
        self.size.last_sample() * self.cell_m
    }

    fn far_corner(self) -> Place {
        self.place(self.size.columns - 1, self.size.rows - 1)
    }

    pub(super) fn place(self, column: usize, row: usize) -> Place {
        self.origin + DVec2::new(column as f64, row as f64) * self.cell_m
    }

    /// Where the grid lies on its import's map, or else on one in metres with y to the north.
    pub(super) fn on_map(self, import: Option<&RasterSpec>) -> Georeference {
        let Some(import @ RasterSpec { georeference: Some(map), .. }) = import else {
            return Georeference {
                first_sample: [self.origin.x, 0.0 - self.origin.z],
                column_step: [self.cell_m.x, 0.0],
                row_step: [0.0, -self.cell_m.y],
                keys: crate::formats::geo::metre_keys(),
            };
        };
        let import_cell_m = Self::of_import(import).cell_m;
        map.starting_at((self.origin - Place::default()) / import_cell_m)
            .with_steps_scaled(self.cell_m / import_cell_m)
    }
}
