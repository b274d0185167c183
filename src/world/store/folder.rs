//! Reading a world's folder without trusting it: no link is followed and no size is believed.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::file::WorldFile;
use crate::world::error::IoContext;
use crate::world::files::{Access, Disk, RealDisk, Retrying, retry};
use crate::world::manifest::ManifestError;
use crate::world::raster::SOURCE;
use crate::world::store::{ShardId, ShardSet};
use crate::world::{Layer, Manifest, TileKey, WorldError};

/// A checkpoint that is still being written.
pub const STAGING: &str = "staging";
/// A complete checkpoint whose files are not all in place yet.
pub const COMMITTED: &str = "committed";
/// Files that were set aside.
pub const DAMAGED: &str = "damaged";
pub const INDEX: &str = "index";

/// Ends the name of an empty file which says that the checkpoint removes its namesake.
pub const REMOVAL: &str = ".remove";
/// Ends the name of an empty file which says that its namesake goes to the `damaged` folder first.
pub const ASIDE: &str = ".aside";

#[derive(Clone)]
pub struct WorldFolder {
    pub dir: PathBuf,
    pub(super) disk: Retrying<Arc<dyn Disk>>,
}

impl WorldFolder {
    pub fn at(dir: &Path) -> Self {
        Self { dir: dir.into(), disk: Retrying(Arc::new(RealDisk)) }
    }

    pub fn path(&self, file: WorldFile) -> PathBuf {
        self.dir.join(file.to_string())
    }

    /// Fails unless there is a folder here that has a manifest, whole or not.
    pub fn expect_world(&self) -> Result<(), WorldError> {
        match self.dir.metadata() {
            Err(error) if error.kind() == ErrorKind::NotFound => {
                return Err(WorldError::NotFound(self.dir.clone()));
            }
            Ok(found) if found.is_dir() => {
                drop(fs::read_dir(&self.dir).context("read", &self.dir)?)
            }
            other => other.map(|_| ()).context("read", &self.dir)?,
        }
        let manifests = [WorldFile::Manifest, WorldFile::ManifestCopy];
        let waiting = |file: WorldFile| self.dir.join(COMMITTED).join(file.flat_name());
        let found = manifests.into_iter().any(|at| exists(&self.path(at)) || exists(&waiting(at)));
        if found { Ok(()) } else { Err(WorldError::NotAWorld(self.dir.clone())) }
    }

    pub fn inner_folders(&self) -> impl Iterator<Item = PathBuf> {
        inner_folder_names().map(|name| self.dir.join(name))
    }

    /// Fails if any folder that Loam reads or writes in could lead out of the world.
    pub fn refuse_links(&self) -> Result<(), WorldError> {
        let mut folders = self.inner_folders();
        match folders.find(|path| path.symlink_metadata().is_ok_and(|found| !found.is_dir())) {
            Some(path) => Err(WorldError::NotAFolder(path)),
            None => Ok(()),
        }
    }

    /// The file as the last committed checkpoint has it, or what is wrong with it.
    ///
    /// Files only ever move out of `committed`, so looking there first cannot miss one in passing.
    pub fn read(&self, file: WorldFile) -> Result<Vec<u8>, String> {
        let committed = self.dir.join(COMMITTED);
        let read_at = |path: PathBuf| read_plain(&path, file.most_bytes());
        let mut read = Err(io::Error::from(ErrorKind::NotFound));
        if is_folder(&committed) {
            read = read_at(committed.join(file.flat_name()));
        }
        if read.as_ref().is_err_and(|error| error.kind() == ErrorKind::NotFound) {
            read = read_at(self.path(file));
        }
        read.map_err(|error| match error.kind() {
            ErrorKind::NotFound => "it is missing".into(),
            ErrorKind::InvalidData => error.to_string(),
            _ => format!("it cannot be read: {error}"),
        })
    }

    pub fn read_manifest(&self, file: WorldFile) -> Result<(Manifest, ShardSet), ManifestError> {
        Manifest::parse(&self.read(file).map_err(ManifestError::Garbled)?)
    }

    /// Every tile that has a file, whatever the index says.
    pub fn tile_files(&self) -> BTreeSet<TileKey> {
        let placed = level_folders().flat_map(|folder| {
            let names = names_in(&self.dir.join(&folder)).unwrap_or_default();
            names.into_iter().filter_map(move |name| WorldFile::at(&format!("{folder}/{name}")))
        });
        let waiting = names_in(&self.dir.join(COMMITTED)).unwrap_or_default();
        let waiting = waiting.iter().filter_map(|name| WorldFile::from_flat_name(name));
        let tiles = placed.chain(waiting).filter_map(WorldFile::tile);
        tiles.filter(|&key| !self.is_being_removed(WorldFile::Tile(key))).collect()
    }

    /// The shards that have a file in place, although they are not `listed`.
    pub fn unlisted_shards(&self, listed: ShardSet) -> Vec<ShardId> {
        let mut unlisted = Vec::new();
        for name in names_in(&self.dir.join(INDEX)).unwrap_or_default() {
            if let Some(file @ WorldFile::Shard(id)) = WorldFile::at(&format!("{INDEX}/{name}"))
                && !listed.contains(id)
                && !self.is_being_removed(file)
            {
                unlisted.push(id);
            }
        }
        unlisted
    }

    fn is_being_removed(&self, file: WorldFile) -> bool {
        exists(&self.dir.join(COMMITTED).join(file.flat_name() + REMOVAL))
    }
}

/// Every folder that a world can have, `staging` apart, each before those within it.
pub fn inner_folder_names() -> impl Iterator<Item = String> {
    let others = [COMMITTED, DAMAGED, INDEX, SOURCE].into_iter();
    others.chain(Layer::ALL.map(Layer::name)).map(String::from).chain(level_folders())
}

/// `ground/0`, `ground/1` and so on.
pub fn level_folders() -> impl Iterator<Item = String> {
    let of =
        |layer: Layer| (0..layer.levels()).map(move |level| format!("{}/{level}", layer.name()));
    Layer::ALL.into_iter().flat_map(of)
}

/// Whether anything has this name, a link to nowhere included.
pub fn exists(path: &Path) -> bool {
    path.symlink_metadata().is_ok()
}

/// Whether this is a folder, and not a link to one.
pub fn is_folder(path: &Path) -> bool {
    path.symlink_metadata().is_ok_and(|found| found.is_dir())
}

/// The sorted names in a folder. A link, or nothing at all, holds none.
pub fn names_in(dir: &Path) -> io::Result<Vec<String>> {
    let mut names = Vec::new();
    if is_folder(dir) {
        for entry in fs::read_dir(dir)? {
            names.extend(entry?.file_name().into_string());
        }
    }
    names.sort();
    Ok(names)
}

/// Reads an ordinary file of bounded size. A link could lead anywhere, and a pipe never ends.
pub fn read_plain(path: &Path, most_bytes: u64) -> io::Result<Vec<u8>> {
    let refuse = |reason: String| Err(io::Error::new(ErrorKind::InvalidData, reason));
    let found = path.symlink_metadata()?;
    if !found.is_file() {
        return refuse("it is a link, folder or device, not an ordinary file".into());
    }
    if found.len() > most_bytes {
        return refuse(format!("it has {} bytes, and may have {most_bytes}", found.len()));
    }
    // A file that another program holds for a moment must not be taken for a damaged one.
    retry(Access::Open, || {
        let mut bytes = Vec::with_capacity(found.len() as usize);
        File::open(path)?.take(most_bytes).read_to_end(&mut bytes)?;
        Ok(bytes)
    })
}
