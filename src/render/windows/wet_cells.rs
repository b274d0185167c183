//! Which cells of a water window hold any water. Spans are too coarse to follow a river's banks, and
//! water has the costliest vertex shader, so its mesh is drawn only on blocks that hold a wet cell.

use super::window::{WINDOW_SIDE, texel_of};
use crate::world::{Cell, CellRect};

const WORD: usize = u64::BITS as usize;

/// One bit for each texel.
pub struct WetCells(Vec<u64>);

impl Default for WetCells {
    fn default() -> Self {
        Self(vec![0; WINDOW_SIDE * WINDOW_SIDE / WORD])
    }
}

impl WetCells {
    /// `are_wet` goes through the cells of `rect`, row by row.
    pub fn set(&mut self, rect: CellRect, are_wet: impl Iterator<Item = bool>) {
        for (cell, is_wet) in rect.cells().zip(are_wet) {
            let (word, bit) = position_of(cell);
            self.0[word] = self.0[word] & !(1 << bit) | u64::from(is_wet) << bit;
        }
    }

    pub fn any_in(&self, rect: CellRect) -> bool {
        rect.cells().map(position_of).any(|(word, bit)| self.0[word] >> bit & 1 == 1)
    }
}

fn position_of(cell: Cell) -> (usize, usize) {
    let texel = texel_of(cell);
    let index = texel.y as usize * WINDOW_SIDE + texel.x as usize;
    (index / WORD, index % WORD)
}
