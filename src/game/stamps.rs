//! The stamps that a player can choose from: those built in, then their own.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use crate::formats::stamp::{BUILT_IN, BuiltInStamp, Repeat, StampError, StampImage};
use crate::terrain::StampShape;

/// A stamp's place in the library. It stays valid, since no stamp is ever taken out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct StampId(usize);

#[derive(Clone)]
pub struct Stamp {
    name: String,
    origin: Origin,
}

#[derive(Clone)]
enum Origin {
    /// Decoded on first use, so that the game starts without reading them all.
    BuiltIn(&'static BuiltInStamp, OnceLock<StampShape>),
    File(PathBuf, StampShape),
}

impl Stamp {
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn shape(&self) -> &StampShape {
        match &self.origin {
            Origin::File(_, shape) => shape,
            Origin::BuiltIn(stamp, shape) => shape.get_or_init(|| {
                let image = StampImage::decode(stamp.png, stamp.signed);
                StampShape::new(image.expect("the built-in stamps are tested"))
            }),
        }
    }

    /// The settings that suit it, unless it is the player's own.
    pub fn built_in(&self) -> Option<&'static BuiltInStamp> {
        match self.origin {
            Origin::BuiltIn(stamp, _) => Some(stamp),
            Origin::File(..) => None,
        }
    }

    pub(super) fn is_tread(&self) -> bool {
        self.built_in().is_some_and(|stamp| stamp.repeat == Repeat::Tread)
    }

    fn is_from(&self, file: &Path) -> bool {
        matches!(&self.origin, Origin::File(path, _) if path == file)
    }
}

#[derive(Clone)]
pub struct StampLibrary {
    stamps: Vec<Stamp>,
}

impl Default for StampLibrary {
    fn default() -> Self {
        let stamp = |stamp: &'static BuiltInStamp| Stamp {
            name: stamp.name.to_owned(),
            origin: Origin::BuiltIn(stamp, OnceLock::new()),
        };
        Self { stamps: BUILT_IN.iter().map(stamp).collect() }
    }
}

impl StampLibrary {
    pub fn get(&self, id: StampId) -> &Stamp {
        &self.stamps[id.0]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (StampId, &Stamp)> {
        self.stamps.iter().enumerate().map(|(index, stamp)| (StampId(index), stamp))
    }

    /// The stamp so many places on, going round at either end.
    pub fn after(&self, id: StampId, places: isize) -> StampId {
        StampId((id.0 as isize + places).rem_euclid(self.stamps.len() as isize) as usize)
    }

    pub fn named(&self, name: &str) -> Option<StampId> {
        let name = name.to_lowercase();
        self.stamps.iter().position(|stamp| stamp.name.to_lowercase() == name).map(StampId)
    }

    pub fn add_file(&mut self, path: &Path) -> Result<StampId, StampError> {
        Ok(self.add_image(path, StampImage::open(path)?))
    }

    /// Adds what was read from a file. One that was added before is replaced, and keeps its place.
    pub fn add_image(&mut self, path: &Path, image: StampImage) -> StampId {
        let origin = Origin::File(path.to_owned(), StampShape::new(image));
        let stamp = Stamp { name: name_of(path), origin };
        let id = self.read_from(path).unwrap_or(StampId(self.stamps.len()));
        match self.stamps.get_mut(id.0) {
            Some(old) => *old = stamp,
            None => self.stamps.push(stamp),
        }
        id
    }

    pub(super) fn read_from(&self, path: &Path) -> Option<StampId> {
        self.stamps.iter().position(|stamp| stamp.is_from(path)).map(StampId)
    }
}

/// A file's name less `.png` and `.signed`.
pub fn name_of(path: &Path) -> String {
    let stem = Path::new(path.file_stem().unwrap_or_default());
    let is_signed = stem.extension().is_some_and(|end| end.eq_ignore_ascii_case("signed"));
    let name = if is_signed { stem.file_stem().unwrap_or_default() } else { stem.as_os_str() };
    name.to_string_lossy().into_owned()
}

pub fn is_png(path: &Path) -> bool {
    path.extension().is_some_and(|end| end.eq_ignore_ascii_case("png"))
}

/// In order of name, and without hidden files such as the `._` twins that macOS leaves.
pub fn pngs_in(folder: &Path) -> Vec<PathBuf> {
    let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
    let shown = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut files: Vec<_> = shown.map(|entry| entry.path()).filter(|path| is_png(path)).collect();
    files.sort();
    files
}
