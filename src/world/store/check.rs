//! Verifying every file of a world, and repairing what can be.
//!
//! Level 0 is read first. Each level above is then compared with what the one below says it should
//! hold. A repair follows the same order, and saves through ordinary checkpoints as it goes.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use rayon::prelude::*;

use super::folder::{DAMAGED, WorldFolder, exists, names_in};
use super::load::NOT_AS_SAVED;
use super::{ChangedTile, Loaded, Lock, Snapshot, Store, WorldFile};
use crate::world::error::IoContext;
use crate::world::manifest::ManifestError;
use crate::world::mutex::locked;
use crate::world::{Layer, Manifest, Tile, TileKey, WorldError, codec, levels};

/// How many tiles a repair holds in memory at once.
const BATCH: usize = 64;
const STALE: &str = "it does not agree with the level below";

pub struct CheckReport {
    /// How many tiles the index lists.
    pub tiles: usize,
    pub findings: Vec<Finding>,
    /// How many files lie in the `damaged` folder.
    pub set_aside: usize,
}

pub struct Finding {
    /// Names a file within the world, and says what is wrong with it.
    pub problem: String,
    /// What a repair makes of it.
    pub remedy: Remedy,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// Made again from other files, with nothing lost.
    Restored,
    /// A whole tile that the index did not expect is taken as the truth.
    Adopted,
    /// A tile of level 0 is lost, and its place is redrawn from the coarser levels.
    Redrawn,
    /// Nothing needs the file, so it is set aside.
    SetAside,
    /// The file cannot be made again, and stays damaged.
    None,
}

/// Reads every file of a world, and changes none.
pub fn check_world(dir: &Path) -> Result<CheckReport, WorldError> {
    let mut checker = Checker::open(dir)?;
    checker.read_everything();
    let source_damage = checker.source_damage();
    for (layer, level) in coarse_levels() {
        // Coarse tiles are partly made from the source, so with that damaged they cannot be judged.
        if !checker.store.source.makes(layer) || source_damage.is_empty() {
            let keys = checker.derived_keys(layer, level).into_par_iter();
            let stale: Vec<_> = keys.filter(|&key| checker.is_stale(key)).collect();
            stale.into_iter().for_each(|key| checker.note_stale(key));
        }
    }
    let of_source =
        source_damage.into_iter().map(|problem| Finding { problem, remedy: Remedy::None });
    Ok(checker.report(of_source))
}

/// As [`check_world`], then sets damaged files aside and replaces them as well as it can.
pub fn repair_world(dir: &Path) -> Result<CheckReport, WorldError> {
    let mut checker = Checker::open(dir)?;
    checker.store.folder.recover()?;
    checker.read_everything();
    let source_damage = checker.source_damage();
    if !source_damage.is_empty()
        && let Some(raster) = checker.store.source.raster()
    {
        raster.repair().context("repair the import in", dir)?;
    }
    checker.replace_damaged()?;
    for (layer, level) in coarse_levels() {
        checker.rebuild_level(layer, level)?;
    }
    let remaining = checker.source_damage();
    Ok(checker.report(source_damage.into_iter().map(|problem| {
        let remedy = if remaining.contains(&problem) { Remedy::None } else { Remedy::Restored };
        Finding { problem, remedy }
    })))
}

fn coarse_levels() -> impl Iterator<Item = (Layer, u8)> {
    Layer::ALL.into_iter().flat_map(|layer| (1..layer.levels()).map(move |level| (layer, level)))
}

/// What is wrong with one file, and what a repair makes of it.
struct Problem {
    reason: String,
    remedy: Remedy,
}

struct Checker {
    store: Store,
    manifest: Manifest,
    problems: BTreeMap<WorldFile, Problem>,
    _lock: Lock,
}

impl Checker {
    fn open(dir: &Path) -> Result<Self, WorldError> {
        let folder = WorldFolder::at(dir);
        folder.expect_world()?;
        let lock = Lock::take(dir)?;
        let (store, manifest) = match Store::open(folder.clone()) {
            Err(WorldError::Invalid { reason, .. }) => Store::open_from_copy(folder, reason)?,
            opened => opened?,
        };
        Ok(Self { store, manifest, problems: BTreeMap::new(), _lock: lock })
    }

    fn read_everything(&mut self) {
        let (store, folder) = (&self.store, &self.store.folder);
        let listed = store.entries();
        let note = |file, reason| drop(locked(&store.state).damaged.insert(file, reason));
        if let Err(ManifestError::Garbled(reason) | ManifestError::Invalid(reason)) =
            folder.read_manifest(WorldFile::ManifestCopy)
        {
            note(WorldFile::ManifestCopy, reason);
        }
        if exists(&folder.path(WorldFile::Thumbnail))
            && let Err(reason) =
                folder.read(WorldFile::Thumbnail).and_then(|png| codec::verify_picture(&png))
        {
            note(WorldFile::Thumbnail, reason);
        }
        for (&file, reason) in &locked(&store.state).damaged {
            let is_needed = file != WorldFile::Thumbnail;
            let remedy = if is_needed { Remedy::Restored } else { Remedy::SetAside };
            self.problems.insert(file, Problem { reason: reason.clone(), remedy });
        }

        let mut keys = folder.tile_files();
        keys.extend(listed.keys());
        self.problems.par_extend(keys.into_par_iter().filter_map(|key| {
            let if_whole = if key.level == 0 { Remedy::Adopted } else { Remedy::Restored };
            let (reason, remedy) = match (store.read_tile(key), listed.get(&key)) {
                (Ok(read), Some(&entry)) if read.entry == entry => return None,
                (Ok(_), Some(_)) => (NOT_AS_SAVED.into(), if_whole),
                (Ok(_), None) => ("the index does not list it".into(), if_whole),
                (Err(reason), None) => (reason, Remedy::SetAside),
                (Err(reason), Some(_)) if key.level == 0 => (reason, Remedy::Redrawn),
                (Err(reason), Some(_)) => (reason, Remedy::Restored),
            };
            Some((WorldFile::Tile(key), Problem { reason, remedy }))
        }));
    }

