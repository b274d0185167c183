//! Files that other tools write and read.

mod export;
mod geo;
mod grid;
mod progress;
pub mod stamp;
pub mod text;

pub use export::{ExportError, ExportOptions, export};
pub use grid::{GridSize, Span};
pub use progress::{OnProgress, Progress};
