//! Plants. Each is a model near the eye, a card farther off, and beyond that only a colour of the ground.

mod batch;
mod cards;
mod meadow;
mod near;
mod shadows;
mod square_cache;
mod vegetation;
mod woods;

pub use vegetation::{Vegetation, shaders};
