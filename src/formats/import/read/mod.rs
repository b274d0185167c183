//! The readers. A file's first bytes say which one it needs; its name never overrules them.

mod ascii;
mod colour;
mod degrees;
mod exr;
mod geotiff;
mod picture;
mod png;
mod raw;
mod raw_layout;
mod tiff;
mod web_tile;

use std::fs::{self, File};
use std::io::{self, BufReader, Read};
use std::path::Path;

pub use picture::{Picture, picture};

use super::{Fault, ImportOptions, Note};
use crate::formats::grid::{Grid, GridSize, Span};
use crate::formats::progress::{OnProgress, Stage, Steps};
use crate::world::raster::Georeference;
use crate::world::text;

/// A file's samples as the numbers it stores, and what it says about them.
pub struct Stored {
    pub format: String,
    pub grid: Grid,
    pub meaning: Meaning,
    pub nodata: Option<f64>,
    pub scale: Option<Scale>,
    pub map: Option<Georeference>,
}

impl Stored {
    /// For a format that holds nothing but samples.
    fn bare(format: impl Into<String>, grid: Grid, meaning: Meaning) -> Self {
        Self { format: format.into(), grid, meaning, nodata: None, scale: None, map: None }
    }
}

/// What a file's type of number says about its unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Meaning {
    /// Whole numbers from 0 to `top`: unitless, except on a map.
    Codes {
        top: f32,
    },
    /// Signed or wide whole numbers: metres, unless a file with no unit is given a range.
    Whole {
        codes: Span,
    },
    /// As codes up to 1 if none goes outside that, and otherwise metres.
    Floats,
    Metres,
}

impl Meaning {
    const BYTES: Self = Self::Codes { top: 255.0 };
    const WORDS: Self = Self::Codes { top: 65_535.0 };
}

/// A height is a stored number times `metres`, plus `offset_m`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    pub metres: f64,
    pub offset_m: f64,
}

impl Scale {
    pub const METRES: Self = Self { metres: 1.0, offset_m: 0.0 };
}

/// The most that Deflate can expand its input.
const DEFLATE_RATIO: u64 = 1032;

#[derive(Clone, Copy, PartialEq)]
enum Signature {
    Png,
    Tiff,
    Exr,
    Jpeg,
    AsciiGrid,
    /// Something Loam does not read, and what to tell the user.
    Other(&'static str),
    None,
}

/// A file to read.
struct Input<'a> {
    path: &'a Path,
    bytes: u64,
    /// Enough of its start to recognise it.
    head: Vec<u8>,
    progress: OnProgress<'a>,
}

impl<'a> Input<'a> {
    fn at(path: &'a Path, progress: OnProgress<'a>) -> Result<Self, Fault> {
        let found = fs::metadata(path)?;
        if !found.is_file() {
            return Err(Fault::unsupported("it is a folder or a device, not a file"));
        }
        let mut head = Vec::new();
        File::open(path)?.take(1024).read_to_end(&mut head)?;
        if head.is_empty() {
            return Err(Fault::unsupported("it is empty"));
        }
        Ok(Self { path, bytes: found.len(), head, progress })
    }

    fn open(&self) -> io::Result<BufReader<File>> {
        File::open(self.path).map(|file| BufReader::with_capacity(1 << 16, file))
    }

    fn steps(&self, total: usize) -> Steps<'a> {
        Steps::new(self.progress, Stage::Reading, total)
    }

    /// Refuses a header before anything is allocated on its word.
    fn check_claim(&self, size: GridSize, bits_a_sample: u64, ratio: u64) -> Result<(), Fault> {
        let needed = (size.checked()?.count() as u64).saturating_mul(bits_a_sample) / 8;
        match needed / ratio > self.bytes {
            true => Err(Fault::ClaimsTooMuch { size, bytes: self.bytes }),
            false => Ok(()),
        }
    }

    fn signature(&self) -> Signature {
        const ARCHIVE: &str = "it is a compressed archive; unpack it first";
        const IMAGE: &str = "Loam does not read this kind of image; save it as PNG or TIFF";
        const SCIENCE: &str = "it is NetCDF or HDF; convert it to GeoTIFF with gdal_translate";
        const TEXT: &str = "it is text, but not an ESRI ASCII grid, which starts with ncols and nrows; if it is 8-bit RAW, give --samples WxH";
        let starts = |signatures: &[&[u8]]| signatures.iter().any(|s| self.head.starts_with(s));
        let text = text::decode_lossy(&self.head).to_ascii_lowercase();
        let is_plain = |c: char| c.is_ascii_graphic() || c.is_ascii_whitespace();
        match () {
            () if starts(&[b"\x89PNG"]) => Signature::Png,
            () if starts(&[b"II*\0", b"MM\0*", b"II+\0\x08\0", b"MM\0+\0\x08"]) => Signature::Tiff,
            () if starts(&[b"\x76\x2F\x31\x01"]) => Signature::Exr,
            () if text.contains("ncols") || text.contains("nrows") => Signature::AsciiGrid,
            () if starts(&[b"\xFF\xD8\xFF"]) => Signature::Jpeg,
            () if starts(&[b"PK\x03\x04", b"\x1F\x8B\x08", b"7z\xBC\xAF", b"\xFD7zXZ"]) => {
                Signature::Other(ARCHIVE)
            }
            () if starts(&[b"GIF8", b"RIFF", b"8BPS", b"DDS ", b"\0\0\0\x0CjP"]) => {
                Signature::Other(IMAGE)
            }
            () if starts(&[b"CDF\x01", b"CDF\x02", b"\x89HDF"]) => Signature::Other(SCIENCE),
            () if self.head.iter().all(|&b| is_plain(b.into()))
                && text.contains([' ', '\n', ',']) =>
            {
                Signature::Other(TEXT)
            }
            () => Signature::None,
        }
    }
}

pub fn heights(
    path: &Path,
    options: &ImportOptions,
    notes: &mut Vec<Note>,
    progress: OnProgress,
) -> Result<Stored, Fault> {
    let input = Input::at(path, progress)?;
    let signature = match input.signature() {
        // A RAW file can begin like anything, by chance.
        Signature::Jpeg | Signature::Other(_) if options.samples.is_some() => Signature::None,
        signature => signature,
    };
    let stored = match signature {
        Signature::Png => png::read(&input, options.encoding, notes),
        Signature::Tiff => geotiff::read(&input, options.encoding, notes),
        Signature::Exr => exr::read(&input, notes),
        Signature::AsciiGrid => ascii::read(&input, notes),
        Signature::None => raw::read(&input, options, notes),
        Signature::Other(advice) => Err(Fault::unsupported(advice)),
        Signature::Jpeg => Err(Fault::unsupported(
            "it is a JPEG, which blurs heights; save them as PNG, or give a photograph to --drape",
        )),
    }?;
    let (is_raw, is_image) =
        (signature == Signature::None, matches!(signature, Signature::Png | Signature::Tiff));
    let flags = [
        ("--samples", options.samples.is_some_and(|size| size != stored.grid.size)),
        ("--byte-order", options.byte_order.is_some() && !is_raw),
        ("--encoding", options.encoding.is_some() && !is_image),
    ];
    notes.extend(flags.into_iter().filter(|&(_, unused)| unused).map(|(f, _)| Note::FlagUnused(f)));
    Ok(stored)
}
