//! The first lessons: what each says, and when it has been learnt.

use super::river_watch::RiverState;
use crate::game::{CameraMode, Command, Game, Switch, Tally, Tool};
use crate::ui::input::{Action, Device};

const FAREWELL_S: f64 = 12.0;
/// A dam that is too low never makes a lake, so the wait for one ends anyway.
const LONGEST_FILL_S: f64 = 30.0;
/// A lake has broken out once it is down to this share of its rise, or after this many blasts.
const DRAINED_SHARE: f64 = 0.8;
const ENOUGH_BLASTS: u64 = 4;
/// A blast that goes through a first dam, where the usual one would only dent it.
const BREACH: [Command; 2] = [Command::Size(14.0), Command::Strength(3.0)];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lesson {
    Move,
    Look,
    Overview,
    Dam,
    Fill,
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
    pub tally: Tally,
    heading_deg: f64,
    pitch_deg: f64,
    is_overhead: bool,
    river: RiverState,
    pub clock_s: f64,
}

impl Snapshot {
    pub fn of(game: &Game, tally: Tally, river: RiverState) -> Self {
        Self {
            tally,
            heading_deg: game.player().heading_deg(),
            pitch_deg: game.player().pitch_deg(),
            is_overhead: game.camera_mode() == CameraMode::Overview,
            river,
            clock_s: game.clock_s(),
        }
    }
}

impl Lesson {
    /// For a player who begins beside a river.
    pub const BY_A_RIVER: [Self; 8] = [
        Self::Move,
        Self::Look,
        Self::Overview,
        Self::Dam,
        Self::Fill,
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
            Self::Dam => "Build a dam",
            Self::Fill => "It holds, and a lake is rising",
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
                &[Words("Hold"), Keys(&[Apply]), Words("and go slowly across, until it stands dry")]
            }
            (Self::Fill, Device::Keys) => {
                &[Words("You can hurry time like this with"), Keys(&[Hurry])]
            }
            (Self::Fill, Device::Pad) => {
                &[Words("You can hurry time like this from"), Keys(&[ToolMenu])]
            }
            (Self::Breach, _) if in_hand == Some(Tool::Blast) => {
                &[Words("Blast the dam with"), Keys(&[Apply]), Words("until the lake breaks out")]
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
            (Self::Farewell, Device::Keys) => {
                &[Keys(&[Truck]), Words("calls a truck."), Keys(&[Menu]), Words("has challenges.")]
            }
            (Self::Farewell, Device::Pad) => {
                &[Keys(&[ToolMenu]), Words("has a truck."), Keys(&[Menu]), Words("has challenges.")]
            }
        }
    }

    /// Whether it follows the state of the river, which is dear to work out.
    pub fn watches_the_river(self) -> bool {
        matches!(self, Self::Overview | Self::Dam | Self::Fill | Self::Breach)
    }

    /// How long it stays once it is done. A flood is worth watching.
    pub fn praise_s(self) -> f64 {
        if self == Self::Breach { 9.0 } else { 0.9 }
    }

    /// What it does for the player as it begins, or as soon after as the tool in hand allows.
    pub fn preparations(self, in_hand: Option<Tool>) -> Option<&'static [Command]> {
        match self {
            Self::Fill => Some(&[Command::Set(Switch::Hurry, true)]),
            Self::Breach if in_hand == Some(Tool::Blast) => Some(&BREACH),
            _ => None,
        }
    }

    pub fn is_done(self, began: Snapshot, now: Snapshot) -> bool {
        let turned_deg = ((now.heading_deg - began.heading_deg + 540.0) % 360.0 - 180.0).abs();
        let walked_m = now.tally.travelled_m - began.tally.travelled_m;
        let is_dammed = now.river.is_blocked || now.river.filled == 1.0;
        match self {
            Self::Move => walked_m > 3.0,
            Self::Look => turned_deg + (now.pitch_deg - began.pitch_deg).abs() > 20.0,
            Self::Overview => now.is_overhead || is_dammed,
            Self::Dam => is_dammed && now.tally.strokes > 0,
            Self::Fill => now.river.filled == 1.0 || now.clock_s - began.clock_s > LONGEST_FILL_S,
            Self::Breach => {
                let blasts = now.tally.blasts - began.tally.blasts;
                let is_draining = now.river.filled < DRAINED_SHARE * began.river.filled;
                blasts >= ENOUGH_BLASTS || blasts > 0 && (is_draining || !now.river.is_blocked)
            }
            // Someone who has already tried these needs no telling.
            Self::Sculpt => now.tally.strokes > 0,
            Self::Water => now.tally.pours > 0,
            Self::Undo => now.tally.undos > 0,
            Self::Footprints => walked_m > 2.0 && now.pitch_deg < -20.0,
            Self::Farewell => now.clock_s - began.clock_s > FAREWELL_S,
        }
    }
}
