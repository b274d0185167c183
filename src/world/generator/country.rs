//! Coast, plains, foothills and mountains.

use super::curves::{cos_sin, level_off, mix, ramp, soft_max};
use super::gullies::{Worn, erode};
use super::lanes::{Lanes, lanes};
use super::noise::{Batch, Lattice};

/// What sets one kind of country apart from another.
pub struct Country {
    continents: [Lattice; 2],
    /// Added to the continents' noise: more gives more land.
    land: f32,
    peak_m: f32,
}

pub const MAINLAND: Country =
    Country { continents: Lattice::octaves(1, 30_000.0, 2.6), land: 0.2, peak_m: 1500.0 };
pub const ISLANDS: Country =
    Country { continents: Lattice::octaves(1, 7_000.0, 2.3), land: -0.1, peak_m: 700.0 };

const BAYS: [Lattice; 4] = Lattice::octaves(2, 3_600.0, 2.4);
const RANGES: [Lattice; 1] = Lattice::octaves(3, 17_000.0, 2.0);
const MASSIFS: [Lattice; 2] = Lattice::octaves(4, 4_600.0, 2.1);
const VALLEYS: [Lattice; 3] = Lattice::octaves(5, 1_500.0, 2.05);
const GULLIES: [Lattice; 5] = Lattice::octaves(6, 175.0, 2.1);
const SWELLS: [Lattice; 3] = Lattice::octaves(7, 420.0, 2.5);
const HUMMOCKS: [Lattice; 3] = Lattice::octaves(8, 27.0, 2.6);

impl Country {
    pub fn heights_m<const N: usize>(&self, batch: &Batch<N>) -> Lanes<f32, N> {
        let continents = batch.fractal(&self.continents, 0.45);
        let bays = batch.fractal(&BAYS, 0.42);
        let ranges = batch.fractal(&RANGES, 0.5);
        let massifs = batch.fractal(&MASSIFS, 0.35);
        let swells = batch.fractal(&SWELLS, 0.36);
        let hummocks = batch.fractal(&HUMMOCKS, 0.36);

        let uplift = lanes!(|i| {
            let belt = (ranges.at(i) + massifs.at(i) * 0.12).soft_abs(0.1) * -1.0 + 0.5;
            let inland = (continents.at(i) + self.land).ramp(-0.22, 0.3);
            let belt = belt.ramp(-0.05, 0.75) * 1.1 + 0.07;
            belt * inland
        });
        let mass = lanes!(|i| uplift.at(i) * (massifs.at(i) * 0.65 + 0.8) * self.peak_m);
        let slope = lanes!(|i| {
            let steep = 0.04 + 0.45 * uplift.at(i).value;
            Worn::new(mass.at(i), steep, level_off(massifs.at(i).value * 4.0, 1.5))
        });
        let depth = lanes!(|i| 0.012 + level_off(uplift.at(i).value * 0.2, 0.11));
        let valleys = erode(batch, slope, &VALLEYS, &depth, 1.0);
        let depth = lanes!(|i| {
            let rock_m = mass.at(i).value + valleys.at(i).lift_m;
            depth.at(i) * mix(0.3, 1.0, ramp(rock_m, 100.0, 900.0))
        });
        let gullies = erode(batch, valleys, &GULLIES, &depth, 0.92);

        lanes!(|i| {
            let shore = continents.at(i).value + self.land + bays.at(i).value * 0.13;
            let plain_m = level_off(shore * 130.0, 90.0);
            let rock_m = mass.at(i).value + gullies.at(i).lift_m - 130.0;
            let strata = cos_sin(rock_m / 130.0 + bays.at(i).value * 2.0).1;
            let rock_m = rock_m + strata * 12.0 * ramp(swells.at(i).value, 0.0, 0.5);
            let ground_m = plain_m + soft_max(rock_m, mass.at(i).value * 0.12, 70.0);
            let dry = ramp(ground_m, 0.0, 14.0);
            ground_m
                + swells.at(i).value * mix(0.4, 7.0, dry)
                + hummocks.at(i).value * mix(0.08, 0.5, dry)
        })
    }
}
