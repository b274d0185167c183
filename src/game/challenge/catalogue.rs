//! Finds a challenge's file: one of those that the binary holds, or a player's own.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::Challenge;
use crate::game::script::ScriptError;
use crate::game::script::words::did_you_mean;
use crate::world::text;

const LONGEST_BYTES: u64 = 64 << 10;
const EXTENSION: &str = "challenge";

macro_rules! built_in {
    ($($name:literal,)*) => {
        &[$(($name, include_str!(concat!("../../../challenges/", $name, ".challenge")))),*]
    };
}

/// Each name and its text, the easiest first.
const BUILT_IN: &[(&str, &str)] = built_in![
    "hill-and-hollow",
    "thirsty-grove",
    "island",
    "dry-meadow",
    "marsh",
    "lake",
    "rolling-stone",
    "breach",
    "oasis",
    "terraces",
    "summit",
    "aqueduct",
];

#[derive(Clone, Debug)]
pub struct ChallengeFile {
    pub name: String,
    pub text: String,
}

#[derive(Debug, thiserror::Error)]
pub enum FileError {
    #[error("there is no challenge `{name}`.{guess} Choose from: {names}")]
    Unknown { name: String, guess: String, names: String },
    #[error("cannot read the challenge {0}: {1}")]
    Unreadable(PathBuf, std::io::Error),
    #[error("the challenge {0} is too long: it must be under {kb} kB", kb = LONGEST_BYTES >> 10)]
    TooLong(PathBuf),
    #[error("the challenge {0}, {1}")]
    Faulty(String, ScriptError),
}

impl ChallengeFile {
    pub fn built_in() -> impl Iterator<Item = Self> {
        BUILT_IN.iter().map(|&(name, text)| Self { name: name.into(), text: text.into() })
    }

    /// By the name of one that is built in or lies in `own_folder`, or by a file's path.
    pub fn find(name: &Path, own_folder: &Path) -> Result<Self, FileError> {
        let typed = name.to_string_lossy();
        if let Some(found) = Self::built_in().find(|file| file.name.eq_ignore_ascii_case(&typed)) {
            return Ok(found);
        }
        let own = own_files(own_folder);
        if let Some(path) =
            own.iter().find(|path| stem(path).to_lowercase() == typed.to_lowercase())
        {
            return Self::read(path);
        }
        if name.extension().is_some() || name.components().count() > 1 || name.is_file() {
            return Self::read(name);
        }
        let names: Vec<_> = Self::built_in()
            .map(|file| file.name)
            .chain(own.iter().map(|path| stem(path)))
            .collect();
        let guess = did_you_mean(&typed, names.iter().map(String::as_str));
        Err(FileError::Unknown { name: typed.into(), guess, names: names.join(", ") })
    }

    pub fn read(path: &Path) -> Result<Self, FileError> {
        let mut bytes = Vec::new();
        std::fs::File::open(path)
            .and_then(|file| file.take(LONGEST_BYTES).read_to_end(&mut bytes))
            .map_err(|cause| FileError::Unreadable(path.into(), cause))?;
        if bytes.len() as u64 == LONGEST_BYTES {
            return Err(FileError::TooLong(path.into()));
        }
        Ok(Self { name: stem(path), text: text::decode_lossy(&bytes) })
    }

    pub fn parse(&self, seed: u64) -> Result<Challenge, FileError> {
        Challenge::parse(&self.text, seed)
            .map_err(|error| FileError::Faulty(self.name.clone(), error))
    }
}

#[derive(Clone)]
pub struct Listed {
    pub file: ChallengeFile,
    pub challenge: Challenge,
}

/// Those that are built in, and then those in `own_folder`.
pub fn catalogue(own_folder: &Path) -> Vec<Result<Listed, FileError>> {
    let own = own_files(own_folder).into_iter().map(|path| ChallengeFile::read(&path));
    let list = |file: Result<ChallengeFile, _>| {
        file.and_then(|file| Ok(Listed { challenge: file.parse(0)?, file }))
    };
    ChallengeFile::built_in().map(Ok).chain(own).map(list).collect()
}

fn own_files(folder: &Path) -> Vec<PathBuf> {
    let paths = std::fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    let is_challenge = |path: &PathBuf| {
        path.extension().is_some_and(|end| end.eq_ignore_ascii_case(EXTENSION))
            && path.is_file()
            && !stem(path).starts_with('.')
    };
    let mut files: Vec<_> = paths.filter(is_challenge).collect();
    files.sort();
    files
}

fn stem(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into()
}
