//! The PNG files of the `source` folder. Each has a known size, and PNG's checksums cover it.

use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use png::{BitDepth, ColorType};

use crate::world::codec::TERRARIUM_ZERO;
use crate::world::files::{Access, DISK, Disk, retry};
use crate::world::{CellRect, Layer};

/// The name of the folder within a world.
pub const SOURCE: &str = "source";
pub const DRAPE_FILE: &str = "drape.png";

/// One grid of the pyramid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SourceGrid {
    /// The import's own samples.
    Samples,
    /// A level of the ground, interpolated from the samples ahead of time.
    Overview(u8),
}

/// A tile of a grid. Those at the east and south edges are cropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SourceTile {
    pub grid: SourceGrid,
    pub rect: CellRect,
}

impl SourceTile {
    pub fn file_name(self) -> String {
        let pos = self.rect.min.tile();
        match self.grid {
            SourceGrid::Samples => format!("samples_{}_{}.png", pos.x, pos.z),
            SourceGrid::Overview(level) => format!("level{level}_{}_{}.png", pos.x, pos.z),
        }
    }
}

/// Whether an import can have a file of this name.
pub fn is_source_file(name: &str) -> bool {
    let is_tile = |stem: &str| match stem.split('_').collect::<Vec<_>>()[..] {
        [grid, x, z] => {
            let level = grid.strip_prefix("level").and_then(|level| level.parse::<u8>().ok());
            (grid == "samples" || level.is_some())
                && [x, z].iter().all(|n| n.parse::<i32>().is_ok())
        }
        _ => false,
    };
    name == DRAPE_FILE || name.strip_suffix(".png").is_some_and(is_tile)
}

/// The nearest code of the ground to a number of codes. Heights past its limits clamp.
pub fn nearest_code(codes: f64) -> i32 {
    // Truncating a positive number rounds down without the cost of `floor`.
    let above_lowest = (codes + (f64::from(TERRARIUM_ZERO) + 0.5)) as i32;
    above_lowest.clamp(0, 2 * TERRARIUM_ZERO - 1) - TERRARIUM_ZERO
}

pub fn code_of_height(height_m: f32) -> i32 {
    nearest_code(f64::from(height_m) / Layer::Ground.step())
}

/// A world's `source` folder.
pub struct SourceFolder(PathBuf);

impl SourceFolder {
    pub fn of(world_dir: &Path) -> Self {
        Self(world_dir.join(SOURCE))
    }

    pub fn create(&self) -> io::Result<()> {
        fs::create_dir_all(&self.0)
    }

    pub fn write_tile(&self, tile: SourceTile, codes: impl Iterator<Item = i32>) -> io::Result<()> {
        let mut rgb = vec![[0; 3]; tile.rect.area()];
        for (pixel, code) in rgb.iter_mut().zip(codes) {
            let [_, red, green, blue] = (code + TERRARIUM_ZERO).to_be_bytes();
            *pixel = [red, green, blue];
        }
        let size = [tile.rect.width() as u32, tile.rect.height() as u32];
        self.write(&tile.file_name(), png_info(size, ColorType::Rgb), rgb.as_flattened())
    }

    pub fn read_tile(&self, tile: SourceTile) -> io::Result<Vec<i32>> {
        let size = (tile.rect.width() as u32, tile.rect.height() as u32);
        let (_, rgb) = self.read(&tile.file_name(), |info| {
            info.size() == size && info.color_type == ColorType::Rgb
        })?;
        let code = |&[r, g, b]: &[u8; 3]| i32::from_be_bytes([0, r, g, b]) - TERRARIUM_ZERO;
        Ok(rgb.as_chunks().0.iter().map(code).collect())
    }

    /// Writes a new file. A link in its place is an error, and is not followed.
    pub fn write(&self, name: &str, info: png::Info, pixels: &[u8]) -> io::Result<()> {
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::with_info(&mut bytes, info)?;
        encoder.set_compression(png::Compression::Fast);
        let mut writer = encoder.write_header()?;
        writer.write_image_data(pixels)?;
        writer.finish()?;
        DISK.write_new(&self.path(name)?, &bytes)
    }

    /// Reads an 8-bit image, if its header is `expected`.
    pub fn read(
        &self,
        name: &str,
        expected: impl Fn(&png::Info) -> bool,
    ) -> io::Result<(png::Info<'static>, Vec<u8>)> {
        let path = self.path(name)?;
        if !fs::symlink_metadata(&path)?.is_file() {
            return Err(io::Error::other("it is not a plain file"));
        }
        let mut decoder =
            png::Decoder::new(BufReader::new(retry(Access::Open, || File::open(&path))?));
        decoder.set_ignore_iccp_chunk(true);
        let header = decoder.read_header_info()?;
        if header.bit_depth != BitDepth::Eight || !expected(header) {
            return Err(io::Error::other("it has the wrong size or kind of pixel"));
        }
        let mut reader = decoder.read_info()?;
        let mut pixels = vec![0; reader.output_buffer_size().unwrap_or(0)];
        reader.next_frame(&mut pixels)?;
        reader.finish()?;
        Ok((reader.info().clone(), pixels))
    }

    pub fn remove(&self, name: &str) -> io::Result<()> {
        let path = self.path(name)?;
        match retry(Access::Move, || fs::remove_file(&path)) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
            outcome => outcome,
        }
    }

    /// A world may come from a stranger, whose links must not lead out of it.
    fn path(&self, name: &str) -> io::Result<PathBuf> {
        if !fs::symlink_metadata(&self.0)?.is_dir() {
            return Err(io::Error::other("`source` is not a plain folder"));
        }
        Ok(self.0.join(name))
    }
}

pub fn png_info([width, height]: [u32; 2], colour: ColorType) -> png::Info<'static> {
    let mut info = png::Info::with_size(width, height);
    info.color_type = colour;
    info.bit_depth = BitDepth::Eight;
    info
}

/// The sentence that tells a player about a file that could not be read.
pub fn damage(name: &str, error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => format!("{SOURCE}/{name} is missing"),
        _ => format!("{SOURCE}/{name} is damaged ({})", error.to_string().trim_end_matches('.')),
    }
}
