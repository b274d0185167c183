//! A disk that fails on demand, and that can show what a power cut would have left.
//!
//! It does each operation on real files, and keeps a model beside them. In the model a file's
//! contents last only once the file is synced, and a change of names only once its folder is.
//! Until then each may be lost, whatever became of the others. A rename is lost or kept whole.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use crate::world::files::{Disk, RealDisk};
use crate::world::mutex::locked;

/// A file or folder, whatever it is called.
type Node = usize;
/// A name in a folder.
type Name = (Node, OsString);
const ROOT: Node = 0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fault {
    None,
    /// This operation fails, counted from 0, and later ones work.
    Once(usize),
    /// This and every later operation fail, as if the process had died or the disk had filled.
    From(usize),
    /// Another program holds the file: so many attempts fail from this one on, and then it passes.
    Held {
        at: usize,
        attempts: usize,
    },
    Panic,
}

pub struct FragileDisk(Mutex<Model>);

struct Model {
    root: PathBuf,
    fault: Fault,
    operations: Vec<&'static str>,
    /// A folder has none.
    contents: Vec<Option<Contents>>,
    names: BTreeMap<Name, Node>,
    history: Vec<Renaming>,
}

struct Contents {
    bytes: Vec<u8>,
    synced: bool,
}

/// A creation has no old name, and a removal no new one.
struct Renaming {
    node: Node,
    old: Option<Name>,
    new: Option<Name>,
    synced: bool,
}

impl Renaming {
    fn apply(&self, names: &mut BTreeMap<Name, Node>) {
        if let Some(old) = self.old.as_ref().filter(|old| names.get(old) == Some(&self.node)) {
            names.remove(old);
        }
        names.extend(self.new.clone().map(|new| (new, self.node)));
    }
}

impl FragileDisk {
    /// Takes everything that is in `root` now as synced.
    pub fn over(root: &Path) -> Self {
        let mut model = Model {
            root: root.into(),
            fault: Fault::None,
            operations: Vec::new(),
            contents: vec![None],
            names: BTreeMap::new(),
            history: Vec::new(),
        };
        model.adopt(root);
        model.history.iter_mut().for_each(|renaming| renaming.synced = true);
        model.contents.iter_mut().flatten().for_each(|contents| contents.synced = true);
        Self(Mutex::new(model))
    }

    /// Sets the fault, starts counting again, and returns the operations since the last call.
    pub fn arm(&self, fault: Fault) -> Vec<&'static str> {
        let mut model = locked(&self.0);
        model.fault = fault;
        std::mem::take(&mut model.operations)
    }

    /// Writes to `to` what a power cut leaves, asking `survives` about each unsynced change.
    pub fn cut_power(&self, to: &Path, mut survives: impl FnMut() -> bool) {
        let model = locked(&self.0);
        let mut names = BTreeMap::new();
        for renaming in model.history.iter().filter(|renaming| renaming.synced || survives()) {
            renaming.apply(&mut names);
        }
        let mut unwritten = vec![(ROOT, to.to_owned())];
        while let Some((node, path)) = unwritten.pop() {
            if let Some(Contents { bytes, synced }) = &model.contents[node] {
                let length = if *synced || survives() { bytes.len() } else { bytes.len() / 2 };
                fs::write(path, &bytes[..length]).unwrap();
            } else {
                fs::create_dir_all(&path).unwrap();
                let inside = names.iter().filter(|((folder, _), _)| *folder == node);
                unwritten.extend(inside.map(|((_, name), &node)| (node, path.join(name))));
            }
        }
    }
}

impl Model {
    fn adopt(&mut self, dir: &Path) {
        for path in fs::read_dir(dir).unwrap().map(|entry| entry.unwrap().path()) {
            self.create(&path, fs::read(&path).ok());
            if path.is_dir() {
                self.adopt(&path);
            }
        }
    }

    fn attempt(&mut self, operation: &'static str) -> io::Result<()> {
        let number = self.operations.len();
        self.operations.push(operation);
        match self.fault {
            Fault::Panic if operation == "write" => panic!("this disk was asked to panic"),
            Fault::Once(at) if number == at => Err(io::ErrorKind::StorageFull.into()),
            Fault::From(at) if number >= at => Err(io::ErrorKind::StorageFull.into()),
            Fault::Held { at, attempts } if (at..at + attempts).contains(&number) => {
                // ERROR_ACCESS_DENIED or EACCES.
                Err(io::Error::from_raw_os_error(if cfg!(windows) { 5 } else { 13 }))
            }
            _ => Ok(()),
        }
    }

    fn node(&self, path: &Path) -> Node {
        if path == self.root { ROOT } else { self.names[&self.name(path)] }
    }

    fn name(&self, path: &Path) -> Name {
        (self.node(path.parent().unwrap()), path.file_name().unwrap().into())
    }

    fn record(&mut self, node: Node, old: Option<Name>, new: Option<Name>) {
        let renaming = Renaming { node, old, new, synced: false };
        renaming.apply(&mut self.names);
        self.history.push(renaming);
    }

    fn create(&mut self, path: &Path, bytes: Option<Vec<u8>>) {
        self.contents.push(bytes.map(|bytes| Contents { bytes, synced: false }));
        self.record(self.contents.len() - 1, None, Some(self.name(path)));
    }

    fn remove(&mut self, name: Name) {
        let node = self.names[&name];
        let inside: Vec<_> = self.names.keys().filter(|name| name.0 == node).cloned().collect();
        inside.into_iter().for_each(|name| self.remove(name));
        self.record(node, Some(name), None);
    }
}

impl Disk for FragileDisk {
    fn create_dir(&self, path: &Path) -> io::Result<()> {
        let mut model = locked(&self.0);
        model.attempt("create")?;
        RealDisk.create_dir(path).map(|()| model.create(path, None))
    }

    fn write_new(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let mut model = locked(&self.0);
        let result = model.attempt("write");
        let written = if result.is_ok() { bytes } else { &bytes[..bytes.len() / 3] };
        RealDisk.write_new(path, written)?;
        model.create(path, Some(written.into()));
        result
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        let mut model = locked(&self.0);
        model.attempt("rename")?;
        let (node, old, new) = (model.node(from), model.name(from), model.name(to));
        RealDisk.rename(from, to).map(|()| model.record(node, Some(old), Some(new)))
    }

    fn remove(&self, path: &Path) -> io::Result<()> {
        let mut model = locked(&self.0);
        model.attempt("remove")?;
        let name = model.name(path);
        RealDisk.remove(path).map(|()| model.remove(name))
    }

    fn sync_files(&self, paths: &[PathBuf]) -> io::Result<()> {
        let mut model = locked(&self.0);
        paths.iter().try_for_each(|path| {
            model.attempt("sync")?;
            let node = model.node(path);
            model.contents[node].as_mut().unwrap().synced = true;
            Ok(())
        })
    }

    fn sync_dirs(&self, paths: &[PathBuf]) -> io::Result<()> {
        let mut model = locked(&self.0);
        paths.iter().try_for_each(|path| {
            model.attempt("sync")?;
            let node = model.node(path);
            for renaming in &mut model.history {
                let name = renaming.new.as_ref().or(renaming.old.as_ref());
                renaming.synced |= name.is_some_and(|name| name.0 == node);
            }
            Ok(())
        })
    }
}
