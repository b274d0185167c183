//! Reads a layer on an export's grid.
//!
//! First comes what the layer would be with no edits, from the source alone. Then each stored
//! tile overwrites the samples that it bears on. So the cost follows the number of samples and of
//! edited tiles, however far apart the samples are, and an import's unedited samples never pass
//! through the ground's grid.

use std::ops::Range;

use glam::DVec2;
use rayon::prelude::*;

use super::area::{ExportGrid, ROUNDING};
use super::error::ExportError;
use crate::formats::grid::Grid;
use crate::formats::progress::{OnProgress, ProgressStage, StepCounter};
use crate::world::raster::Lattice;
use crate::world::{Cell, CellRect, Layer, Patch, Place, Reader, TilePos, WaterPlane};

/// Samples along the side of the squares in which the source is read.
const BLOCK_SIDE: usize = 128;
/// Stored tiles whose samples are held at once.
const TILES_AT_ONCE: usize = 16;
/// The coarsest level that a source can make.
const COARSEST_LEVEL: u8 = 16;
/// With more cells than this for each sample, only the four around each sample are computed.
const MOST_CELLS_A_SAMPLE: usize = 16;

/// The layer in metres. Water is its whole depth, the sea's included.
pub fn layer(
    world: &Reader,
    layer: Layer,
    grid: &ExportGrid,
    progress: OnProgress,
) -> Result<Grid, ExportError> {
    let mut values = match layer {
        Layer::Ground => untouched_ground(world, grid, progress)?,
        Layer::Water => sea_depth(world, grid, progress)?,
        Layer::Detail | Layer::Paint | Layer::Plants => Grid::filled(grid.size, 0.0)?,
    };
    let plane = if layer == Layer::Water { WaterPlane::Depth as usize } else { 0 };
    let edits = |patch: &Patch, place| patch.between(plane, layer, place);
    for_each_edit(world, layer, grid, edits, |index, value| match layer {
        // Stored water lies on top of the sea.
        Layer::Water => values.values[index] += value as f32,
        Layer::Ground | Layer::Detail | Layer::Paint | Layer::Plants => {
            values.values[index] = value as f32
        }
    })?;
    match world.source().raster().and_then(|raster| raster.lost_samples()) {
        Some(damage) => Err(ExportError::Damaged(damage)),
        None => Ok(values),
    }
}

fn sea_depth(world: &Reader, grid: &ExportGrid, progress: OnProgress) -> Result<Grid, ExportError> {
    let Some(sea_level_m) = world.manifest().sea_level_m else {
        return Ok(Grid::filled(grid.size, 0.0)?);
    };
    let mut depths = layer(world, Layer::Ground, grid, progress)?;
    depths.map(|ground_m| (sea_level_m as f32 - ground_m).max(0.0));
    Ok(depths)
}

/// Finds each sample that an edit or a generated river affects. `read` computes its value from the
/// cells around it, on any thread, and `take` gets its index in the grid and that value.
pub fn for_each_edit<T: Send>(
    world: &Reader,
    layer: Layer,
    grid: &ExportGrid,
    read: impl Fn(&Patch, Place) -> T + Sync,
    mut take: impl FnMut(usize, T),
) -> Result<(), ExportError> {
    // A sample belongs to the tile of the cell north-west of it, so it can lie just before an edit.
    let with_those_before = |pos: TilePos| {
        [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(dx, dz)| TilePos::new(pos.x - dx, pos.z - dz))
    };
    let mut tiles: Vec<_> = world.stored(layer).into_iter().flat_map(with_those_before).collect();
    if layer != Layer::Ground {
        tiles.extend(tiles_with_rivers(world, layer, grid));
    }
    tiles.sort_unstable();
    tiles.dedup();
    let blocks: Vec<_> =
        tiles.into_iter().filter_map(|pos| SampleBlock::in_tile(grid, layer, pos)).collect();
    let edits_in = |block: &SampleBlock| -> Result<Vec<(usize, T)>, ExportError> {
        let patch = world.read(layer, 0, block.cells(layer))?;
        let is_import = layer == Layer::Ground && world.source().raster().is_some();
        let untouched = is_import.then(|| source_patch(world, 0, patch.rect));
        let edited = |place| untouched.as_ref().is_none_or(|source| differs(&patch, source, place));
        let samples = block.samples().filter(|&(_, place)| edited(place));
        Ok(samples.map(|(index, place)| (index, read(&patch, place))).collect())
    };
    for batch in blocks.chunks(TILES_AT_ONCE) {
        let edits: Vec<_> = batch.par_iter().map(edits_in).collect::<Result<_, _>>()?;
        edits.into_iter().flatten().for_each(|(index, value)| take(index, value));
    }
    Ok(())
}

