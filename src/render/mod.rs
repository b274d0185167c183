//! Turns a `Scene` into a picture. It only reads the world.
//!
//! [`Renderer::record`] lists a frame's steps. Each thing that is drawn has a file here, and a shader of
//! the same name.

mod art;
mod atmosphere;
mod baked_terrain;
mod boulders;
mod bursts;
mod clipmap;
mod colour_map;
mod context;
mod drape;
mod droplets;
mod frame;
mod ground;
mod guides;
mod heap;
mod marks;
mod models;
mod objects;
mod overlays;
mod pass;
mod picture;
mod plants;
mod preset;
mod quality;
mod renderer;
mod resolve;
mod shaders;
mod sky;
mod terrain;
#[cfg(test)]
mod tests;
mod textures;
mod tree_shadow_map;
mod view;
mod warm;
mod water;
mod windows;

pub use pass::Pass;
pub use picture::Picture;
pub use preset::{Edges, Preset};
pub use quality::Quality;
pub use renderer::{Loading, Renderer};
pub use resolve::scaled_size;
pub use windows::Allowance;
