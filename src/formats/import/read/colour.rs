//! Heights that are stored as an image's pixels.
//!
//! What the colours mean is known only once all have been seen. Until then each pixel is packed
//! into one float, which holds 24 bits exactly, and whose sign marks a clear pixel. So an image
//! takes no more memory than its heights will.

use std::ops::RangeInclusive;

use super::stored::SampleKind;
use crate::formats::grid::Grid;
use crate::formats::import::error::FileError;
use crate::formats::import::note::Note;
use crate::formats::import::options::Encoding;

const CHANNEL_NAMES: [&str; 3] = ["red", "green", "blue"];
/// GSI's colour for a missing sample is (128, 0, 0).
const GSI_MISSING: u32 = 1 << 23;
/// Mapbox's tiles have no sea floor, so a reading that goes lower than this is in doubt.
const LOWEST_MAPBOX_M: f64 = -1000.0;

/// How a decoder lays out one pixel: grey or RGB, and perhaps alpha, in 8 or 16 bits.
#[derive(Clone, Copy)]
pub struct PixelLayout {
    pub channels: usize,
    pub is_deep: bool,
}

impl PixelLayout {
    pub fn bytes(self) -> usize {
        if self.is_deep { 2 * self.channels } else { self.channels }
    }

    pub fn pixel_type(self) -> PixelType {
        match (self.channels, self.is_deep) {
            (..=2, false) => PixelType::Grey8,
            (..=2, true) => PixelType::Grey16,
            (3.., false) => PixelType::Rgb8,
            (3.., true) => PixelType::Rgb16,
        }
    }

    /// `word` reads a 16-bit channel in the decoder's byte order.
    pub fn rgba(self, pixel: &[u8], word: impl Fn([u8; 2]) -> u16) -> [u16; 4] {
        let channel = |index: usize| {
            if self.is_deep {
                word([pixel[2 * index], pixel[2 * index + 1]])
            } else {
                pixel[index].into()
            }
        };
        let opaque = if self.is_deep { u16::MAX } else { 255 };
        let has_alpha = self.channels.is_multiple_of(2);
        let alpha = if has_alpha { channel(self.channels - 1) } else { opaque };
        if self.channels <= 2 {
            [channel(0), channel(0), channel(0), alpha]
        } else {
            [channel(0), channel(1), channel(2), alpha]
        }
    }
}

/// The kind of an image's pixels, leaving out alpha.
#[derive(Clone, Copy, PartialEq)]
pub enum PixelType {
    Grey8,
    Grey16,
    Rgb8,
    Rgb16,
}

/// Three 16-bit channels do not fit in a float. So a deep pixel is packed as one 16-bit value and,
/// above that, a tag: the number of its only channel that is not zero, or else one of these.
const DEEP_GREY: u32 = 3;
const DEEP_COLOUR: u32 = 4;

