//! The ground of an imported world, read on demand from its `source` folder.
//!
//! Inside the import, a fine level is interpolated from the samples and a coarse level is read
//! from its overview. Outside, generated land is joined to the import's rim. Decoded tiles are
//! kept in a small cache. A file that cannot be read is reported once and replaced by the best
//! substitute that the other files allow, so that the world still opens.

use std::collections::{BTreeSet, VecDeque};
use std::io;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock};

use rayon::prelude::*;

use super::cubic::{Taps, across_rows};
use super::drape::Drape;
use super::files::{self, DRAPE_FILE, SourceFolder, SourceGrid, SourceTile, nearest_code};
use super::lattice::Lattice;
use super::rim::{Rim, Sides};
use super::spec::{RasterSpec, ground_cell_m};
use crate::world::generator::Generator;
use crate::world::mutex::locked;
use crate::world::{Cell, CellRect, Layer, TILE_SIDE};

/// 24 MB of decoded tiles.
const CACHED_TILES: usize = 96;

/// Ground that passes through an import's samples and joins generated land past its edge.
pub struct Raster {
    pub(super) spec: RasterSpec,
    folder: SourceFolder,
    pub(super) surroundings: Generator,
    rim: OnceLock<Rim>,
    state: Mutex<SharedState>,
}

/// What the threads that read an import share.
#[derive(Default)]
struct SharedState {
    /// The most recently used comes first.
    tiles: VecDeque<(SourceTile, Arc<[i32]>)>,
    /// Every message about a damaged file so far, so that none is repeated.
    damaged: BTreeSet<String>,
    unreported: Vec<String>,
    lost_samples: Option<String>,
}

impl Raster {
    /// Reads nothing yet: tiles of the raster stream in as they are needed.
    pub fn open(world_dir: &Path, spec: &RasterSpec, surroundings: Generator) -> Self {
        Self {
            spec: spec.clone(),
            folder: SourceFolder::of(world_dir),
            surroundings,
            rim: OnceLock::new(),
            state: Mutex::default(),
        }
    }

    /// As [`Generator::fill`]. Land is made up for a damaged file, and [`Self::take_damage`] names it.
    pub fn fill(&self, level: u8, rect: CellRect, codes: &mut [i32]) {
        let inside = rect.overlap(self.spec.cells(SourceGrid::Overview(level)));
        if inside != Some(rect) {
            self.fill_outside(level, rect, inside, codes);
        }
        let Some(inside) = inside else { return };
        let imported = if level < *self.spec.overview_levels().start() {
            self.interpolate_codes(level, inside)
        } else {
            self.read_overview(level, inside)
        };
        for (start, row) in inside.row_starts().zip(imported.chunks(inside.width())) {
            codes[rect.index_of(start)..][..row.len()].copy_from_slice(row);
        }
    }

    /// The import's own surface in metres, row by row. Places outside it take its edge's height.
    pub fn heights_m(&self, lattice: &Lattice) -> Vec<f64> {
        self.interpolate(lattice).into_iter().map(|codes| codes * Layer::Ground.step()).collect()
    }

    /// One message for each damaged file met since the last call.
    pub fn take_damage(&self) -> Vec<String> {
        std::mem::take(&mut self.state().unreported)
    }

    /// If any land has had to be made up, a message that names a file at fault.
    pub fn lost_samples(&self) -> Option<String> {
        self.state().lost_samples.clone()
    }

    /// Reads every file, and returns one message for each that is damaged or missing.
    pub fn check(&self) -> Vec<String> {
        let tiles = [self.spec.tiles(SourceGrid::Samples), self.spec.overview_tiles()].concat();
        let fault = |&tile: &SourceTile| {
            self.folder.read_tile(tile).err().map(|error| files::damage(&tile.file_name(), &error))
        };
        let mut faults: Vec<String> = tiles.par_iter().filter_map(fault).collect();
        if self.spec.draped
            && let Err(error) = Drape::read(&self.folder)
        {
            faults.push(files::damage(DRAPE_FILE, &error));
        }
        faults
    }