/// The tiles of level 0 under a grid's samples in which the source may make something of a layer.
fn tiles_with_rivers(world: &Reader, layer: Layer, grid: &ExportGrid) -> Vec<TilePos> {
    if !world.source().makes(layer) {
        return Vec::new();
    }
    let tile = |column, row| grid.place(column, row).on_grid(layer.cell_m(0)).0.tile();
    let mut columns = Vec::from_iter((0..grid.size.columns).map(|column| tile(column, 0).x));
    let mut rows = Vec::from_iter((0..grid.size.rows).map(|row| tile(0, row).z));
    columns.dedup();
    rows.dedup();
    rows.iter().flat_map(|&z| columns.iter().map(move |&x| TilePos::new(x, z))).collect()
}

/// Whether any cell that weighs on a place has been changed.
fn differs(ground: &Patch, source: &Patch, place: Place) -> bool {
    let (cell, share) = place.on_grid(Layer::Ground.cell_m(0));
    let [columns, rows] = share.to_array().map(|share| 1 + usize::from(share > 0.0));
    CellRect::sized(cell, columns, rows)
        .cells()
        .any(|cell| ground.at(0, cell) != source.at(0, cell))
}

fn source_patch(world: &Reader, level: u8, rect: CellRect) -> Patch {
    let mut patch = Patch::zeroed(Layer::Ground, rect);
    world.source().fill(level, rect, &mut patch.codes);
    patch
}

fn untouched_ground(
    world: &Reader,
    grid: &ExportGrid,
    progress: OnProgress,
) -> Result<Grid, ExportError> {
    let mut ground = Grid::filled(grid.size, 0.0)?;
    let columns = grid.size.columns;
    let steps = StepCounter::new(progress, ProgressStage::Sampling, grid.size.rows);
    for (band, values) in ground.values.chunks_mut(2 * BLOCK_SIDE * columns).enumerate() {
        let first_row = band * 2 * BLOCK_SIDE;
        let rows = first_row..first_row + values.len() / columns;
        let blocks = (0..columns).into_par_iter().step_by(BLOCK_SIDE).map(|first| {
            let columns = first..columns.min(first + BLOCK_SIDE);
            let block = SampleBlock { grid, columns, rows: rows.clone() };
            (block.untouched_ground(world), block)
        });
        for (heights_m, block) in blocks.collect::<Vec<_>>() {
            for (row, heights_m) in
                values.chunks_mut(columns).zip(heights_m.chunks(block.columns.len()))
            {
                row[block.columns.clone()].copy_from_slice(heights_m);
            }
        }
        steps.advance(rows.len());
    }
    Ok(ground)
}

/// A rectangle of an export's samples.
struct SampleBlock<'a> {
    grid: &'a ExportGrid,
    columns: Range<usize>,
    rows: Range<usize>,
}

impl<'a> SampleBlock<'a> {
    fn in_tile(grid: &'a ExportGrid, layer: Layer, pos: TilePos) -> Option<Self> {
        let rect = pos.cells();
        let cell = |column, row| grid.place(column, row).on_grid(layer.cell_m(0)).0;
        let column = |x| count_while(grid.size.columns, |column| cell(column, 0).x < x);
        let row = |z| count_while(grid.size.rows, |row| cell(0, row).z < z);
        let (columns, rows) =
            (column(rect.min.x)..column(rect.end.x), row(rect.min.z)..row(rect.end.z));
        if columns.is_empty() || rows.is_empty() {
            return None;
        }
        Some(Self { grid, columns, rows })
    }