impl PixelType {
    /// A grey repeats its one channel.
    pub fn pack(self, rgb: [u16; 3], is_clear: bool) -> f32 {
        let rgb @ [red, green, blue] = rgb.map(u32::from);
        let packed = match self {
            Self::Grey8 | Self::Grey16 => red,
            Self::Rgb8 => red << 16 | green << 8 | blue,
            Self::Rgb16 => match rgb {
                [_, 0, 0] => red,
                [0, _, 0] => 1 << 16 | green,
                [0, 0, _] => 2 << 16 | blue,
                _ if is_grey(rgb, DEEP_GREY_SPREAD) => DEEP_GREY << 16 | luminance(rgb),
                _ => DEEP_COLOUR << 16 | luminance(rgb),
            },
        };
        if is_clear { -(packed as f32) } else { packed as f32 }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Grey8 => "8-bit grey",
            Self::Grey16 => "16-bit grey",
            Self::Rgb8 => "8-bit colour",
            Self::Rgb16 => "16-bit colour",
        }
    }

    /// Turns packed pixels into codes or metres. Clear pixels are missing, unless all are clear.
    pub fn unpack(
        self,
        grid: &mut Grid,
        asked: Option<Encoding>,
        notes: &mut Vec<Note>,
    ) -> Result<SampleKind, FileError> {
        let clear = grid.count(f32::is_sign_negative);
        if clear == grid.size.count() {
            grid.map(f32::abs);
        } else if clear > 0 {
            grid.map(|packed| if packed.is_sign_negative() { f32::NAN } else { packed });
        }
        if let Some(encoding) = asked {
            return self.decode(grid, encoding);
        }
        if matches!(self, Self::Grey8 | Self::Grey16) {
            return Ok(self.code_kind());
        }
        if self.is_all_grey(grid) {
            notes.push(Note::Encoding(Encoding::Grey));
            return self.decode(grid, Encoding::Grey);
        }
        if let Some(channel) = self.only_channel(grid) {
            notes.push(Note::Channel(CHANNEL_NAMES[channel].to_owned()));
            decode_each(grid, |bits| self.rgb(bits)[channel].into());
            return Ok(self.code_kind());
        }
        if self == Self::Rgb16 {
            return Err(FileError::UnknownEncoding { suggestion: None });
        }
        let encoding = colour_encoding(grid)?;
        notes.push(Note::Encoding(encoding));
        let kind = self.decode(grid, encoding)?;
        if let (Encoding::Mapbox, Some(span)) = (encoding, grid.span())
            && span.low < LOWEST_MAPBOX_M
        {
            notes.push(Note::DoubtfulMapbox { lowest_m: span.low });
        }
        Ok(kind)
    }

    fn code_kind(self) -> SampleKind {
        match self {
            Self::Grey8 | Self::Rgb8 => SampleKind::BYTES,
            Self::Grey16 | Self::Rgb16 => SampleKind::WORDS,
        }
    }

    /// A packed pixel's channels. A deep pixel with several has only its luminance left, as a grey.
    fn rgb(self, bits: u32) -> [u32; 3] {
        let value = bits & 0xFFFF;
        match self {
            Self::Grey8 | Self::Grey16 => [bits; 3],
            Self::Rgb8 => channels(bits),
            Self::Rgb16 => match bits >> 16 {
                0 => [value, 0, 0],
                1 => [0, value, 0],
                2 => [0, 0, value],
                _ => [value; 3],
            },
        }
    }

    fn is_all_grey(self, grid: &Grid) -> bool {
        let is_coloured = |bits: u32| match self {
            Self::Rgb16 => bits >> 16 == DEEP_COLOUR || !is_grey(self.rgb(bits), DEEP_GREY_SPREAD),
            Self::Grey8 | Self::Grey16 | Self::Rgb8 => !is_grey(self.rgb(bits), GREY_SPREAD),
        };
        count_pixels(grid, is_coloured) == 0
    }

    /// The one channel that varies, while the others are empty or full throughout.
    fn only_channel(self, grid: &Grid) -> Option<usize> {
        let first = self.rgb(*grid.values.iter().find(|packed| !packed.is_nan())? as u32);
        let varies = [0, 1, 2].map(|channel| {
            count_pixels(grid, |bits| self.rgb(bits)[channel] != first[channel]) > 0
        });
        let varying = varies.iter().position(|&varies| varies)?;
        let is_unused = |channel: usize| !varies[channel] && matches!(first[channel], 0 | 255);
        if (0..3).all(|channel| channel == varying || is_unused(channel)) {
            Some(varying)
        } else {
            None
        }
    }

    fn decode(self, grid: &mut Grid, encoding: Encoding) -> Result<SampleKind, FileError> {
        if encoding != Encoding::Grey && self != Self::Rgb8 {
            let found = self.name();
            return Err(FileError::unsupported(format!(
                "{encoding} needs 8-bit colour, and it is {found}; leave out --encoding"
            )));
        }
        match encoding {
            Encoding::Grey => decode_each(grid, |bits| luminance(self.rgb(bits)).into()),
            Encoding::RedGreen => decode_each(grid, |bits| (bits >> 8).into()),
            Encoding::Terrarium => decode_each(grid, |bits| unless_black(bits) / 256.0 - 32_768.0),
            Encoding::Mapbox => decode_each(grid, |bits| unless_black(bits) / 10.0 - 10_000.0),
            Encoding::Gsi => decode_each(grid, gsi_height_m),
        }
        Ok(match encoding {
            Encoding::Grey => self.code_kind(),
            Encoding::RedGreen => SampleKind::WORDS,
            Encoding::Terrarium | Encoding::Mapbox | Encoding::Gsi => SampleKind::Metres,
        })
    }
}

