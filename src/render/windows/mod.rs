//! The part of the world that is in view, on the GPU: a toroidal window of tiles around the eye for
//! each level of each layer, and the maps derived from them.

mod all;
mod heights;
mod light_map;
mod relief;
mod spans;
mod sparse;
mod squares;
mod stack;
#[cfg(test)]
mod tests;
mod turns;
mod wet_cells;
mod window;

pub use all::{Allowance, Windows, shaders};
pub use heights::Heights;
pub use light_map::{Staleness, VIEW_M};
pub use relief::{CONE_CELLS, ReliefKind};
pub use spans::Span;
pub use sparse::FILM_M;
pub use squares::Squares;
pub use stack::{Focus, Stack};
pub use turns::Turns;
pub use window::{WINDOW_SIDE, texel_of};
