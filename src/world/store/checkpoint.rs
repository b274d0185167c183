//! Writing one moment of a world: the changed tiles, their shards of the index, and the manifest.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::commit::Staging;
use super::index::{self, Shard};
use super::spill::SpilledTile;
use super::{Entry, ShardId, Store, WorldFile};
use crate::world::error::IoContext;
use crate::world::mutex::locked;
use crate::world::{Manifest, Tile, TileKey, WorldError, codec};

/// What has changed since the last checkpoint. Tiles are copied on write, so taking this is cheap.
#[derive(Clone)]
pub struct Snapshot {
    pub manifest: Manifest,
    pub tiles: Vec<ChangedTile>,
    pub thumbnail: Option<Arc<[u8]>>,
}

#[derive(Clone)]
pub struct ChangedTile {
    pub key: TileKey,
    pub tile: Arc<Tile>,
    /// The checksum of the untouched tile here, if it is known. A tile that has gone back to that
    /// needs no file, and this spares generating every tile to find out.
    pub untouched_checksum: Option<u32>,
}

impl Store {
    /// Puts tiles where they can be loaded from, and where the next checkpoint will find them. The
    /// world's folder does not change.
    pub fn spill_tiles(&self, tiles: &[ChangedTile]) -> Result<(), WorldError> {
        for ChangedTile { key, tile, untouched_checksum } in tiles {
            let beside = locked(&self.spill).values().next().cloned();
            let spilled = SpilledTile::write(tile, *untouched_checksum, beside.as_ref());
            let spilled = spilled.context("write a temporary file in", &std::env::temp_dir())?;
            locked(&self.spill).insert(*key, spilled);
        }
        Ok(())
    }

    /// Returns once `snapshot` and the spilled tiles are durable. After a failure the world holds all of it or none.
    pub fn write_checkpoint(&self, snapshot: &Snapshot) -> Result<(), WorldError> {
        let mut staging = self.folder.begin()?;
        let mut shards = BTreeMap::new();
        let mut stage = |changed: &ChangedTile| {
            let id = ShardId::of(changed.key);
            let shard = shards.entry(id).or_insert_with(|| Arc::unwrap_or_clone(self.shard(id)));
            self.stage_tile(&mut staging, changed, shard)
        };
        let mut spill = locked(&self.spill).clone();
        for changed in &snapshot.tiles {
            stage(changed)?;
            spill.remove(&changed.key);
        }
        for (&key, spilled) in &spill {
            let tile =
                spilled.read(key).context("read a temporary file in", &std::env::temp_dir())?;
            stage(&ChangedTile {
                key,
                tile: Arc::new(tile),
                untouched_checksum: spilled.untouched_checksum,
            })?;
        }

        // A damaged file is set aside only along with its replacement.
        let is_written = |key| {
            spill.contains_key(&key) || snapshot.tiles.iter().any(|changed| changed.key == key)
        };
        let mut replaced: Vec<_> = locked(&self.state).damaged.keys().copied().collect();
        replaced.retain(|file| file.tile().is_none_or(is_written));
        for &file in &replaced {
            staging.set_aside(file)?;
            if let WorldFile::Shard(id) = file {
                shards.entry(id).or_insert_with(|| Arc::unwrap_or_clone(self.shard(id)));
            }
        }

        let mut listed = self.shard_set();
        for (&id, shard) in &shards {
            if !shard.is_empty() {
                staging.put(WorldFile::Shard(id), &index::encode(shard))?;
            } else if listed.contains(id) {
                staging.remove(WorldFile::Shard(id))?;
            }
            listed.set(id, !shard.is_empty());
        }
        let manifest = snapshot.manifest.to_toml(listed);
        staging.put(WorldFile::Manifest, manifest.as_bytes())?;
        staging.put(WorldFile::ManifestCopy, manifest.as_bytes())?;
        if let Some(png) = &snapshot.thumbnail {
            staging.put(WorldFile::Thumbnail, png)?;
        }

        staging.commit()?;
        for (id, shard) in shards {
            *locked(self.shard_cell(id)) = Arc::new(shard);
        }
        let mut state = locked(&self.state);
        state.shards = listed;
        state.damaged.retain(|file, _| !replaced.contains(file));
        drop(state);
        self.folder.finish_commit()?;
        locked(&self.spill).clear();
        Ok(())
    }

    fn stage_tile(
        &self,
        staging: &mut Staging,
        changed: &ChangedTile,
        shard: &mut Shard,
    ) -> Result<(), WorldError> {
        let ChangedTile { key, tile, untouched_checksum } = changed;
        let file = WorldFile::Tile(*key);
        let was_stored = shard.remove(key).is_some();
        if !was_stored {
            // Loam did not write whatever has this name, so it may be somebody's only copy.
            staging.set_aside(file)?;
        }
        let is_untouched = if self.source.makes(key.layer) {
            *untouched_checksum == Some(tile.checksum()) && **tile == self.untouched(*key)
        } else {
            tile.is_zero()
        };
        if is_untouched {
            return if was_stored { staging.remove(file) } else { Ok(()) };
        }
        let png = codec::encode(key.layer, self.detail_bits, tile);
        shard.insert(*key, Entry::new(tile, &png));
        staging.put(file, &png)
    }
}
