//! Opens `.zip` and `.gz` files, and picks the wanted files from among what a download holds.
//!
//! Members are unpacked into memory, so no name in an archive ever reaches the file system. What
//! an archive unpacks to is counted against one limit before the memory is taken.

use std::collections::HashMap;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use flate2::bufread::MultiGzDecoder;
use zip::ZipArchive;
use zip::result::ZipError;

use super::input::{InputFile, Siblings, Stream, Unpacked, archive_key, extension_of};
use super::sidecar;
use super::signature::Signature;
use crate::formats::import::error::{FileError, MOST_UNPACKED_BYTES};
use crate::formats::import::note::Note;

/// A zip of zips of `.gz` files is the deepest that downloads go.
const DEEPEST_NESTING: usize = 3;
/// A `.gz` that unpacks to more than this is measured first, since it does not state its length.
const UNMEASURED_BYTES: u64 = 128 << 20;

const GRIDS: &[&str] = &[
    "tif", "tiff", "asc", "xyz", "hgt", "bil", "bip", "bsq", "flt", "dt0", "dt1", "dt2", "exr",
    "r16", "r32", "raw", "ter", "img", "bt", "sdat", "grd", "nc", "dem", "adf", "rst",
];
const TEXTS: &[&str] = &["txt", "csv", "tsv", "dat"];
const HEIGHT_IMAGES: &[&str] = &["png", "webp", "pgm", "bmp", "tga"];
const PHOTOGRAPHS: &[&str] = &["tif", "tiff", "jpg", "jpeg", "png", "webp", "bmp", "tga"];
/// Words in the names of the previews and quality layers that come with elevation data.
const NOT_HEIGHTS: &[&str] = &[
    "aspect",
    "browse",
    "color",
    "colour",
    "count",
    "edm",
    "flm",
    "hem",
    "hillshade",
    "hs",
    "mask",
    "matchtag",
    "msk",
    "normal",
    "num",
    "ortho",
    "photo",
    "preview",
    "ql",
    "shade",
    "slope",
    "stk",
    "texture",
    "thumb",
    "thumbnail",
    "wbm",
];

#[derive(Clone, Copy, PartialEq)]
pub enum Wanted {
    Heights,
    Picture,
}

impl From<ZipError> for FileError {
    fn from(error: ZipError) -> Self {
        match error {
            ZipError::Io(cause) => cause.into(),
            ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
                Self::unsupported("it has a password or an unusual compression; unpack it first")
            }
            other => Self::damaged(other),
        }
    }
}

/// The wanted files within `input`, or `input` itself if it is no archive.
pub fn unpack<'a>(
    input: InputFile<'a>,
    wanted: Wanted,
    notes: &mut Vec<Note>,
) -> Result<Vec<InputFile<'a>>, FileError> {
    Unpacker { wanted, bytes_left: MOST_UNPACKED_BYTES, notes }.unpack(input, 0)
}

struct Unpacker<'n> {
    wanted: Wanted,
    bytes_left: u64,
    notes: &'n mut Vec<Note>,
}

/// A file in a zip archive.
struct Member {
    index: usize,
    path: PathBuf,
    /// Its extension, or for a `.gz`, the one before that.
    extension: String,
    bytes: u64,
}

