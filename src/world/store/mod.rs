//! A world on disk, shared by the threads that load and save it. `docs/world-format.md` specifies it.
//!
//! Each changed tile is a PNG file. An index lists them with their checksums, which tells a lost
//! file from land that nobody has touched, and the manifest holds all that is not a tile. `load`
//! reads a tile, and works round damage. `checkpoint` decides which files a save changes, `commit`
//! changes them all or none, and `check` verifies and repairs a whole world.

mod check;
mod checkpoint;
mod commit;
mod file;
pub mod folder;
pub mod index;
mod load;
mod lock;
mod spill;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

pub use check::{Finding, Remedy, check_world, repair_world};
pub use checkpoint::{ChangedTile, Snapshot};
pub use commit::{is_set_aside_name, is_staged_name};
pub use file::WorldFile;
use folder::WorldFolder;
pub use index::{Entry, ShardId, ShardSet};
pub use load::Loaded;
pub use lock::{LOCK_FILE, Lock};

use super::error::IoContext;
use super::manifest::ManifestError;
use super::{DetailBits, Manifest, Source, Tile, TileKey, WorldError, codec};
use crate::world::mutex::locked;
use index::Shard;
use spill::{Spill, SpilledTile};

pub struct Store {
    pub folder: WorldFolder,
    pub source: Arc<Source>,
    pub detail_bits: DetailBits,
    /// Each is read on first use, and replaced whole by a checkpoint.
    shards: Vec<OnceLock<Mutex<Arc<Shard>>>>,
    state: Mutex<StoreState>,
    pub spill: Mutex<Spill>,
}

/// What has been learned about the files since the world was opened.
#[derive(Default)]
struct StoreState {
    /// The shards that have a file.
    shards: ShardSet,
    /// Files found damaged, and how. The next checkpoint sets them aside and writes good ones.
    damaged: BTreeMap<WorldFile, String>,
    warnings: Vec<String>,
    /// How many of the next loads panic.
    #[cfg(test)]
    panics: usize,
}

/// Whether a tile has a file, as far as can be told without reading the disk.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Listing {
    Stored,
    Untouched,
    Unknown,
}

/// A stored tile, read whole.
pub struct StoredTile {
    pub tile: Tile,
    /// The index's entry for the file as it is, which another program may have changed.
    pub entry: Entry,
}

impl Store {
    /// Reads the manifest, or its copy if it is damaged, and changes nothing.
    pub fn open(folder: WorldFolder) -> Result<(Self, Manifest), WorldError> {
        folder.expect_world()?;
        let file = folder.path(WorldFile::Manifest);
        match folder.read_manifest(WorldFile::Manifest) {
            Ok((manifest, shards)) => {
                let copy = folder.read_manifest(WorldFile::ManifestCopy).ok();
                if let Some(key) = copy.and_then(|(copy, _)| manifest.disagreement(&copy)) {
                    return Err(WorldError::ManifestsDisagree { dir: folder.dir, key });
                }
                Ok((Self::with_every_shard(folder, &manifest, shards)?, manifest))
            }
            Err(ManifestError::Invalid(reason)) => Err(WorldError::Invalid { file, reason }),
            Err(ManifestError::Garbled(reason)) => Self::open_from_copy(folder, reason),
            Err(ManifestError::Newer { what, found, known }) => {
                Err(WorldError::Newer { dir: folder.dir, what, found, known })
            }
        }
    }

    /// Opens a world whose manifest cannot be used, for the given reason.
    fn open_from_copy(folder: WorldFolder, reason: String) -> Result<(Self, Manifest), WorldError> {
        match folder.read_manifest(WorldFile::ManifestCopy) {
            Ok((manifest, shards)) => {
                let store = Self::with_every_shard(folder, &manifest, shards)?;
                store.note_damage(WorldFile::Manifest, &reason, "its copy is used instead");
                Ok((store, manifest))
            }
            Err(ManifestError::Newer { what, found, known }) => {
                Err(WorldError::Newer { dir: folder.dir, what, found, known })
            }
            Err(ManifestError::Garbled(copy) | ManifestError::Invalid(copy)) => {
                Err(WorldError::BothManifestsDamaged { dir: folder.dir, reason, copy })
            }
        }
    }

