//! What a file chooser needs to know of a file before it is imported.

use std::path::{Path, PathBuf};

use glam::DVec2;

use super::error::ImportError;
use super::options::ImportOptions;
use super::pipeline::{cell_size, read_all};
use super::read::{InputFile, Signature, is_sidecar};
use crate::formats::grid::{GridSize, Span};

/// The usual endings of height files, for a dialog that can go only by names.
pub const HEIGHT_EXTENSIONS: &[&str] = &[
    "png", "tif", "tiff", "exr", "asc", "grd", "txt", "csv", "xyz", "hgt", "dt0", "dt1", "dt2",
    "ter", "bmp", "tga", "pgm", "webp", "raw", "r8", "r16", "r32", "f32", "flt", "bil", "bip",
    "bsq", "bin", "dat", "zip", "gz",
];
pub const PICTURE_EXTENSIONS: &[&str] =
    &["png", "jpg", "jpeg", "tif", "tiff", "webp", "bmp", "tga"];

/// Whether an import might read this file, by its first bytes. A RAW file has no signature, so one
/// that has none is judged by its name, or by a header beside it.
pub fn could_be_heights(path: &Path) -> bool {
    let Ok(input) = InputFile::on_disk(path, &|_| ()) else { return false };
    if input.bytes == 0 || is_sidecar(path) {
        return false;
    }
    match Signature::of(&input) {
        Signature::Jpeg | Signature::Foreign(_) => false,
        Signature::Printable => ["raw", "r8", "r16"].contains(&input.extension().as_str()),
        Signature::Unknown => {
            HEIGHT_EXTENSIONS.contains(&input.extension().as_str())
                || input.sibling("hdr").is_some()
        }
        Signature::Png
        | Signature::Tiff
        | Signature::Exr
        | Signature::Bitmap(_)
        | Signature::Dted
        | Signature::Terragen
        | Signature::Zip
        | Signature::Gzip
        | Signature::AsciiGrid
        | Signature::Xyz => true,
    }
}

/// Whether this file might be draped, by its first bytes.
pub fn could_be_picture(path: &Path) -> bool {
    let Ok(input) = InputFile::on_disk(path, &|_| ()) else { return false };
    matches!(
        Signature::of(&input),
        Signature::Png | Signature::Jpeg | Signature::Tiff | Signature::Bitmap(_)
    )
}

/// What an import would make, and a small copy of its heights.
pub struct Preview {
    pub size: GridSize,
    pub cell_m: DVec2,
    pub heights_m: Span,
    /// In the proportions of the land, whatever those of its cells.
    pub small_size: GridSize,
    /// Row by row from the north-west. NaN is missing.
    pub small_heights_m: Vec<f32>,
}

/// Reads the files whole, as an import does. The small copy's longer side has `side` samples.
pub fn preview(
    files: &[PathBuf],
    options: &ImportOptions,
    side: usize,
) -> Result<Preview, ImportError> {
    options.check().map_err(ImportError::Usage)?;
    let field = read_all(files, options, &mut Vec::new(), &mut Vec::new(), &|_| ())?;
    let cell_m = cell_size(&field, options, &mut Vec::new());
    let (heights, size) = (&field.heights, field.heights.size);
    let samples = size.as_dvec2();
    let extent_m = samples * cell_m;
    let small = (extent_m / extent_m.max_element() * side as f64).round().max(DVec2::ONE);
    let small_size = GridSize::new(small.x as usize, small.y as usize);
    let height_m = |index: usize| {
        let at =
            DVec2::new((index % small_size.columns) as f64, (index / small_size.columns) as f64);
        let source = (at + 0.5) / small * samples - 0.5;
        heights.between(source.x, source.y) as f32
    };
    Ok(Preview {
        size,
        cell_m,
        heights_m: heights.span().expect("files with no height were refused"),
        small_size,
        small_heights_m: (0..small_size.count()).map(height_m).collect(),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::stamp::BUILT_IN;

    const GRID: &str =
        "ncols 4\nnrows 2\nxllcorner 500000\nyllcorner 500000\ncellsize 30\n1 2 3 4\n5 6 7 8\n";

    #[test]
    fn a_file_is_judged_by_its_content_and_by_its_name_only_if_it_has_no_signature() {
        let folder = tempfile::tempdir().unwrap();
        let noise: Vec<u8> = (0..=255).cycle().skip(200).take(2048).collect();
        for (name, bytes, is_heights, is_picture) in [
            ("hills.png", BUILT_IN[0].png, true, true),
            ("download", BUILT_IN[0].png, true, true),
            ("grid.txt", GRID.as_bytes(), true, false),
            ("notes.txt", b"Buy milk, and bread\n", false, false),
            ("photo.png", b"\xFF\xD8\xFF\xE0\0\x10", false, true),
            ("points", b"1 2 3\n2 2 4\n", true, false),
            ("land.hdr", GRID.as_bytes(), false, false),
            ("land.dem", &noise, true, false),
            ("land.R16", &noise, true, false),
            ("song.mp3", &noise, false, false),
            ("empty.raw", b"", false, false),
        ] {
            let path = folder.path().join(name);
            std::fs::write(&path, bytes).unwrap();
            let judged = (could_be_heights(&path), could_be_picture(&path));
            assert_eq!(judged, (is_heights, is_picture), "{name}");
        }
    }

    #[test]
    fn a_preview_has_the_size_heights_and_shape_of_the_import() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("grid.asc");
        std::fs::write(&path, GRID).unwrap();
        let preview = preview(&[path], &ImportOptions::default(), 2).unwrap();
        assert_eq!((preview.size, preview.cell_m), (GridSize::new(4, 2), DVec2::splat(30.0)));
        assert_eq!(preview.heights_m, Span { low: 1.0, high: 8.0 });
        assert_eq!(preview.small_heights_m, [3.5, 5.5]);
    }
}
