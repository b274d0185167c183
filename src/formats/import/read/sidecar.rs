//! The files that lie beside a raster and describe it: `.aux.xml`, world files, `.prj` and `.msk`.
//!
//! As in GDAL, an `.aux.xml` overrules the raster itself, and the others only add what it lacks.

use std::path::{Path, PathBuf};

use super::aux_xml;
use super::input::{InputFile, extension_of};
use super::numbers::DecimalMarks;
use super::stored::Metadata;
use super::text_blocks;
use super::tiff::Tiff;
use crate::formats::geo;
use crate::formats::grid::GridSize;
use crate::formats::import::error::FileError;
use crate::formats::import::note::Note;
use crate::world::raster::Georeference;

/// No real one comes near this length.
const MOST_BYTES: u64 = 4 << 20;
const EXTENSIONS: &[&str] = &["hdr", "prj", "wld", "msk", "ovr", "stx", "sgrd", "rdc"];
/// Extensions of rasters whose world files are recognised when they are given in their place.
const RASTERS: &[&str] = &[
    "tif", "tiff", "png", "jpg", "jpeg", "bmp", "tga", "pgm", "webp", "exr", "bil", "bip", "bsq",
    "flt", "sdat", "rst", "dem", "img", "dat",
];

pub fn is_sidecar(path: &Path) -> bool {
    let extension = extension_of(path);
    let is_world_file = |raster: &&str| world_file_extensions(raster).contains(&extension);
    EXTENSIONS.contains(&extension.as_str())
        || path.to_string_lossy().to_lowercase().ends_with(".aux.xml")
        || RASTERS.iter().any(is_world_file)
}

/// The rasters that a list of files means. People give `dem.*`, or the `.hdr` for its `.bil`, so
/// a sidecar stands for the raster beside it. One with no raster is kept, to be refused.
pub fn without_sidecars(files: &[PathBuf]) -> Vec<PathBuf> {
    let rasters: Vec<PathBuf> = files.iter().filter(|file| !is_sidecar(file)).cloned().collect();
    if !rasters.is_empty() {
        return rasters;
    }
    let mut rasters: Vec<PathBuf> =
        files.iter().map(|file| raster_beside(file).unwrap_or(file.clone())).collect();
    rasters.dedup();
    rasters
}

fn raster_beside(sidecar: &Path) -> Option<PathBuf> {
    let sidecar = InputFile::on_disk(sidecar, &|_| ()).ok()?;
    let headerless = ["bil", "flt", "bip", "bsq", "sdat", "rst", "dem", "raw", "dat", "img", ""];
    if !["hdr", "sgrd", "rdc"].contains(&sidecar.extension().as_str()) {
        return None;
    }
    headerless.iter().find_map(|extension| sidecar.sibling(extension)).map(|raster| raster.path)
}

/// `own` is what the raster says of itself. A sidecar that cannot be understood gets a warning.
pub fn complete(input: &InputFile, own: Metadata, notes: &mut Vec<Note>) -> Metadata {
    let mut metadata = own;
    if let Some(file) = input.sibling_with_added("aux.xml") {
        metadata = read(&file, aux_xml::parse, notes).or(metadata);
    }
    if metadata.placement.is_none() {
        let extensions = world_file_extensions(&input.extension());
        if let Some(file) = extensions.iter().find_map(|extension| input.sibling(extension)) {
            metadata = metadata.or(read(&file, parse_world_file, notes));
        }
    }
    if geo::names_no_system(&metadata.keys)
        && let Some(file) = input.sibling("prj").or_else(|| input.sibling_with_added("prj"))
    {
        metadata = metadata.or(read(&file, parse_prj, notes));
    }
    metadata
}

pub fn text_of(file: &InputFile) -> Result<String, FileError> {
    Ok(text_blocks::decode(&file.read_start(MOST_BYTES)?))
}

fn read(
    file: &InputFile,
    parse: fn(&str) -> Result<Metadata, String>,
    notes: &mut Vec<Note>,
) -> Metadata {
    match text_of(file).map_err(|error| error.to_string()).and_then(|text| parse(&text)) {
        Ok(metadata) => {
            notes.push(Note::Sidecar { extension: file.extension().replace("xml", "aux.xml") });
            metadata
        }
        Err(reason) => {
            notes.push(Note::SidecarUnused { path: file.path.clone(), reason });
            Metadata::default()
        }
    }
}

/// For `tif`: `tfw`, `tifw` and `wld`.
fn world_file_extensions(raster: &str) -> Vec<String> {
    let mut extensions = Vec::new();
    if let (Some(first), Some(last)) = (raster.chars().next(), raster.chars().next_back()) {
        extensions.extend([format!("{first}{last}w"), format!("{raster}w")]);
    }
    extensions.push("wld".to_owned());
    extensions
}

/// Six numbers: the step of a column, the step of a row, and the centre of the first pixel.
fn parse_world_file(text: &str) -> Result<Metadata, String> {
    let mut marks = DecimalMarks::default();
    let first_words = text.lines().filter_map(|line| line.split_whitespace().next());
    let mut numbers: Vec<f64> = first_words.filter_map(|word| marks.number(word)).collect();
    if numbers.len() == 1 {
        numbers = text.split_whitespace().filter_map(|word| marks.number(word)).collect();
    }
    let [column_x, column_y, row_x, row_y, x, y] = numbers[..] else {
        return Err(format!("a world file has six numbers, and it has {}", numbers.len()));
    };
    let placement = Georeference::new([x, y], [column_x, column_y], [row_x, row_y]);
    Ok(Metadata::on_map(placement.ok_or("its numbers do not make a grid")?, Vec::new()))
}

fn parse_prj(text: &str) -> Result<Metadata, String> {
    let keys = geo::keys_of_prj(text).ok_or("it names no coordinate system that Loam knows")?;
    Ok(Metadata { keys, ..Metadata::default() })
}

/// Which pixels are valid, by the TIFF that GDAL writes beside a raster as its mask.
pub fn mask(input: &InputFile, size: GridSize) -> Result<Option<Vec<bool>>, FileError> {
    let Some(file) = input.sibling_with_added("msk") else { return Ok(None) };
    let read = || {
        let tiff = Tiff::open(&file)?;
        if tiff.size != size {
            return Err(FileError::unsupported(format!("it is {}, not {size}", tiff.size)));
        }
        tiff.read_as_mask(&file)
    };
    read().map(Some).map_err(|cause| FileError::in_sidecar(file.name(), cause))
}