/// Heights found on Earth give Terrarium and Mapbox quite different reds. The other encodings
/// overlap with those, so they are only ever suggested.
fn colour_encoding(grid: &Grid) -> Result<Encoding, FileError> {
    /// A mean step of 400 m, as Terrarium packs it. A photograph is rougher.
    const ROUGHEST: f64 = 400.0 * 256.0;
    /// A mean step of 16 in red, beyond which red and green are not the two bytes of a height.
    const ROUGHEST_RED_GREEN: f64 = 16.0 * 65_536.0;
    /// One pixel in this many may lie outside an encoding's usual reds.
    const PIXELS_PER_STRAY: usize = 200;
    /// It reaches 9,660 m.
    const HIGHEST_MAPBOX_RED: u32 = 2;
    /// From -11,008 m to 9,216 m.
    const TERRARIUM_REDS: RangeInclusive<u32> = 85..=163;
    let misfits = |fits: fn(u32) -> bool| count_pixels(grid, |bits| bits > 0 && !fits(bits));
    let stray = grid.size.count() / PIXELS_PER_STRAY;
    if misfits(|bits| bits >> 16 <= HIGHEST_MAPBOX_RED) <= stray
        && count_pixels(grid, |b| b == GSI_MISSING) == 0
    {
        return Ok(Encoding::Mapbox);
    }
    // Japan's land lies between -200 m and 3,776 m. A tile that is all missing is Terrarium's sea.
    let is_gsi = misfits(|bits| bits == GSI_MISSING || matches!(bits >> 16, 0..=5 | 255)) == 0;
    if is_gsi && misfits(|bits| bits == GSI_MISSING) > 0 {
        return Err(FileError::UnknownEncoding { suggestion: Some(Encoding::Gsi) });
    }
    if misfits(|bits| TERRARIUM_REDS.contains(&(bits >> 16))) <= stray {
        let has_black = count_pixels(grid, |bits| bits == 0) > 0;
        if has_black || grid.mean_step() < ROUGHEST {
            return Ok(Encoding::Terrarium);
        }
    }
    let is_blue_unused = misfits(|bits| bits & 0xFF == 0) == 0 || misfits(|b| b & 0xFF == 255) == 0;
    if is_blue_unused && grid.mean_step() < ROUGHEST_RED_GREEN {
        return Err(FileError::UnknownEncoding { suggestion: Some(Encoding::RedGreen) });
    }
    Err(FileError::UnknownEncoding { suggestion: None })
}

fn count_pixels(grid: &Grid, counts: impl Fn(u32) -> bool + Sync) -> usize {
    grid.count(|packed| !packed.is_nan() && counts(packed as u32))
}

fn decode_each(grid: &mut Grid, of_bits: impl Fn(u32) -> f64 + Sync) {
    grid.map(|packed| if packed.is_nan() { packed } else { of_bits(packed as u32) as f32 });
}

fn channels(bits: u32) -> [u32; 3] {
    [bits >> 16, bits >> 8 & 0xFF, bits & 0xFF]
}

/// Colour management can leave a grey's channels this far apart.
const GREY_SPREAD: u32 = 2;
const DEEP_GREY_SPREAD: u32 = 257 * GREY_SPREAD;

fn is_grey([red, green, blue]: [u32; 3], spread: u32) -> bool {
    red.abs_diff(green).max(green.abs_diff(blue)) <= spread
}

/// The weights of ITU-R BT.709, as whole numbers so that a grey keeps exactly its code.
fn luminance([red, green, blue]: [u32; 3]) -> u32 {
    (2126 * red + 7152 * green + 722 * blue + 5000) / 10_000
}

/// In Terrarium and Mapbox, black is far below any land, and stands for no data.
fn unless_black(bits: u32) -> f64 {
    if bits == 0 { f64::NAN } else { bits.into() }
}

/// Centimetres as a 24-bit number in two's complement.
fn gsi_height_m(bits: u32) -> f64 {
    match bits {
        ..GSI_MISSING => f64::from(bits) / 100.0,
        GSI_MISSING => f64::NAN,
        _ => (f64::from(bits) - f64::from(1 << 24)) / 100.0,
    }
}
