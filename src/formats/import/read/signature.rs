//! Knows a file's format by its first bytes.
//!
//! A RAW file has no signature and can begin with anything. So a signature of only two or three
//! bytes counts only if the header that follows it makes sense too.

use super::foreign::{self, ForeignFormat};
use super::input::{InputFile, has_at};
use super::text_blocks;
use super::xyz_dialect::Dialect;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Signature {
    Png,
    Tiff,
    Exr,
    Jpeg,
    Bitmap(BitmapFormat),
    Dted,
    Terragen,
    Zip,
    Gzip,
    AsciiGrid,
    Xyz,
    /// A format that Loam knows but does not read.
    Foreign(ForeignFormat),
    /// Printable characters, which may still be the codes of a RAW file.
    Printable,
    Unknown,
}

/// The images that the `image` crate decodes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BitmapFormat {
    Bmp,
    Tga,
    Pnm,
    WebP,
}

impl Signature {
    pub fn of(input: &InputFile) -> Self {
        let head = &input.head[..];
        match head {
            [0x89, b'P', b'N', b'G', ..] => Self::Png,
            [b'I', b'I', 42, 0, ..] | [b'M', b'M', 0, 42, ..] => Self::Tiff,
            [b'I', b'I', 43, 0, 8, 0, ..] | [b'M', b'M', 0, 43, 0, 8, ..] => Self::Tiff,
            [0x76, 0x2F, 0x31, 0x01, ..] => Self::Exr,
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, 0, 0, ..] => Self::Zip,
            [0x1F, 0x8B, 8, 0..32, ..] => Self::Gzip,
            _ if is_jpeg(head) => Self::Jpeg,
            _ if head.starts_with(b"RIFF") && has_at(head, 8, b"WEBP") => {
                Self::Bitmap(BitmapFormat::WebP)
            }
            _ if is_bmp(head) => Self::Bitmap(BitmapFormat::Bmp),
            _ if is_pnm(head) => Self::Bitmap(BitmapFormat::Pnm),
            _ if is_tga(input) => Self::Bitmap(BitmapFormat::Tga),
            _ if dted_header_offset(head).is_some() => Self::Dted,
            _ if head.starts_with(b"TERRAGENTERRAIN ") => Self::Terragen,
            _ => Self::of_text_or_foreign(head),
        }
    }

    fn of_text_or_foreign(head: &[u8]) -> Self {
        let text = text_blocks::decode(head).to_ascii_lowercase();
        if let Some(format) = foreign::recognise(head, &text) {
            return Self::Foreign(format);
        }
        let mut words = text.split_whitespace().take(100).map(|word| word.trim_start_matches('"'));
        if words.any(|word| word.starts_with("ncols") || word.starts_with("nrows")) {
            return Self::AsciiGrid;
        }
        // A title in an old code page leaves a few characters that cannot be decoded.
        let undecoded = text.matches(char::REPLACEMENT_CHARACTER).count();
        let has_controls = text.contains(|c: char| c.is_ascii_control() && !c.is_whitespace());
        let whole_lines = text.rsplit_once('\n').map_or("", |(lines, _)| lines);
        if has_controls || 5 * undecoded > text.len() {
            Self::Unknown
        } else if Dialect::detect(whole_lines).is_some() {
            Self::Xyz
        } else {
            Self::Printable
        }
    }
}

/// DTED's user header can follow one or two labels of 80 bytes, which tapes had.
pub fn dted_header_offset(head: &[u8]) -> Option<usize> {
    [0, 80, 160].into_iter().find(|&at| has_at(head, at, b"UHL1") && has_at(head, at + 80, b"DSI"))
}

/// The first segment must end where another marker begins, if that is within sight.
fn is_jpeg(head: &[u8]) -> bool {
    let &[0xFF, 0xD8, 0xFF, 0xC0..=0xFE, high, low, ..] = head else { return false };
    let next_marker = 4 + usize::from(u16::from_be_bytes([high, low]));
    head.get(next_marker).is_none_or(|&byte| byte == 0xFF)
}

/// The second header begins with its own length, of which there are only a few.
fn is_bmp(head: &[u8]) -> bool {
    let lengths = [12, 16, 40, 52, 56, 64, 108, 124];
    head.starts_with(b"BM") && lengths.iter().any(|&length| has_at(head, 14, &[length, 0, 0, 0]))
}

/// PGM and its relatives: `P5`, then the width and the height as text, perhaps after comments.
fn is_pnm(head: &[u8]) -> bool {
    let [b'P', b'1'..=b'6', b' ' | b'\t' | b'\r' | b'\n', rest @ ..] = head else { return false };
    let text = String::from_utf8_lossy(rest);
    let lines = text.split(['\r', '\n']).filter_map(|line| line.split('#').next());
    lines.flat_map(str::split_whitespace).take(2).filter(|w| w.parse::<u32>().is_ok()).count() == 2
}

/// TGA has no signature. Its header must make sense, and agree with the file's name or length.
fn is_tga(input: &InputFile) -> bool {
    /// The optional footer, with its extension area.
    const TRAILER_BYTES: [u64; 3] = [0, 26, 521];
    let Some(header) = input.head.first_chunk::<18>() else { return false };
    let word = |at: usize| u64::from(u16::from_le_bytes([header[at], header[at + 1]]));
    let (has_palette, image_type, depth) = (header[1], header[2], header[16]);
    let makes_sense = matches!((has_palette, image_type), (1, 1 | 9) | (0, 2 | 3 | 10 | 11))
        && matches!(depth, 8 | 15 | 16 | 24 | 32)
        && word(12) * word(14) > 0;
    if !makes_sense {
        return false;
    }
    let palette_bytes = u64::from(has_palette) * word(5) * u64::from(header[7]).div_ceil(8);
    let pixel_bytes = word(12) * word(14) * u64::from(depth).div_ceil(8);
    let plain_bytes = 18 + u64::from(header[0]) + palette_bytes + pixel_bytes;
    let is_run_length_coded_from_the_origin = image_type > 8 && header[8..12] == [0; 4];
    input.extension() == "tga"
        || is_run_length_coded_from_the_origin
        || TRAILER_BYTES.iter().any(|trailer| plain_bytes + trailer == input.bytes)
}
