//! One image of a TIFF: its tags, and its samples, which are decoded on every core.

use std::io::{Read, Seek, SeekFrom};

use glam::DVec2;
use rayon::prelude::*;
use tiff::TiffError;
use tiff::decoder::{ChunkType, Decoder, DecodingResult, Limits, ifd::Value};
use tiff::tags::{ByteOrder, Tag};

use super::chunk::{Bands, Chunk};
use super::directory::{self, Directory, Overlay, Photometric};
use super::lerc::{self, Wrapper};
use crate::formats::geo::{self, KeyTags};
use crate::formats::grid::GridSize;
use crate::formats::import::error::FileError;
use crate::formats::import::read::input::{DEFLATE_RATIO, InputFile};
use crate::formats::import::read::stored::Metadata;
use crate::world::raster::Georeference;

const CONVERT: &str = "convert it with gdal_translate -co COMPRESS=DEFLATE";
/// The most memory that one strip or tile may take: a single strip of the largest float grid.
const LARGEST_CHUNK_BYTES: u64 = 1_600_000_000;
// The codes of the methods of compression.
const UNCOMPRESSED: u16 = 1;
const LZW: u16 = 5;
const JPEG: u16 = 7;
const DEFLATE: u16 = 8;
const PACK_BITS: u16 = 32773;
const OLD_DEFLATE: u16 = 32946;
const LERC: u16 = 34887;
const ZSTANDARD: u16 = 50000;

const LERC_PARAMETERS: Tag = Tag::Unknown(50674);

impl From<TiffError> for FileError {
    fn from(error: TiffError) -> Self {
        match error {
            TiffError::IoError(cause) => cause.into(),
            TiffError::UnsupportedError(what) => Self::unsupported(format!("{what}; {CONVERT}")),
            other => Self::damaged(other),
        }
    }
}

/// An image whose strips or tiles, its *chunks*, have been checked against the file's length.
pub struct Tiff {
    decoder: Decoder<Overlay>,
    directory: Directory,
    mask: Option<Directory>,
    pub size: GridSize,
    pub bits: u8,
    pub bands: usize,
    /// A chunk's size as it is stored, which can be more than the image's.
    chunk: GridSize,
    is_planar: bool,
    lerc: Option<Wrapper>,
    /// Where each chunk lies. GDAL leaves out chunks that hold nothing.
    extents: Vec<Option<Extent>>,
}

#[derive(Clone, Copy)]
struct Extent {
    offset: u64,
    bytes: u64,
}

impl Tiff {
    /// Opens the file's first image.
    pub fn open(input: &InputFile) -> Result<Self, FileError> {
        let (first, mask) = directory::first_image_and_mask(input)?;
        if first.photometric == Photometric::Palette {
            return Err(FileError::unsupported(format!("it has a palette; {CONVERT} -expand rgb")));
        }
        Ok(Self { mask, ..Self::open_directory(input, first)? })
    }

    fn open_directory(input: &InputFile, directory: Directory) -> Result<Self, FileError> {
        let mut decoder = Decoder::new(directory.open(input)?)?;
        let sized = |(width, height): (u32, u32)| GridSize::new(width as usize, height as usize);
        let size = sized(decoder.dimensions()?).checked()?;
        let mut chunk = sized(decoder.chunk_dimensions());
        if decoder.get_chunk_type() == ChunkType::Strip {
            chunk.rows = chunk.rows.min(size.rows);
        }
        let colour = decoder.colortype()?;
        let (bits, bands) = (colour.bit_depth(), usize::from(colour.num_samples()));
        if ![8, 16, 32, 64].contains(&bits) && (bits, bands) != (1, 1) {
            return Err(FileError::unsupported(format!(
                "it has {bits}-bit samples; {CONVERT} -ot Float32"
            )));
        }
        let is_planar = decoder.find_tag_unsigned(Tag::PlanarConfiguration)? == Some(2u16);
        let mut tiff = Self {
            decoder,
            directory,
            mask: None,
            size,
            bits,
            bands,
            chunk: chunk.checked()?,
            is_planar,
            lerc: None,
            extents: Vec::new(),
        };
        let greatest_ratio = tiff.read_compression()?;
        tiff.check_chunks(input, greatest_ratio)?;
        Ok(tiff)
    }

