//! RAW files, which have no header, so that their layout is worked out from their data.

use std::io::Read;

use super::input::InputFile;
use super::raw_format::{Excerpts, NumberType, SampleFormat};
use super::raw_width::{find_width, other_row_length};
use super::srtm;
use super::stored::{SampleKind, StoredGrid};
use crate::formats::grid::{Grid, GridSize};
use crate::formats::import::error::FileError;
use crate::formats::import::note::Note;
use crate::formats::import::options::ImportOptions;
use crate::world::text;

const EXTENSIONS: [&str; 7] = ["raw", "r8", "r16", "r32", "f32", "hgt", "bil"];

pub fn read(
    input: &InputFile,
    options: &ImportOptions,
    notes: &mut Vec<Note>,
) -> Result<StoredGrid, FileError> {
    let excerpts = Excerpts::of(input, 0, options.nodata)?;
    if let Some(size) = srtm::tile_size(input, &excerpts, options)? {
        let values = read_values(input, srtm::sample_format(options))?;
        return Ok(srtm::describe(Grid { size, values }, &input.name(), options, notes));
    }
    let format = excerpts.format(&input.extension(), options, notes)?;
    let values = read_values(input, format)?;
    let size = match options.samples {
        Some(size) => size,
        None => {
            let size = find_size(input, &values, options.nodata)?;
            notes.push(Note::Size(size));
            size
        }
    };
    let kind = match format.number {
        NumberType::U8 => SampleKind::BYTES,
        NumberType::U16 => SampleKind::WORDS,
        NumberType::I8 | NumberType::I16 | NumberType::U32 | NumberType::I32 => SampleKind::Metres,
        NumberType::F32 | NumberType::F64 => SampleKind::Floats,
    };
    Ok(StoredGrid::bare(format!("{} RAW", format.number.name()), Grid { size, values }, kind))
}

/// Whether a file that begins with printable characters is text, and not RAW with such codes.
pub fn is_text(input: &InputFile) -> Result<bool, FileError> {
    /// Any file this short is rough, whatever it is.
    const TOO_SHORT_TO_JUDGE: u64 = 256;
    let start = text::decode_lossy(&input.head);
    let is_mostly_ascii = 2 * start.chars().filter(char::is_ascii).count() > start.chars().count();
    if !is_mostly_ascii || !start.contains(char::is_alphanumeric) {
        return Ok(false);
    }
    let has_raw_name = EXTENSIONS.contains(&input.extension().as_str());
    if has_raw_name && input.bytes < TOO_SHORT_TO_JUDGE {
        return Ok(false);
    }
    // As heights, a line break among letters would be a cliff, so it is a sign of text.
    if start.contains('\n') && !has_raw_name {
        return Ok(true);
    }
    Ok(start.contains([' ', '\n', ',']) && !Excerpts::of(input, 0, None)?.are_smooth_codes())
}

fn find_size(
    input: &InputFile,
    values: &[f32],
    nodata: Option<f64>,
) -> Result<GridSize, FileError> {
    let columns = find_width(values, nodata).ok_or(FileError::UnknownWidth(input.bytes))?;
    let size = GridSize::new(columns, values.len() / columns).checked()?;
    if size.columns != size.rows
        && let Some(samples) = other_row_length(values, columns, nodata)
    {
        return Err(FileError::RowsDoNotFit { samples });
    }
    Ok(size)
}

fn read_values(input: &InputFile, format: SampleFormat) -> Result<Vec<f32>, FileError> {
    const BLOCK: usize = 1 << 18;
    let count = (input.bytes / format.number.bytes() as u64) as usize;
    // The shape is not known yet, so the limits are put to the square that holds as many.
    let side = (count as f64).sqrt().ceil() as usize;
    let mut values = GridSize::new(side, side).reserve()?;
    let (mut file, steps) = (input.open()?, input.steps(count));
    let mut bytes = Vec::new();
    while values.len() < count {
        bytes.resize(BLOCK.min(count - values.len()) * format.number.bytes(), 0);
        file.read_exact(&mut bytes)?;
        format.decode_onto(&mut values, &bytes);
        steps.advance(BLOCK);
    }
    Ok(values)
}
