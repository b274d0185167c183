//! A world: a source of untouched land, and sparse layers of tiles that hold what changed.

mod climate;
mod coords;
pub mod generator;
mod layer;
mod material;
mod play_state;
pub mod raster;
mod tile;

pub use climate::Climate;
pub use coords::{Cell, CellRect, Place, TILE_SIDE, TileKey, TilePos, WORLD_REACH_M};
pub use layer::{Layer, WaterPlane};
pub use material::Material;
pub use play_state::{Boulder, PlayState, SavedPlayer, Spring};
pub use tile::{Patch, Tile};