    /// A manifest from a backup does not list the shards made since, whose tiles must not vanish.
    fn with_every_shard(
        folder: WorldFolder,
        manifest: &Manifest,
        mut shards: ShardSet,
    ) -> Result<Self, WorldError> {
        let unlisted = folder.unlisted_shards(shards);
        unlisted.iter().for_each(|&id| shards.set(id, true));
        let store = Self::new(folder, manifest, shards)?;
        if let Some(&id) = unlisted.first() {
            let reason = format!("it does not list {}", WorldFile::Shard(id));
            store.note_damage(WorldFile::Manifest, &reason, "the whole index is used all the same");
        }
        Ok(store)
    }

    pub fn new(
        folder: WorldFolder,
        manifest: &Manifest,
        shards: ShardSet,
    ) -> Result<Self, WorldError> {
        folder.refuse_links()?;
        let empty_unless_listed =
            |id| if shards.contains(id) { OnceLock::new() } else { Mutex::default().into() };
        Ok(Self {
            source: Arc::new(Source::open(&folder.dir, manifest)),
            folder,
            detail_bits: manifest.detail_bits,
            shards: ShardId::all().map(empty_unless_listed).collect(),
            state: Mutex::new(StoreState { shards, ..StoreState::default() }),
            spill: Mutex::default(),
        })
    }

    pub fn shard_set(&self) -> ShardSet {
        locked(&self.state).shards
    }

    /// Never touches the disk.
    pub fn listing(&self, key: TileKey) -> Listing {
        if locked(&self.spill).contains_key(&key) {
            return Listing::Stored;
        }
        match self.shards[usize::from(ShardId::of(key).0)].get() {
            Some(shard) if locked(shard).contains_key(&key) => Listing::Stored,
            Some(_) => Listing::Untouched,
            None => Listing::Unknown,
        }
    }

    /// Reads a tile from the spill, if it is there.
    pub fn read_spilled(&self, key: TileKey) -> Option<Result<Tile, WorldError>> {
        let spilled: SpilledTile = locked(&self.spill).get(&key)?.clone();
        Some(spilled.read(key).context("read a temporary file in", &std::env::temp_dir()))
    }

    pub fn shard(&self, id: ShardId) -> Arc<Shard> {
        locked(self.shard_cell(id)).clone()
    }

    fn shard_cell(&self, id: ShardId) -> &Mutex<Arc<Shard>> {
        self.shards[usize::from(id.0)].get_or_init(|| {
            let file = WorldFile::Shard(id);
            let read = self.folder.read(file).and_then(|bytes| index::decode(id, &bytes));
            Mutex::new(Arc::new(read.unwrap_or_else(|reason| {
                self.note_damage(file, &reason, "it is rebuilt from the tiles");
                self.rebuild_shard(id)
            })))
        })
    }

    pub fn entry(&self, key: TileKey) -> Option<Entry> {
        self.shard(ShardId::of(key)).get(&key).copied()
    }

    /// The whole index.
    pub fn entries(&self) -> Shard {
        ShardId::all().flat_map(|id| Arc::unwrap_or_clone(self.shard(id))).collect()
    }

    /// Reads a tile's file, or says what is wrong with it.
    pub fn read_tile(&self, key: TileKey) -> Result<StoredTile, String> {
        let file = self.folder.read(WorldFile::Tile(key))?;
        let tile = codec::decode(key.layer, self.detail_bits, &file)?;
        Ok(StoredTile { entry: Entry::new(&tile, &file), tile })
    }

    /// The tile as it was before anybody changed it.
    pub fn untouched(&self, key: TileKey) -> Tile {
        let mut tile = Tile::zeroed(key.layer);
        self.source.fill_layer(key.layer, key.level, key.pos.cells(), tile.codes_mut());
        tile
    }

    fn note_damage(&self, file: WorldFile, reason: &str, remedy: &str) {
        if locked(&self.state).damaged.insert(file, reason.into()).is_none() {
            self.warn(format!(
                "{} is damaged ({reason}); {remedy}",
                self.folder.path(file).display()
            ));
        }
    }

    /// Whether a checkpoint has damaged files to replace, even if no tile has changed.
    pub fn has_damage(&self) -> bool {
        locked(&self.state).damaged.keys().any(|file| !matches!(file, WorldFile::Tile(_)))
    }

    pub fn warn(&self, warning: String) {
        locked(&self.state).warnings.push(warning);
    }

    pub fn take_warnings(&self) -> Vec<String> {
        let mut warnings = std::mem::take(&mut locked(&self.state).warnings);
        if let Some(raster) = self.source.raster() {
            warnings.extend(raster.take_damage());
        }
        warnings
    }
}
