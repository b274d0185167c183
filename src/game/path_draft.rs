//! The points of a path that has not been laid yet, and its preview.

use glam::DVec3;

use super::Guide;
use crate::terrain::Surface;
use crate::terrain::path::{Path, PathKind, STEEPEST_GRADE};
use crate::world::Place;

const EVEN: [f32; 3] = [0.55, 1.0, 0.6];
const TOO_STEEP: [f32; 3] = [1.0, 0.22, 0.15];
const WATER: [f32; 3] = [0.35, 0.75, 1.0];
const POINT: [f32; 3] = [1.0, 0.95, 0.8];
const STATIONS_PER_RUNG: usize = 4;

#[derive(Default)]
pub struct PathDraft {
    points: Vec<Place>,
    /// The point that is being dragged.
    held: Option<usize>,
}

impl PathDraft {
    pub fn points(&self) -> &[Place] {
        &self.points
    }

    pub fn is_held(&self) -> bool {
        self.held.is_some()
    }

    /// Takes hold of the point within `reach_m`, or of a new one at the end.
    pub(super) fn take_hold(&mut self, place: Place, reach_m: f64) {
        self.held = self.nearest(place, reach_m);
        if self.held.is_none() && self.points.len() < Path::MOST_POINTS {
            self.held = Some(self.points.len());
            self.points.push(place);
        }
    }

    pub(super) fn drag(&mut self, place: Place) {
        if let Some(held) = self.held {
            self.points[held] = place;
        }
    }

    pub(super) fn let_go(&mut self) {
        self.held = None;
    }

    /// Removes the point within `reach_m`, or else the last.
    pub(super) fn remove(&mut self, place: Place, reach_m: f64) {
        self.held = None;
        if let Some(nth) = self.nearest(place, reach_m).or(self.points.len().checked_sub(1)) {
            self.points.remove(nth);
        }
    }

    fn nearest(&self, place: Place, reach_m: f64) -> Option<usize> {
        let away_m = |&nth: &usize| self.points[nth].distance(place);
        (0..self.points.len())
            .filter(|nth| away_m(nth) < reach_m)
            .min_by(|a, b| away_m(a).total_cmp(&away_m(b)))
    }

    /// As it would be laid, by the ground that has loaded.
    pub fn preview(&self, kind: PathKind, width_m: f64, surface: Surface) -> Option<Path> {
        Path::through(kind, &self.points, width_m, |place| surface.ground_m(place).unwrap_or(0.0))
    }

    /// Its points as pins, the edges of its bed, and a rung now and then with a post down or up to the ground.
    pub(super) fn guides(&self, kind: PathKind, width_m: f64, surface: Surface) -> Vec<Guide> {
        let on_ground = |place: Place| place.at_height(surface.ground_m(place).unwrap_or(0.0));
        let pin =
            |&place: &Place| Guide { ends: [on_ground(place); 2], colour: POINT, width_px: 13.0 };
        let mut guides = Vec::new();
        if let Some(path) = self.preview(kind, width_m, surface) {
            let edges = |nth: usize| {
                let [before, after] =
                    [nth.saturating_sub(1), (nth + 1).min(path.stations.len() - 1)]
                        .map(|at| path.stations[at].place);
                let (station, aside) = (
                    path.stations[nth],
                    (after - before).normalize_or_zero().perp() * path.half_width_m,
                );
                [aside, -aside].map(|side| (station.place + side).at_height(station.bed_m))
            };
            for (nth, grade) in path.grades().enumerate() {
                let colour = match kind {
                    PathKind::Road if grade > STEEPEST_GRADE => TOO_STEEP,
                    PathKind::Road => EVEN,
                    PathKind::Channel => WATER,
                };
                let mut add =
                    |ends: [DVec3; 2], width_px| guides.push(Guide { ends, colour, width_px });
                let (here, next) = (edges(nth), edges(nth + 1));
                add([here[0], next[0]], 3.0);
                add([here[1], next[1]], 3.0);
                if nth.is_multiple_of(STATIONS_PER_RUNG) {
                    add(here, 1.5);
                    add([here[0].midpoint(here[1]), on_ground(path.stations[nth].place)], 1.5);
                }
            }
        }
        guides.extend(self.points.iter().map(pin));
        guides
    }
}
