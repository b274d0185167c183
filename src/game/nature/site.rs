//! The part of the world that nature works on, and its way to the tiles there.

use std::collections::BTreeMap;

use crate::terrain::flow::{BLOCK_SIDE, BlockPos};
use crate::world::{CellRect, Layer, Patch, TileKey, Urgency, World};

/// The square of blocks that is simulated. Its edge is a wall.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Area {
    pub middle: BlockPos,
    /// Blocks on each side of the middle one.
    pub reach: i64,
}

impl Area {
    pub fn cells(self) -> CellRect {
        self.middle.cells().grown(self.reach * BLOCK_SIDE as i64)
    }

    pub fn contains(self, block: BlockPos) -> bool {
        (block.x - self.middle.x).abs().max((block.z - self.middle.z).abs()) <= self.reach
    }

    /// Its blocks that hold one of these water cells.
    pub fn blocks_over(self, cells: CellRect) -> impl Iterator<Item = BlockPos> {
        self.cells().overlap(cells).into_iter().flat_map(BlockPos::over)
    }

    /// The entries of `map` that lie in it.
    pub fn within<T>(self, map: &BTreeMap<BlockPos, T>) -> impl Iterator<Item = (&BlockPos, &T)> {
        let row =
            move |dz| self.middle.offset(-self.reach, dz)..=self.middle.offset(self.reach, dz);
        (-self.reach..=self.reach).flat_map(move |dz| map.range(row(dz)))
    }
}

pub struct Site<'w> {
    pub world: &'w mut World,
    pub area: Area,
    /// A script waits for what it needs. Live play asks for it, and does without until it comes.
    pub waits: bool,
}

impl Site<'_> {
    /// Whether these cells of a level are in memory.
    pub fn has(&mut self, layer: Layer, level: u8, rect: CellRect) -> bool {
        loop {
            let keys = rect.tiles().map(|pos| TileKey::new(layer, level, pos));
            let missing = keys.filter(|&key| !self.world.want(key, Urgency::Now)).count();
            if missing == 0 || !self.waits {
                return missing == 0;
            }
            self.world.wait();
        }
    }

    pub fn read(&mut self, layer: Layer, level: u8, rect: CellRect) -> Option<Patch> {
        self.has(layer, level, rect).then(|| self.world.read(layer, level, rect))?
    }

    /// The ground under these water cells.
    pub fn bed(&mut self, cells: CellRect) -> Option<Patch> {
        self.read(Layer::Ground, 1, cells)
    }

    /// Whether no water was ever stored in these cells, if that is known yet.
    pub fn is_dry(&mut self, cells: CellRect) -> Option<bool> {
        let key = |pos| TileKey::new(Layer::Water, 0, pos);
        self.has(Layer::Water, 0, cells)
            .then(|| cells.tiles().all(|pos| self.world.is_blank(key(pos))))
    }

    pub fn may_write(&mut self, layer: Layer, rect: CellRect) -> bool {
        self.waits || self.world.prepare_edit(layer, rect)
    }

    /// The sea's level as a ground code.
    pub fn sea(&self) -> Option<i32> {
        self.world
            .manifest()
            .sea_level_m
            .map(|level_m| (level_m / Layer::Ground.step()).round() as i32)
    }
}
