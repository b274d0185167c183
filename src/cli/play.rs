//! `loam [WORLD]`: plays in a window.

use std::path::PathBuf;

use glam::UVec2;

use crate::app::{self, Options};
use crate::render::Quality;

#[derive(clap::Args)]
pub struct Args {
    /// The world to play [default: the last one, or a first]
    world: Option<PathBuf>,
    /// The size of the window, in pixels [default: 1280x720]
    #[arg(long, value_name = "WxH", value_parser = super::size::pixels)]
    size: Option<UVec2>,
    /// The preset for this run [default: the one in your settings]
    #[arg(long, value_enum, ignore_case = true)]
    quality: Option<Quality>,
}

pub fn run(args: Args) -> super::Outcome {
    Ok(app::play(Options { world: args.world, size_px: args.size, quality: args.quality })?)
}
