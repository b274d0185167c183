//! Makes a world from other tools' height files.
//!
//! Each file is read into a grid of the numbers it stores, and those become metres. The grids are
//! joined, their holes filled, and the result written as the world's source.

mod drape;
mod environment;
mod error;
#[cfg(any(test, fuzzing))]
mod fuzzing;
mod heightfield;
mod holes;
mod mosaic;
mod named_tiles;
mod nodata;
mod note;
mod opening_view;
mod options;
mod orientation;
mod pipeline;
mod preview;
mod read;
mod report;
mod resample;
mod sea;
mod terraces;
mod units;

pub use error::ImportError;
#[cfg(any(test, fuzzing))]
pub use fuzzing::read_and_check;
pub use options::{ByteOrder, Encoding, ImportOptions, MissingSamples};
pub use pipeline::import;
pub use preview::{
    HEIGHT_EXTENSIONS, PICTURE_EXTENSIONS, Preview, could_be_heights, could_be_picture, preview,
};

#[cfg(test)]
mod tests;
#[cfg(test)]
pub use tests::fuzz_seeds;
