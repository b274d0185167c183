//! A file to read, which lies on the disk or has been unpacked into memory.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::formats::grid::GridSize;
use crate::formats::import::error::FileError;
use crate::formats::progress::{OnProgress, ProgressStage, StepCounter};

/// The most that Deflate can expand its input.
pub const DEFLATE_RATIO: u64 = 1032;
/// Enough of a file's start to recognise it, also after a long title.
const HEAD_BYTES: u64 = 16 << 10;

pub trait Stream: BufRead + Seek + Send + Sync {}
impl<T: BufRead + Seek + Send + Sync> Stream for T {}

/// The bytes of an unpacked file, which several threads can read at once.
#[derive(Clone)]
pub struct Unpacked(pub Arc<Vec<u8>>);

impl AsRef<[u8]> for Unpacked {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

/// Where the files beside a file are looked for.
#[derive(Clone)]
pub enum Siblings {
    OnDisk,
    /// An archive's members, by [`archive_key`]. Their paths are never given to the file system.
    InArchive(Arc<HashMap<String, Unpacked>>),
}

pub fn archive_key(path: &Path) -> String {
    path.to_string_lossy().to_lowercase()
}

/// A path's extension in lower case, or nothing.
pub fn extension_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Whether a file's first bytes have `expected` at this offset.
pub fn has_at(head: &[u8], offset: usize, expected: &[u8]) -> bool {
    head.get(offset..).is_some_and(|rest| rest.starts_with(expected))
}

pub struct InputFile<'a> {
    /// For a member of an archive, the archive's path and then the member's name.
    pub path: PathBuf,
    pub bytes: u64,
    pub head: Vec<u8>,
    pub siblings: Siblings,
    pub progress: OnProgress<'a>,
    unpacked: Option<Unpacked>,
}

impl<'a> InputFile<'a> {
    pub fn on_disk(path: &Path, progress: OnProgress<'a>) -> Result<Self, FileError> {
        let found = fs::metadata(path)?;
        if !found.is_file() {
            return Err(FileError::unsupported("it is a folder or a device, not a file"));
        }
        let mut head = Vec::new();
        File::open(path)?.take(HEAD_BYTES).read_to_end(&mut head)?;
        let (path, siblings) = (path.to_owned(), Siblings::OnDisk);
        Ok(Self { path, bytes: found.len(), head, siblings, progress, unpacked: None })
    }

    pub fn in_memory(
        path: PathBuf,
        content: Unpacked,
        siblings: Siblings,
        progress: OnProgress<'a>,
    ) -> Self {
        let bytes = content.0.len() as u64;
        let head = content.0[..bytes.min(HEAD_BYTES) as usize].to_vec();
        Self { path, bytes, head, siblings, progress, unpacked: Some(content) }
    }

    pub fn is_unpacked(&self) -> bool {
        self.unpacked.is_some()
    }

    pub fn extension(&self) -> String {
        extension_of(&self.path)
    }

    pub fn name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn open(&self) -> io::Result<Box<dyn Stream>> {
        match &self.unpacked {
            Some(content) => Ok(Box::new(Cursor::new(content.clone()))),
            None => Ok(Box::new(BufReader::with_capacity(1 << 16, File::open(&self.path)?))),
        }
    }

    pub fn read_start(&self, most_bytes: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.open()?.take(most_bytes).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// The file beside this one that has `extension` in place of its own, as `dem.prj` has.
    pub fn sibling(&self, extension: &str) -> Option<InputFile<'static>> {
        self.find_sibling(extension, |spelling| self.path.with_extension(spelling))
    }

    /// The file beside this one that has `extension` after its own, as `dem.tif.aux.xml` has.
    pub fn sibling_with_added(&self, extension: &str) -> Option<InputFile<'static>> {
        self.find_sibling(extension, |spelling| self.path.with_added_extension(spelling))
    }

    /// Files that come from Windows mix letter cases, so the usual spellings are all tried.
    fn find_sibling(
        &self,
        extension: &str,
        path_with: impl Fn(&str) -> PathBuf,
    ) -> Option<InputFile<'static>> {
        let is_this_file = |path: &Path| archive_key(path) == archive_key(&self.path);
        let path = path_with(extension);
        if is_this_file(&path) {
            return None;
        }
        if let Siblings::InArchive(members) = &self.siblings {
            let content = members.get(&archive_key(&path))?.clone();
            return Some(InputFile::in_memory(path, content, self.siblings.clone(), &|_| ()));
        }
        let mut capitalised = extension.to_owned();
        if let Some(first) = capitalised.get_mut(..1) {
            first.make_ascii_uppercase();
        }
        let name = path.file_name()?.to_string_lossy();
        let spellings = [
            path.clone(),
            path_with(&extension.to_uppercase()),
            path_with(&capitalised),
            path.with_file_name(name.to_lowercase()),
            path.with_file_name(name.to_uppercase()),
        ];
        spellings.iter().find_map(|path| InputFile::on_disk(path, &|_| ()).ok())
    }

    pub fn steps(&self, total: usize) -> StepCounter<'a> {
        StepCounter::new(self.progress, ProgressStage::Reading, total)
    }

    /// Refuses a header that claims more samples than the file could hold, even if it were
    /// compressed by `ratio`. It is called before any memory is taken for them.
    pub fn check_claim(
        &self,
        size: GridSize,
        bits_a_sample: u64,
        ratio: u64,
    ) -> Result<(), FileError> {
        let needed = (size.checked()?.count() as u64).saturating_mul(bits_a_sample) / 8;
        if needed / ratio > self.bytes {
            return Err(FileError::ClaimsTooMuch { size, bytes: self.bytes });
        }
        Ok(())
    }
}
