//! The writers of exported files.

use std::io::{self, Seek, Write};

use exr::prelude::{Encoding, Image, SpecificChannels, Vec2, WritableImage};
use glam::DVec2;
use png::{BitDepth, ColorType};
use rayon::prelude::*;
use tiff::encoder::{TiffEncoder, colortype::Gray32Float};
use tiff::tags::Tag;

use super::area::ExportGrid;
use super::layer::ExportLayer;
use crate::formats::geo::{self, GDAL_METADATA, KeyTags};
use crate::formats::grid::{Grid, GridSize, Span};
use crate::formats::progress::{OnProgress, Progress, ProgressStage, StepCounter};
use crate::formats::scale_chunk::ScaleChunk;
use crate::world::raster::Georeference;

/// Rows that are encoded in parallel before any is written.
const ROWS_AT_ONCE: usize = 64;

/// Writes what `encode` makes of each row, given its number.
pub fn rows(
    out: &mut impl Write,
    count: usize,
    encode: impl Fn(usize) -> Vec<u8> + Sync,
    steps: &StepCounter,
) -> io::Result<()> {
    for first in (0..count).step_by(ROWS_AT_ONCE) {
        let batch = first..count.min(first + ROWS_AT_ONCE);
        let encoded: Vec<_> = batch.into_par_iter().map(&encode).collect();
        encoded.iter().try_for_each(|row| out.write_all(row))?;
        steps.advance(encoded.len());
    }
    Ok(())
}

/// Writes what `encode` makes of each sample, given its column and row.
fn samples<const BYTES: usize>(
    out: &mut impl Write,
    size: GridSize,
    encode: impl Fn(usize, usize) -> [u8; BYTES] + Sync,
    steps: &StepCounter,
) -> io::Result<()> {
    let encode_row = |row| {
        let encoded = (0..size.columns).map(|column| encode(column, row));
        encoded.collect::<Vec<_>>().into_flattened()
    };
    rows(out, size.rows, encode_row, steps)
}

/// The cast clamps heights outside the range.
fn code(height_m: f32, range_m: Span) -> u16 {
    ((f64::from(height_m) - range_m.low) / range_m.length() * 65_535.0 + 0.5) as u16
}

pub fn raw32(out: &mut impl Write, heights: &Grid, steps: &StepCounter) -> io::Result<()> {
    samples(out, heights.size, |column, row| heights.at(column, row).to_le_bytes(), steps)
}

pub fn raw16(
    out: &mut impl Write,
    heights: &Grid,
    range_m: Span,
    steps: &StepCounter,
) -> io::Result<()> {
    let encode = |column, row| code(heights.at(column, row), range_m).to_le_bytes();
    samples(out, heights.size, encode, steps)
}

/// 16-bit grey, with a text chunk from which an import takes its scale and place.
pub fn png(
    out: &mut impl Write,
    heights: &Grid,
    grid: &ExportGrid,
    range_m: Span,
    steps: &StepCounter,
) -> io::Result<()> {
    let mut encoder = png_encoder(out, heights.size, ColorType::Grayscale, BitDepth::Sixteen);
    let chunk = ScaleChunk { range_m, extent_m: grid.extent_m(), origin: grid.origin };
    encoder.add_text_chunk(ScaleChunk::KEYWORD.into(), chunk.to_text())?;
    let pixel = |column, row| code(heights.at(column, row), range_m).to_be_bytes();
    png_pixels(encoder, heights.size, pixel, steps)
}

/// An 8-bit PNG: grey, RGB or RGBA, by the number of channels.
pub fn image<const CHANNELS: usize>(
    out: &mut impl Write,
    size: GridSize,
    pixel: impl Fn(usize, usize) -> [u8; CHANNELS] + Sync,
    steps: &StepCounter,
) -> io::Result<()> {
    let colour = const {
        match CHANNELS {
            1 => ColorType::Grayscale,
            3 => ColorType::Rgb,
            4 => ColorType::Rgba,
            _ => panic!("an image has one, three or four channels"),
        }
    };
    png_pixels(png_encoder(out, size, colour, BitDepth::Eight), size, pixel, steps)
}

fn png_encoder<W: Write>(
    out: W,
    size: GridSize,
    colour: ColorType,
    depth: BitDepth,
) -> png::Encoder<'static, W> {
    let mut encoder = png::Encoder::new(out, size.columns as u32, size.rows as u32);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    encoder.set_compression(png::Compression::Fast);
    encoder
}

fn png_pixels<const BYTES: usize>(
    encoder: png::Encoder<impl Write>,
    size: GridSize,
    pixel: impl Fn(usize, usize) -> [u8; BYTES] + Sync,
    steps: &StepCounter,
) -> io::Result<()> {
    let mut writer = encoder.write_header()?;
    let mut stream = writer.stream_writer_with_size(1 << 18)?;
    samples(&mut stream, size, pixel, steps)?;
    stream.finish()?;
    Ok(writer.finish()?)
}

