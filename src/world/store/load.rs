//! Loading a tile, and making the best substitute for a tile or a shard that is damaged.
//!
//! A coarse tile is rebuilt exactly from the level below. A tile of level 0 is the truth and cannot
//! be, but the level above still holds its shape at half the resolution.

use std::collections::BTreeSet;

use super::index::Shard;
use super::{ShardId, Store, WorldFile};
use crate::world::mutex::locked;
use crate::world::{Cell, Layer, Patch, Tile, TileKey, levels};

/// How many damaged levels a rebuild goes down through, which bounds the work that one tile can cause.
const REBUILD_DEPTH: u8 = 2;

pub const NOT_AS_SAVED: &str = "it is a valid tile, but not the one that Loam saved here";

pub enum Loaded {
    /// Untouched and all zero. Ground never is.
    Blank,
    /// As the source makes it.
    Untouched(Tile),
    /// A file as Loam wrote it.
    Clean(Tile),
    /// Takes the place of a file that is not as the index lists it. The next checkpoint writes it.
    Substitute(Tile),
}

impl Store {
    pub fn load(&self, key: TileKey) -> Loaded {
        #[cfg(test)]
        self.panic_if_asked();
        match self.read_spilled(key) {
            Some(Ok(tile)) => return Loaded::Clean(tile),
            Some(Err(error)) => self.warn(format!("{error}; {key} is shown as it was last saved")),
            None => {}
        }
        let Some(listed) = self.entry(key) else {
            if !self.source.makes(key.layer) {
                return Loaded::Blank;
            }
            let tile = self.untouched(key);
            let is_blank = key.layer != Layer::Ground && tile.is_zero();
            return if is_blank { Loaded::Blank } else { Loaded::Untouched(tile) };
        };
        let file = WorldFile::Tile(key);
        match self.read_tile(key) {
            Ok(read) if read.entry == listed => Loaded::Clean(read.tile),
            Ok(read) => {
                let remedy = "it is used as it is, and kept in the world's `damaged` folder too";
                self.note_damage(file, NOT_AS_SAVED, remedy);
                Loaded::Substitute(read.tile)
            }
            Err(reason) => {
                self.note_lost_tile(key, &reason);
                Loaded::Substitute(self.substitute(key, REBUILD_DEPTH))
            }
        }
    }

    fn note_lost_tile(&self, key: TileKey, reason: &str) {
        let how = match key.level {
            0 => "its place is redrawn from the coarser levels",
            _ => "it is rebuilt from the finer levels",
        };
        let remedy = format!("{how}, and what is left of the file goes to the `damaged` folder");
        self.note_damage(WorldFile::Tile(key), reason, &remedy);
    }

    /// Loading panicked. Should the player edit the substitute, the file is set aside, not replaced.
    pub fn note_unloadable(&self, key: TileKey) {
        locked(&self.state).damaged.insert(WorldFile::Tile(key), "it could not be loaded".into());
        self.warn(format!(
            "{key} could not be loaded, through a fault in Loam, and is shown empty"
        ));
    }

    /// Makes a damaged shard again from the tile files that belong to it.
    ///
    /// A damaged tile is listed too, and so is a missing one that a coarser level shows to have
    /// existed, so that each is reported when it is needed rather than taken for untouched land.
    pub(super) fn rebuild_shard(&self, id: ShardId) -> Shard {
        let (mut shard, mut implied) = (Shard::new(), BTreeSet::new());
        for key in self.folder.tile_files().into_iter().filter(|&key| ShardId::of(key) == id) {
            let read = self.read_tile(key).ok();
            if key.level > 0
                && let Some(read) = &read
            {
                implied.extend(self.edited_under(key, &read.tile));
            }
            shard.insert(key, read.map(|read| read.entry).unwrap_or_default());
        }
        for lost in implied {
            // Its substitute is redrawn from its parent, so each missing level above it is listed too.
            let ancestors = std::iter::successors(Some(lost), |&key| levels::parent(key));
            let missing = ancestors.take_while(|&key| ShardId::of(key) == id);
            let missing: Vec<_> = missing.take_while(|key| !shard.contains_key(key)).collect();
            shard.extend(missing.into_iter().map(|key| (key, Default::default())));
        }
        shard
    }

