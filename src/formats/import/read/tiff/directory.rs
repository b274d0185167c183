//! Finds the images in a TIFF, and shows one to the `tiff` crate as plain bands of numbers.
//!
//! That crate decodes for display. It refuses masks, inverts an image whose white is zero, and
//! drops a photograph's fourth band before it undoes the predictor, which garbles the other three.
//! None of that happens to grey bands. So it reads through an overlay, which changes two fields as
//! they pass: the wanted image comes first, and is grey with black as zero.

use std::io::{self, Read, Seek, SeekFrom};

use crate::formats::import::read::input::{InputFile, Stream};

const BIG_TIFF_VERSION: u64 = 43;
const SUBFILE_TYPE: u64 = 254;
const PHOTOMETRIC: u64 = 262;
const SHORT: u64 = 3;
const FULL_SIZE_MASK: u64 = 4;
const BLACK_IS_ZERO: u64 = 1;
/// A mask follows its image or that image's overviews, of which there are never this many.
const MOST_IMAGES: usize = 40;
const MOST_TAGS: u64 = 4096;

/// What an image's bands stand for.
#[derive(Clone, Copy, PartialEq)]
pub enum Photometric {
    WhiteIsZero,
    BlackIsZero,
    Rgb,
    Palette,
    Mask,
    YCbCr,
    Other,
}

/// One image of the file.
#[derive(Clone)]
pub struct Directory {
    pub photometric: Photometric,
    pub is_mask: bool,
    substitutions: Vec<Substitution>,
}

/// Bytes to show in place of the file's own.
#[derive(Clone)]
struct Substitution {
    offset: u64,
    bytes: Vec<u8>,
}

/// Reads the whole numbers of a TIFF's structure.
struct Fields {
    file: Box<dyn Stream>,
    is_big_endian: bool,
    /// The length of an offset: 4 bytes, or 8 in a BigTIFF.
    offset_bytes: usize,
}

impl Fields {
    fn number_at(&mut self, offset: u64, length: usize) -> io::Result<u64> {
        let mut bytes = [0; 8];
        let position = self.file.stream_position()?;
        self.file.seek_relative(offset.wrapping_sub(position) as i64)?;
        self.file.read_exact(&mut bytes[..length])?;
        if self.is_big_endian {
            bytes[..length].reverse();
        }
        Ok(u64::from_le_bytes(bytes))
    }

    fn substitution(&self, offset: u64, length: usize, number: u64) -> Substitution {
        let mut bytes = number.to_le_bytes()[..length].to_vec();
        if self.is_big_endian {
            bytes.reverse();
        }
        Substitution { offset, bytes }
    }

    /// The image whose directory lies at `start`, and where the next one lies.
    fn directory(&mut self, start: u64) -> io::Result<(Directory, u64)> {
        let word = self.offset_bytes as u64;
        let count_bytes = if word == 8 { 8 } else { 2 };
        let count = self.number_at(start, count_bytes)?.min(MOST_TAGS);
        // An entry is a tag, a type, a count and then the value itself, if that is small.
        let entry_at = |index: u64| start + count_bytes as u64 + index * (4 + 2 * word);
        let as_first_image = self.substitution(word, self.offset_bytes, start);
        let mut directory = Directory {
            photometric: Photometric::Other,
            is_mask: false,
            substitutions: vec![as_first_image],
        };
        for entry in (0..count).map(entry_at) {
            let tag = self.number_at(entry, 2)?;
            let length = if self.number_at(entry + 2, 2)? == SHORT { 2 } else { 4 };
            let value_at = entry + 4 + word;
            let value = self.number_at(value_at, length)?;
            if tag == SUBFILE_TYPE {
                directory.is_mask = value == FULL_SIZE_MASK;
            } else if tag == PHOTOMETRIC {
                directory.photometric = photometric(value);
                // JPEG's own colours are left for the crate, which knows their subsampling.
                if directory.photometric != Photometric::YCbCr {
                    directory.substitutions.push(self.substitution(
                        value_at,
                        length,
                        BLACK_IS_ZERO,
                    ));
                }
            }
        }
        Ok((directory, self.number_at(entry_at(count), self.offset_bytes)?))
    }
}

fn photometric(code: u64) -> Photometric {
    match code {
        0 => Photometric::WhiteIsZero,
        1 => Photometric::BlackIsZero,
        2 => Photometric::Rgb,
        3 => Photometric::Palette,
        4 => Photometric::Mask,
        6 => Photometric::YCbCr,
        _ => Photometric::Other,
    }
}

/// The file's first image, and its mask if it has one.
pub fn first_image_and_mask(input: &InputFile) -> io::Result<(Directory, Option<Directory>)> {
    let is_big_endian = input.head.starts_with(b"MM");
    let mut fields = Fields { file: input.open()?, is_big_endian, offset_bytes: 4 };
    if fields.number_at(2, 2)? == BIG_TIFF_VERSION {
        fields.offset_bytes = 8;
    }
    let start = fields.number_at(fields.offset_bytes as u64, fields.offset_bytes)?;
    if start >= input.bytes {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    let (first, mut next) = fields.directory(start)?;
    for _ in 0..MOST_IMAGES {
        if next == 0 || next >= input.bytes {
            break;
        }
        // The first image may well be whole, though a later one is damaged.
        let Ok((directory, after)) = fields.directory(next) else { break };
        if directory.is_mask {
            return Ok((first, Some(directory)));
        }
        next = after;
    }
    Ok((first, None))
}

impl Directory {
    pub fn open(&self, input: &InputFile) -> io::Result<Overlay> {
        Ok(Overlay { file: input.open()?, position: 0, substitutions: self.substitutions.clone() })
    }
}

/// A file, with a few of its bytes replaced.
pub struct Overlay {
    file: Box<dyn Stream>,
    position: u64,
    substitutions: Vec<Substitution>,
}

impl Read for Overlay {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.file.read(buffer)?;
        let read = self.position..self.position + length as u64;
        for substitution in &self.substitutions {
            for (offset, &byte) in (substitution.offset..).zip(&substitution.bytes) {
                if read.contains(&offset) {
                    buffer[(offset - read.start) as usize] = byte;
                }
            }
        }
        self.position = read.end;
        Ok(length)
    }
}

impl Seek for Overlay {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = self.file.seek(to)?;
        Ok(self.position)
    }
}
