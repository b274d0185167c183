//! BMP, TGA, PGM and WebP, through the `image` crate.

use image::codecs::bmp::BmpDecoder;
use image::codecs::pnm::PnmDecoder;
use image::codecs::tga::TgaDecoder;
use image::codecs::webp::WebPDecoder;
use image::metadata::Orientation;
use image::{ImageDecoder, ImageError};

use super::colour::{PixelLayout, PixelType};
use super::input::InputFile;
use super::signature::BitmapFormat;
use super::stored::{SampleKind, StoredGrid};
use crate::formats::grid::{Grid, GridSize, SizeError};
use crate::formats::import::error::FileError;
use crate::formats::import::note::Note;
use crate::formats::import::options::Encoding;

impl From<ImageError> for FileError {
    fn from(error: ImageError) -> Self {
        match error {
            ImageError::IoError(cause) => cause.into(),
            ImageError::Unsupported(what) => Self::unsupported(format!("{what}; save it as PNG")),
            other => Self::damaged(other),
        }
    }
}

/// A decoded image.
pub struct Bitmap {
    pub size: GridSize,
    pub layout: PixelLayout,
    pub orientation: Orientation,
    /// The value that a PGM calls white. The decoder has stretched it to the top of the depth.
    pnm_white: Option<u32>,
    bytes: Vec<u8>,
}

impl Bitmap {
    pub fn decode(input: &InputFile, format: BitmapFormat) -> Result<Self, FileError> {
        let (file, mut pnm_white) = (input.open()?, None);
        // Each comes with the most pixels that one byte of its format can stand for.
        let (mut decoder, pixels_a_byte): (Box<dyn ImageDecoder>, u64) = match format {
            BitmapFormat::Bmp => (Box::new(BmpDecoder::new(file)?), 256),
            BitmapFormat::Tga => (Box::new(TgaDecoder::new(file)?), 64),
            BitmapFormat::WebP => (Box::new(WebPDecoder::new(file)?), 1 << 16),
            BitmapFormat::Pnm => {
                let decoder = PnmDecoder::new(file)?;
                pnm_white = Some(decoder.header().maximal_sample());
                (Box::new(decoder), 8)
            }
        };
        let (width, height) = decoder.dimensions();
        let size = GridSize::new(width as usize, height as usize);
        input.check_claim(size, 8, pixels_a_byte)?;
        let colour = decoder.color_type();
        let is_deep = colour.bytes_per_pixel() > colour.channel_count();
        let layout = PixelLayout { channels: colour.channel_count().into(), is_deep };
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        let (mut bytes, length) = (Vec::new(), decoder.total_bytes() as usize);
        bytes.try_reserve_exact(length).map_err(|_| SizeError::NoMemory(size))?;
        bytes.resize(length, 0);
        decoder.read_image_boxed(&mut bytes)?;
        Ok(Self { size, layout, orientation, pnm_white, bytes })
    }

    /// What `convert` makes of each pixel's red, green, blue and alpha, row by row.
    pub fn map<T>(self, convert: impl Fn([u16; 4]) -> T) -> Result<Vec<T>, FileError> {
        let (mut values, layout) = (self.size.reserve()?, self.layout);
        let pixels = self.bytes.chunks_exact(layout.bytes());
        values.extend(pixels.map(|pixel| convert(layout.rgba(pixel, u16::from_ne_bytes))));
        Ok(values)
    }
}

pub fn read(
    input: &InputFile,
    format: BitmapFormat,
    asked: Option<Encoding>,
    notes: &mut Vec<Note>,
) -> Result<StoredGrid, FileError> {
    let bitmap = Bitmap::decode(input, format)?;
    let (size, pnm_white, pixel_type) = (bitmap.size, bitmap.pnm_white, bitmap.layout.pixel_type());
    let values = bitmap.map(|[r, g, b, alpha]| pixel_type.pack([r, g, b], alpha == 0))?;
    let mut grid = Grid { size, values };
    let decoded = pixel_type.unpack(&mut grid, asked, notes);
    if format == BitmapFormat::WebP && is_lossy_webp(&input.head) {
        if !matches!(decoded, Ok(SampleKind::BYTES)) {
            return Err(FileError::unsupported(
                "it is a lossy WebP, in which colours no longer stand for heights; if it is a photograph, give it to --drape",
            ));
        }
        notes.push(Note::Lossy);
    }
    let mut kind = decoded?;
    if let (Some(white), SampleKind::Codes { top }, PixelType::Grey8 | PixelType::Grey16) =
        (pnm_white, kind, pixel_type)
    {
        let white = white as f32;
        grid.map(|code| (code * (white / top)).round());
        kind = SampleKind::Codes { top: white };
    }
    let name = match format {
        BitmapFormat::Bmp => "BMP",
        BitmapFormat::Tga => "TGA",
        BitmapFormat::Pnm => "PNM",
        BitmapFormat::WebP => "WebP",
    };
    Ok(StoredGrid::bare(format!("{} {name}", pixel_type.name()), grid, kind))
}

/// Walks the chunks of the RIFF container, as far as they are within sight.
fn is_lossy_webp(head: &[u8]) -> bool {
    let mut rest = head.get(12..).unwrap_or_default();
    while let Some((&[a, b, c, d, length @ ..], after)) = rest.split_first_chunk::<8>() {
        if [a, b, c, d] == *b"VP8 " || [a, b, c, d] == *b"ALPH" {
            return true;
        }
        let padded = (u32::from_le_bytes(length) as usize).next_multiple_of(2);
        rest = after.get(padded..).unwrap_or_default();
    }
    false
}