    fn source_damage(&self) -> Vec<String> {
        self.store.source.raster().map(|raster| raster.check()).unwrap_or_default()
    }

    /// The tiles of a coarse level that are stored, or that a stored tile below has a part in.
    fn derived_keys(&self, layer: Layer, level: u8) -> Vec<TileKey> {
        let mut places = BTreeSet::new();
        for key in self.store.entries().keys().filter(|key| key.layer == layer) {
            if key.level == level {
                places.insert(key.pos);
            } else if key.level + 1 == level {
                places.extend(levels::affected_above(layer, key.pos.cells()).tiles());
            }
        }
        places.into_iter().map(|pos| TileKey::new(layer, level, pos)).collect()
    }

    /// Whether a sound tile differs from the level below. A problem is reported once, where it starts.
    fn is_stale(&self, key: TileKey) -> bool {
        let below = levels::needed_below(key.layer, key.pos.cells()).tiles();
        let mut involved =
            below.map(|pos| TileKey::new(key.layer, key.level - 1, pos)).chain([key]);
        !involved.any(|key| self.problems.contains_key(&WorldFile::Tile(key)))
            && self.correction(key).is_some()
    }

    fn note_stale(&mut self, key: TileKey) {
        let stale = Problem { reason: STALE.into(), remedy: Remedy::Restored };
        self.problems.entry(WorldFile::Tile(key)).or_insert(stale);
    }

    /// What a coarse tile should hold, if it holds something else.
    fn correction(&self, key: TileKey) -> Option<Tile> {
        let derived = self.store.derive(key, |child| self.load(child));
        if derived == self.load(key) { None } else { Some(derived) }
    }

    fn load(&self, key: TileKey) -> Tile {
        match self.store.load(key) {
            Loaded::Blank => Tile::zeroed(key.layer),
            Loaded::Untouched(tile) | Loaded::Clean(tile) | Loaded::Substitute(tile) => tile,
        }
    }

    fn replace_damaged(&self) -> Result<(), WorldError> {
        if self.store.has_damage() {
            self.save(Vec::new())?;
        }
        let tiles =
            self.problems.iter().filter_map(|(file, problem)| Some((file.tile()?, problem.remedy)));
        for batch in tiles.collect::<Vec<_>>().chunks(BATCH) {
            let replacement = |&(key, remedy): &(TileKey, Remedy)| {
                let is_unlisted = remedy == Remedy::Adopted && self.store.entry(key).is_none();
                if is_unlisted && let Ok(read) = self.store.read_tile(key) {
                    return (key, read.tile);
                }
                (key, self.load(key))
            };
            self.save(batch.par_iter().map(replacement).collect())?;
        }
        Ok(())
    }

    fn rebuild_level(&mut self, layer: Layer, level: u8) -> Result<(), WorldError> {
        for batch in self.derived_keys(layer, level).chunks(BATCH) {
            let corrected = batch.par_iter().filter_map(|&key| Some((key, self.correction(key)?)));
            let corrected: Vec<_> = corrected.collect();
            corrected.iter().for_each(|&(key, _)| self.note_stale(key));
            if !corrected.is_empty() {
                self.save(corrected)?;
            }
        }
        Ok(())
    }

    fn save(&self, tiles: Vec<(TileKey, Tile)>) -> Result<(), WorldError> {
        let changed = |(key, tile): (TileKey, Tile)| {
            // Any of these may be untouched ground, and there are few enough to compare them all.
            ChangedTile { key, untouched_checksum: Some(tile.checksum()), tile: Arc::new(tile) }
        };
        let tiles = tiles.into_iter().map(changed).collect();
        let manifest = self.manifest.clone();
        self.store.write_checkpoint(&Snapshot { manifest, tiles, thumbnail: None })
    }

    fn report(self, of_source: impl Iterator<Item = Finding>) -> CheckReport {
        let own = self.problems.into_iter().map(|(file, Problem { reason, remedy })| Finding {
            problem: format!("{file}: {reason}"),
            remedy,
        });
        let set_aside = names_in(&self.store.folder.dir.join(DAMAGED)).unwrap_or_default();
        CheckReport {
            tiles: self.store.entries().len(),
            findings: own.chain(of_source).collect(),
            set_aside: set_aside.iter().filter(|name| !name.starts_with('.')).count(),
        }
    }
}
