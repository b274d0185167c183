//! The frame: one file per pass.

mod camera;
mod quality;
mod scene;

pub use camera::Camera;
pub use quality::{DetailMode, Quality};
pub use scene::{Cursor, Scene};
