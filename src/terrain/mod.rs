//! The ground on the GPU, and the same ground as the CPU sees it.

mod dab;
pub mod flow;
mod noise;
mod shockwave;
mod stamp_shape;
mod stamper;
mod surface;

pub use dab::{Dab, Effect, Outline};
pub use shockwave::Shockwave;
pub use stamp_shape::StampShape;
pub use stamper::{Canvas, Stamper};
pub use surface::Surface;
