//! XYZ text: one point of a regular grid on each line, in any order.
//!
//! The text is read twice, so that no list of points is ever held. The first pass collects the
//! different x and the different y, from which the grid follows. The second puts each height in
//! its place. Samples that have no line are missing.

use std::collections::HashSet;

use super::input::InputFile;
use super::numbers::DecimalMarks;
use super::stored::{Metadata, SampleKind, StoredGrid};
use super::text_blocks::TextBlocks;
use super::xyz_dialect::{Dialect, Point};
use crate::formats::geo;
use crate::formats::grid::{Grid, GridSize};
use crate::formats::import::error::FileError;
use crate::formats::import::note::Note;
use crate::formats::progress::StepCounter;
use crate::world::raster::{Georeference, RasterSpec};

/// A grid with more samples than this for each point is made of scattered points.
const MOST_SAMPLES_A_POINT: usize = 100;
/// Coordinates that were printed with few digits lie up to this share of a cell off the grid.
const MISFIT: f64 = 0.2;
/// A gap between grid lines that is under this many times the narrowest is a single cell.
const WIDEST_SINGLE_GAP: f64 = 1.6;
const NOT_A_GRID: &str = "its x and y do not make a regular grid; if it is a list of scattered points, make a GeoTIFF of them in a GIS first";

pub fn read(input: &InputFile, notes: &mut Vec<Note>) -> Result<StoredGrid, FileError> {
    let steps = input.steps(2 * input.bytes as usize);
    let (mut xs, mut ys, mut points) = (HashSet::new(), HashSet::new(), 0usize);
    let (dialect, marks) = for_each_point(input, &steps, |point| {
        points += 1;
        xs.insert(point.at.x.to_bits());
        ys.insert(point.at.y.to_bits());
        if xs.len().max(ys.len()) > RasterSpec::LONGEST_SIDE as usize {
            return Err(NOT_A_GRID.to_owned());
        }
        Ok(())
    })?;
    marks.check_unmixed()?;
    let (Some(east), Some(north)) = (Axis::through(xs), Axis::through(ys)) else {
        return Err(FileError::unsupported(NOT_A_GRID));
    };
    let size = GridSize::new(east.count, north.count);
    // Points that share neither a row nor a column are a profile, however evenly they lie.
    let is_profile = points <= east.lines_used.max(north.lines_used);
    if is_profile || size.count() > points.saturating_mul(MOST_SAMPLES_A_POINT) {
        return Err(FileError::unsupported(NOT_A_GRID));
    }

    let mut grid = Grid::filled(size, f32::NAN)?;
    for_each_point(input, &steps, |Point { at, height }| {
        let row = size.rows - 1 - north.index(at.y);
        let sample = &mut grid.values[row * size.columns + east.index(at.x)];
        if sample.is_nan() {
            *sample = height;
        } else if *sample != height && !height.is_nan() {
            return Err(format!("the point {}, {} already has the height {sample}", at.x, at.y));
        }
        Ok(())
    })?;

    if marks.comma {
        notes.push(Note::DecimalComma);
    }
    let placement = Georeference::north_up([east.first, north.last], [east.step, north.step])
        .ok_or_else(|| FileError::unsupported("its coordinates must be from -1e15 to 1e15"))?;
    let keys = if dialect.is_in_degrees() { geo::degree_keys() } else { Vec::new() };
    let metadata = Metadata::on_map(placement, keys);
    Ok(StoredGrid::described("XYZ text", grid, SampleKind::Metres, metadata))
}

fn for_each_point(
    input: &InputFile,
    steps: &StepCounter,
    mut take: impl FnMut(Point) -> Result<(), String>,
) -> Result<(Dialect, DecimalMarks), FileError> {
    let ends_line: fn(&u8) -> bool = |byte| matches!(byte, b'\n' | b'\r');
    let mut blocks = TextBlocks::open(input)?;
    let mut next = blocks.next_block(ends_line)?;
    let dialect = next.as_deref().and_then(Dialect::detect);
    let dialect = dialect.ok_or_else(|| FileError::unsupported("it has no line of x, y and z"))?;
    let (mut marks, mut line) = (DecimalMarks::default(), 0);
    while let Some(block) = next {
        for text in block.lines() {
            line += 1;
            let at_line = |problem| FileError::Line { line, problem };
            if let Some(point) = dialect.point(text, &mut marks).map_err(at_line)? {
                take(point).map_err(at_line)?;
            }
        }
        steps.advance(block.len());
        next = blocks.next_block(ends_line)?;
    }
    Ok((dialect, marks))
}

/// Evenly spaced grid lines along x or along y.
struct Axis {
    first: f64,
    last: f64,
    step: f64,
    count: usize,
    /// How many of the lines have a point on them.
    lines_used: usize,
}

impl Axis {
    /// The lines that pass through all of these coordinates, which are given as their bits.
    fn through(coordinates: HashSet<u64>) -> Option<Self> {
        let mut values: Vec<f64> = coordinates.into_iter().map(f64::from_bits).collect();
        values.sort_by(f64::total_cmp);
        // Arithmetic can leave the same line's coordinate different in its last digits.
        let noise = 1e-11 * values.first()?.abs().max(values.last()?.abs());
        values.dedup_by(|later, earlier| *later - *earlier <= noise);
        let gaps: Vec<f64> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let narrowest = gaps.iter().copied().reduce(f64::min)?;

        // Rounding makes single gaps differ, so the step is estimated from the mean of them all.
        let single: Vec<f64> =
            gaps.iter().copied().filter(|&gap| gap < WIDEST_SINGLE_GAP * narrowest).collect();
        if 2 * single.len() < gaps.len() {
            // One stray point would otherwise make a finer grid, with nothing on most of its lines.
            return None;
        }
        let estimate = single.iter().sum::<f64>() / single.len() as f64;
        let cells: f64 = gaps.iter().map(|gap| (gap / estimate).round()).sum();
        let (first, last) = (values[0], values[values.len() - 1]);
        let step = (last - first) / cells;
        let is_on_a_line = |value: &f64| {
            let position = (value - first) / step;
            (position - position.round()).abs() <= MISFIT
        };
        if !values.iter().all(is_on_a_line) {
            return None;
        }
        let count = (cells as usize).saturating_add(1);
        Some(Self { first, last, step, count, lines_used: values.len() })
    }

    fn index(&self, coordinate: f64) -> usize {
        (((coordinate - self.first) / self.step).round() as usize).min(self.count - 1)
    }
}
