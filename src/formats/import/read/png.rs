//! PNG. A code is a height, not a light, so gamma and colour profiles are ignored.

use image::metadata::Orientation;
use png::{BitDepth, DecodingError, Transformations};

use super::colour::PixelLayout;
use super::input::{DEFLATE_RATIO, InputFile, Stream};
use super::stored::{Metadata, SampleKind, StoredGrid};
use crate::formats::geo;
use crate::formats::grid::{Grid, GridSize, SizeError, check_cell};
use crate::formats::import::error::FileError;
use crate::formats::import::note::Note;
use crate::formats::import::options::Encoding;
use crate::formats::scale_chunk::ScaleChunk;
use crate::world::raster::Georeference;

impl From<DecodingError> for FileError {
    fn from(error: DecodingError) -> Self {
        match error {
            DecodingError::IoError(cause) => cause.into(),
            other => Self::damaged(other),
        }
    }
}

/// A PNG whose palette, low depth or transparent colour will be expanded.
pub struct Png {
    reader: png::Reader<Box<dyn Stream>>,
    pub size: GridSize,
    pub layout: PixelLayout,
}

impl Png {
    pub fn open(input: &InputFile) -> Result<Self, FileError> {
        let mut decoder = png::Decoder::new(input.open()?);
        decoder.set_transformations(Transformations::EXPAND);
        decoder.set_ignore_text_chunk(true);
        decoder.set_ignore_iccp_chunk(true);
        let header = decoder.read_header_info()?;
        let size = GridSize::new(header.width as usize, header.height as usize);
        input.check_claim(size, header.bits_per_pixel() as u64, DEFLATE_RATIO)?;
        let reader = decoder.read_info()?;
        let (colour, depth) = reader.output_color_type();
        let layout =
            PixelLayout { channels: colour.samples(), is_deep: depth == BitDepth::Sixteen };
        Ok(Self { reader, size, layout })
    }

    pub fn orientation(&self) -> Option<Orientation> {
        Orientation::from_exif_chunk(self.reader.info().exif_metadata.as_deref()?)
    }

    /// What `convert` makes of each pixel's red, green, blue and alpha, row by row.
    pub fn read<T>(
        mut self,
        input: &InputFile,
        convert: impl Fn([u16; 4]) -> T,
    ) -> Result<Vec<T>, FileError> {
        let (steps, mut values) = (input.steps(self.size.rows), self.size.reserve()?);
        let layout = self.layout;
        let mut take_row = |row: &[u8]| {
            let pixels = row.chunks_exact(layout.bytes());
            values.extend(pixels.map(|pixel| convert(layout.rgba(pixel, u16::from_be_bytes))));
            steps.advance(1);
        };
        if self.reader.info().interlaced {
            let (mut image, bytes) = (Vec::new(), self.size.count() * layout.bytes());
            image.try_reserve_exact(bytes).map_err(|_| SizeError::NoMemory(self.size))?;
            image.resize(bytes, 0);
            self.reader.next_frame(&mut image)?;
            image.chunks(self.size.columns * layout.bytes()).for_each(take_row);
        } else {
            while let Some(row) = self.reader.next_row()? {
                take_row(row.data());
            }
        }
        if values.len() != self.size.count() {
            return Err(FileError::damaged("rows are missing"));
        }
        Ok(values)
    }
}

pub fn read(
    input: &InputFile,
    asked: Option<Encoding>,
    notes: &mut Vec<Note>,
) -> Result<StoredGrid, FileError> {
    let png = Png::open(input)?;
    let (size, pixel_type) = (png.size, png.layout.pixel_type());
    let values = png.read(input, |[r, g, b, alpha]| pixel_type.pack([r, g, b], alpha == 0))?;
    let mut grid = Grid { size, values };
    let kind = pixel_type.unpack(&mut grid, asked, notes)?;
    let mut stored = StoredGrid::bare(format!("{} PNG", pixel_type.name()), grid, kind);
    if kind == SampleKind::WORDS
        && let Some(chunk) = ScaleChunk::find(&input.head)
    {
        stored.metadata = metadata_of(chunk, size);
        stored.is_complete = true;
    }
    Ok(stored)
}

fn metadata_of(ScaleChunk { range_m, extent_m, origin }: ScaleChunk, size: GridSize) -> Metadata {
    let cell_m = (extent_m / size.last_sample()).to_array();
    let mut metadata = Metadata {
        scale: Some(range_m.length() / 65_535.0),
        offset: Some(range_m.low),
        ..Metadata::default()
    };
    if cell_m.iter().all(|&side_m| check_cell(side_m).is_ok()) {
        metadata.placement = Georeference::north_up([origin.x, 0.0 - origin.z], cell_m);
        metadata.keys = geo::metre_keys();
    }
    metadata
}