    /// Writes damaged overviews again, as long as the samples they come from are whole.
    pub fn repair(&self) -> io::Result<()> {
        for tile in self.spec.overview_tiles() {
            if self.folder.read_tile(tile).is_err() {
                let codes = self.substitute(tile);
                if self.lost_samples().is_none() {
                    self.folder.remove(&tile.file_name())?;
                    self.folder.write_tile(tile, codes.into_iter())?;
                }
            }
        }
        Ok(())
    }

    /// The draped image, reduced until neither side is longer than `longest_side`.
    pub fn drape(&self, longest_side: u32) -> Option<Drape> {
        if !self.spec.draped {
            return None;
        }
        match Drape::read(&self.folder) {
            Ok(drape) => Some(drape.reduced(longest_side)),
            Err(error) => {
                self.report_damage(files::damage(DRAPE_FILE, &error));
                None
            }
        }
    }

    fn fill_outside(&self, level: u8, rect: CellRect, inside: Option<CellRect>, codes: &mut [i32]) {
        self.surroundings.fill(level, rect, codes);
        let cell_m = ground_cell_m(level);
        let blend_cells = (self.spec.blend_m / cell_m) as i64 + 2;
        if rect.overlap(self.spec.cells(SourceGrid::Overview(level)).grown(blend_cells)).is_none() {
            let lift = self.spec.lift_m / Layer::Ground.step();
            codes.iter_mut().for_each(|code| *code = nearest_code(f64::from(*code) + lift));
            return;
        }
        let rim = self.rim.get_or_init(|| Rim::new(&self.spec, self.sides(), &self.surroundings));
        for (code, cell) in codes.iter_mut().zip(rect.cells()) {
            if !inside.is_some_and(|inside| inside.contains(cell)) {
                *code = nearest_code(rim.join(&self.spec, cell.place(cell_m), (*code).into()));
            }
        }
    }

    fn sides(&self) -> Sides {
        let all = self.spec.cells(SourceGrid::Samples);
        let line = |rect| self.read(SourceGrid::Samples, rect, 0);
        let row = |z| line(CellRect::sized(Cell::new(0, z), all.width(), 1));
        let column = |x| line(CellRect::sized(Cell::new(x, 0), 1, all.height()));
        let last = all.end.offset(-1, -1);
        Sides { north: row(0), east: column(last.x), south: row(last.z), west: column(0) }
    }

    fn read_overview(&self, level: u8, rect: CellRect) -> Vec<i32> {
        let stored = level.min(*self.spec.overview_levels().end());
        self.read(SourceGrid::Overview(stored), rect, level - stored)
    }

    /// Reads `rect` of a grid that has been halved `halvings` times.
    fn read(&self, grid: SourceGrid, rect: CellRect, halvings: u8) -> Vec<i32> {
        let on_source = |cell: Cell| Cell::new(cell.x << halvings, cell.z << halvings);
        let last = on_source(rect.end.offset(-1, -1));
        let mut codes = vec![0; rect.area()];
        for pos in (CellRect { min: on_source(rect.min), end: last.offset(1, 1) }).tiles() {
            let (stored, tile) = self.tile(grid, pos.cells().min);
            let held = (0..halvings).fold(stored, |rect, _| rect.halved()).overlap(rect);
            for cell in held.into_iter().flat_map(CellRect::cells) {
                codes[rect.index_of(cell)] = tile[stored.index_of(on_source(cell))];
            }
        }
        codes
    }

    fn interpolate_codes(&self, level: u8, rect: CellRect) -> Vec<i32> {
        self.interpolate(&Lattice::of_ground(level, rect)).into_iter().map(nearest_code).collect()
    }

