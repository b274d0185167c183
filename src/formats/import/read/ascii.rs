//! ESRI ASCII grids: a header of keys and values, then numbers that may break into lines anywhere.

use rayon::prelude::*;

use super::input::InputFile;
use super::numbers::{DecimalMarks, quoted};
use super::stored::{Metadata, SampleKind, StoredGrid};
use super::text_blocks::TextBlocks;
use crate::formats::grid::{Grid, GridSize};
use crate::formats::import::error::FileError;
use crate::formats::import::note::Note;
use crate::world::raster::Georeference;

/// Text that one thread parses.
const PIECE_BYTES: usize = 1 << 18;

pub fn read(input: &InputFile, notes: &mut Vec<Note>) -> Result<StoredGrid, FileError> {
    let mut blocks = TextBlocks::open(input)?;
    let first_block = blocks.next_block(u8::is_ascii_whitespace)?.unwrap_or_default();
    let (header, header_bytes) = Header::parse(&first_block)?;
    let size = header.size()?;
    // The shortest sample is a digit and a space.
    input.check_claim(size, 16, 1)?;

    let steps = input.steps(size.count());
    let line = 1 + lines_in(&first_block[..header_bytes]);
    let mut samples = Samples { size, values: size.reserve()?, line, marks: Default::default() };
    steps.advance(samples.parse(&first_block[header_bytes..])?);
    drop(first_block);
    while let Some(block) = blocks.next_block(u8::is_ascii_whitespace)? {
        steps.advance(samples.parse(&block)?);
    }
    if samples.marks.comma || header.marks.comma {
        notes.push(Note::DecimalComma);
    }
    let grid = samples.into_grid()?;
    let placement = Some(header.placement(size)?);
    let metadata = Metadata { placement, nodata: header.nodata, ..Metadata::default() };
    Ok(StoredGrid::described("ESRI ASCII grid", grid, SampleKind::Floats, metadata))
}

fn lines_in(text: &str) -> usize {
    text.bytes().filter(|&byte| byte == b'\n').count()
}

#[derive(Clone, Copy)]
struct Word<'a> {
    /// The number of bytes before it.
    start: usize,
    text: &'a str,
}

fn words(text: &str) -> impl Iterator<Item = Word<'_>> {
    let start_of = |word: &str| word.as_ptr().addr() - text.as_ptr().addr();
    text.split_ascii_whitespace().map(move |word| Word { start: start_of(word), text: word })
}

#[derive(Default)]
struct Header {
    sides: [Option<f64>; 2],
    /// The x and the y of the grid's south-west.
    lower_left: [LowerLeft; 2],
    cell: [Option<f64>; 2],
    nodata: Option<f64>,
    marks: DecimalMarks,
}

/// A header gives either the outer corner of the south-west cell, or its centre.
#[derive(Clone, Copy, Default)]
struct LowerLeft {
    coordinate: f64,
    cells_to_sample: f64,
}

impl LowerLeft {
    fn corner(coordinate: f64) -> Self {
        Self { coordinate, cells_to_sample: 0.5 }
    }

    fn centre(coordinate: f64) -> Self {
        Self { coordinate, cells_to_sample: 0.0 }
    }
}

impl Header {
    /// Also returns the header's length in bytes.
    fn parse(text: &str) -> Result<(Self, usize), FileError> {
        let (mut header, mut words) = (Self::default(), words(text));
        while let Some(Word { start, text: key }) = words.next() {
            let is_key_like = key.starts_with(|c: char| c.is_ascii_alphabetic());
            let is_number = DecimalMarks::default().number(key).is_some();
            if is_number || (!is_key_like && header.sides != [None; 2]) {
                return Ok((header, start));
            }
            let at_line = |problem| FileError::Line { line: 1 + lines_in(&text[..start]), problem };
            let value = words.next().and_then(|value| header.marks.number(value.text));
            let number = value.unwrap_or_default();
            match key.to_ascii_lowercase().as_str() {
                "ncols" => header.sides[0] = value,
                "nrows" => header.sides[1] = value,
                "xllcorner" => header.lower_left[0] = LowerLeft::corner(number),
                "yllcorner" => header.lower_left[1] = LowerLeft::corner(number),
                "xllcenter" | "xllcentre" => header.lower_left[0] = LowerLeft::centre(number),
                "yllcenter" | "yllcentre" => header.lower_left[1] = LowerLeft::centre(number),
                "cellsize" => header.cell = [value; 2],
                "dx" | "xdim" => header.cell[0] = value,
                "dy" | "ydim" => header.cell[1] = value,
                "nodata_value" | "nodata" => header.nodata = value,
                // It belongs to the binary form, whose header some tools copy.
                "byteorder" => continue,
                _ => {
                    let key = quoted(key);
                    return Err(at_line(format!("{key} is not a key of an ESRI ASCII grid")));
                }
            }
            if value.is_none() {
                return Err(at_line(format!("{} must be followed by a number", quoted(key))));
            }
        }
        Ok((header, text.len()))
    }

