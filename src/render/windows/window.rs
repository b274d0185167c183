//! Which tiles one level's toroidal window holds.
//!
//! A tile always goes to the slot at its position modulo the window's side. So when the window
//! moves, only the tiles that enter it are uploaded, and neighbours on the map stay neighbours in a
//! texture that repeats.

use glam::{DVec2, UVec2};

use crate::gpu::Region;
use crate::world::{
    Cell, CellRect, Layer, Place, TILE_SIDE, Tile, TileKey, TilePos, Urgency, World,
};

const TILES: i32 = 4;
pub const SLOTS: usize = (TILES * TILES) as usize;
/// Cells along a window's side.
pub const WINDOW_SIDE: usize = TILES as usize * TILE_SIDE;
/// How far past the middle of a tile the eye goes before the window follows, in tiles.
const HYSTERESIS: f64 = 1.0 / 16.0;
/// Wherever the eye is, its window extends at least this many cells from it.
pub const SURE_CELLS: f64 = (TILES as f64 / 2.0 - 0.5 - HYSTERESIS) * TILE_SIDE as f64;

const COARSEST_GRAVEL_LEVEL: u8 = 2;

/// Cells of one tile that have gone to the GPU.
#[derive(Clone, Copy)]
pub struct Upload {
    pub level: u8,
    pub rect: CellRect,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    holds: Option<TilePos>,
    /// Cells that have changed in the world since they were uploaded.
    stale: Option<CellRect>,
    /// Whether any texel may be other than zero.
    is_marked: bool,
}

pub struct Window {
    layer: Layer,
    level: u8,
    /// The tile corner in the window's middle.
    centre: TilePos,
    /// In cells.
    eye: DVec2,
    slots: [Slot; SLOTS],
}

impl Window {
    pub fn new(layer: Layer, level: u8) -> Self {
        Self {
            layer,
            level,
            centre: TilePos::default(),
            eye: DVec2::ZERO,
            slots: Default::default(),
        }
    }

    pub fn cells(&self) -> CellRect {
        cells_around(self.centre)
    }

    pub fn follow(&mut self, eye: Place) {
        self.eye = self.in_cells(eye);
        self.centre = self.centre_for(self.eye);
    }

    pub fn note_change(&mut self, rect: CellRect) {
        for slot in &mut self.slots {
            if let Some(changed) = slot.holds.and_then(|pos| pos.cells().overlap(rect)) {
                slot.stale = Some(slot.stale.map_or(changed, |stale| stale.union(changed)));
            }
        }
    }

    /// Lets go of the tiles that have changed, so that they count as new to the window.
    pub fn forget_changed(&mut self) {
        for slot in self.slots.iter_mut().filter(|slot| slot.stale.is_some()) {
            *slot = Slot { holds: None, stale: None, ..*slot };
        }
    }

    /// Uploads what has changed, and up to `allowance` tiles that are new to the window. `upload` gets
    /// cells of one tile, and no tile where they are to be zeroed.
    pub fn refresh(
        &mut self,
        world: &World,
        allowance: &mut usize,
        mut upload: impl FnMut(CellRect, Option<&Tile>),
    ) {
        for pos in self.cells().tiles() {
            let key = TileKey::new(self.layer, self.level, pos);
            let slot = &mut self.slots[slot_of(pos)];
            if shows_blank(world, key) {
                if slot.is_marked {
                    upload(pos.cells(), None);
                }
                *slot = Slot { holds: Some(pos), stale: None, is_marked: false };
                continue;
            }
            let Some(tile) = world.tile(key) else { continue };
            let due = if slot.holds == Some(pos) {
                slot.stale
            } else if *allowance > 0 {
                *allowance -= 1;
                Some(pos.cells())
            } else {
                None
            };
            if let Some(rect) = due {
                upload(rect, Some(tile));
                *slot = Slot { holds: Some(pos), stale: None, is_marked: true };
            }
        }
    }

    /// The tiles that the window holds with the eye at `eye`, then those that it will take in if
    /// the eye reaches `ahead`. Tiles stay wanted once uploaded, because picking reads them.
    pub fn wanted_tiles(&self, eye: Place, ahead: Place) -> Vec<(TileKey, Urgency)> {
        let eye = self.in_cells(eye);
        let now = cells_around(self.centre_for(eye));
        let soon = cells_around(self.centre_for(self.in_cells(ahead)));
        let entering = soon.tiles().filter(|pos| !now.contains(pos.cells().min));
        let wanted = |pos: TilePos| {
            let is_in_view = distance_between(eye, pos.cells()) < SURE_CELLS;
            let urgency = if is_in_view { Urgency::View } else { Urgency::Ahead };
            (TileKey::new(self.layer, self.level, pos), urgency)
        };
        now.tiles().chain(entering).map(wanted).collect()
    }

