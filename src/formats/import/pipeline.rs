//! The steps of an import, in order.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use glam::DVec2;

use super::error::{FileError, ImportError};
use super::heightfield::Heightfield;
use super::note::Note;
use super::options::{ImportOptions, MissingSamples};
use super::read::{self, InputFile, StoredGrid, Wanted};
use super::report::ImportReport;
use super::{drape, environment, holes, mosaic, named_tiles, orientation, sea, units};
use crate::formats::geo::{self, CellBasis};
use crate::formats::grid::{Grid, GridSize, SizeError};
use crate::formats::progress::{OnProgress, Progress, ProgressStage};
use crate::world::raster::{NewRaster, RasterSpec};
use crate::world::{Manifest, World};

/// Makes the world `world_dir`, whole or not at all, and never over an existing one.
pub fn import(
    files: &[PathBuf],
    world_dir: &Path,
    options: &ImportOptions,
    progress: OnProgress,
) -> Result<ImportReport, ImportError> {
    options.check().map_err(ImportError::Usage)?;
    let mut report = None;
    World::create_with(world_dir, |draft| {
        let (manifest, made) = fill_world(files, draft, options, progress)?;
        report = Some(made);
        Ok::<_, ImportError>(manifest)
    })?;
    Ok(report.expect("a world that was made was filled"))
}

fn fill_world(
    files: &[PathBuf],
    draft: &Path,
    options: &ImportOptions,
    progress: OnProgress,
) -> Result<(Manifest, ImportReport), ImportError> {
    let (mut formats, mut notes) = (Vec::new(), Vec::new());
    // The picture comes first, so that it has been reduced before the heights take their memory.
    let mut picture = None;
    if let Some(path) = &options.drape {
        let refuse = |fault| ImportError::Drape { path: path.clone(), fault };
        picture = Some(read::picture(path, &mut notes).map_err(refuse)?);
    }
    let field = read_all(files, options, &mut formats, &mut notes, progress)?;
    let cell_m = cell_size(&field, options, &mut notes);
    let Heightfield { mut heights, map, .. } = field;
    let size = heights.size;
    let spec = RasterSpec {
        georeference: map,
        ..RasterSpec::plain(size.columns as u32, size.rows as u32, cell_m.x, cell_m.y)
    };
    spec.validate().map_err(|_| ImportError::Cell(cell_m.x, cell_m.y))?;

    let sea_level_m = replace_missing(&mut heights, cell_m, options, &mut notes, progress)?;
    let heights_m = heights.span().expect("files with no height were refused");
    let manifest = environment::manifest(&heights, heights_m, cell_m, sea_level_m);
    let drape = picture.map(|picture| drape::lay(picture, &spec, &mut notes));
    let surroundings = manifest.generator;
    let raster =
        NewRaster { spec, heights_m: &heights.values, drape: drape.as_ref(), surroundings };
    let on_writing = |share| progress(Progress { stage: ProgressStage::Writing, share });
    let import = Some(raster.write(draft, on_writing).map_err(ImportError::Write)?);

    let (files, sea_level_m) = (formats.len(), manifest.sea_level_m);
    let (formats, notes) = (without_repeats(formats), without_repeats(notes));
    let report = ImportReport { formats, files, size, cell_m, heights_m, sea_level_m, notes };
    Ok((Manifest { import, ..manifest }, report))
}

/// Reads the files and joins them, in metres. `formats` gets an entry for each raster.
pub(super) fn read_all(
    files: &[PathBuf],
    options: &ImportOptions,
    formats: &mut Vec<String>,
    notes: &mut Vec<Note>,
    progress: OnProgress,
) -> Result<Heightfield, ImportError> {
    let files = read::without_sidecars(files);
    let mut rasters = read_stored(&files, options, notes, progress)?;
    formats.extend(rasters.iter().map(|(_, stored)| stored.format.clone()));
    named_tiles::join_if_named(&mut rasters, notes)?;
    let mut fields = Vec::new();
    for (path, stored) in rasters {
        let mut field = units::to_metres(stored, options, notes, progress);
        orientation::north_up(&mut field, notes)?;
        fields.push((path, field));
    }
    let field = mosaic::join(fields, notes)?;
    if field.heights.is_all_missing() {
        return Err(ImportError::File { path: files[0].clone(), fault: FileError::NoHeights });
    }
    Ok(field)
}

