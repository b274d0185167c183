//! Colour images to drape.

use std::path::Path;

use glam::DVec2;
use image::metadata::Orientation;
use image::{DynamicImage, RgbaImage};
use tiff::tags::Tag;
use zune_jpeg::JpegDecoder;
use zune_jpeg::zune_core::colorspace::ColorSpace;
use zune_jpeg::zune_core::options::DecoderOptions;

use super::archive::{self, Wanted};
use super::bitmap::Bitmap;
use super::colour::PixelLayout;
use super::input::InputFile;
use super::png::Png;
use super::sidecar;
use super::signature::Signature;
use super::stored::Metadata;
use super::tiff::{Bands, Photometric, Tiff};
use crate::formats::grid::GridSize;
use crate::formats::import::error::FileError;
use crate::formats::import::note::Note;
use crate::world::Place;
use crate::world::raster::{Drape, Georeference};

pub struct Picture {
    /// Reduced to what a world keeps, and not yet placed.
    pub image: Drape,
    /// Where the reduced image's pixels lie, if the file or one beside it says.
    pub map: Option<Georeference>,
}

/// A picture as its file stores it.
struct Decoded {
    size: GridSize,
    rgba: Vec<[u8; 4]>,
    /// How a camera says that it is to be turned for viewing.
    orientation: Option<Orientation>,
    metadata: Metadata,
}

pub fn picture(path: &Path, notes: &mut Vec<Note>) -> Result<Picture, FileError> {
    let files = archive::unpack(InputFile::on_disk(path, &|_| ())?, Wanted::Picture, notes)?;
    let [input] = &files[..] else {
        let problem = format!("it holds {} pictures; unpack it and give one", files.len());
        return Err(FileError::unsupported(problem));
    };
    let Decoded { size, rgba, orientation, metadata } = decode(input)?;
    let stored = Drape {
        width: size.columns as u32,
        height: size.rows as u32,
        rgba: rgba.into_flattened(),
        north_west: Place::default(),
        south_east: Place::default(),
    };
    let image = stored.reduced(Drape::LONGEST_SIDE);
    // Coordinates speak of the pixels as they are stored, so a picture on a map is never turned.
    let Some(map) = sidecar::complete(input, metadata, notes).map() else {
        let orientation = orientation.unwrap_or(Orientation::NoTransforms);
        return Ok(Picture { image: turned(image, orientation), map: None });
    };
    let reduction = size.as_dvec2() / DVec2::new(image.width.into(), image.height.into());
    let map = map.starting_at((reduction - 1.0) / 2.0).with_steps_scaled(reduction);
    Ok(Picture { image, map: Some(map) })
}

fn decode(input: &InputFile) -> Result<Decoded, FileError> {
    let metadata = Metadata::default();
    match Signature::of(input) {
        Signature::Png => {
            let png = Png::open(input)?;
            let (size, layout, orientation) = (png.size, png.layout, png.orientation());
            let rgba = png.read(input, |pixel| to_bytes(pixel, layout))?;
            Ok(Decoded { size, rgba, orientation, metadata })
        }
        Signature::Bitmap(format) => {
            let bitmap = Bitmap::decode(input, format)?;
            let (size, layout, orientation) = (bitmap.size, bitmap.layout, bitmap.orientation);
            let rgba = bitmap.map(|pixel| to_bytes(pixel, layout))?;
            Ok(Decoded { size, rgba, orientation: Some(orientation), metadata })
        }
        Signature::Jpeg => decode_jpeg(input),
        Signature::Tiff => decode_tiff(input),
        _ => Err(FileError::unsupported("it is not a PNG, JPEG, TIFF, WebP, BMP or TGA image")),
    }
}

fn to_bytes(pixel: [u16; 4], layout: PixelLayout) -> [u8; 4] {
    pixel.map(|channel| if layout.is_deep { (channel >> 8) as u8 } else { channel as u8 })
}

