//! Spreads the work of a held brush over several frames.
//!
//! Such a brush outdates the same squares in every frame, each time by very little. So a square that
//! has just been baked waits until it is its row's turn.

use super::squares::Squares;
use crate::world::Layer;

const LEVELS: usize = Layer::Ground.levels() as usize;
/// A row's turn comes once in this many frames.
const FRAMES: usize = 3;

#[derive(Default)]
pub struct Turns {
    turn: usize,
    /// Nothing waits in this many more frames.
    free_frames: usize,
    /// What the latest frames baked, by their turns.
    baked: [[Squares; LEVELS]; FRAMES],
}

impl Turns {
    pub fn begin_frame(&mut self) {
        self.turn = (self.turn + 1) % FRAMES;
        self.baked[self.turn] = Default::default();
        self.free_frames = self.free_frames.saturating_sub(1);
    }

    /// The squares that must not be baked in this frame.
    pub fn waiting(&self, level: usize) -> Squares {
        if self.free_frames > 0 {
            return Squares::default();
        }
        let recent =
            self.baked.iter().map(|baked| baked[level]).fold(Squares::default(), Squares::union);
        recent.without(Squares::in_rows(|row| row % FRAMES == self.turn))
    }

    pub fn note_baked(&mut self, level: usize, squares: Squares) {
        self.baked[self.turn][level] = squares;
    }

    /// Has nothing wait for a whole round, after a load or a change that would show as stripes.
    pub fn suspend(&mut self) {
        self.free_frames = FRAMES + 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_always_outdated_is_baked_at_once_and_then_once_in_each_round() {
        let mut turns = Turns::default();
        let mut frame = || {
            turns.begin_frame();
            let baked = Squares::ALL.without(turns.waiting(0));
            turns.note_baked(0, baked);
            baked
        };
        assert!(frame() == Squares::ALL);
        for _ in 0..3 {
            let mut round = Squares::default();
            for _ in 0..FRAMES {
                let baked = frame();
                assert!(!baked.is_empty() && baked.intersection(round).is_empty());
                round = round.union(baked);
            }
            assert!(round == Squares::ALL);
        }
    }
}