impl Unpacker<'_> {
    fn unpack<'a>(
        &mut self,
        input: InputFile<'a>,
        depth: usize,
    ) -> Result<Vec<InputFile<'a>>, FileError> {
        let inner = match Signature::of(&input) {
            Signature::Zip | Signature::Gzip if depth == DEEPEST_NESTING => {
                return Err(FileError::unsupported(format!(
                    "it has archives within archives, more than {DEEPEST_NESTING} deep; unpack it first"
                )));
            }
            Signature::Zip => self.zip(&input)?,
            Signature::Gzip => vec![self.gzip(&input)?],
            _ => return Ok(vec![input]),
        };
        let mut files = Vec::new();
        for file in inner {
            files.extend(self.unpack(file, depth + 1)?);
        }
        Ok(files)
    }

    fn spend(&mut self, bytes: u64) -> Result<(), FileError> {
        self.bytes_left = self.bytes_left.checked_sub(bytes).ok_or(FileError::UnpacksTooLarge)?;
        Ok(())
    }

    fn gzip<'a>(&mut self, input: &InputFile<'a>) -> Result<InputFile<'a>, FileError> {
        let unpacking = || Ok::<_, io::Error>(MultiGzDecoder::new(input.open()?));
        let mut bytes = Vec::new();
        unpacking()?.take(UNMEASURED_BYTES + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 <= UNMEASURED_BYTES {
            self.spend(bytes.len() as u64)?;
        } else {
            drop(bytes);
            if gzip_length_at_least(input)? > self.bytes_left {
                return Err(FileError::UnpacksTooLarge);
            }
            let length = io::copy(&mut unpacking()?.take(self.bytes_left + 1), &mut io::sink())?;
            self.spend(length)?;
            bytes = read_exactly(unpacking()?, length)?;
        }
        let path = without_gz(&input.path);
        let content = Unpacked(Arc::new(bytes));
        Ok(InputFile::in_memory(path, content, input.siblings.clone(), input.progress))
    }

    fn zip<'a>(&mut self, input: &InputFile<'a>) -> Result<Vec<InputFile<'a>>, FileError> {
        let mut archive = ZipArchive::new(input.open()?)?;
        let (sidecars, others): (Vec<Member>, Vec<Member>) =
            list_members(&mut archive, &input.path)?
                .into_iter()
                .partition(|member| sidecar::is_sidecar(&member.path));
        let chosen = self.choose(&mut archive, &others)?;
        for member in sidecars.iter().chain(chosen.iter().copied()) {
            self.spend(member.bytes)?;
        }
        let mut unpack = |member: &Member| -> Result<Unpacked, FileError> {
            Ok(Unpacked(Arc::new(read_exactly(archive.by_index(member.index)?, member.bytes)?)))
        };
        let mut beside = HashMap::new();
        for member in &sidecars {
            beside.insert(archive_key(&member.path), unpack(member)?);
        }
        let siblings = Siblings::InArchive(Arc::new(beside));
        let mut files = Vec::new();
        for member in chosen {
            let (path, content) = (member.path.clone(), unpack(member)?);
            files.push(InputFile::in_memory(path, content, siblings.clone(), input.progress));
        }
        Ok(files)
    }

    /// The members of the likeliest kind that is there. Among those, a mask or a preview is
    /// taken for heights only if there is no other.
    fn choose<'m>(
        &mut self,
        archive: &mut ZipArchive<Box<dyn Stream>>,
        members: &'m [Member],
    ) -> Result<Vec<&'m Member>, FileError> {
        let of_kind = |extensions: &[&str]| -> Vec<&'m Member> {
            members.iter().filter(|member| extensions.contains(&&*member.extension)).collect()
        };
        let kinds = match self.wanted {
            Wanted::Picture => vec![of_kind(PHOTOGRAPHS)],
            Wanted::Heights => {
                let mut texts = of_kind(TEXTS);
                texts.retain(|member| holds_text_grid(archive, member));
                vec![of_kind(GRIDS), texts, of_kind(&["zip"]), of_kind(HEIGHT_IMAGES)]
            }
        };
        let mut chosen = match kinds.into_iter().find(|kind| !kind.is_empty()) {
            Some(kind) => kind,
            None if members.len() == 1 => vec![&members[0]],
            None if self.wanted == Wanted::Picture => {
                return Err(FileError::unsupported("it is an archive with no picture in it"));
            }
            None => {
                return Err(FileError::unsupported("it is an archive with no height file in it"));
            }
        };
        if self.wanted == Wanted::Heights && !chosen.iter().all(|member| is_auxiliary(member)) {
            for member in chosen.extract_if(.., |member| is_auxiliary(member)) {
                self.notes.push(Note::NotHeights(member.path.clone()));
            }
        }
        Ok(chosen)
    }
}

/// The archive's files in order of name, without macOS's hidden ones and GDAL's overviews.
fn list_members(
    archive: &mut ZipArchive<Box<dyn Stream>>,
    archive_path: &Path,
) -> Result<Vec<Member>, FileError> {
    let mut members = Vec::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index)?;
        let name = String::from_utf8_lossy(entry.name_raw());
        let name = name.replace('\\', "/").replace(char::is_control, "?");
        let is_hidden = name.rsplit('/').next().is_some_and(|last| last.starts_with('.'));
        let is_overview = name.to_lowercase().ends_with(".ovr");
        if entry.is_file() && !is_hidden && !is_overview {
            // `join` would drop the archive's path before a name that starts at the root.
            let mut path = archive_path.as_os_str().to_owned();
            path.push(format!("/{name}"));
            let path = PathBuf::from(path);
            let extension = extension_of(&without_gz(&path));
            members.push(Member { index, path, extension, bytes: entry.size() });
        }
    }
    members.sort_by(|a, b| a.path.cmp(&b.path));
    Ok(members)
}

/// Tells a grid saved as `.txt` from a licence or a read-me, by its start.
fn holds_text_grid(archive: &mut ZipArchive<Box<dyn Stream>>, member: &Member) -> bool {
    let mut start = Vec::new();
    let Ok(entry) = archive.by_index(member.index) else { return false };
    if entry.take(8 << 10).read_to_end(&mut start).is_err() {
        return false;
    }
    let (content, nothing) = (Unpacked(Arc::new(start)), Siblings::InArchive(Arc::default()));
    let start = InputFile::in_memory(member.path.clone(), content, nothing, &|_| ());
    matches!(Signature::of(&start), Signature::AsciiGrid | Signature::Xyz | Signature::Gzip)
}

fn is_auxiliary(member: &Member) -> bool {
    let name = member.path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    name.split(|c: char| !c.is_alphabetic()).any(|word| NOT_HEIGHTS.contains(&word))
}

fn without_gz(path: &Path) -> PathBuf {
    if extension_of(path) == "gz" { path.with_extension("") } else { path.to_owned() }
}

/// A `.gz` ends with the length of its last part, modulo 2³².
fn gzip_length_at_least(input: &InputFile) -> io::Result<u64> {
    let (mut file, mut length) = (input.open()?, [0; 4]);
    file.seek(SeekFrom::End(-4))?;
    file.read_exact(&mut length)?;
    Ok(u32::from_le_bytes(length).into())
}

/// Reads a stream to its end, which also checks its checksum, but no further than it should go.
fn read_exactly(stream: impl Read, length: u64) -> Result<Vec<u8>, FileError> {
    let mut bytes = Vec::new();
    bytes.try_reserve_exact(length as usize + 1).map_err(io::Error::from)?;
    stream.take(length + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 != length {
        return Err(FileError::damaged("a file in it is not the length that it states"));
    }
    Ok(bytes)
}
