mod crashes;
mod damage;
mod fragile_disk;
mod frozen;
mod kills;
mod readers;
mod strangers;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::Store;
use crate::world::live::tests::{fill, flat_world, square};
use crate::world::mutex::locked;
use crate::world::{Layer, World};

impl Store {
    pub(super) fn panic_if_asked(&self) {
        let mut state = locked(&self.state);
        if let Some(left) = state.panics.checked_sub(1) {
            state.panics = left;
            panic!("this load was asked to panic");
        }
    }
}

/// Every ordinary file under a folder, by its path within it.
type Files = BTreeMap<PathBuf, Vec<u8>>;

fn files_under(dir: &Path) -> Files {
    let mut files = Files::new();
    for entry in fs::read_dir(dir).unwrap().map(Result::unwrap) {
        let (name, kind) = (PathBuf::from(entry.file_name()), entry.file_type().unwrap());
        if kind.is_dir() {
            files.extend(files_under(&entry.path()).into_iter().map(|(at, b)| (name.join(at), b)));
        } else if kind.is_file() {
            files.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    files
}

/// The height of the block in [`saved_world`].
const BLOCK: i32 = 5000;

/// A closed flat world with a block of ground from cell 64 to 127, and a mark on the detail layer.
fn saved_world() -> (tempfile::TempDir, PathBuf) {
    let (home, mut world) = flat_world();
    fill(&mut world, Layer::Ground, square(64, 64, 64), BLOCK);
    fill(&mut world, Layer::Detail, square(64, 64, 9), -3000);
    world.save().unwrap();
    (home, world.dir().into())
}

fn open(dir: &Path) -> World {
    World::open(dir, World::DEFAULT_BUDGET_BYTES).unwrap()
}

fn refusal(dir: &Path) -> String {
    World::open(dir, 1 << 20).err().expect("the world should be refused").to_string()
}

fn edit_manifest(dir: &Path, from: &str, to: &str) {
    let text = fs::read_to_string(dir.join("world.toml")).unwrap();
    assert!(text.contains(from), "{from} is not in {text}");
    fs::write(dir.join("world.toml"), text.replacen(from, to, 1)).unwrap();
}
