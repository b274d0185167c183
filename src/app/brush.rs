//! The brush as the player meets it: its dials, and what each tool is said to do.

use super::kit::{Scale, units};
use crate::game::{Command, Game, Measure, Tool, Toolbox};
use crate::world::Material;

/// A number of the brush that the wheel, the D-pad and a slider all turn.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dial {
    Size,
    Strength,
    Rotation,
    Hardness,
}

impl Dial {
    /// Those that make a difference to a tool.
    pub fn of(tool: Tool) -> impl Iterator<Item = Self> {
        let last = if tool == Tool::Stamp { Some(Self::Rotation) } else { None };
        [Self::Size, Self::Strength]
            .into_iter()
            .chain(last.or(tool.has_hardness().then_some(Self::Hardness)))
    }

    pub const fn label(self) -> &'static str {
        match self {
            Self::Size => "Size",
            Self::Strength => "Strength",
            Self::Rotation => "Rotation",
            Self::Hardness => "Hardness",
        }
    }

    pub fn value(self, toolbox: &Toolbox) -> f64 {
        f64::from(match self {
            Self::Size => toolbox.size_m(),
            Self::Strength => toolbox.strength(),
            Self::Rotation => toolbox.rotation_deg(),
            Self::Hardness => toolbox.hardness(),
        })
    }

    pub fn scale(self, toolbox: &Toolbox) -> Scale {
        let range = if self == Self::Size { toolbox.sizes_m() } else { toolbox.strengths() };
        let range = f64::from(*range.start())..=f64::from(*range.end());
        match (self, toolbox.tool().measure()) {
            (Self::Rotation, _) => Scale::Even { range: 0.0..=345.0, step: 15.0 },
            (Self::Hardness, _) => Scale::Even { range: 0.0..=1.0, step: 0.1 },
            (Self::Strength, Measure::Share) => Scale::Even { range, step: 0.05 },
            _ => Scale::Growing(range),
        }
    }

    pub fn text(self, value: f64, tool: Tool) -> String {
        match (self, tool.measure()) {
            (Self::Size, _) | (Self::Strength, Measure::Metres) => units::length(value),
            (Self::Hardness, _) | (Self::Strength, Measure::Share) => units::percent(value),
            (Self::Strength, Measure::CubicMetres) => format!("{} m³/s", units::number(value)),
            (Self::Rotation, _) => units::degrees(value),
        }
    }

    pub fn set(self, value: f64) -> Command {
        let command = match self {
            Self::Size => Command::Size,
            Self::Strength => Command::Strength,
            Self::Rotation => Command::Rotation,
            Self::Hardness => Command::Hardness,
        };
        command(value as f32)
    }

    /// One notch of the wheel. Rotation goes round, where the others stop at their ends.
    pub fn turn(self, toolbox: &Toolbox, up: bool) -> Command {
        self.set(match self {
            Self::Rotation => self.value(toolbox) + if up { 15.0 } else { -15.0 },
            _ => self.scale(toolbox).stepped(self.value(toolbox), up),
        })
    }
}

/// The option so many places after `current`, going round at either end.
pub fn after<T: Copy + PartialEq>(options: &[T], current: T, places: isize) -> T {
    let at = options.iter().position(|&option| option == current).unwrap_or(0);
    options[(at as isize + places).rem_euclid(options.len() as isize) as usize]
}

/// The next paint while painting, and otherwise the next stamp.
pub fn next_variety(game: &Game, places: isize) -> Command {
    let toolbox = game.toolbox();
    match toolbox.tool() {
        Tool::Paint => Command::Material(after(&Material::ALL, toolbox.material(), places)),
        _ => Command::Stamp(game.stamps().after(toolbox.stamp(), places)),
    }
}

pub fn title(tool: Tool) -> String {
    units::capitalised(tool.name())
}

pub const fn purpose(tool: Tool) -> &'static str {
    match tool {
        Tool::Raise => "Hold to heap the ground up.",
        Tool::Lower => "Hold to dig.",
        Tool::Smooth => "Hold to soften bumps and edges.",
        Tool::Flatten => {
            "Hold to level the ground to where the stroke began, or to a picked height."
        }
        Tool::Stamp => "Press a shape into the land, from a paw print to a volcano.",
        Tool::Paint => "Hold to lay grass, soil, rock, sand or snow.",
        Tool::Terrace => "Hold to cut a slope into steps.",
        Tool::Noise => "Hold to roughen the ground.",
        Tool::Ramp => "Drag from one point to another to grade a road between them.",
        Tool::Erode => "Hold to weather a lump into a mountain with gullies.",
        Tool::Pour => "Hold to pour water, which then finds its own way.",
        Tool::Drain => "Hold to take water away.",
        Tool::Spring => "Place a source that runs until it is removed.",
        Tool::Blast => "Blow a crater, and send a shockwave through land and water.",
        Tool::Throw => "Hurl a boulder, which rolls downhill and leaves a track.",
    }
}

/// What the tool's opposite does, in a word or two.
pub const fn opposite(tool: Tool) -> &'static str {
    match tool {
        Tool::Raise => "Lower",
        Tool::Lower => "Raise",
        Tool::Smooth => "Roughen",
        Tool::Flatten => "Pick a height",
        Tool::Stamp => "Invert",
        Tool::Paint => "Rub out",
        Tool::Terrace | Tool::Noise | Tool::Erode => "Smooth",
        Tool::Ramp => "Level road",
        Tool::Pour => "Drain",
        Tool::Drain => "Pour",
        Tool::Spring | Tool::Throw => "Remove",
        Tool::Blast => "Heave up",
    }
}
