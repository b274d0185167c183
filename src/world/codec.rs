//! Tiles as PNG files. A layer's planes are stacked from top to bottom in one image.

use std::io::Cursor;

use png::{BitDepth, ColorType};

use super::{DetailBits, Layer, TILE_SIDE, Tile};

/// Twice the largest tile stored with no compression at all.
pub const MOST_TILE_BYTES: u64 = 2 << 20;
/// Terrarium adds this to a ground code.
pub(super) const TERRARIUM_ZERO: i32 = 1 << 23;
const LONGEST_PICTURE_SIDE: u32 = 4096;

/// How one code is written as one pixel.
#[derive(Clone, Copy)]
enum Pixel {
    Terrarium,
    Relief16,
    Relief8,
    Weight,
    SignedWeight,
    Integer,
}

impl Pixel {
    fn of(layer: Layer, bits: DetailBits) -> Self {
        match (layer, bits) {
            (Layer::Ground, _) => Self::Terrarium,
            (Layer::Detail, DetailBits::Sixteen) => Self::Relief16,
            (Layer::Detail, DetailBits::Eight) => Self::Relief8,
            (Layer::Paint, _) => Self::Weight,
            (Layer::Water, _) => Self::Integer,
            (Layer::Plants, _) => Self::SignedWeight,
        }
    }

    fn kind(self) -> (ColorType, BitDepth) {
        match self {
            Self::Terrarium => (ColorType::Rgb, BitDepth::Eight),
            Self::Relief16 => (ColorType::Grayscale, BitDepth::Sixteen),
            Self::Relief8 | Self::Weight | Self::SignedWeight => {
                (ColorType::Grayscale, BitDepth::Eight)
            }
            Self::Integer => (ColorType::Rgba, BitDepth::Eight),
        }
    }

    fn pack(self, codes: &[i32]) -> Vec<u8> {
        match self {
            Self::Terrarium => pack::<3>(codes, |code| code + TERRARIUM_ZERO),
            Self::Relief16 => pack::<2>(codes, |code| code + (1 << 15)),
            Self::Relief8 => pack::<1>(codes, |code| (code >> 8) + 128),
            Self::Weight => pack::<1>(codes, |code| code),
            Self::SignedWeight => pack::<1>(codes, |code| code + 128),
            Self::Integer => pack::<4>(codes, |code| code),
        }
    }

    fn unpack(self, bytes: &[u8], codes: &mut [i32]) {
        match self {
            Self::Terrarium => unpack::<3>(bytes, codes, |value| value - TERRARIUM_ZERO),
            Self::Relief16 => unpack::<2>(bytes, codes, |value| value - (1 << 15)),
            Self::Relief8 => unpack::<1>(bytes, codes, |value| (value - 128) << 8),
            Self::Weight => unpack::<1>(bytes, codes, |value| value),
            Self::SignedWeight => unpack::<1>(bytes, codes, |value| value.max(1) - 128),
            Self::Integer => unpack::<4>(bytes, codes, |value| value),
        }
    }
}

fn pack<const BYTES: usize>(codes: &[i32], value_of: impl Fn(i32) -> i32) -> Vec<u8> {
    let mut bytes = vec![0; codes.len() * BYTES];
    for (pixel, &code) in bytes.as_chunks_mut::<BYTES>().0.iter_mut().zip(codes) {
        pixel.copy_from_slice(&value_of(code).to_be_bytes()[4 - BYTES..]);
    }
    bytes
}

fn unpack<const BYTES: usize>(bytes: &[u8], codes: &mut [i32], code_of: impl Fn(i32) -> i32) {
    for (pixel, code) in bytes.as_chunks::<BYTES>().0.iter().zip(codes) {
        *code = code_of(pixel.iter().fold(0, |value, &byte| value << 8 | i32::from(byte)));
    }
}

fn image_size(layer: Layer) -> (u32, u32) {
    (TILE_SIDE as u32, (TILE_SIDE * layer.planes()) as u32)
}

pub fn encode(layer: Layer, bits: DetailBits, tile: &Tile) -> Vec<u8> {
    let pixel = Pixel::of(layer, bits);
    let ((width, height), (colour, depth)) = (image_size(layer), pixel.kind());
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width, height);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    // On mountain ground this is a quarter smaller than the fast preset, and about as quick.
    encoder.set_deflate_compression(png::DeflateCompression::Level(2));
    encoder.set_filter(png::Filter::Up);
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(&pixel.pack(tile.codes()))?;
        writer.finish()
    });
    written.expect("a tile has its layer's size, and writing to memory cannot fail");
    file
}

/// Reads a tile of a world that keeps `bits` of detail, or says what is wrong with the file.
pub fn decode(layer: Layer, bits: DetailBits, file: &[u8]) -> Result<Tile, String> {
    let limits = png::Limits { bytes: MOST_TILE_BYTES as usize };
    let mut decoder = png::Decoder::new_with_limits(Cursor::new(file), limits);
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    let header = decoder.read_header_info().map_err(explain)?;
    let (size, kind) = (header.size(), (header.color_type, header.bit_depth));
    let (width, height) = image_size(layer);
    if size != (width, height) {
        return Err(format!("it is {} × {} pixels, not {width} × {height}", size.0, size.1));
    }
    let either = [DetailBits::Sixteen, DetailBits::Eight].map(|bits| Pixel::of(layer, bits));
    let Some(pixel) = either.into_iter().find(|pixel| pixel.kind() == kind) else {
        return Err(format!("its colour type or bit depth is not the {} layer's", layer.name()));
    };

    let mut reader = decoder.read_info().map_err(explain)?;
    let mut bytes = vec![0; reader.output_buffer_size().unwrap_or(0)];
    let frame = reader.next_frame(&mut bytes).map_err(explain)?;
    reader.finish().map_err(explain)?;
    if (frame.width, frame.height) != size {
        return Err("it is an animation".into());
    }
    let mut tile = Tile::zeroed(layer);
    pixel.unpack(&bytes, tile.codes_mut());
    // An 8-bit world drops the low byte of a 16-bit file. The quantum is a power of two.
    let kept_bits = -bits.quantum(layer);
    tile.codes_mut().iter_mut().for_each(|code| *code &= kept_bits);
    Ok(tile)
}

/// Reads any PNG to its end, one row at a time.
pub fn verify_picture(file: &[u8]) -> Result<(), String> {
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().map_err(explain)?;
    if reader.info().width.max(reader.info().height) > LONGEST_PICTURE_SIDE {
        return Err(format!("it is more than {LONGEST_PICTURE_SIDE} pixels across"));
    }
    while reader.next_row().map_err(explain)?.is_some() {}
    reader.finish().map_err(explain)
}

/// Makes the checksum of each chunk of a PNG right, or nearly every fuzzed input would stop at the first.
#[cfg(any(test, fuzzing))]
pub fn with_png_checksums(bytes: &[u8]) -> Vec<u8> {
    let mut png = bytes.to_vec();
    let mut at = 8;
    while let Some(&length) = png.get(at..).and_then(<[u8]>::first_chunk) {
        let end = at + 8 + u32::from_be_bytes(length) as usize;
        if end + 4 > png.len() {
            break;
        }
        let checksum = crc32fast::hash(&png[at + 4..end]);
        png[end..end + 4].copy_from_slice(&checksum.to_be_bytes());
        at = end + 4;
    }
    png
}

fn explain(error: png::DecodingError) -> String {
    match error {
        png::DecodingError::IoError(_) => "it is cut short".into(),
        other => format!("it is not a valid PNG: {}", other.to_string().trim_end_matches('.')),
    }
}
