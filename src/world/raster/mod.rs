//! An imported height raster, kept in a world's `source` folder.
//!
//! The ground is a bicubic surface through the import's samples, and a function of place alone,
//! so each level is exactly the even samples of the one below. A coarse level would have to read
//! most of the samples only to skip them, so such levels are also stored, as *overviews*.

mod build;
mod cubic;
mod drape;
mod files;
mod georeference;
mod ground;
mod lattice;
mod rim;
mod spec;

pub use build::NewRaster;
pub use cubic::Taps;
pub use drape::Drape;
pub(super) use files::{SOURCE, is_source_file};
pub use georeference::{GeoKey, GeoValue, Georeference};
pub use ground::Raster;
pub use lattice::Lattice;
pub use spec::RasterSpec;

#[cfg(test)]
mod tests;