    /// Interpolates row by row, holding only the row of tiles that the current source row lies in.
    fn interpolate(&self, lattice: &Lattice) -> Vec<f64> {
        let [across, down] = lattice.taps(&self.spec);
        let needed: BTreeSet<usize> =
            across.iter().flat_map(Taps::indices).map(|column| column / TILE_SIDE).collect();
        let mut band = vec![(0, Arc::default()); needed.last().map_or(0, |last| last + 1)];
        let mut band_z = None;
        across_rows(across.len(), &down, |row, values| {
            if band_z != Some(row / TILE_SIDE) {
                band_z = Some(row / TILE_SIDE);
                for &x in &needed {
                    let cell = Cell::new((x * TILE_SIDE) as i64, row as i64);
                    let (rect, codes) = self.tile(SourceGrid::Samples, cell);
                    band[x] = (rect.width(), codes);
                }
            }
            for (value, taps) in values.iter_mut().zip(&across) {
                *value = taps.apply(|column| {
                    let (width, codes) = &band[column / TILE_SIDE];
                    codes[row % TILE_SIDE * width + column % TILE_SIDE].into()
                });
            }
        })
    }

    /// The tile that holds a cell of a grid, and the cells that it covers.
    fn tile(&self, grid: SourceGrid, cell: Cell) -> (CellRect, Arc<[i32]>) {
        let rect = cell.tile().cells().overlap(self.spec.cells(grid));
        let tile = SourceTile { grid, rect: rect.expect("only cells of the grid are read") };
        let cached = self.state().cached_tile(tile);
        let codes = cached.unwrap_or_else(|| {
            let codes = self.folder.read_tile(tile).unwrap_or_else(|error| {
                let message = files::damage(&tile.file_name(), &error);
                if grid == SourceGrid::Samples {
                    self.state().lost_samples = Some(message.clone());
                }
                self.report_damage(message);
                self.substitute(tile)
            });
            let (codes, tiles) = (Arc::<[i32]>::from(codes), &mut self.state().tiles);
            tiles.push_front((tile, codes.clone()));
            tiles.truncate(CACHED_TILES);
            codes
        });
        (tile.rect, codes)
    }

    /// Replaces a tile that cannot be read. An overview is computed again exactly, and samples are
    /// estimated from the coarsest overview.
    fn substitute(&self, tile: SourceTile) -> Vec<i32> {
        if let SourceGrid::Overview(level) = tile.grid {
            return self.interpolate_codes(level, tile.rect);
        }
        let level = *self.spec.overview_levels().end();
        let top = self.spec.tiles(SourceGrid::Overview(level))[0];
        let Ok(coarse) = self.folder.read_tile(top) else {
            return vec![nearest_code(self.spec.lift_m / Layer::Ground.step()); tile.rect.area()];
        };
        let taps = |sample: i64, cell_m: f64, count: usize| {
            Taps::on_line(sample as f64 * cell_m / ground_cell_m(level), count)
        };
        let code = |cell: Cell| {
            let across = taps(cell.x, self.spec.cell_x_m, top.rect.width());
            let down = taps(cell.z, self.spec.cell_z_m, top.rect.height());
            down.apply(|row| across.apply(|x| coarse[row * top.rect.width() + x].into()))
        };
        tile.rect.cells().map(code).map(nearest_code).collect()
    }

    fn report_damage(&self, message: String) {
        let mut state = self.state();
        if state.damaged.insert(message.clone()) {
            state.unreported.push(message);
        }
    }

    fn state(&self) -> MutexGuard<'_, SharedState> {
        locked(&self.state)
    }
}

impl SharedState {
    fn cached_tile(&mut self, tile: SourceTile) -> Option<Arc<[i32]>> {
        let at = self.tiles.iter().position(|(held, _)| *held == tile)?;
        let entry = self.tiles.remove(at)?;
        self.tiles.push_front(entry.clone());
        Some(entry.1)
    }
}
