//! Hands a file to the reader that its signature calls for, and adds what the files beside it say.

use super::input::InputFile;
use super::signature::Signature;
use super::stored::{SampleKind, StoredGrid};
use super::{
    ascii, bil, bitmap, degrees, dted, exr, foreign, geotiff, png, raw, sidecar, terragen,
    web_tile, xyz,
};
use crate::formats::import::error::FileError;
use crate::formats::import::note::Note;
use crate::formats::import::options::ImportOptions;

pub fn heights(
    input: &InputFile,
    options: &ImportOptions,
    notes: &mut Vec<Note>,
) -> Result<StoredGrid, FileError> {
    if input.bytes == 0 {
        return Err(FileError::unsupported("it is empty"));
    }
    let signature = signature_of(input, options)?;
    let mut stored = read(input, signature, options, notes)?;
    let size = stored.grid.size;

    stored.metadata = sidecar::complete(input, stored.metadata, notes);
    if let Some(is_valid) = sidecar::mask(input, size)? {
        stored.grid.keep_only(&is_valid);
    }
    let is_image = matches!(signature, Signature::Png | Signature::Tiff | Signature::Bitmap(_));
    if is_image && stored.kind == SampleKind::Metres {
        // A nodata value speaks of one channel, and would be mistaken for an encoded height.
        stored.metadata.nodata = None;
        if stored.metadata.placement.is_none()
            && let Some(tile) = web_tile::place(&input.path, size, notes)
        {
            stored.metadata = tile.or(stored.metadata);
        }
    }
    degrees::assume_if_likely(&mut stored, notes);

    if options.samples.is_some_and(|asked| asked != size) {
        notes.push(Note::FlagUnused("--samples"));
    }
    if options.byte_order.is_some() && signature != Signature::Unknown {
        notes.push(Note::FlagUnused("--byte-order"));
    }
    if options.encoding.is_some() && !is_image {
        notes.push(Note::FlagUnused("--encoding"));
    }
    Ok(stored)
}

/// The file's signature, unless it is a RAW file that only happens to begin that way.
fn signature_of(input: &InputFile, options: &ImportOptions) -> Result<Signature, FileError> {
    let signature = Signature::of(input);
    let has_raw_length = options.samples.is_some_and(|size| {
        [1, 2, 4, 8].iter().any(|bytes| size.count() as u64 * bytes == input.bytes)
    });
    let is_raw = match signature {
        Signature::Jpeg | Signature::Foreign(_) => has_raw_length,
        Signature::Printable => has_raw_length || !raw::is_text(input)?,
        _ => false,
    };
    Ok(if is_raw { Signature::Unknown } else { signature })
}

fn read(
    input: &InputFile,
    signature: Signature,
    options: &ImportOptions,
    notes: &mut Vec<Note>,
) -> Result<StoredGrid, FileError> {
    let is_sidecar = sidecar::is_sidecar(&input.path);
    match signature {
        Signature::AsciiGrid | Signature::Printable if is_sidecar => Err(FileError::unsupported(
            "it only describes another file, which holds the heights; give that file",
        )),
        Signature::Png => png::read(input, options.encoding, notes),
        Signature::Tiff => geotiff::read(input, options.encoding, notes),
        Signature::Bitmap(format) => bitmap::read(input, format, options.encoding, notes),
        Signature::Exr => exr::read(input, notes),
        Signature::Dted => dted::read(input),
        Signature::Terragen => terragen::read(input),
        Signature::AsciiGrid => ascii::read(input, notes),
        Signature::Xyz => xyz::read(input, notes),
        Signature::Unknown => read_headerless(input, options, notes),
        Signature::Foreign(format) => Err(format.refusal(input)),
        Signature::Zip | Signature::Gzip => {
            Err(FileError::unsupported("it is an archive; unpack it first"))
        }
        Signature::Jpeg => Err(FileError::unsupported(
            "it is a JPEG, which blurs heights; save them as PNG, or give a photograph to --drape",
        )),
        Signature::Printable => Err(FileError::unsupported(
            "it is text, but neither an ESRI ASCII grid, which starts with ncols and nrows, nor lines of x, y and a height",
        )),
    }
}

fn read_headerless(
    input: &InputFile,
    options: &ImportOptions,
    notes: &mut Vec<Note>,
) -> Result<StoredGrid, FileError> {
    if let Some(stored) = bil::read(input, options, notes)? {
        return Ok(stored);
    }
    if options.samples.is_none()
        && let Some(format) = foreign::recognise_by_header_file(input)
    {
        return Err(format.refusal(input));
    }
    raw::read(input, options, notes)
}