    /// Each sample's index in the whole grid, and its place.
    fn samples(&self) -> impl Iterator<Item = (usize, Place)> {
        self.rows.clone().flat_map(move |row| {
            let index = move |column| row * self.grid.size.columns + column;
            self.columns.clone().map(move |column| (index(column), self.grid.place(column, row)))
        })
    }

    fn corners(&self) -> [Place; 2] {
        let last = self.grid.place(self.columns.end - 1, self.rows.end - 1);
        [self.grid.place(self.columns.start, self.rows.start), last]
    }

    /// The cells of level 0 that the samples lie among.
    fn cells(&self, layer: Layer) -> CellRect {
        let [min, last] = self.corners().map(|corner| corner.on_grid(layer.cell_m(0)).0);
        CellRect { min, end: last.offset(2, 2) }
    }

    fn untouched_ground(&self, world: &Reader) -> Vec<f32> {
        let Some((import, raster)) = world.manifest().import.as_ref().zip(world.source().raster())
        else {
            return self.source_through_cells(world);
        };
        let slack = DVec2::new(import.cell_x_m, import.cell_z_m) * ROUNDING;
        let inside = |place: Place| {
            let (past_first, before_last) = (place - Place::default(), import.far_corner() - place);
            past_first.min(before_last).cmpge(-slack).all()
        };
        let exact = raster.heights_m(&Lattice {
            x_m: self.columns.clone().map(|column| self.grid.place(column, 0).x).collect(),
            z_m: self.rows.clone().map(|row| self.grid.place(0, row).z).collect(),
        });
        let exact = exact.into_iter().map(|height_m| height_m as f32);
        if self.corners().into_iter().all(inside) {
            return exact.collect();
        }
        let both = exact.zip(self.source_through_cells(world)).zip(self.samples());
        both.map(|((exact, around), (_, place))| if inside(place) { exact } else { around })
            .collect()
    }

    /// The source as the ground's grid holds it, read in whichever way computes fewest cells.
    fn source_through_cells(&self, world: &Reader) -> Vec<f32> {
        let ground = Layer::Ground;
        let first_on = |level: u8| -> Option<Cell> {
            let (cell, share) = self.corners()[0].on_grid(ground.cell_m(level));
            let has_same_cell = self.grid.cell_m == DVec2::splat(ground.cell_m(level));
            if share == DVec2::ZERO && has_same_cell { Some(cell) } else { None }
        };
        if let Some((level, first)) =
            (0..=COARSEST_LEVEL).find_map(|level| Some((level, first_on(level)?)))
        {
            let rect = CellRect::sized(first, self.columns.len(), self.rows.len());
            let codes = source_patch(world, level, rect).codes;
            return codes.into_iter().map(|code| code as f32 * ground.step() as f32).collect();
        }
        let is_dense =
            self.cells(ground).area() <= MOST_CELLS_A_SAMPLE * self.columns.len() * self.rows.len();
        let whole = is_dense.then(|| source_patch(world, 0, self.cells(ground)));
        let height_m = |place: Place| match &whole {
            Some(patch) => patch.between(0, ground, place),
            None => {
                let around = CellRect::sized(place.on_grid(ground.cell_m(0)).0, 2, 2);
                source_patch(world, 0, around).between(0, ground, place)
            }
        };
        self.samples().map(|(_, place)| height_m(place) as f32).collect()
    }
}

/// A binary search for how many of `0..count` pass. All that pass must come before all that fail.
fn count_while(count: usize, passes: impl Fn(usize) -> bool) -> usize {
    let (mut passed, mut failed) = (0, count);
    while passed < failed {
        let middle = passed.midpoint(failed);
        if passes(middle) { passed = middle + 1 } else { failed = middle }
    }
    passed
}
