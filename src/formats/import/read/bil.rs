//! Headerless rasters that a `.hdr` file describes: ESRI's `.bil` and `.flt`, and ENVI's.

use std::io::{Read, Seek, SeekFrom};

use super::hdr::{Interleave, NumberClass, RasterHeader};
use super::input::InputFile;
use super::raw_format::{Excerpts, NumberType, SampleFormat};
use super::sidecar;
use super::stored::{SampleKind, StoredGrid};
use crate::formats::grid::Grid;
use crate::formats::import::error::FileError;
use crate::formats::import::note::Note;
use crate::formats::import::options::ImportOptions;

/// Files with these extensions are meant to have a header.
const EXTENSIONS: [&str; 4] = ["bil", "bip", "bsq", "flt"];

/// Returns `None` if no header beside the file describes it.
pub fn read(
    input: &InputFile,
    options: &ImportOptions,
    notes: &mut Vec<Note>,
) -> Result<Option<StoredGrid>, FileError> {
    let needs_header = EXTENSIONS.contains(&input.extension().as_str());
    let Some(file) = input.sibling_with_added("hdr").or_else(|| input.sibling("hdr")) else {
        if needs_header {
            notes.push(Note::NoHeader);
        }
        return Ok(None);
    };
    let described = RasterHeader::parse(&sidecar::text_of(&file)?)
        .map_err(|cause| FileError::in_sidecar(file.name(), cause))
        .and_then(|header| Ok((FirstBand::locate(input, &header)?, header)));
    match described {
        Ok((_, header)) if options.samples.is_some_and(|size| size != header.size) => Ok(None),
        Ok((band, header)) if needs_header || band.file_bytes == input.bytes => {
            read_band(input, header, band, options, notes).map(Some)
        }
        Err(error) if needs_header && options.samples.is_none() => Err(error),
        // The header may belong to another file of the same name, or be a Radiance image.
        Ok(_) | Err(_) => {
            let reason = format!("it does not describe {}", input.name());
            notes.push(Note::SidecarUnused { path: file.path, reason });
            Ok(None)
        }
    }
}

/// Where the first band's samples lie in the file.
struct FirstBand {
    sample_bytes: u64,
    /// The bytes from one sample to the next, and from one row to the next.
    sample_stride: u64,
    row_stride: u64,
    /// The length that the whole file should have.
    file_bytes: u64,
}

impl FirstBand {
    fn locate(input: &InputFile, header: &RasterHeader) -> Result<Self, FileError> {
        let (columns, rows) = (header.size.columns as u64, header.size.rows as u64);
        let data_bytes = input.bytes.saturating_sub(header.skipped_bytes);
        let samples = columns * rows * header.bands;
        let bits = match header.bits {
            Some(bits) => bits,
            None if input.extension() == "flt" => 32,
            None => 8 * (data_bytes / samples).max(1),
        };
        if ![8, 16, 32, 64].contains(&bits) {
            return Err(FileError::unsupported(format!("Loam does not read {bits}-bit samples")));
        }
        let sample_bytes = bits / 8;
        input.check_claim(header.size, bits * header.bands, 1)?;
        let by_extension = match input.extension().as_str() {
            "bip" => Interleave::Pixel,
            "bsq" => Interleave::Band,
            _ => Interleave::Line,
        };
        let band_row_bytes = columns * sample_bytes;
        let (sample_stride, packed_row, planes) = match header.interleave.unwrap_or(by_extension) {
            Interleave::Line => (sample_bytes, band_row_bytes * header.bands, 1),
            Interleave::Pixel => (sample_bytes * header.bands, band_row_bytes * header.bands, 1),
            Interleave::Band => (sample_bytes, band_row_bytes, header.bands),
        };
        // Some tools write a wrong row length, so padding counts only if the file has room for it.
        let has_room = |row: &u64| *row > packed_row && planes == 1 && row * rows <= data_bytes;
        let row_stride = header.row_bytes.filter(has_room).unwrap_or(packed_row);
        let file_bytes = header.skipped_bytes + row_stride * rows * planes;
        if file_bytes > input.bytes {
            return Err(FileError::ClaimsTooMuch { size: header.size, bytes: input.bytes });
        }
        Ok(Self { sample_bytes, sample_stride, row_stride, file_bytes })
    }
}

