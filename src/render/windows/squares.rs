//! A set of the squares of one window. The maps that are derived from a window are brought up to date
//! a square at a time, and these sets say which squares are out of date, in reach, or on screen.

use super::window::{WINDOW_SIDE, Window, cells_of, squares_of, texel_of};
use crate::world::{Cell, CellRect, TILE_SIDE};

/// A square's side, in cells.
const SQUARE: i64 = 32;
const SQUARES: usize = WINDOW_SIDE / SQUARE as usize;

/// One bit for each square, at the square's place in the window's texture.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Squares([u32; SQUARES]);

impl Squares {
    pub const ALL: Self = Self([u32::MAX; SQUARES]);

    pub fn in_rows(is_taken: impl Fn(usize) -> bool) -> Self {
        Self(std::array::from_fn(|row| if is_taken(row) { u32::MAX } else { 0 }))
    }

    /// Those of which some part is nearer to the eye than `cells`.
    pub fn within(window: &Window, cells: f64) -> Self {
        let mut squares = Self::default();
        for square in squares_of(window.cells(), SQUARE).cells() {
            if window.distance_to(cells_of(square, SQUARE)) < cells {
                let (row, bit) = position_of(square);
                squares.0[row] |= bit;
            }
        }
        squares
    }

    /// Adds those that `rect` touches.
    pub fn insert(&mut self, window: &Window, rect: CellRect) {
        let Some(rect) = rect.overlap(window.cells()) else { return };
        let squares = squares_of(rect, SQUARE);
        for z in squares.min.z..squares.end.z {
            for x in squares.min.x..squares.end.x {
                let (row, bit) = position_of(Cell::new(x, z));
                self.0[row] |= bit;
            }
        }
    }

    pub fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|row| self.0[row] | other.0[row]))
    }

    pub fn intersection(self, other: Self) -> Self {
        Self(std::array::from_fn(|row| self.0[row] & other.0[row]))
    }

    pub fn without(self, other: Self) -> Self {
        Self(std::array::from_fn(|row| self.0[row] & !other.0[row]))
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    /// As many of them as `allowance` covers, which is reduced by that number.
    pub fn take_some(self, allowance: &mut usize) -> Self {
        let mut taken = Self::default();
        for (taken, mut left) in taken.0.iter_mut().zip(self.0) {
            while left != 0 && *allowance > 0 {
                let lowest = 1 << left.trailing_zeros();
                *taken |= lowest;
                left &= !lowest;
                *allowance -= 1;
            }
        }
        taken
    }

    /// Their cells, with neighbours in a row joined. No run crosses the border of a tile.
    pub fn runs(self, window: &Window) -> Vec<CellRect> {
        let mut runs: Vec<CellRect> = Vec::new();
        if self.is_empty() {
            return runs;
        }
        for square in squares_of(window.cells(), SQUARE).cells() {
            let (row, bit) = position_of(square);
            if self.0[row] & bit == 0 {
                continue;
            }
            let cells = cells_of(square, SQUARE);
            let begins_tile = texel_of(cells.min).x.is_multiple_of(TILE_SIDE as u32);
            match runs.last_mut() {
                Some(run) if !begins_tile && Cell::new(run.end.x, run.min.z) == cells.min => {
                    run.end = cells.end;
                }
                _ => runs.push(cells),
            }
        }
        runs
    }
}

/// A square's row, and its bit in that row.
fn position_of(square: Cell) -> (usize, u32) {
    (square.z as usize % SQUARES, 1 << (square.x as usize % SQUARES))
}
