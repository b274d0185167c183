//! The device, shader assembly and transfers.

mod bindings;
mod device;
mod pipeline;
mod shader;
mod transfer;

pub use bindings::{Binding, Bindings, PerDraw};
pub use device::{Gpu, GpuError};
pub use pipeline::{Pipeline, begin_pass};
pub use shader::Shader;
pub(crate) use shader::wgsl;
pub use transfer::{Readback, Region, Sheet};

#[cfg(test)]
pub(crate) use shader::assert_same_layout;
