//! What changes the ground, and what can be asked of it.
//!
//! `stamp`, `flow`, `path` and `rut` change it: they turn patches into patches, and keep no world of their own.
//! `surface`, `cover` and `shockwave` answer for a place: its height, its materials, and how far a
//! blast lifts it. `plants` says what grows there, and how that changes. `noise` and `pattern` serve all.

mod borders;
mod cover;
pub mod flow;
mod noise;
pub mod path;
pub mod pattern;
pub mod plants;
pub mod rut;
mod shockwave;
mod stamp;
mod surface;

pub use borders::declare_borders;
pub use cover::{Cover, GENTLEST_ROCK, LEDGE_DEPTH_M, LEDGES_M, point_at, rock_lift_m};
pub use noise::{cell_draw, cell_noise, lattice_value, smoothstep};
pub use shockwave::Shockwave;
pub use stamp::{Canvas, Dab, Effect, Outline, StampShape, Stamper};
pub use surface::Surface;
