//! The ground's mesh: a geometry clipmap (Losasso and Hoppe 2004), made of small square blocks.
//!
//! The rings are round rather than square. A block that reaches into the ring inside its own is split
//! in four, nearest quarter first, so blocks come out from near to far. Each is culled by its heights,
//! and tagged with what lies on it, so that it is drawn with no more shader than it needs.

mod batches;
mod block;
mod features;
mod horizon;
mod rings;
mod select;

pub use batches::{Batches, block_pipeline, ground_pipeline};
pub use block::{
    BAKED_WATER_M, BLOCK_CELLS, CLOSE_UP_M, ClipmapBlock, MESHED_DEPTH_M, OPAQUE_M, PARALLAX_M,
    STEEP_FAR_M, STEEP_FROM, UNGRAINED_M,
};
pub use features::BlockFeatures;
pub use select::Clipmap;