/// Each raster among the files and within their archives, as the numbers that it stores.
fn read_stored(
    files: &[PathBuf],
    options: &ImportOptions,
    notes: &mut Vec<Note>,
    progress: OnProgress,
) -> Result<Vec<(PathBuf, StoredGrid)>, ImportError> {
    let (mut rasters, mut samples) = (Vec::new(), 0);
    for (index, path) in files.iter().enumerate() {
        let of_all_files = |Progress { stage, share }| {
            progress(Progress { stage, share: (index as f32 + share) / files.len() as f32 });
        };
        let inputs = InputFile::on_disk(path, &of_all_files)
            .and_then(|input| read::unpack(input, Wanted::Heights, notes))
            .map_err(|fault| ImportError::File { path: path.clone(), fault })?;
        for input in inputs {
            let stored = read::heights(&input, options, notes)
                .map_err(|fault| ImportError::File { path: input.path.clone(), fault })?;
            let size = stored.grid.size;
            samples += size.count();
            if samples as u64 > RasterSpec::MOST_SAMPLES {
                let stacked = GridSize::new(size.columns, samples.div_ceil(size.columns));
                return Err(SizeError::PastLimit(stacked).into());
            }
            rasters.push((input.path, stored));
        }
    }
    Ok(rasters)
}

pub(super) fn cell_size(
    field: &Heightfield,
    options: &ImportOptions,
    notes: &mut Vec<Note>,
) -> DVec2 {
    if let Some(cell_m) = options.cell_m {
        return DVec2::splat(cell_m);
    }
    let Some(map) = &field.map else {
        let metres = field.assumed_cell_m.unwrap_or_else(|| units::natural_cell_m(&field.heights));
        notes.push(Note::Cell { metres });
        return DVec2::splat(metres);
    };
    let cell = geo::ground_cell(map, field.heights.size.last_sample() / 2.0);
    match cell.basis {
        CellBasis::MapLengths => {}
        CellBasis::AssumedMetres => notes.push(Note::MapInMetres),
        CellBasis::Degrees { latitude_deg } => notes.push(Note::Degrees { latitude_deg }),
        CellBasis::CorrectedScale { latitude_deg } => {
            notes.push(Note::CorrectedScale { latitude_deg });
        }
    }
    cell.size_m
}

/// Gives every missing sample a height. Returns the sea's level, if the options call for a sea.
pub(super) fn replace_missing(
    heights: &mut Grid,
    cell_m: DVec2,
    options: &ImportOptions,
    notes: &mut Vec<Note>,
    progress: OnProgress,
) -> Result<Option<f64>, SizeError> {
    let sea_level_m = options.sea_level_m.unwrap_or(0.0);
    if options.missing == Some(MissingSamples::Sea) {
        notes.push(Note::Flooded { samples: sea::flood(heights, sea_level_m, cell_m)? });
        return Ok(Some(sea_level_m));
    }
    if options.missing.is_none() && sea::is_likely(heights, sea_level_m) {
        notes.push(Note::MayBeSea);
    }
    let samples = holes::fill(heights, progress)?;
    if samples > 0 {
        notes.push(Note::Filled { samples });
    }
    Ok(options.sea_level_m)
}

/// The first of each lot of items that read the same.
fn without_repeats<T: ToString>(mut items: Vec<T>) -> Vec<T> {
    let mut seen = HashSet::new();
    items.retain(|item| seen.insert(item.to_string()));
    items
}