    /// Returns the most that the image's compression can expand its input.
    fn read_compression(&mut self) -> Result<u64, FileError> {
        match self.code(Tag::Compression).unwrap_or(UNCOMPRESSED) {
            UNCOMPRESSED => Ok(1),
            DEFLATE | OLD_DEFLATE | PACK_BITS => Ok(DEFLATE_RATIO),
            LZW | JPEG => Ok(4 * DEFLATE_RATIO),
            ZSTANDARD => Ok(32 * DEFLATE_RATIO),
            // libtiff swaps the bytes of such samples before it compresses them as numbers.
            LERC if self.bits > 8 && self.decoder.byte_order() == ByteOrder::BigEndian => {
                Err(FileError::unsupported(format!("it has big-endian LERC; {CONVERT}")))
            }
            LERC => {
                let parameters = self.decoder.find_tag_unsigned_vec::<u32>(LERC_PARAMETERS)?;
                self.lerc = Some(match parameters.unwrap_or_default()[..] {
                    [_, 1, ..] => Wrapper::Deflate,
                    [_, 2, ..] => Wrapper::Zstandard,
                    _ => Wrapper::None,
                });
                // A level tile of any size is only a header.
                Ok(1 << 20)
            }
            other => Err(FileError::unsupported(format!("it uses compression {other}; {CONVERT}"))),
        }
    }

    fn check_chunks(&mut self, input: &InputFile, greatest_ratio: u64) -> Result<(), FileError> {
        let (offsets, lengths) = match self.decoder.get_chunk_type() {
            ChunkType::Strip => (Tag::StripOffsets, Tag::StripByteCounts),
            ChunkType::Tile => (Tag::TileOffsets, Tag::TileByteCounts),
        };
        let (offsets, lengths) =
            (self.decoder.get_tag_u64_vec(offsets)?, self.decoder.get_tag_u64_vec(lengths)?);
        let row_bytes = self.chunk_row_bytes() as u64;
        if row_bytes * self.chunk.rows as u64 > LARGEST_CHUNK_BYTES {
            return Err(FileError::unsupported(format!("its strips are too large; {CONVERT}")));
        }
        for (index, (offset, bytes)) in offsets.into_iter().zip(lengths).enumerate() {
            if (offset, bytes) == (0, 0) {
                self.extents.push(None);
                continue;
            }
            let first_row = index % self.chunks_a_plane() / self.chunks_across() * self.chunk.rows;
            let needed = row_bytes * self.chunk.rows.min(self.size.rows - first_row) as u64;
            if offset.saturating_add(bytes) > input.bytes || needed / greatest_ratio > bytes {
                return Err(FileError::ClaimsTooMuch { size: self.size, bytes: input.bytes });
            }
            self.extents.push(Some(Extent { offset, bytes }));
        }
        Ok(())
    }

    fn bands_a_chunk(&self) -> usize {
        if self.is_planar { 1 } else { self.bands }
    }

    fn chunk_row_bytes(&self) -> usize {
        (self.chunk.columns * self.bands_a_chunk() * usize::from(self.bits)).div_ceil(8)
    }

    fn chunks_across(&self) -> usize {
        self.size.columns.div_ceil(self.chunk.columns)
    }

    fn chunks_a_plane(&self) -> usize {
        self.chunks_across() * self.size.rows.div_ceil(self.chunk.rows)
    }

    pub fn photometric(&self) -> Photometric {
        self.directory.photometric
    }

    /// Whether the band after the first `colour_bands` is alpha.
    pub fn has_alpha_after(&mut self, colour_bands: usize) -> bool {
        let is_alpha = match self.code(Tag::ExtraSamples) {
            Some(meaning) => matches!(meaning, 1 | 2),
            None => self.photometric() == Photometric::Rgb,
        };
        is_alpha && self.bands == colour_bands + 1
    }

    /// What `convert` makes of each pixel's first `bands`. Chunks that were left out are `blank`.
    pub fn read<T: Copy + Send>(
        &self,
        input: &InputFile,
        bands: usize,
        blank: T,
        convert: impl Fn(Bands) -> T + Sync,
    ) -> Result<Vec<T>, FileError> {
        let mut values = self.size.reserve()?;
        values.resize(self.size.count(), blank);
        let (steps, columns) = (input.steps(self.size.rows), self.size.columns);
        let own_decoder = || -> Result<_, FileError> {
            Ok(Decoder::new(self.directory.open(input)?)?.with_limits(Limits::unlimited()))
        };
        let rows_of_chunks = values.par_chunks_mut(columns * self.chunk.rows).enumerate();
        rows_of_chunks.try_for_each_init(own_decoder, |decoder, (down, rows)| {
            let decoder = decoder.as_mut().map_err(FileError::damaged)?;
            for across in 0..self.chunks_across() {
                let index = down * self.chunks_across() + across;
                let Some(chunk) = self.read_chunk(decoder, index, bands)? else { continue };
                for (row, targets) in rows.chunks_mut(columns).enumerate() {
                    let targets = targets[across * self.chunk.columns..].iter_mut();
                    for (column, target) in targets.take(self.chunk.columns).enumerate() {
                        *target = convert(chunk.pixel(column, row, bands));
                    }
                }
            }
            steps.advance(rows.len() / columns);
            Ok::<_, FileError>(())
        })?;
        Ok(values)
    }

