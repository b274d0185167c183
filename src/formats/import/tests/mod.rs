//! Reads files that the tests write in each layout, and checks the heights that come out.

mod archives;
mod drapes;
mod files;
mod fuzz;
mod geotiff;
mod headers;
mod images;
mod joining;
mod raw;
mod shaping;
mod sidecars;
mod signatures;
mod text;
mod xyz;

use std::fs;

use glam::DVec2;

pub use fuzz::fuzz_seeds;

use super::heightfield::Heightfield;
use super::note::Note;
use super::pipeline::{cell_size, read_all};
use super::*;
use crate::formats::geo;
use crate::formats::grid::{Grid, GridSize, Span};
use crate::world::Manifest;

/// Not square, and no multiple of a tile's side.
const SIZE: GridSize = GridSize::new(75, 52);

/// Whole metres from about 100 to 1900, with no symmetry.
fn hills(size: GridSize) -> Vec<f32> {
    let height = |x: f32, z: f32| {
        1000.0
            + 600.0 * (x / 11.0 + 0.4).sin() * (z / 9.0).cos()
            + 280.0 * ((x - 2.0 * z) / 23.0).sin()
    };
    let at = |index| height((index % size.columns) as f32, (index / size.columns) as f32).round();
    (0..size.count()).map(at).collect()
}

fn plain() -> ImportOptions {
    ImportOptions::default()
}

/// `hills`, with a block of samples missing, and `marker` in their place.
fn hills_with_hole(marker: f32) -> Vec<f32> {
    let mut heights = hills(SIZE);
    for row in 10..14 {
        heights[row * SIZE.columns..][30..41].fill(marker);
    }
    heights
}

/// Text as editors and systems save it: with each line end, in each encoding, marked or not.
fn saved_every_way(text: &str) -> Vec<Vec<u8>> {
    let mut files = Vec::new();
    for line_end in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{FEFF}"] {
            let text = format!("{mark}{}", text.replace('\n', line_end));
            files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            files.push(text.into_bytes());
        }
    }
    // Latin-1, as older Windows programs write.
    files.push(text.chars().map(|c| u8::try_from(c).unwrap_or(b'?')).collect());
    files
}

fn with_range(low: f64, high: f64) -> ImportOptions {
    ImportOptions { range_m: Some(Span { low, high }), ..ImportOptions::default() }
}

/// An import as far as its heights in metres, before holes are filled.
struct Read {
    field: Heightfield,
    cell_m: DVec2,
    notes: Vec<Note>,
}

impl Read {
    /// The map's x and y of the north-west sample.
    fn first_sample(&self) -> [f64; 2] {
        self.field.map.as_ref().expect("it is on a map").first_sample
    }

    #[track_caller]
    fn assert_heights(&self, size: GridSize, expected_m: &[f32], within_m: f32) {
        assert_eq!(self.field.heights.size, size);
        for (index, (found, expected)) in
            self.field.heights.values.iter().zip(expected_m).enumerate()
        {
            let agrees =
                (found - expected).abs() <= within_m || found.is_nan() && expected.is_nan();
            assert!(agrees, "sample {index} is {found}, not {expected}");
        }
    }
}

fn read_files(files: &[(&str, &[u8])], options: &ImportOptions) -> Result<Read, ImportError> {
    let dir = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| fs::write(dir.path().join(name), bytes).unwrap());
    let paths: Vec<_> = files.iter().map(|(name, _)| dir.path().join(name)).collect();
    let mut notes = Vec::new();
    let field = read_all(&paths, options, &mut Vec::new(), &mut notes, &|_| ())?;
    let cell_m = cell_size(&field, options, &mut notes);
    Ok(Read { field, cell_m, notes })
}

/// The name gives nothing away.
#[track_caller]
fn read(bytes: &[u8], options: &ImportOptions) -> Read {
    read_files(&[("heights.dat", bytes)], options).unwrap()
}

#[track_caller]
fn assert_refused(bytes: &[u8], options: &ImportOptions, naming: &str) {
    assert_files_refused(&[("heights.dat", bytes)], options, naming);
}

#[track_caller]
fn assert_files_refused(files: &[(&str, &[u8])], options: &ImportOptions, naming: &str) {
    let error = read_files(files, options).err().expect("it is refused");
    assert!(error.to_string().contains(naming), "{error}");
}
