//! A world: a source of untouched land, and sparse layers of tiles that hold what changed.

mod climate;
pub mod codec;
mod coords;
mod detail_bits;
mod error;
pub mod files;
pub mod generator;
mod home;
mod layer;
mod levels;
mod listed;
mod live;
mod manage;
mod manifest;
mod material;
mod mutex;
mod play_state;
pub mod raster;
mod reader;
mod source;
mod species;
pub mod store;
pub mod text;
mod tile;

pub use climate::Climate;
pub use coords::{Cell, CellRect, Place, TILE_SIDE, TileKey, TilePos, WORLD_REACH_M};
pub use detail_bits::DetailBits;
pub use error::WorldError;
pub use home::Home;
pub use layer::{Layer, WaterPlane};
pub(crate) use listed::listed_enum;
#[cfg(test)]
pub use live::tests::seeded;
pub use live::{Change, TileState, Urgency, World};
pub use manage::{
    check_rename, copy_world, delete_world, rename_world, unpack_world, world_bytes, world_name,
};
pub use manifest::{Clearing, Manifest};
pub use material::Material;
pub use play_state::{Boulder, Load, PlayState, SavedAttempt, SavedPlayer, SavedTruck, Spring};
pub use reader::Reader;
pub use source::Source;
pub use species::{PerSpecies, Species};
pub use store::{Finding, Remedy, check_world, repair_world};
pub use tile::{Patch, Tile};
