//! Finds the river that a new player stands beside, and notices when it is blocked and a lake rises.

use std::collections::HashSet;

use glam::DVec2;

use crate::terrain::Surface;
use crate::world::{Cell, CellRect, Layer, Place, World};

/// The river is watched this far each way, at gauges this far apart.
const REACH_M: f64 = 48.0;
const SPACING_M: f64 = 3.0;
/// Water that is this deep and this quick is a river.
const DEPTH_M: f64 = 0.15;
const SPEED_M_S: f64 = 0.2;
/// Less than this over a dam is only a leak.
const LEAK_M: f64 = 0.05;
/// A lake is this much deeper than the river was, at this many gauges.
const LAKE_RISE_M: f64 = 1.0;
const LAKE_GAUGES: usize = 5;
/// Of the gauges that are about as near as the nearest, the deepest is in the middle of the river.
const MIDDLE_WITHIN_M: f64 = 7.0;

/// As things were when the river was found.
struct Gauge {
    place: Place,
    depth_m: f64,
    level_m: f64,
}

pub struct RiverWatch {
    gauges: Vec<Gauge>,
    /// Cells of the water layer.
    watched: CellRect,
    /// The middle of the river, where it was nearest.
    pub site: Place,
}

/// What has become of the river.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RiverState {
    pub is_blocked: bool,
    /// From 0 to 1, which is a lake.
    pub filled: f64,
}

impl RiverWatch {
    /// Nothing if there is no river near, or while its tiles are still to come.
    pub fn find(world: &World, near: Place) -> Option<Self> {
        world.source().rivers()?;
        let surface = Surface::of(world);
        let around = |cell_m| CellRect::around(near, DVec2::splat(REACH_M), cell_m);
        let gauge = |cell: Cell| {
            let place = cell.place(SPACING_M);
            let depth_m = surface.water_m(place);
            if depth_m < DEPTH_M || surface.current_m_s(place).length() < SPEED_M_S {
                return None;
            }
            Some(Gauge { place, depth_m, level_m: surface.ground_m(place)? + depth_m })
        };
        let mut gauges: Vec<Gauge> = around(SPACING_M).cells().filter_map(gauge).collect();
        gauges.sort_by(|a, b| b.level_m.total_cmp(&a.level_m));
        let places = gauges.iter().map(|gauge| gauge.place);
        let nearest = places.min_by(|a, b| a.distance(near).total_cmp(&b.distance(near)))?;
        let beside = gauges.iter().filter(|gauge| gauge.place.distance(nearest) < MIDDLE_WITHIN_M);
        let site = beside.max_by(|a, b| a.depth_m.total_cmp(&b.depth_m))?.place;
        // A bend can leave the gauges' square and come back, and must not count as a break.
        let watched = around(Layer::Water.cell_m(0)).grown(REACH_M as i64);
        Some(Self { gauges, watched, site })
    }

    pub fn state(&self, world: &World) -> RiverState {
        let surface = Surface::of(world);
        let rise_m = |gauge: &Gauge| surface.water_m(gauge.place) - gauge.depth_m;
        let mut rises_m: Vec<f64> = self.gauges.iter().map(rise_m).collect();
        rises_m.sort_by(|a, b| b.total_cmp(a));
        let rise_m = rises_m.get(LAKE_GAUGES - 1).copied().unwrap_or(0.0);
        RiverState {
            is_blocked: !self.runs_through(surface),
            filled: (rise_m / LAKE_RISE_M).clamp(0.0, 1.0),
        }
    }

    /// Whether water joins the highest gauge to any in the lowest quarter, by a flood fill.
    fn runs_through(&self, surface: Surface) -> bool {
        let cell_m = Layer::Water.cell_m(0);
        let cell_of = |gauge: &Gauge| gauge.place.on_grid(cell_m).0;
        let mut edge = vec![cell_of(&self.gauges[0])];
        let mut reached = HashSet::new();
        while let Some(cell) = edge.pop() {
            let is_new = self.watched.contains(cell) && !reached.contains(&cell);
            if is_new && surface.water_m(cell.place(cell_m)) > LEAK_M {
                reached.insert(cell);
                edge.extend([(1, 0), (-1, 0), (0, 1), (0, -1)].map(|(x, z)| cell.offset(x, z)));
            }
        }
        let lowest = &self.gauges[3 * self.gauges.len() / 4..];
        lowest.iter().any(|gauge| reached.contains(&cell_of(gauge)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::world::generator::{Generator, Landscape};

    #[test]
    fn the_river_at_a_start_runs_until_it_is_cut_and_only_deeper_water_is_a_lake() {
        for seed in [1, 2, 3, 5] {
            let generator = Generator::new(Landscape::Valleys, seed);
            let (start, (_home, mut world)) = (generator.start().place, World::for_test(generator));
            let around = |cell_m| CellRect::around(start, DVec2::splat(2.2 * REACH_M), cell_m);
            world.read_waiting(Layer::Ground, 0, around(Layer::Ground.cell_m(0)));
            let mut water = world.read_waiting(Layer::Water, 0, around(1.0));
            let river = RiverWatch::find(&world, start).unwrap();
            assert!(river.site.distance(start) < 30.0, "seed {seed}");
            assert_eq!(river.state(&world), RiverState::default(), "seed {seed}");

            for (depth, cell) in water.codes.iter_mut().zip(around(1.0).cells()) {
                if cell.place(1.0).distance(river.site) < 14.0 {
                    *depth = 0;
                } else if *depth > 0 {
                    *depth += (0.5 * LAKE_RISE_M / Layer::Water.step()) as i32;
                }
            }
            world.write(Layer::Water, &water);
            let RiverState { is_blocked, filled } = river.state(&world);
            assert!(is_blocked && (filled - 0.5).abs() < 0.01, "seed {seed}: {filled}");
        }
    }
}
