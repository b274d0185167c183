//! Making, copying, renaming and deleting whole worlds.
//!
//! A new world is built in a hidden folder beside its place, synced, and then renamed, so it appears
//! whole or not at all.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::error::IoContext;
use super::files::{Access, DISK, Disk, System, is_same_folder, name_refusal, retry};
use super::mutex::locked;
use super::raster::{SOURCE, is_source_file};
use super::store::folder::{
    COMMITTED, DAMAGED, INDEX, STAGING, WorldFolder, exists, inner_folder_names, is_folder,
    level_folders, names_in,
};
use super::store::{
    LOCK_FILE, Lock, ShardSet, Snapshot, Store, WorldFile, is_set_aside_name, is_staged_name,
};
use super::{Manifest, WorldError};

pub(super) const DRAFT_PREFIX: &str = ".loam-draft-";
/// A draft is unlocked for a moment at its start and its end, so only an old one is swept away.
const ABANDONED_AFTER: Duration = Duration::from_secs(3600);
/// Files that desktops leave in any folder they show.
const DESKTOP_FILES: [&str; 4] = [".DS_Store", "Thumbs.db", "desktop.ini", ".directory"];

/// Makes a world from the paths and contents of its files, as the binary holds its examples.
pub fn unpack_world(dir: &Path, files: &[(&str, &[u8])]) -> Result<(), WorldError> {
    build(dir, |draft| {
        for (name, bytes) in files {
            let path = draft.join(name);
            make_parent(&path)?;
            DISK.write_new(&path, bytes).context("write", &path)?;
        }
        Ok(())
    })
}

/// Copies a world that is not open. For one that is, there is `World::save_copy`.
pub fn copy_world(from: &Path, to: &Path) -> Result<(), WorldError> {
    WorldFolder::at(from).expect_world()?;
    let _lock = Lock::take(from)?;
    Store::open(WorldFolder::at(from))?;
    build(to, |draft| copy_files(from, draft))
}

/// Renames a world that is not open.
pub fn rename_world(from: &Path, to: &Path) -> Result<(), WorldError> {
    WorldFolder::at(from).expect_world()?;
    drop(Lock::take(from)?);
    check_rename(from, to)?;
    DISK.rename(from, to).context("rename", from)?;
    DISK.sync_dirs(&[parent_of(to).into()]).context("sync", to)
}

/// Fails if the world at `from` could not take the name `to`.
pub fn check_rename(from: &Path, to: &Path) -> Result<(), WorldError> {
    refuse_bad_name(to)?;
    // Where case is ignored, a name that differs only in case seems to be taken, by this very world.
    let is_respelling = from != to && is_same_folder(from, to);
    if is_respelling { Ok(()) } else { refuse_existing(to) }
}

/// Deletes a world that is not open. Files in its folder that are not Loam's stay where they are.
pub fn delete_world(dir: &Path) -> Result<(), WorldError> {
    let folder = WorldFolder::at(dir);
    folder.expect_world()?;
    let is_written_by_loam =
        |file| folder.read(file).is_ok_and(|bytes| Manifest::is_written_by_loam(&bytes));
    if !is_written_by_loam(WorldFile::Manifest) && !is_written_by_loam(WorldFile::ManifestCopy) {
        return Err(WorldError::NotAWorld(dir.into()));
    }
    let lock = Lock::take(dir)?;
    if dir.is_symlink() {
        return fs::remove_file(dir).context("remove", dir);
    }
    let names: Vec<_> = inner_folder_names().chain([STAGING.into()]).collect();
    for name in names.iter().rev().filter(|name| starts_in_a_folder(dir, name)) {
        let path = dir.join(name);
        let files = names_in(&path).context("read", &path)?;
        remove_files(&path, files.into_iter().filter(|file| belongs_to_loam(name, file)))?;
        let _ = fs::remove_dir(path);
    }
    // The manifests go last, so that an interrupted deletion can be repeated.
    let top_level = WorldFile::TOP_LEVEL.map(|file| file.to_string());
    remove_files(dir, DESKTOP_FILES.map(String::from).into_iter().chain(top_level))?;
    drop(lock);
    // Only some systems have a lock file, and the folder stays if it holds files that are not Loam's.
    let _ = fs::remove_file(dir.join(LOCK_FILE));
    let _ = fs::remove_dir(dir);
    Ok(())
}

