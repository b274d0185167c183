//! The ground on the GPU, and the same ground as the CPU sees it.

mod cover;
mod dab;
pub mod flow;
mod noise;
mod shockwave;
mod stamp_shape;
mod stamper;
mod surface;
pub mod textures;
mod windows;

pub use cover::{Cover, GENTLEST_ROCK, LEDGE_DEPTH_M, LEDGES_M, rock_lift_m};
pub use dab::{Dab, Effect, Outline};
pub use noise::{cell_noise, lattice_value, smoothstep};
pub use shockwave::Shockwave;
pub use stamp_shape::StampShape;
pub use stamper::{Canvas, Stamper};
pub use surface::Surface;
pub use windows::{Allowance, CONE_CELLS, Focus, Span, Stack, VIEW_M, WINDOW_SIDE, Windows};
