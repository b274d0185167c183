//! The first lessons: what each says, and when it has been learnt.

use crate::game::{CameraMode, Game, Tally, Tool};
use crate::ui::input::{Action, Device};

const FAREWELL_S: f64 = 12.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lesson {
    Move,
    Look,
    Overview,
    Dam,
    Breach,
    Sculpt,
    Water,
    Undo,
    Footprints,
    Farewell,
}

/// A part of a lesson's sentence.
pub enum Piece {
    Words(&'static str),
    Keys(&'static [Action]),
}

/// How things stand at one moment.
#[derive(Clone, Copy)]
pub struct Snapshot {
    tally: Tally,
    heading_deg: f64,
    pitch_deg: f64,
    is_overhead: bool,
    has_lake: bool,
    pub clock_s: f64,
}

impl Snapshot {
    pub fn of(game: &Game, tally: Tally, has_lake: bool) -> Self {
        Self {
            tally,
            heading_deg: game.player().heading_deg(),
            pitch_deg: game.player().pitch_deg(),
            is_overhead: game.camera_mode() == CameraMode::Overview,
            has_lake,
            clock_s: game.clock_s(),
        }
    }
}

impl Lesson {
    /// For a player who begins beside a river.
    pub const BY_A_RIVER: [Self; 7] = [
        Self::Move,
        Self::Look,
        Self::Overview,
        Self::Dam,
        Self::Breach,
        Self::Undo,
        Self::Farewell,
    ];
    pub const ON_DRY_LAND: [Self; 7] = [
        Self::Move,
        Self::Look,
        Self::Sculpt,
        Self::Water,
        Self::Undo,
        Self::Footprints,
        Self::Farewell,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Move => "Take a few steps",
            Self::Look => "Look around",
            Self::Overview => "See the river from above",
            Self::Dam => "Dam it, and a lake will rise",
            Self::Breach => "Now let it go",
            Self::Sculpt => "Raise a hill",
            Self::Footprints => "The ground remembers you",
            Self::Water => "Let there be water",
            Self::Undo => "Change your mind",
            Self::Farewell => "The land is yours, and it saves itself",
        }
    }

    pub fn how(self, device: Device, in_hand: Option<Tool>) -> &'static [Piece] {
        use Action::*;
        use Piece::{Keys, Words};
        match (self, device) {
            (Self::Move, _) => &[Words("Walk with"), Keys(&Action::MOVING)],
            (Self::Look, Device::Keys) => {
                &[Words("Hold"), Keys(&[Look]), Words("and move the mouse")]
            }
            (Self::Look, Device::Pad) => &[Words("Turn with"), Keys(&Action::LOOKING)],
            (Self::Overview, Device::Keys) => {
                &[Words("Rise to the overview with"), Keys(&[Overview])]
            }
            (Self::Overview, Device::Pad) => &[Words("Stand still, and press"), Keys(&[Sprint])],
            (Self::Dam | Self::Sculpt, Device::Keys) if in_hand != Some(Tool::Raise) => {
                &[Words("Take Raise with"), Keys(&[Take(Tool::Raise)])]
            }
            (Self::Dam | Self::Sculpt, Device::Pad) if in_hand != Some(Tool::Raise) => {
                &[Words("Take Raise from"), Keys(&[ToolMenu])]
            }
            (Self::Dam, _) => {
                &[Words("Hold"), Keys(&[Apply]), Words("and sweep across it, well onto each bank")]
            }
            (Self::Breach, _) if in_hand == Some(Tool::Blast) => {
                &[Words("Aim at the dam, and press"), Keys(&[Apply])]
            }
            (Self::Breach, Device::Keys) => &[Words("Take Blast with"), Keys(&[Take(Tool::Blast)])],
            (Self::Breach, Device::Pad) => &[Words("Take Blast from"), Keys(&[ToolMenu])],
            (Self::Sculpt, _) => &[Words("Aim at dry ground near you and hold"), Keys(&[Apply])],
            (Self::Footprints, _) => &[Words("Look down, and back away with"), Keys(&[Backward])],
            (Self::Water, Device::Keys) => &[
                Words("Take Pour with"),
                Keys(&[Take(Tool::Pour)]),
                Words("and hold"),
                Keys(&[Apply]),
            ],
            (Self::Water, Device::Pad) => {
                &[Words("Take Pour from"), Keys(&[ToolMenu]), Words("and hold"), Keys(&[Apply])]
            }
            (Self::Undo, _) => &[Words("Take the last stroke back with"), Keys(&[Undo])],
            (Self::Farewell, _) => {
                &[Keys(&[Truck]), Words("calls a truck."), Keys(&[Menu]), Words("has challenges.")]
            }
        }
    }

    /// How long it stays once it is done. A lake and a flood are worth watching.
    pub fn praise_s(self) -> f64 {
        if matches!(self, Self::Dam | Self::Breach) { 6.0 } else { 0.9 }
    }

    pub fn is_done(self, began: Snapshot, now: Snapshot) -> bool {
        let turned_deg = ((now.heading_deg - began.heading_deg + 540.0) % 360.0 - 180.0).abs();
        let walked_m = now.tally.travelled_m - began.tally.travelled_m;
        match self {
            Self::Move => walked_m > 3.0,
            Self::Look => turned_deg + (now.pitch_deg - began.pitch_deg).abs() > 20.0,
            Self::Overview => now.is_overhead || now.has_lake,
            Self::Dam => now.has_lake,
            Self::Breach => now.tally.blasts > began.tally.blasts,
            // Someone who has already tried these needs no telling.
            Self::Sculpt => now.tally.strokes > 0,
            Self::Water => now.tally.pours > 0,
            Self::Undo => now.tally.undos > 0,
            Self::Footprints => walked_m > 2.0 && now.pitch_deg < -20.0,
            Self::Farewell => now.clock_s - began.clock_s > FAREWELL_S,
        }
    }
}
