//! Counts of what the player has done, kept by listening to events.

use super::{Event, Tool};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tally {
    pub travelled_m: f64,
    pub footprints: u64,
    /// Uses of the tools that add no water.
    pub strokes: u64,
    /// Uses of the tools that pour water or place a spring.
    pub pours: u64,
    pub blasts: u64,
    pub undos: u64,
}

impl Tally {
    pub fn listen(&mut self, event: &Event) {
        match event {
            Event::Moved { distance_m, .. } => self.travelled_m += distance_m,
            Event::Footfall { left_print: true, .. } => self.footprints += 1,
            Event::ToolUsed { tool: Tool::Pour | Tool::Spring, .. } => self.pours += 1,
            Event::ToolUsed { .. } => self.strokes += 1,
            Event::Blast { .. } => self.blasts += 1,
            Event::Undone(_) => self.undos += 1,
            _ => {}
        }
    }
}
