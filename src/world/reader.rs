//! Reading a world straight from its files, with no lock, no cache and no change to it.

use std::collections::{BTreeSet, HashMap};
use std::ops::RangeInclusive;
use std::path::Path;
use std::sync::Arc;

use super::mutex::locked;
use super::store::folder::WorldFolder;
use super::store::{Store, WorldFile};
use super::{CellRect, Layer, Manifest, Patch, Source, Tile, TileKey, TilePos, WorldError, codec};

/// Every call reads the disk, so ask for whole rows of tiles rather than rows of samples.
#[derive(Clone)]
pub struct Reader {
    pub(super) store: Arc<Store>,
    pub(super) manifest: Manifest,
    /// What an open world had not saved yet when it made this reader.
    pub(super) unsaved: HashMap<TileKey, Arc<Tile>>,
}

impl Reader {
    pub fn open(dir: &Path) -> Result<Self, WorldError> {
        let (store, manifest) = Store::open(WorldFolder::at(dir))?;
        Ok(Self { store: Arc::new(store), manifest, unsaved: HashMap::new() })
    }

    pub fn manifest(&self) -> &Manifest {
        &self.manifest
    }

    pub fn source(&self) -> &Arc<Source> {
        &self.store.source
    }

    /// Any rectangle of a level. A damaged tile within it is an error.
    pub fn read(&self, layer: Layer, level: u8, rect: CellRect) -> Result<Patch, WorldError> {
        let mut patch = Patch::zeroed(layer, rect);
        for pos in rect.tiles() {
            if let Some(tile) = self.edited_tile(TileKey::new(layer, level, pos))? {
                patch.copy_from(pos, &tile);
            } else if self.source().makes(layer)
                && let Some(part) = rect.overlap(pos.cells())
            {
                let mut untouched = Patch::zeroed(layer, part);
                self.source().fill_layer(layer, level, part, &mut untouched.codes);
                for plane in 0..layer.planes() {
                    let rows = untouched.plane(plane).chunks_exact(part.width());
                    for (start, row) in part.row_starts().zip(rows) {
                        let at = rect.index_of(start);
                        patch.plane_mut(plane)[at..][..row.len()].copy_from_slice(row);
                    }
                }
            }
        }
        Ok(patch)
    }

    fn edited_tile(&self, key: TileKey) -> Result<Option<Arc<Tile>>, WorldError> {
        if let Some(tile) = self.unsaved.get(&key) {
            return Ok(Some(tile.clone()));
        }
        if let Some(spilled) = self.store.read_spilled(key) {
            return Ok(Some(Arc::new(spilled?)));
        }
        if self.store.entry(key).is_none() {
            return Ok(None);
        }
        let file = self.store.folder.path(WorldFile::Tile(key));
        let read =
            self.store.read_tile(key).map_err(|reason| WorldError::Damaged { file, reason })?;
        Ok(Some(Arc::new(read.tile)))
    }

    /// The edited tiles of level 0, in order.
    pub fn stored(&self, layer: Layer) -> Vec<TilePos> {
        let spilled: Vec<_> = locked(&self.store.spill).keys().copied().collect();
        let keys =
            self.store.entries().into_keys().chain(self.unsaved.keys().copied()).chain(spilled);
        let finest = keys.filter(|key| (key.layer, key.level) == (layer, 0));
        Vec::from_iter(BTreeSet::from_iter(finest.map(|key| key.pos)))
    }

    /// The lowest and highest code in the saved tiles of level 0, as the index has them.
    pub fn stored_codes(&self, layer: Layer) -> Option<RangeInclusive<i32>> {
        let entries = self.store.entries().into_iter();
        let finest = entries.filter(|(key, _)| (key.layer, key.level) == (layer, 0));
        let ranges = finest.map(|(_, entry)| entry.lowest..=entry.highest);
        ranges.reduce(|a, b| *a.start().min(b.start())..=*a.end().max(b.end()))
    }

    /// The PNG picture that the world was last saved with, if it is whole.
    pub fn thumbnail(&self) -> Option<Vec<u8>> {
        let png = self.store.folder.read(WorldFile::Thumbnail).ok();
        png.filter(|png| codec::verify_picture(png).is_ok())
    }

    /// One sentence for each damaged file that reading has worked around since the last call.
    pub fn take_warnings(&self) -> Vec<String> {
        self.store.take_warnings()
    }
}
