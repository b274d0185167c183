//! Files that other tools write and read.

pub mod stamp;
pub mod text;