    fn size(&self) -> Result<GridSize, FileError> {
        let whole = |side: Option<f64>| side.filter(|side| *side >= 1.0 && side.fract() == 0.0);
        let [Some(columns), Some(rows)] = self.sides.map(whole) else {
            let problem = "its header needs ncols and nrows, as whole numbers from 1";
            return Err(FileError::unsupported(problem));
        };
        Ok(GridSize::new(columns as usize, rows as usize))
    }

    fn placement(&self, size: GridSize) -> Result<Georeference, FileError> {
        let [Some(dx), Some(dy)] = self.cell.map(|side| side.filter(|s| s.is_normal() && *s > 0.0))
        else {
            return Err(FileError::unsupported(
                "its header needs a cellsize, or dx and dy, above 0",
            ));
        };
        let [west, south] = self.lower_left;
        let first_sample = [
            west.coordinate + west.cells_to_sample * dx,
            south.coordinate + (south.cells_to_sample + (size.rows - 1) as f64) * dy,
        ];
        Georeference::north_up(first_sample, [dx, dy])
            .ok_or_else(|| FileError::unsupported("its corners must be from -1e15 to 1e15"))
    }
}

/// The samples so far.
struct Samples {
    size: GridSize,
    values: Vec<f32>,
    line: usize,
    marks: DecimalMarks,
}

impl Samples {
    /// Takes whole words, and returns how many.
    fn parse(&mut self, text: &str) -> Result<usize, FileError> {
        let pieces = pieces(text);
        let parsed: Vec<_> = pieces.par_iter().map(|piece| parse_piece(piece)).collect();
        let before = self.values.len();
        for (piece, outcome) in pieces.into_iter().zip(parsed) {
            let at = |word: Word, problem| FileError::Line {
                line: self.line + lines_in(&piece[..word.start]),
                problem,
            };
            let (values, marks) = outcome.map_err(|word| at(word, not_a_number(word.text)))?;
            let room = self.size.count() - self.values.len();
            if values.len() > room
                && let Some(extra) = words(piece).nth(room)
            {
                let problem = format!("there are more numbers than the header's {}", self.size);
                return Err(at(extra, problem));
            }
            self.marks.point |= marks.point;
            self.marks.comma |= marks.comma;
            self.values.extend(values);
            self.line += lines_in(piece);
        }
        Ok(self.values.len() - before)
    }

    fn into_grid(self) -> Result<Grid, FileError> {
        let (size, found) = (self.size, self.values.len());
        self.marks.check_unmixed()?;
        if found < size.count() {
            let hint =
                if self.marks.comma { ", reading each comma as a decimal comma" } else { "" };
            return Err(FileError::damaged(format!(
                "its header claims {size} samples, and it has {found}{hint}"
            )));
        }
        Ok(Grid { size, values: self.values })
    }
}

/// Cuts text between words, into pieces for the threads.
fn pieces(mut text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    while !text.is_empty() {
        let beyond = text.as_bytes().get(PIECE_BYTES..).unwrap_or_default();
        let space = beyond.iter().position(u8::is_ascii_whitespace);
        let (piece, rest) = text.split_at(space.map_or(text.len(), |space| PIECE_BYTES + space));
        pieces.push(piece);
        text = rest;
    }
    pieces
}

/// An error is a word that is no number.
fn parse_piece(piece: &str) -> Result<(Vec<f32>, DecimalMarks), Word<'_>> {
    let (mut values, mut marks) = (Vec::new(), DecimalMarks::default());
    for word in words(piece) {
        values.push(marks.number(word.text).ok_or(word)? as f32);
    }
    Ok((values, marks))
}

fn not_a_number(word: &str) -> String {
    let has_separator = word.contains([',', ';']);
    let advice =
        if has_separator { "; separate numbers with spaces, not commas or semicolons" } else { "" };
    format!("{} is not a number{advice}", quoted(word))
}
