//! A rectangle of numbers in memory.

use std::fmt;
use std::str::FromStr;

use glam::DVec2;
use rayon::prelude::*;

use crate::world::raster::RasterSpec;

/// Samples that one thread takes at a time.
const BLOCK: usize = 1 << 16;

/// How many samples a grid has each way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GridSize {
    pub columns: usize,
    pub rows: usize,
}

/// A grid that Loam will not hold.
#[derive(Debug, thiserror::Error)]
pub enum SizeError {
    #[error(
        "{0} samples is outside the limits of 1 to {side} a side and {most} million in all",
        side = RasterSpec::LONGEST_SIDE,
        most = RasterSpec::MOST_SAMPLES / 1_000_000,
    )]
    PastLimit(GridSize),
    #[error("there is not enough memory for {0} samples")]
    NoMemory(GridSize),
}

impl GridSize {
    pub const fn new(columns: usize, rows: usize) -> Self {
        Self { columns, rows }
    }

    pub fn count(self) -> usize {
        self.columns.saturating_mul(self.rows)
    }

    pub fn as_dvec2(self) -> DVec2 {
        DVec2::new(self.columns as f64, self.rows as f64)
    }

    /// The column and row of the last sample.
    pub fn last_sample(self) -> DVec2 {
        self.as_dvec2() - 1.0
    }

    /// The index and the bilinear weight of each of the four samples around a column and row that
    /// need not be whole. Past an edge, the edge's samples repeat.
    pub(super) fn bilinear_taps(self, at: DVec2) -> [(usize, f64); 4] {
        [DVec2::ZERO, DVec2::X, DVec2::Y, DVec2::ONE].map(|offset| {
            let corner = at.floor() + offset;
            let weight = (1.0 - (corner - at).abs()).element_product();
            let corner = corner.clamp(DVec2::ZERO, self.last_sample());
            (corner.y as usize * self.columns + corner.x as usize, weight)
        })
    }

    pub fn checked(self) -> Result<Self, SizeError> {
        let sides = 1..=RasterSpec::LONGEST_SIDE as usize;
        let fits = sides.contains(&self.columns)
            && sides.contains(&self.rows)
            && self.count() as u64 <= RasterSpec::MOST_SAMPLES;
        if fits { Ok(self) } else { Err(SizeError::PastLimit(self)) }
    }

    /// An empty list with room for one item a sample. Untouched room takes no memory.
    pub(super) fn reserve<T>(self) -> Result<Vec<T>, SizeError> {
        let mut list = Vec::new();
        list.try_reserve_exact(self.checked()?.count()).map_err(|_| SizeError::NoMemory(self))?;
        Ok(list)
    }
}

impl fmt::Display for GridSize {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}x{}", self.columns, self.rows)
    }
}

impl FromStr for GridSize {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let side = |text: &str| text.trim().parse().ok().filter(|&side| side > 0);
        if let Some((columns, rows)) = text.split_once(['x', 'X', '×'])
            && let (Some(columns), Some(rows)) = (side(columns), side(rows))
        {
            return Ok(Self::new(columns, rows));
        }
        Err(format!("give WxH, such as 1025x513, each from 1 to {}", RasterSpec::LONGEST_SIDE))
    }
}

/// The least and the greatest of some numbers.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub low: f64,
    pub high: f64,
}

impl Span {
    /// The heights that the ground can have.
    pub const GROUND_M: Self = Self { low: -32_768.0, high: 32_768.0 };

    pub fn length(self) -> f64 {
        self.high - self.low
    }

    pub fn contains(self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// Checks the heights given for a file's lowest and highest code.
    pub(super) fn check_as_code_range(self) -> Result<(), String> {
        // Wider than the ground, since a file need not use all of its codes.
        let allowed @ Self { low, high } = Self { low: -1e10, high: 1e10 };
        if !allowed.contains(self.low) || !allowed.contains(self.high) {
            return Err(format!("--min and --max must be from {low:e} to {high:e} m"));
        }
        if self.low < self.high { Ok(()) } else { Err("--min must be less than --max".into()) }
    }
}

/// Checks a distance between samples that a user gave.
pub(super) fn check_cell(cell_m: f64) -> Result<(), String> {
    let allowed = RasterSpec::CELL_M;
    if !allowed.contains(&cell_m) {
        return Err(format!("--cell must be from {} to {} m", allowed.start(), allowed.end()));
    }
    Ok(())
}

/// A number for people to read and type: at most `decimals` places, and no trailing zeros.
pub(super) fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    // Adding zero turns -0 into 0.
    (value * scale).round() / scale + 0.0
}