    /// Whether it holds a tile as the world has it now.
    pub fn is_current(&self, pos: TilePos) -> bool {
        self.holds(pos) && self.slots[slot_of(pos)].stale.is_none()
    }

    /// How many cells from the eye the nearest missing tile is, up to [`SURE_CELLS`].
    pub fn reach(&self) -> f64 {
        let missing = self.cells().tiles().filter(|&pos| !self.holds(pos));
        missing.map(|pos| self.distance_to(pos.cells())).fold(SURE_CELLS, f64::min)
    }

    /// Whether the world has a tile for this window that is not blank.
    pub fn has_content(&self, world: &World) -> bool {
        let mut keys = self.cells().tiles().map(|pos| TileKey::new(self.layer, self.level, pos));
        keys.any(|key| !shows_blank(world, key) && world.tile(key).is_some())
    }

    pub fn is_complete(&self) -> bool {
        let is_stale = |pos| {
            self.slots[slot_of(pos)].stale.is_some() && self.distance_to(pos.cells()) < SURE_CELLS
        };
        self.reach() == SURE_CELLS && !self.cells().tiles().any(is_stale)
    }

    pub fn holds(&self, pos: TilePos) -> bool {
        self.slots[slot_of(pos)].holds == Some(pos)
    }

    /// From the eye, in cells.
    pub fn distance_to(&self, rect: CellRect) -> f64 {
        distance_between(self.eye, rect)
    }

    fn in_cells(&self, place: Place) -> DVec2 {
        (place - Place::default()) / self.layer.cell_m(self.level)
    }

    fn centre_for(&self, eye: DVec2) -> TilePos {
        let axis = |cells: f64, centre: i32| {
            let tiles = cells / TILE_SIDE as f64;
            if (tiles - f64::from(centre)).abs() <= 0.5 + HYSTERESIS {
                centre
            } else {
                tiles.round() as i32
            }
        };
        TilePos::new(axis(eye.x, self.centre.x), axis(eye.y, self.centre.z))
    }
}

/// Generated paint is the gravel along rivers, which is too narrow to see from the coarse levels.
fn shows_blank(world: &World, key: TileKey) -> bool {
    let is_unseen = key.layer == Layer::Paint && key.level > COARSEST_GRAVEL_LEVEL;
    world.is_blank(key) || is_unseen && world.is_untouched(key)
}

fn distance_between(point: DVec2, rect: CellRect) -> f64 {
    let corner = |cell: Cell| DVec2::new(cell.x as f64, cell.z as f64);
    point.distance(point.clamp(corner(rect.min), corner(rect.end)))
}

fn cells_around(centre: TilePos) -> CellRect {
    let first = TilePos::new(centre.x - TILES / 2, centre.z - TILES / 2);
    CellRect::sized(first.cells().min, WINDOW_SIDE, WINDOW_SIDE)
}

pub fn slot_of(pos: TilePos) -> usize {
    (pos.z.rem_euclid(TILES) * TILES + pos.x.rem_euclid(TILES)) as usize
}

pub fn texel_of(cell: Cell) -> UVec2 {
    UVec2::new(cell.x as u32, cell.z as u32) % WINDOW_SIDE as u32
}

/// Where cells of one tile lie in a level's texture.
pub fn region_of(level: u8, rect: CellRect) -> Region {
    Region::new(texel_of(rect.min), UVec2::new(rect.width() as u32, rect.height() as u32))
        .in_layer(level.into())
}

/// The cells of the level below that cover the same ground, and those interpolated from its edge.
pub fn doubled(rect: CellRect) -> CellRect {
    let double = |cell: Cell| Cell::new(2 * cell.x, 2 * cell.z);
    CellRect { min: double(rect.min).offset(-1, -1), end: double(rect.end) }
}

/// The squares of `side` cells that hold `rect`, counted from the world's origin.
#[inline]
pub fn squares_of(rect: CellRect, side: i64) -> CellRect {
    let square = |cell: Cell| Cell::new(cell.x.div_euclid(side), cell.z.div_euclid(side));
    CellRect { min: square(rect.min), end: square(rect.end.offset(-1, -1)).offset(1, 1) }
}

/// The cells of one such square.
#[inline]
pub fn cells_of(square: Cell, side: i64) -> CellRect {
    CellRect::sized(Cell::new(square.x * side, square.z * side), side as usize, side as usize)
}