fn belongs_to_loam(folder: &str, name: &str) -> bool {
    DESKTOP_FILES.contains(&name)
        || match folder {
            SOURCE => is_source_file(name),
            STAGING | COMMITTED => is_staged_name(name),
            DAMAGED => is_set_aside_name(name),
            _ => WorldFile::at(&format!("{folder}/{name}")).is_some(),
        }
}

/// Whether the first part of a path within a world is a folder, and not a link to one.
fn starts_in_a_folder(dir: &Path, path: &str) -> bool {
    is_folder(&dir.join(path.split('/').next().unwrap_or_default()))
}

fn remove_files(dir: &Path, names: impl Iterator<Item = String>) -> Result<(), WorldError> {
    let mut files = names.map(|name| dir.join(name)).filter(|at| exists(at) && !is_folder(at));
    files.try_for_each(|path| DISK.remove(&path).context("remove", &path))
}

/// The bytes in all of a world's files.
pub fn world_bytes(dir: &Path) -> u64 {
    let files = world_files(dir).unwrap_or_default();
    files.iter().filter_map(|file| dir.join(file).metadata().ok()).map(|found| found.len()).sum()
}

/// What a world is called: the name of its folder.
pub fn world_name(dir: &Path) -> String {
    // A path such as `..` has no name of its own.
    let named = dir.file_name().map(PathBuf::from);
    let named = named.or_else(|| Some(dir.canonicalize().ok()?.file_name()?.into()));
    named.as_deref().unwrap_or(dir).to_string_lossy().into_owned()
}

pub(super) fn copy_with_changes(
    store: &Store,
    changes: &Snapshot,
    to: &Path,
) -> Result<(), WorldError> {
    build(to, |draft| {
        copy_files(&store.folder.dir, draft)?;
        let copy = Store::new(WorldFolder::at(draft), &changes.manifest, store.shard_set())?;
        *locked(&copy.spill) = locked(&store.spill).clone();
        copy.write_checkpoint(changes)
    })
}

pub(super) fn write_manifest(
    draft: &Path,
    manifest: &Manifest,
    shards: ShardSet,
) -> Result<(), WorldError> {
    manifest.validate().map_err(WorldError::BadManifest)?;
    [WorldFile::Manifest, WorldFile::ManifestCopy].into_iter().try_for_each(|file| {
        let path = WorldFolder::at(draft).path(file);
        DISK.write_new(&path, manifest.to_toml(shards).as_bytes()).context("write", &path)
    })
}

/// Makes the folder `dir` from what `fill` puts into an empty one.
pub(super) fn build<E: From<WorldError>>(
    dir: &Path,
    fill: impl FnOnce(&Path) -> Result<(), E>,
) -> Result<(), E> {
    refuse_bad_name(dir)?;
    refuse_existing(dir)?;
    make_parent(dir)?;
    let parent = parent_of(dir);
    sweep_abandoned_drafts(parent);
    let draft = tempfile::Builder::new().prefix(DRAFT_PREFIX).tempdir_in(parent);
    let draft = draft.map_err(|error| error.kind().into()).context("write in", parent)?;
    let lock = Lock::take(draft.path())?;
    fill(draft.path())?;
    let FileTree { files, folders } = FileTree::under(draft.path())?;
    DISK.sync_files(&files).and_then(|()| DISK.sync_dirs(&folders)).context("sync", dir)?;
    drop(lock);
    refuse_existing(dir)?;
    // Only an empty folder can be removed, and not every system renames over one.
    let _ = fs::remove_dir(dir);
    DISK.rename(draft.path(), dir).context("create", dir)?;
    let _ = draft.keep();
    Ok(DISK.sync_dirs(&[parent.into()]).context("sync", parent)?)
}