/// One channel of floats. Image tools show a channel named `Y` as grey.
pub fn exr(
    out: impl Write + Seek,
    heights: &Grid,
    channel_name: &str,
    progress: OnProgress,
) -> io::Result<()> {
    let channel = SpecificChannels::build()
        .with_channel::<f32>(channel_name)
        .with_pixel_fn(|Vec2(column, row)| (heights.at(column, row),));
    let size = (heights.size.columns, heights.size.rows);
    Image::from_encoded_channels(size, Encoding::SMALL_LOSSLESS, channel)
        .write()
        .on_progress(|share| {
            progress(Progress { stage: ProgressStage::Writing, share: share as f32 })
        })
        .to_buffered(out)
        .map_err(io::Error::other)
}

/// Says that the heights are metres, which a reader would not assume of a map in feet.
const UNIT_IS_METRES: &str =
    r#"<GDALMetadata><Item name="UNITTYPE" sample="0" role="unittype">metre</Item></GDALMetadata>"#;

/// Uncompressed strips, which every reader takes. The limit on samples keeps it under 4 GB.
pub fn geotiff(
    out: impl Write + Seek,
    heights: &Grid,
    layer: ExportLayer,
    map: &Georeference,
    steps: &StepCounter,
) -> io::Result<()> {
    let write = || -> tiff::TiffResult<()> {
        let (columns, mut file) = (heights.size.columns, TiffEncoder::new(out)?);
        let mut image = file.new_image::<Gray32Float>(columns as u32, heights.size.rows as u32)?;
        let tags = image.encoder();
        let keys = if layer == ExportLayer::Ground {
            // A world from an earlier release can still have a name that speaks of heights in feet.
            geo::with_heights_in_metres(&map.keys)
        } else {
            geo::without_vertical_system(&map.keys)
        };
        let corner = map.on_map(DVec2::splat(-geo::tie_point_shift(&map.keys)));
        let ([a, c], [b, d]) = (map.column_step, map.row_step);
        if map.is_north_up() {
            let height_scale = if geo::has_vertical_system(&keys) { 1.0 } else { 0.0 };
            tags.write_tag(Tag::ModelPixelScaleTag, [a, -d, height_scale])?;
            tags.write_tag(Tag::ModelTiepointTag, [0.0, 0.0, 0.0, corner.x, corner.y, 0.0])?;
        } else {
            let matrix =
                [[a, b, 0.0, corner.x], [c, d, 0.0, corner.y], [0.0; 4], [0.0, 0.0, 0.0, 1.0]];
            tags.write_tag(Tag::ModelTransformationTag, matrix.as_flattened())?;
        }
        let KeyTags { directory, numbers, text } = KeyTags::from_keys(&keys);
        if !keys.is_empty() {
            tags.write_tag(Tag::GeoKeyDirectoryTag, &directory[..])?;
        }
        if !numbers.is_empty() {
            tags.write_tag(Tag::GeoDoubleParamsTag, &numbers[..])?;
        }
        if !text.is_empty() {
            tags.write_tag(Tag::GeoAsciiParamsTag, text.as_str())?;
        }
        if !layer.is_share() {
            tags.write_tag(GDAL_METADATA, UNIT_IS_METRES)?;
        }
        for strip in heights.values.chunks(image.next_strip_sample_count() as usize) {
            image.write_strip(strip)?;
            steps.advance(strip.len() / columns);
        }
        image.finish()
    };
    write().map_err(io::Error::other)
}

pub fn ascii_grid(
    out: &mut impl Write,
    heights: &Grid,
    north_up: &Georeference,
    steps: &StepCounter,
) -> io::Result<()> {
    let size = heights.size;
    let corner = north_up.on_map(DVec2::new(-0.5, size.rows as f64 - 0.5));
    let (dx, dy) = (north_up.column_step[0], -north_up.row_step[1]);
    writeln!(out, "ncols {}\nnrows {}", size.columns, size.rows)?;
    writeln!(out, "xllcorner {}\nyllcorner {}", corner.x, corner.y)?;
    if (dx / dy - 1.0).abs() < 1e-9 {
        writeln!(out, "cellsize {dx}")?;
    } else {
        writeln!(out, "dx {dx}\ndy {dy}")?;
    }
    // Below any ground, unlike the customary -9999.
    writeln!(out, "NODATA_value -99999")?;
    let encode_row = |row| {
        let numbers = (0..size.columns).map(|column| heights.at(column, row).to_string());
        (numbers.collect::<Vec<_>>().join(" ") + "\n").into_bytes()
    };
    rows(out, size.rows, encode_row, steps)
}
