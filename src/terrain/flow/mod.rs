//! Water that flows, and the ground that it and the weather move.
//!
//! Everything here turns patches into patches and keeps no world of its own, so the tiles stay the
//! only truth. Water and sediment are integers that only ever move from one cell to another.

mod block;
mod erosion;
mod slump;
mod solver;
mod strata;
#[cfg(test)]
mod tests;
mod weathering;

pub use block::{BLOCK_AREA, BLOCK_SIDE, Block, BlockPos};
pub use erosion::{Riverbed, SPADEFUL};
pub use slump::slump;
pub use solver::{Run, Solver};
pub use strata::Strata;
pub use weathering::Hillside;

use crate::world::Layer;

pub const GRAVITY_M_S2: f32 = 9.81;
/// Water this thin clings to the ground.
pub const FILM_M: f32 = 0.000_125;

const WATER_STEP: f32 = Layer::Water.step() as f32;
const GROUND_STEP_M: f32 = Layer::Ground.step() as f32;

/// The water layer's code for a depth in metres or a velocity in m/s.
pub const fn codes(value: f32) -> i32 {
    (value / WATER_STEP) as i32
}

/// The metres, or m/s, that a code of the water layer stands for.
pub const fn value_of(code: i32) -> f32 {
    code as f32 * WATER_STEP
}
