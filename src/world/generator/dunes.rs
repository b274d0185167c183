//! A sea of sand.

use super::lanes::{Lanes, lanes};
use super::noise::{Batch, Lattice};

const SWELLS: [Lattice; 3] = Lattice::octaves(20, 420.0, 2.5);

pub fn heights_m<const N: usize>(batch: &Batch<N>) -> Lanes<f32, N> {
    let swells = batch.fractal(&SWELLS, 0.36);
    lanes!(|i| 60.0 + swells.at(i).value * 30.0)
}
