//! Joins georeferenced files into one grid.
//!
//! The file with the finest cells lends its grid and its coordinate system to the whole. Files
//! that already lie on that grid are copied sample for sample, and the others are resampled.

use std::path::{Path, PathBuf};

use glam::DVec2;

use super::error::ImportError;
use super::heightfield::Heightfield;
use super::note::Note;
use super::resample::resample;
use crate::formats::geo::{self, Bounds, GridMapping};
use crate::formats::grid::{Grid, GridSize};
use crate::world::raster::Georeference;
use crate::world::{Cell, CellRect};

/// How far from the shared grid a file's corners may lie, in samples, and still be on it.
const MISFIT: f64 = 0.1;
/// Files with a wider gap between them than this many samples are not neighbours.
const WIDEST_GAP: i64 = 16;
/// A later file lends its grid only if its cells have less than this share of the area.
const FINER: f64 = 0.9;

const UNPLACED: &str =
    "it does not say where it lies, and the files are not all named as tiles, like land_x0_y0.png";
const UNPROJECTABLE: &str =
    "Loam cannot relate its coordinate system to theirs; merge the files with gdalwarp";
const APART: &str = "it does not lie next to any of them";

struct Part {
    path: PathBuf,
    heights: Grid,
    map: Georeference,
}

/// The samples of the shared grid that a file covers.
#[derive(Clone, Copy)]
struct Footprint {
    rect: CellRect,
    is_on_grid: bool,
}

/// Where files overlap, the first that has a sample gives it. What none covers is missing.
pub fn join(
    mut fields: Vec<(PathBuf, Heightfield)>,
    notes: &mut Vec<Note>,
) -> Result<Heightfield, ImportError> {
    if fields.len() == 1 {
        return Ok(fields.remove(0).1);
    }
    let mut parts = Vec::new();
    for (path, Heightfield { heights, map, .. }) in fields {
        let map = map.ok_or_else(|| refusal(&path, UNPLACED))?;
        parts.push(Part { path, heights, map });
    }
    let finest =
        finest(&parts).ok_or(ImportError::Usage("give at least one file to import".into()))?;
    let shared = finest.map.clone();
    // Neighbours across 180° are found only by going the short way round the globe. That way is
    // tried second, so that tiles of the whole world still start in the west.
    let footprints = lay_out(&parts, &shared, false).or_else(|_| lay_out(&parts, &shared, true))?;

    let whole = footprints.iter().map(|f| f.rect).fold(footprints[0].rect, CellRect::union);
    let mut heights = Grid::filled(GridSize::new(whole.width(), whole.height()), f32::NAN)?;
    let resampled = footprints.iter().filter(|footprint| !footprint.is_on_grid).count();
    for (part, Footprint { rect, is_on_grid }) in parts.into_iter().zip(footprints) {
        let samples = if is_on_grid { part.heights } else { onto_grid(&part, &shared, rect)? };
        let has_added = fill_gaps(&mut heights, whole, &samples, rect);
        if !has_added && !samples.is_all_missing() {
            notes.push(Note::Covered(part.path));
        }
    }
    if resampled > 0 {
        notes.push(Note::Resampled { files: resampled });
    }
    let map = Some(shared.starting_at(first_sample(whole)));
    Ok(Heightfield { heights, map, assumed_cell_m: None })
}

fn refusal(path: &Path, reason: &'static str) -> ImportError {
    ImportError::Join { path: path.to_owned(), reason }
}

fn first_sample(rect: CellRect) -> DVec2 {
    DVec2::new(rect.min.x as f64, rect.min.z as f64)
}

fn finest(parts: &[Part]) -> Option<&Part> {
    let cell_area_m2 = |part: &Part| {
        geo::ground_cell(&part.map, part.heights.size.last_sample() / 2.0).size_m.element_product()
    };
    let areas = parts.iter().map(|part| (part, cell_area_m2(part)));
    let finest = areas.reduce(|best, next| if next.1 < FINER * best.1 { next } else { best });
    finest.map(|(part, _)| part)
}

fn lay_out(
    parts: &[Part],
    shared: &Georeference,
    wraps: bool,
) -> Result<Vec<Footprint>, ImportError> {
    let mut footprints = Vec::new();
    for part in parts {
        let footprint = footprint(part, shared, wraps);
        footprints.push(footprint.map_err(|reason| refusal(&part.path, reason))?);
    }
    match first_apart(&footprints) {
        Some(apart) => Err(refusal(&parts[apart].path, APART)),
        None => Ok(footprints),
    }
}

fn footprint(part: &Part, shared: &Georeference, wraps: bool) -> Result<Footprint, &'static str> {
    /// No grid within the limits reaches this many samples from its first.
    const FARTHEST: f64 = 1e9;
    let mut mapping = GridMapping::new(&part.map, shared).ok_or(UNPROJECTABLE)?;
    if wraps {
        mapping = mapping.wrapped_near(DVec2::ZERO);
    }
    let size = part.heights.size;
    let Bounds { min, max } = mapping.bounds(size).ok_or(APART)?;
    if min.abs().max(max.abs()).max_element() > FARTHEST {
        return Err(APART);
    }
    let first = (min + 0.5).round();
    let own = Bounds::of(size);
    let is_upright = match [DVec2::ZERO, DVec2::ONE].map(|sample| mapping.sample(sample)) {
        [Some(first), Some(next)] => (next - first).abs_diff_eq(DVec2::ONE, MISFIT),
        _ => false,
    };
    let is_on_grid = is_upright
        && min.abs_diff_eq(own.min + first, MISFIT)
        && max.abs_diff_eq(own.max + first, MISFIT);
    let (first, last) =
        if is_on_grid { (first, first + size.last_sample()) } else { (min.ceil(), max.floor()) };
    let end = last.max(first) + 1.0;
    let cell = |sample: DVec2| Cell::new(sample.x as i64, sample.y as i64);
    Ok(Footprint { rect: CellRect { min: cell(first), end: cell(end) }, is_on_grid })
}

/// A footprint that cannot be reached from the first by way of neighbours.
fn first_apart(footprints: &[Footprint]) -> Option<usize> {
    let mut apart: Vec<usize> = (1..footprints.len()).collect();
    let mut to_visit = vec![0];
    while let Some(visited) = to_visit.pop() {
        let near = footprints[visited].rect.grown(WIDEST_GAP + 1);
        let is_near = |other: &mut usize| near.overlap(footprints[*other].rect).is_some();
        to_visit.extend(apart.extract_if(.., is_near));
    }
    apart.first().copied()
}

fn onto_grid(part: &Part, shared: &Georeference, rect: CellRect) -> Result<Grid, ImportError> {
    let target = shared.starting_at(first_sample(rect));
    let mapping = GridMapping::new(&target, &part.map)
        .ok_or_else(|| refusal(&part.path, UNPROJECTABLE))?
        .wrapped_near(part.heights.size.last_sample() / 2.0);
    Ok(resample(&part.heights, &mapping, GridSize::new(rect.width(), rect.height()))?)
}

/// Copies `part` to where `heights` is still missing, and returns whether that added anything.
fn fill_gaps(heights: &mut Grid, whole: CellRect, part: &Grid, rect: CellRect) -> bool {
    let mut has_added = false;
    for (start, row) in rect.row_starts().zip(part.values.chunks(rect.width())) {
        for (target, &value) in heights.values[whole.index_of(start)..].iter_mut().zip(row) {
            if target.is_nan() && !value.is_nan() {
                *target = value;
                has_added = true;
            }
        }
    }
    has_added
}