/// Removes what a killed process left. A draft that is still being built is locked.
fn sweep_abandoned_drafts(parent: &Path) {
    let names = names_in(parent).unwrap_or_default();
    for name in names.iter().filter(|name| name.starts_with(DRAFT_PREFIX)) {
        let path = parent.join(name);
        let age = path.metadata().and_then(|found| found.modified()).map(|time| time.elapsed());
        let is_old = matches!(age, Ok(Ok(age)) if age > ABANDONED_AFTER);
        if is_old && is_folder(&path) && Lock::take(&path).is_ok() {
            // It only takes up space, and the next sweep tries again.
            let _ = fs::remove_dir_all(path);
        }
    }
}

fn refuse_bad_name(dir: &Path) -> Result<(), WorldError> {
    let name = dir.file_name().unwrap_or_default().to_string_lossy();
    match name_refusal(System::THIS, &name) {
        Some(reason) => Err(WorldError::BadName { name: name.into(), reason }),
        None => Ok(()),
    }
}

fn refuse_existing(dir: &Path) -> Result<(), WorldError> {
    let is_empty = || is_folder(dir) && fs::read_dir(dir).is_ok_and(|mut all| all.next().is_none());
    if exists(dir) && !is_empty() { Err(WorldError::Exists(dir.into())) } else { Ok(()) }
}

fn parent_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn make_parent(path: &Path) -> Result<(), WorldError> {
    fs::create_dir_all(parent_of(path)).context("create", parent_of(path))
}

fn copy_files(from: &Path, to: &Path) -> Result<(), WorldError> {
    for file in world_files(from)? {
        let (original, copy) = (from.join(&file), to.join(&file));
        make_parent(&copy)?;
        // Not `fs::copy`: the copy of a read-only world must be writable.
        let mut bytes =
            retry(Access::Open, || fs::File::open(&original)).context("read", &original)?;
        let written = retry(Access::Open, || fs::File::create_new(&copy))
            .and_then(|mut to| std::io::copy(&mut bytes, &mut to));
        written.context("copy", &original)?;
    }
    Ok(())
}

/// The ordinary files that make up a world, by their paths within it.
fn world_files(dir: &Path) -> Result<Vec<PathBuf>, WorldError> {
    let top_level = WorldFile::TOP_LEVEL.map(|file| dir.join(file.to_string()));
    let is_plain = |path: &PathBuf| path.symlink_metadata().is_ok_and(|found| found.is_file());
    let mut files: Vec<_> = top_level.into_iter().filter(is_plain).collect();
    for folder in
        [COMMITTED, DAMAGED, INDEX, SOURCE].map(String::from).into_iter().chain(level_folders())
    {
        // A link in a layer's place is left out, so that a world it blocks can be saved elsewhere.
        if starts_in_a_folder(dir, &folder) {
            files.extend(FileTree::under(&dir.join(folder))?.files);
        }
    }
    Ok(files.iter().filter_map(|path| Some(path.strip_prefix(dir).ok()?.into())).collect())
}

/// The ordinary files and the folders under one folder. Links and devices are left out.
#[derive(Default)]
struct FileTree {
    files: Vec<PathBuf>,
    folders: Vec<PathBuf>,
}

impl FileTree {
    fn under(top: &Path) -> Result<Self, WorldError> {
        let mut tree = Self::default();
        let mut unvisited = Vec::from_iter(is_folder(top).then(|| top.to_owned()));
        while let Some(dir) = unvisited.pop() {
            for entry in fs::read_dir(&dir).context("read", &dir)? {
                let entry = entry.context("read", &dir)?;
                let kind = entry.file_type().context("read", &dir)?;
                if kind.is_dir() {
                    unvisited.push(entry.path());
                } else if kind.is_file() {
                    tree.files.push(entry.path());
                }
            }
            tree.folders.push(dir);
        }
        Ok(tree)
    }
}