    /// The tiles of level 0 that a coarse tile shows to have been changed.
    fn edited_under(&self, key: TileKey, tile: &Tile) -> BTreeSet<TileKey> {
        let untouched = self.untouched(key);
        let changed = key.pos.cells().cells().filter(|cell| {
            let at = cell.index_in_tile();
            (0..key.layer.planes()).any(|plane| tile.plane(plane)[at] != untouched.plane(plane)[at])
        });
        let below = changed.map(|cell| Cell::new(cell.x << key.level, cell.z << key.level));
        // The filter reaches across borders, so a change in a tile's first row or column may have
        // come from the neighbouring tile.
        let is_own =
            |cell: &Cell| !key.layer.is_filtered() || cell.offset(-1, -1).tile() == cell.tile();
        below.filter(is_own).map(|cell| TileKey::new(key.layer, 0, cell.tile())).collect()
    }

    /// The best that can be had for a damaged tile, looking at most `depth` levels further down.
    fn substitute(&self, key: TileKey, depth: u8) -> Tile {
        if key.level == 0 || depth == 0 {
            return self.redraw(key);
        }
        self.derive(key, |child| {
            self.read_tile(child)
                .map_or_else(|_| self.substitute(child, depth - 1), |read| read.tile)
        })
    }

    /// What a coarse tile should hold, given a way to get the stored tiles of the level below.
    pub(super) fn derive(&self, key: TileKey, stored: impl Fn(TileKey) -> Tile) -> Tile {
        let TileKey { layer, level, pos } = key;
        let mut below = Patch::zeroed(layer, levels::needed_below(layer, pos.cells()));
        let mut tile = self.untouched(key);
        let children = below.rect.tiles().map(|pos| TileKey::new(layer, level - 1, pos));
        let children: Vec<_> = children.filter(|&child| self.entry(child).is_some()).collect();
        for &child in &children {
            below.copy_from(child.pos, &stored(child));
        }
        for child in children {
            let affected = levels::affected_above(layer, child.pos.cells());
            if let Some(rect) = affected.overlap(pos.cells()) {
                levels::reduce(layer, &below, rect).copy_to(pos, &mut tile);
            }
        }
        levels::snap(layer, self.detail_bits.quantum(layer), tile.codes_mut());
        tile
    }

    /// The untouched tile, plus the change that the level above shows, interpolated.
    fn redraw(&self, key: TileKey) -> Tile {
        let mut tile = self.untouched(key);
        let Some(parent) = levels::parent(key).filter(|&above| self.entry(above).is_some()) else {
            return tile;
        };
        let before = self.untouched(parent);
        let after = self.read_tile(parent).map_or_else(|_| self.redraw(parent), |read| read.tile);
        let last = parent.pos.cells().end.offset(-1, -1);
        for plane in 0..key.layer.planes() {
            let change = |x: i64, z: i64| {
                let at = Cell::new(x.min(last.x), z.min(last.z)).index_in_tile();
                i64::from(after.plane(plane)[at]) - i64::from(before.plane(plane)[at])
            };
            for (code, Cell { x, z }) in
                tile.plane_mut(plane).iter_mut().zip(key.pos.cells().cells())
            {
                let along = |z| change(x >> 1, z) + change((x + 1) >> 1, z);
                *code = code.saturating_add(((along(z >> 1) + along((z + 1) >> 1)) / 4) as i32);
            }
        }
        levels::snap(key.layer, self.detail_bits.quantum(key.layer), tile.codes_mut());
        tile
    }
}
