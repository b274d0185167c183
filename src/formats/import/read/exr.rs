//! OpenEXR. The heights are in the likeliest channel that is not the same everywhere.

use exr::block::lines::LineRef;
use exr::block::reader::ChunksReader;
use exr::meta::attribute::SampleType;
use exr::meta::header::Header;
use exr::prelude::{Error, Vec2, f16};

use super::input::InputFile;
use super::stored::{SampleKind, StoredGrid};
use crate::formats::grid::{Grid, GridSize};
use crate::formats::import::error::FileError;
use crate::formats::import::note::Note;

/// Names that tools give to heights, likeliest first. Other names follow, then alpha and normals.
const LIKELY: [&str; 8] = ["height", "elevation", "displacement", "y", "r", "z", "g", "b"];
/// Each try reads the whole file.
const MOST_TRIES: usize = 8;
/// The lossy methods can shrink a plain by more than Deflate alone.
const GREATEST_RATIO: u64 = 20_000;

impl From<Error> for FileError {
    fn from(error: Error) -> Self {
        match error {
            Error::Io(cause) => cause.into(),
            Error::NotSupported(what) => Self::unsupported(format!(
                "Loam does not read {what}; save it with ZIP compression"
            )),
            other => Self::damaged(other),
        }
    }
}

struct Channel {
    part: usize,
    index: usize,
    name: String,
}

pub fn read(input: &InputFile, notes: &mut Vec<Note>) -> Result<StoredGrid, FileError> {
    let headers = exr::block::read(input.open()?, false)?.into_meta_data().headers;
    let mut channels = Vec::new();
    for (part, header) in headers.iter().enumerate() {
        let bits = 8 * header.channels.bytes_per_pixel as u64;
        input.check_claim(size_of_part(header), bits, GREATEST_RATIO)?;
        // Each block has an 8-byte entry in a table.
        if header.chunk_count as u64 > input.bytes / 8 {
            return Err(FileError::ClaimsTooMuch {
                size: size_of_part(header),
                bytes: input.bytes,
            });
        }
        let names = header.channels.list.iter().map(|channel| channel.name.to_string());
        channels.extend(names.enumerate().map(|(index, name)| Channel { part, index, name }));
    }
    channels.sort_by_key(|channel| rank(&channel.name));
    let likeliest = channels.first().ok_or_else(|| FileError::damaged("it has no channels"))?;
    let mut varied = None;
    for channel in channels.iter().take(MOST_TRIES) {
        let grid = read_channel(input, &headers[channel.part], channel)?;
        if channels.len() == 1 || grid.span().is_some_and(|span| span.length() > 0.0) {
            varied = Some((channel, grid));
            break;
        }
    }
    let (channel, grid) = match varied {
        Some(found) => found,
        None => (likeliest, read_channel(input, &headers[likeliest.part], likeliest)?),
    };
    if channels.len() > 1 {
        notes.push(Note::Channel(channel.name.clone()));
    }
    Ok(StoredGrid::bare("OpenEXR", grid, SampleKind::Floats))
}

fn rank(name: &str) -> usize {
    let name = name.to_ascii_lowercase();
    let own_name = name.rsplit('.').next().unwrap_or_default();
    let matches = |likely: &&str| own_name == *likely || likely.len() > 1 && name.contains(likely);
    match own_name {
        _ if name.starts_with("n.") || name.contains("normal.") => LIKELY.len() + 1,
        "a" | "alpha" => LIKELY.len() + 1,
        _ => LIKELY.iter().position(matches).unwrap_or(LIKELY.len()),
    }
}

fn size_of_part(header: &Header) -> GridSize {
    GridSize::new(header.layer_size.width(), header.layer_size.height())
}

fn read_channel(input: &InputFile, header: &Header, channel: &Channel) -> Result<Grid, FileError> {
    let blocks = exr::block::read(input.open()?, false)?.filter_chunks(false, |_, _, block| {
        block.layer == channel.part && block.level == Vec2(0, 0)
    })?;
    let steps = input.steps(blocks.expected_chunk_count());
    let mut grid = Grid::filled(size_of_part(header), f32::NAN)?;
    let (columns, kind) = (grid.size.columns, header.channels.list[channel.index].sample_type);
    blocks.decompress_parallel(false, |_, block| {
        if block.index.layer != channel.part {
            return Err(Error::Invalid("a block lies in the wrong part".into()));
        }
        for line in block.lines(&header.channels).filter(|l| l.location.channel == channel.index) {
            let start = line.location.position.y() * columns + line.location.position.x();
            let row = grid.values.get_mut(start..start + line.location.sample_count);
            copy_line(
                line,
                kind,
                row.ok_or(Error::Invalid("a block lies outside the image".into()))?,
            )?;
        }
        steps.advance(1);
        Ok(())
    })?;
    Ok(grid)
}

fn copy_line(line: LineRef, kind: SampleType, row: &mut [f32]) -> Result<(), Error> {
    let mut take = |values: &mut dyn Iterator<Item = Result<f32, Error>>| {
        row.iter_mut().zip(values).try_for_each(|(target, value)| value.map(|v| *target = v))
    };
    match kind {
        SampleType::F32 => take(&mut line.read_samples()),
        SampleType::F16 => take(&mut line.read_samples().map(|value| value.map(f16::to_f32))),
        SampleType::U32 => take(&mut line.read_samples().map(|value| value.map(|v: u32| v as f32))),
    }
}