    fn read_chunk(
        &self,
        decoder: &mut Decoder<Overlay>,
        index: usize,
        bands: usize,
    ) -> Result<Option<Chunk>, FileError> {
        let mut planes = Vec::new();
        for plane in 0..if self.is_planar { bands } else { 1 } {
            let index = index + plane * self.chunks_a_plane();
            let Some(&Some(extent)) = self.extents.get(index) else { return Ok(None) };
            if let Some(wrapper) = self.lerc {
                decoder.inner().seek(SeekFrom::Start(extent.offset))?;
                let stored = decoder.inner().take(extent.bytes);
                let samples = lerc::decode(stored, wrapper, self.chunk, self.bands_a_chunk())?;
                planes.push(DecodingResult::F32(samples));
            } else {
                // With its padding, a tile is decoded in one go. Row by row, the tiff crate's LZW
                // reader can mistake the last few codes of a valid tile for a truncation.
                let mut samples = DecodingResult::U8(Vec::new());
                decoder.read_chunk_to_buffer(&mut samples, index as u32, self.chunk_row_bytes())?;
                planes.push(samples);
            }
        }
        let (stride, columns) = (self.bands_a_chunk(), self.chunk.columns);
        Ok(Some(Chunk { planes, stride, columns, is_bilevel: self.bits == 1 }))
    }

    /// Which pixels are not zero.
    pub fn read_as_mask(&self, input: &InputFile) -> Result<Vec<bool>, FileError> {
        self.read(input, 1, false, |[value, ..]| value > 0.0)
    }

    /// Which pixels are valid, if a later image of the file says so, as GDAL can write it.
    pub fn internal_mask(&self, input: &InputFile) -> Result<Option<Vec<bool>>, FileError> {
        let Some(directory) = self.mask.clone() else { return Ok(None) };
        let mask = Self::open_directory(input, directory)?;
        if mask.size != self.size {
            return Err(FileError::damaged("its mask is not the size of its image"));
        }
        mask.read_as_mask(input).map(Some)
    }

    /// A tag that is missing or malformed is the same to the caller.
    fn tag(&mut self, tag: Tag) -> Option<Value> {
        self.decoder.find_tag(tag).ok().flatten()
    }

    fn numbers(&mut self, tag: Tag) -> Vec<f64> {
        self.tag(tag).and_then(|value| value.into_f64_vec().ok()).unwrap_or_default()
    }

    /// The first of a tag's whole numbers.
    pub fn code(&mut self, tag: Tag) -> Option<u16> {
        self.decoder.find_tag_unsigned_vec(tag).ok()??.first().copied()
    }

    pub fn text(&mut self, tag: Tag) -> String {
        self.tag(tag).and_then(|value| value.into_string().ok()).unwrap_or_default()
    }

    /// What GeoTIFF's own tags say: the system, the place, and the scale of the heights.
    pub fn geotiff_metadata(&mut self) -> Metadata {
        let directory = self.tag(Tag::GeoKeyDirectoryTag).and_then(|v| v.into_u16_vec().ok());
        let tags = KeyTags {
            directory: directory.unwrap_or_default(),
            numbers: self.numbers(Tag::GeoDoubleParamsTag),
            text: self.text(Tag::GeoAsciiParamsTag),
        };
        let mut metadata = Metadata { keys: tags.keys(), ..Metadata::default() };
        let scale = self.numbers(Tag::ModelPixelScaleTag);
        let matrix = self.numbers(Tag::ModelTransformationTag);
        // A tie point is a column, row and number, and the x, y and height that they stand for.
        let mut tie = self.numbers(Tag::ModelTiepointTag);
        tie.resize(6, 0.0);
        let (tied_pixel, tied) = match (&scale[..], &matrix[..]) {
            (&[x, y, ..], _) => {
                (DVec2::new(tie[0], tie[1]), Georeference::north_up([tie[3], tie[4]], [x, y]))
            }
            (_, &[a, b, _, x, c, d, _, y, ..]) => {
                (DVec2::ZERO, Georeference::new([x, y], [a, c], [b, d]))
            }
            _ => (DVec2::ZERO, None),
        };
        let first_sample = geo::tie_point_shift(&metadata.keys) - tied_pixel;
        metadata.placement =
            tied.map(|tied| tied.starting_at(first_sample)).filter(Georeference::is_sound);

        // Older writers leave anything in the third scale. As in GDAL, it counts only from
        // GeoTIFF 1.1 on, and only beside a vertical system.
        if let [_, _, height_scale, ..] = scale[..]
            && height_scale != 0.0
            && tags.minor_revision() >= 1
            && geo::has_vertical_system(&metadata.keys)
        {
            metadata.scale = Some(height_scale);
            metadata.offset = Some(tie[5] - tie[2] * height_scale);
        }
        metadata
    }
}
