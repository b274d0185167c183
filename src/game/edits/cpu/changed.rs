//! What an edit on the CPU returns.

use crate::world::{CellRect, Layer};

/// The cells and the layers that it has changed, or nothing while their tiles are loading.
pub type Changed = Option<(CellRect, Vec<Layer>)>;
