//! Keeps something for each square of ground near the eye, and makes it anew when its ground changes.

use std::collections::HashMap;

use glam::DVec2;

use crate::world::{Cell, CellRect, Change, Place};

/// In live play a square is made at most once in this many refreshes, however often its ground changes.
/// Meanwhile its plants still follow the ground, since they look up its height as they are drawn.
const RESTING_REFRESHES: u64 = 8;

struct Kept<T> {
    value: T,
    made_in: u64,
    /// The refresh in which it went out of date, if it has.
    stale_since: Option<u64>,
}

pub struct SquareCache<T> {
    side_m: f64,
    kept: HashMap<Cell, Kept<T>>,
    /// Those in reach that are missing or out of date, the most pressing first.
    due: Vec<Cell>,
    refreshes: u64,
}

impl<T> SquareCache<T> {
    pub fn new(side_m: f64) -> Self {
        Self { side_m, kept: HashMap::new(), due: Vec::new(), refreshes: 0 }
    }

    /// `margin_m` is how far from a change a square depends on it.
    pub fn note_change(&mut self, change: &Change, margin_m: f64) {
        let cell_m = change.layer.cell_m(change.level);
        let changed =
            change.rect.grown((margin_m / cell_m).ceil() as i64).on_grid(cell_m, self.side_m);
        for (_, kept) in self.kept.iter_mut().filter(|(square, _)| changed.contains(**square)) {
            kept.stale_since.get_or_insert(self.refreshes);
        }
    }

    /// How far the nearest part of a square is from a place.
    pub fn distance_m(&self, square: Cell, place: Place) -> f64 {
        distance_m(square, self.side_m, place)
    }

    /// Forgets the squares that are well out of reach, and makes up to `allowance` of those that are
    /// due. `make` gives nothing while it waits for tiles. Returns those that it made. With no reach, it
    /// keeps nothing.
    pub fn refresh(
        &mut self,
        eye: Place,
        reach_m: Option<f64>,
        allowance: usize,
        mut make: impl FnMut(Cell) -> Option<T>,
    ) -> Vec<Cell> {
        let Some(reach_m) = reach_m else {
            *self = Self::new(self.side_m);
            return Vec::new();
        };
        self.refreshes += 1;
        let side_m = self.side_m;
        self.kept.retain(|&square, _| distance_m(square, side_m, eye) < reach_m + side_m);
        let is_due = |square: &Cell| {
            distance_m(*square, side_m, eye) < reach_m
                && self.kept.get(square).is_none_or(|kept| kept.stale_since.is_some())
        };
        let around = CellRect::around(eye, DVec2::splat(reach_m + side_m), side_m);
        self.due = around.cells().filter(is_due).collect();
        // Those that have waited longest go first, so that a held brush starves none.
        self.due.sort_by_key(|square| {
            let since = self.kept.get(square).and_then(|kept| kept.stale_since);
            (since.unwrap_or(self.refreshes - 1), distance_m(*square, side_m, eye) as u64)
        });
        let mut made = Vec::new();
        self.due.retain(|&square| {
            let is_resting = |kept: &Kept<T>| self.refreshes < kept.made_in + RESTING_REFRESHES;
            if made.len() == allowance
                || allowance < usize::MAX && self.kept.get(&square).is_some_and(is_resting)
            {
                return true;
            }
            let Some(value) = make(square) else { return true };
            self.kept.insert(square, Kept { value, made_in: self.refreshes, stale_since: None });
            made.push(square);
            false
        });
        made
    }

    /// Those that are kept and out of date.
    pub fn stale(&self) -> impl Iterator<Item = (Cell, &T)> {
        let stale = self.kept.iter().filter(|(_, kept)| kept.stale_since.is_some());
        stale.map(|(&square, kept)| (square, &kept.value))
    }

    pub fn due(&self) -> &[Cell] {
        &self.due
    }

    pub fn get(&self, square: Cell) -> Option<&T> {
        self.kept.get(&square).map(|kept| &kept.value)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Cell, &T)> {
        self.kept.iter().map(|(&square, kept)| (square, &kept.value))
    }
}

fn distance_m(square: Cell, side_m: f64, place: Place) -> f64 {
    let offset = place - square.place(side_m);
    offset.distance(offset.clamp(DVec2::ZERO, DVec2::splat(side_m)))
}
