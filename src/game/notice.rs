//! What the game tells its player.

use std::fmt;

use super::Tool;

#[derive(Clone, Debug, PartialEq)]
pub enum Notice {
    /// A checkpoint has reached the disk.
    Saved,
    Undone(Tool),
    Redone(Tool),
    NothingToUndo,
    NothingToRedo,
    /// The height to flatten to was picked, or forgotten.
    PickedHeight(Option<f32>),
    Warning(String),
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Saved => f.write_str("Saved"),
            Self::Undone(tool) => write!(f, "Undid {}", tool.name()),
            Self::Redone(tool) => write!(f, "Redid {}", tool.name()),
            Self::NothingToUndo => f.write_str("Nothing to undo"),
            Self::NothingToRedo => f.write_str("Nothing to redo"),
            Self::PickedHeight(Some(height_m)) => {
                write!(f, "Flattening to {height_m:.2} m. Pick the sky to forget it")
            }
            Self::PickedHeight(None) => f.write_str("Flattening to where each stroke begins"),
            Self::Warning(text) => f.write_str(text),
        }
    }
}

/// What the player has done since the world was opened.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub travelled_m: f64,
    pub footprints: u64,
    /// Strokes and dabs of the tools that shape or paint the ground.
    pub strokes: u64,
    /// Uses of the tools that pour water or place a spring.
    pub pours: u64,
    pub undos: u64,
}