fn turned(image: Drape, orientation: Orientation) -> Drape {
    let pixels = RgbaImage::from_raw(image.width, image.height, image.rgba);
    let mut pixels = DynamicImage::from(pixels.expect("a drape has four bytes for each pixel"));
    pixels.apply_orientation(orientation);
    let (width, height) = (pixels.width(), pixels.height());
    Drape { width, height, rgba: pixels.into_bytes(), ..image }
}

fn decode_jpeg(input: &InputFile) -> Result<Decoded, FileError> {
    /// A block of 64 pixels takes at least a bit, and this leaves room to spare.
    const GREATEST_RATIO: u64 = 1024;
    let options = DecoderOptions::default()
        .set_max_width(u16::MAX.into())
        .set_max_height(u16::MAX.into())
        .jpeg_set_out_colorspace(ColorSpace::RGB);
    let mut decoder = JpegDecoder::new_with_options(input.open()?, options);
    decoder.decode_headers().map_err(FileError::damaged)?;
    let (width, height) = decoder.dimensions().unwrap_or_default();
    let size = GridSize::new(width, height);
    input.check_claim(size, 8, GREATEST_RATIO)?;
    let orientation = decoder.exif().and_then(|exif| Orientation::from_exif_chunk(exif));
    let mut rgba = size.reserve()?;
    let decoded = decoder.decode().map_err(FileError::damaged)?;
    if decoded.len() == size.count() {
        rgba.extend(decoded.iter().map(|&grey| [grey, grey, grey, 255]));
    } else if decoded.len() == 3 * size.count() {
        rgba.extend(decoded.as_chunks().0.iter().map(|&[r, g, b]| [r, g, b, 255]));
    } else {
        return Err(FileError::unsupported("its colours are not RGB; save it as PNG"));
    }
    Ok(Decoded { size, rgba, orientation, metadata: Metadata::default() })
}

/// Bands after the colours, such as an aerial photograph's infrared, are left out.
fn decode_tiff(input: &InputFile) -> Result<Decoded, FileError> {
    let mut tiff = Tiff::open(input)?;
    let photometric = tiff.photometric();
    if !matches!(tiff.bits, 8 | 16) || photometric == Photometric::Other {
        return Err(FileError::unsupported("it is not 8- or 16-bit RGB or grey; save it as PNG"));
    }
    let colour_bands = if tiff.bands >= 3 { 3 } else { 1 };
    let has_alpha = tiff.has_alpha_after(colour_bands);
    let to_byte = if tiff.bits == 16 { 1.0 / 257.0 } else { 1.0 };
    let to_rgba = |bands: Bands| {
        let bands = bands.map(|band| band * to_byte);
        let [red, green, blue] = match (photometric, colour_bands) {
            (Photometric::YCbCr, 3) => rgb_of_ycbcr(bands),
            (Photometric::WhiteIsZero, 1) => [255.0 - bands[0]; 3],
            (_, 1) => [bands[0]; 3],
            _ => [bands[0], bands[1], bands[2]],
        };
        let alpha = if has_alpha { bands[colour_bands] } else { 255.0 };
        [red, green, blue, alpha].map(|channel| (channel + 0.5) as u8)
    };
    let mut rgba = tiff.read(input, colour_bands + usize::from(has_alpha), [0; 4], to_rgba)?;
    if let Some(is_valid) = tiff.internal_mask(input)? {
        for (pixel, _) in rgba.iter_mut().zip(is_valid).filter(|(_, is_valid)| !is_valid) {
            *pixel = [0; 4];
        }
    }
    let orientation =
        tiff.code(Tag::Orientation).and_then(|code| Orientation::from_exif(code as u8));
    Ok(Decoded { size: tiff.size, rgba, orientation, metadata: tiff.geotiff_metadata() })
}

/// The inverse of ITU-R BT.601, as JPEG uses it.
fn rgb_of_ycbcr([luma, blue, red, _]: Bands) -> [f32; 3] {
    let (blue, red) = (blue - 128.0, red - 128.0);
    [luma + 1.402 * red, luma - 0.344 * blue - 0.714 * red, luma + 1.772 * blue]
}
