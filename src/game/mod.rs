//! The game: [`Command`]s in, a fixed tick, and a [`Scene`] and [`Event`]s out.
//!
//! `state.rs` holds the [`Game`], `applying.rs` what each command does, and `tick.rs` the tick. `pace.rs`
//! decides when ticks happen, and `presenting.rs` what a frame is told. Every other file is a part that
//! is given only what it works on.

mod aim;
mod ambience;
mod applying;
mod autosave;
mod birds;
mod brush;
mod camera;
pub mod challenge;
mod clock;
mod command;
mod crossing;
mod detail_mode;
mod edits;
mod error;
mod event;
mod fallen_trees;
mod falls;
mod footing;
mod footprints;
mod loading;
mod moving;
mod nature;
mod notice;
mod pace;
mod path_draft;
mod player;
mod presenting;
mod scene;
pub mod script;
mod set_up;
mod sprays;
mod stamps;
mod state;
mod stroke;
mod switches;
mod tally;
#[cfg(test)]
mod tests;
mod tick;
mod tool_controller;
mod toolbox;
mod tools;
mod truck;
mod trunks;
mod viewpoint;

pub use ambience::{Ambience, Engine, Spread, ToolAtWork};
pub use birds::Bird;
pub use camera::{Camera, CameraMode};
pub use clock::TICK_S;
pub use command::{Command, Motion, Switch};
pub use crossing::Crossing;
pub use detail_mode::DetailMode;
pub use error::GameError;
pub use event::Event;
pub use fallen_trees::FallenTree;
pub use notice::notice_of;
pub use player::{Player, Stance};
pub use scene::{Cursor, Guide, Scene, Spray};
pub use set_up::set_up;
pub use stamps::{StampId, StampLibrary, is_png, name_of, pngs_in};
pub use state::Game;
pub use tally::Tally;
pub use toolbox::Toolbox;
pub use tools::{Ink, Measure, Shape, Tool, ToolGroup};
pub use truck::TruckPose;