/// The mean of some numbers, or 0 if there are none.
pub(super) fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0usize), |(sum, count), value| (sum + value, count + 1));
    sum / count.max(1) as f64
}

/// Samples row by row from the north-west. NaN marks one that is missing.
#[derive(Debug)]
pub(super) struct Grid {
    pub size: GridSize,
    pub values: Vec<f32>,
}

impl Grid {
    pub fn filled(size: GridSize, value: f32) -> Result<Self, SizeError> {
        let mut values = size.reserve()?;
        values.resize(size.count(), value);
        Ok(Self { size, values })
    }

    pub fn at(&self, column: usize, row: usize) -> f32 {
        self.values[row * self.size.columns + column]
    }

    /// Bilinear, at a column and row that need not be whole. Outside, the edge goes on.
    pub fn between(&self, column: f64, row: f64) -> f64 {
        let split = |position: f64, count: usize| {
            let position = position.clamp(0.0, (count - 1) as f64);
            let before = position as usize;
            (before, (before + 1).min(count - 1), position - before as f64)
        };
        let (west, east, across) = split(column, self.size.columns);
        let (north, south, down) = split(row, self.size.rows);
        let along = |row| {
            f64::from(self.at(west, row)) * (1.0 - across) + f64::from(self.at(east, row)) * across
        };
        along(north) * (1.0 - down) + along(south) * down
    }

    /// The mean difference between neighbours, from rows spread over the grid.
    pub fn mean_step(&self) -> f64 {
        const MOST_ROWS: usize = 128;
        let (columns, rows) = (self.size.columns, self.size.rows);
        let (mut sum, mut count) = (0.0, 0usize);
        for row in (0..rows).step_by(rows.div_ceil(MOST_ROWS)) {
            for column in 0..columns {
                let east = (column + 1 < columns).then(|| self.at(column + 1, row));
                let south = (row + 1 < rows).then(|| self.at(column, row + 1));
                let steps =
                    east.into_iter().chain(south).map(|next| (next - self.at(column, row)).abs());
                for step in steps.filter(|step| step.is_finite()) {
                    sum += f64::from(step);
                    count += 1;
                }
            }
        }
        sum / count.max(1) as f64
    }

    /// Marks each sample that is not valid as missing.
    pub fn keep_only(&mut self, is_valid: &[bool]) {
        for (value, &is_valid) in self.values.iter_mut().zip(is_valid) {
            if !is_valid {
                *value = f32::NAN;
            }
        }
    }

    /// Puts the last column first.
    pub fn flip_columns(&mut self) {
        self.values.par_chunks_mut(self.size.columns).for_each(<[f32]>::reverse);
    }

    /// Puts the last row first.
    pub fn flip_rows(&mut self) {
        self.values.reverse();
        self.flip_columns();
    }

    /// The grid with its columns as rows.
    pub fn transposed(&self) -> Result<Self, SizeError> {
        let mut transposed = Self::filled(GridSize::new(self.size.rows, self.size.columns), 0.0)?;
        transposed.values.par_chunks_mut(self.size.rows).enumerate().for_each(
            |(column, values)| {
                for (row, value) in values.iter_mut().enumerate() {
                    *value = self.at(column, row);
                }
            },
        );
        Ok(transposed)
    }

    pub fn is_all_missing(&self) -> bool {
        self.values.iter().all(|value| value.is_nan())
    }

    /// The span of the samples that are not missing, if there are any.
    pub fn span(&self) -> Option<Span> {
        self.span_of(|_| true)
    }

    pub fn span_of(&self, counts: impl Fn(f32) -> bool + Sync) -> Option<Span> {
        const NOTHING: (f32, f32) = (f32::INFINITY, f32::NEG_INFINITY);
        let widen = |a: (f32, f32), b: (f32, f32)| (a.0.min(b.0), a.1.max(b.1));
        let of_block = |block: &[f32]| {
            block.iter().filter(|&&v| counts(v)).fold(NOTHING, |span, &v| widen(span, (v, v)))
        };
        let (low, high) = self.values.par_chunks(BLOCK).map(of_block).reduce(|| NOTHING, widen);
        if low <= high { Some(Span { low: low.into(), high: high.into() }) } else { None }
    }

    pub fn count(&self, counts: impl Fn(f32) -> bool + Sync) -> usize {
        self.values.par_chunks(BLOCK).map(|part| part.iter().filter(|&&v| counts(v)).count()).sum()
    }

    pub fn map(&mut self, change: impl Fn(f32) -> f32 + Sync) {
        self.values
            .par_chunks_mut(BLOCK)
            .for_each(|block| block.iter_mut().for_each(|value| *value = change(*value)));
    }
}