fn read_band(
    input: &InputFile,
    header: RasterHeader,
    band: FirstBand,
    options: &ImportOptions,
    notes: &mut Vec<Note>,
) -> Result<StoredGrid, FileError> {
    let format = sample_format(input, &header, band.sample_bytes, options, notes)?;
    let size = header.size;
    let (mut file, steps, mut values) = (input.open()?, input.steps(size.rows), size.reserve()?);
    file.seek(SeekFrom::Start(header.skipped_bytes))?;
    let (sample_bytes, stride) = (band.sample_bytes as usize, band.sample_stride as usize);
    let mut row = vec![0; band.row_stride as usize];
    for _ in 0..size.rows {
        file.read_exact(&mut row)?;
        if stride != sample_bytes {
            for column in 1..size.columns {
                let start = column * stride;
                row.copy_within(start..start + sample_bytes, column * sample_bytes);
            }
        }
        format.decode_onto(&mut values, &row[..size.columns * sample_bytes]);
        steps.advance(1);
    }

    notes.push(Note::Sidecar { extension: "hdr".to_owned() });
    if header.bands > 1 {
        notes.push(Note::FirstBand { of: header.bands as usize });
    }
    if band.file_bytes < input.bytes {
        notes.push(Note::UnreadBytes { bytes: input.bytes - band.file_bytes });
    }
    let bits = 8 * sample_bytes as u8;
    let kind = match format.number {
        NumberType::U8 | NumberType::U16 | NumberType::U32 => SampleKind::unsigned(bits),
        NumberType::I8 | NumberType::I16 | NumberType::I32 => SampleKind::signed(bits),
        NumberType::F32 | NumberType::F64 => SampleKind::Floats,
    };
    let name = format!("{} raster with a .hdr", format.number.name());
    Ok(StoredGrid::described(name, Grid { size, values }, kind, header.metadata))
}

/// Of the formats that the header allows, the one in which the raster is smoothest.
fn sample_format(
    input: &InputFile,
    header: &RasterHeader,
    sample_bytes: u64,
    options: &ImportOptions,
    notes: &mut Vec<Note>,
) -> Result<SampleFormat, FileError> {
    use NumberClass::{Float, Signed, Unsigned};
    use NumberType::{F32, F64, I8, I16, I32, U8, U16, U32};
    let nodata = header.metadata.nodata;
    let numbers: &[NumberType] = match (sample_bytes, header.class) {
        (1, Some(Signed)) => &[I8],
        (1, Some(Unsigned) | None) => &[U8],
        (2, Some(Signed)) => &[I16],
        (2, None) if nodata.is_some_and(|value| value < 0.0) => &[I16],
        (2, Some(Unsigned)) => &[U16],
        (2, None) => &[U16, I16],
        (4, Some(Signed)) => &[I32],
        (4, Some(Unsigned)) => &[U32],
        (4, Some(Float)) => &[F32],
        (4, None) if input.extension() == "flt" => &[F32],
        (4, None) => &[F32, I32],
        (8, Some(Float) | None) => &[F64],
        _ => {
            let problem = format!("Loam does not read its kind of {}-bit number", 8 * sample_bytes);
            return Err(FileError::unsupported(problem));
        }
    };
    let order = options.byte_order.or(header.byte_order);
    let excerpts = Excerpts::of(input, header.skipped_bytes, nodata)?;
    let format = excerpts.smoothest(numbers, order);
    if order.is_none() && sample_bytes > 1 {
        notes.push(Note::ByteOrder(format.order));
    }
    Ok(format)
}
