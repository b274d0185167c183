//! Finds the river that a new player stands beside, and notices when it has been dammed.

use glam::DVec2;

use crate::terrain::Surface;
use crate::world::{CellRect, Place, World};

/// The river is looked for this far each way, at places this far apart.
const REACH_M: f64 = 60.0;
const SPACING_M: f64 = 3.0;
/// Water that is this deep and this quick is a river.
const DEPTH_M: f64 = 0.15;
const SPEED_M_S: f64 = 0.2;
/// A lake is this much deeper than the river was, at this many of those places.
const LAKE_RISE_M: f64 = 0.35;
const LAKE_GAUGES: usize = 5;
/// Of the places that are about as near as the nearest, the deepest is the middle of the river.
const MIDDLE_WITHIN_M: f64 = 7.0;

struct Gauge {
    place: Place,
    /// When the river was found.
    depth_m: f64,
}

pub struct RiverWatch {
    gauges: Vec<Gauge>,
    /// The middle of the river, where it was nearest.
    pub site: Place,
}

impl RiverWatch {
    /// Nothing if there is no river near, or while its tiles are still to come.
    pub fn find(world: &World, near: Place) -> Option<Self> {
        world.source().rivers()?;
        let surface = Surface::of(world);
        let around = CellRect::around(near, DVec2::splat(REACH_M), SPACING_M);
        let gauges: Vec<Gauge> = (around.cells().map(|cell| cell.place(SPACING_M)))
            .map(|place| Gauge { place, depth_m: surface.water_m(place) })
            .filter(|gauge| gauge.depth_m > DEPTH_M)
            .collect();
        let is_running = |gauge: &&Gauge| surface.current_m_s(gauge.place).length() > SPEED_M_S;
        let distance_m = |gauge: &Gauge| gauge.place.distance(near);
        let running = gauges.iter().filter(is_running);
        let nearest = running.min_by(|a, b| distance_m(a).total_cmp(&distance_m(b)))?.place;
        let beside = gauges.iter().filter(|gauge| gauge.place.distance(nearest) < MIDDLE_WITHIN_M);
        let site = beside.max_by(|a, b| a.depth_m.total_cmp(&b.depth_m))?.place;
        Some(Self { gauges, site })
    }

    pub fn has_lake(&self, world: &World) -> bool {
        let surface = Surface::of(world);
        let has_risen = |gauge: &&Gauge| surface.water_m(gauge.place) > gauge.depth_m + LAKE_RISE_M;
        self.gauges.iter().filter(has_risen).count() >= LAKE_GAUGES
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::world::Layer;
    use crate::world::generator::{Generator, Landscape};

    #[test]
    fn the_river_at_every_start_is_found_and_only_deeper_water_is_a_lake() {
        for seed in [1, 2, 5] {
            let generator = Generator::new(Landscape::Valleys, seed);
            let (start, (_home, mut world)) = (generator.start().place, World::for_test(generator));
            let around = CellRect::around(start, DVec2::splat(REACH_M + 2.0), 1.0);
            let mut water = world.read_waiting(Layer::Water, 0, around);
            let river = RiverWatch::find(&world, start).unwrap();
            assert!(river.site.distance(start) < 30.0, "seed {seed}");
            assert!(!river.has_lake(&world));

            let rise = (0.5 / Layer::Water.step()) as i32;
            water.codes[..around.area()].iter_mut().for_each(|depth| *depth += rise);
            world.write(Layer::Water, &water);
            assert!(river.has_lake(&world));
        }
    }
}
