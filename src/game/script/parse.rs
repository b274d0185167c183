//! The script language: each line becomes an action.

use std::path::{Path, PathBuf};

use super::ScriptError;
use super::check::Check;
use super::words::{self, Fault, Words, name_in};
use crate::game::stamps::{is_png, name_of, pngs_in};
use crate::game::viewpoint::Viewpoint;
use crate::game::{
    CameraMode, Command, DetailMode, Measure, StampId, StampLibrary, Switch, TICK_S, Tool,
};
use crate::terrain::path::{self, PathKind};
use crate::world::{Layer, Material, Place, PlayState, Species, text};

/// Every command, as it is written.
pub const USAGES: [&str; 36] = [
    "teleport X Z [Y]",
    "look HEADING PITCH",
    "walk X Z",
    "fly X Z Y",
    "jump",
    "drive X Z",
    "tool NAME",
    "stamp NAME|FILE.png",
    "layer ground|detail",
    "size M",
    "strength S",
    "rotation DEG",
    "mirror on|off",
    "hardness H",
    "material NAME",
    "species NAME",
    "height M|auto",
    "rise M|auto",
    "opposite on|off",
    "dab X Z",
    "stroke X0 Z0 X1 Z1 SECONDS",
    "ramp X0 Z0 X1 Z1",
    "path road|channel X0 Z0 X1 Z1 [X Z]...",
    "pour X Z VOLUME",
    "drain X Z VOLUME",
    "spring X Z RATE",
    "blast X Z",
    "throw",
    "set KEY VALUE",
    "wait SECONDS",
    "undo",
    "redo",
    "save",
    "probe X Z",
    "status",
    "screenshot FILE.png",
];

const ANY_ANGLE_DEG: std::ops::RangeInclusive<f64> = -36_000.0..=36_000.0;
const VOLUME_M3: std::ops::RangeInclusive<f64> = 0.0..=10_000_000.0;
/// The most that a challenge's script can ask for: lines, and seconds of waiting and of strokes.
const MOST_SEALED_LINES: usize = 400;
pub const MOST_SEALED_S: f64 = 900.0;

/// Where a stamp's file is looked for, after the working folder.
#[derive(Clone, Copy)]
pub struct Folders<'a> {
    pub script: &'a Path,
    pub stamps: &'a Path,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    /// Applies a command, and lets the time pass that it takes.
    Play(Command),
    Path(PathKind, Vec<Place>),
    Wait {
        ticks: u64,
    },
    Save,
    Probe(Place),
    Status,
    Screenshot(PathBuf),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub number: usize,
    pub action: Action,
}

pub struct Script {
    pub(super) lines: Vec<Line>,
    /// With the files that the script names, read during the check.
    pub(super) stamps: StampLibrary,
}

impl Script {
    pub fn parse(bytes: &[u8], folders: Folders) -> Result<Self, ScriptError> {
        Self::read(&text::decode_lossy(bytes), Some(folders))
    }

    /// A stranger's script, which can neither read nor write a file, and whose waits and strokes are
    /// short. How long a `drive` takes is known only by playing it, so the caller must bound that.
    pub fn parse_sealed(text: &str) -> Result<Self, ScriptError> {
        let (script, mut seconds) = (Self::read(text, None)?, 0.0);
        for (nth, Line { number, action }) in script.lines.iter().enumerate() {
            let refused = |fault: String| Err(ScriptError { line: *number, fault });
            match *action {
                Action::Screenshot(_) | Action::Save => {
                    return refused("a challenge cannot write files".into());
                }
                Action::Play(Command::WalkTo(_) | Command::FlyTo(_)) => {
                    return refused("a challenge moves the player by `teleport`".into());
                }
                Action::Wait { ticks } => seconds += ticks as f64 * TICK_S,
                Action::Play(Command::Stroke { seconds: held_s, .. }) => seconds += held_s,
                Action::Play(_) | Action::Path(..) | Action::Probe(_) | Action::Status => {}
            }
            if nth >= MOST_SEALED_LINES || seconds > MOST_SEALED_S {
                return refused(format!(
                    "a challenge's script can have at most {MOST_SEALED_LINES} commands, and last {MOST_SEALED_S} s"
                ));
            }
        }
        Ok(script)
    }

    /// The game time that its `wait` lines come to.
    pub fn waits_s(&self) -> f64 {
        let ticks = |line: &Line| if let Action::Wait { ticks } = line.action { ticks } else { 0 };
        self.lines.iter().map(ticks).sum::<u64>() as f64 * TICK_S
    }

    fn read(text: &str, folders: Option<Folders>) -> Result<Self, ScriptError> {
        let (stamps, check) = Default::default();
        let mut parser = Parser { folders, stamps, check, opposite: false };
        let mut lines = Vec::new();
        for (number, text) in (1..).zip(text.lines()) {
            let action = parser.line(text).map_err(|fault| ScriptError { line: number, fault })?;
            if let Some(Action::Play(command)) = action {
                parser.check.follow(number, command, &parser.stamps)?;
            }
            lines.extend(action.map(|action| Line { number, action }));
        }
        parser.check.end()?;
        Ok(Self { lines, stamps: parser.stamps })
    }
}

struct Parser<'a> {
    /// With none, only the stamps that are built in can be used.
    folders: Option<Folders<'a>>,
    stamps: StampLibrary,
    check: Check,
    opposite: bool,
}

impl Parser<'_> {
    /// Nothing, for a line that only comments or that only changes how later ones are read.
    fn line(&mut self, text: &str) -> Result<Option<Action>, Fault> {
        let words = words::split(text)?;
        let Some((first, rest)) = words.split_first() else { return Ok(None) };
        let usage =
            Words::new(std::slice::from_ref(first), "").choice("command", &USAGES, name_in)?;
        let mut words = Words::new(rest, usage);
        let action = match name_in(usage) {
            "opposite" => {
                self.opposite = words.on_or_off()?;
                None
            }
            "wait" => {
                let seconds = words.number("SECONDS", 0.0..=1_000_000.0)?;
                Some(Action::Wait { ticks: (seconds / TICK_S).round() as u64 })
            }
            "path" => Some(path(&mut words)?),
            "save" => Some(Action::Save),
            "probe" => Some(Action::Probe(words.place()?)),
            "status" => Some(Action::Status),
            "screenshot" => Some(Action::Screenshot(picture_file(words.text("FILE.png")?)?)),
            name => Some(Action::Play(self.command(name, &mut words)?)),
        };
        words.end().map(|()| action)
    }

    fn command(&mut self, name: &str, words: &mut Words) -> Result<Command, Fault> {
        let opposite = self.opposite;
        let eye_y = |words: &mut Words| words.number("Y", PlayState::HEIGHT_M);
        Ok(match name {
            "teleport" => Command::Teleport {
                place: words.place()?,
                eye_y: if words.is_empty() { None } else { Some(eye_y(words)?) },
            },
            "look" => Command::Look {
                heading_deg: words.number("HEADING", ANY_ANGLE_DEG)?,
                pitch_deg: words.number("PITCH", -90.0..=90.0)?,
            },
            "walk" => Command::WalkTo(words.place()?),
            "fly" => Command::FlyTo(words.place()?.at_height(eye_y(words)?)),
            "jump" => Command::Jump,
            "drive" => Command::DriveTo(words.place()?),
            "dab" => Command::Dab { place: words.place()?, opposite },
            "stroke" => Command::Stroke {
                from: words.place()?,
                to: words.place()?,
                seconds: words.number("SECONDS", 0.0..=3600.0)?,
                opposite,
            },
            "ramp" => Command::Ramp { from: words.place()?, to: words.place()? },
            "pour" => Command::Pour {
                place: words.place()?,
                volume_m3: words.number("VOLUME", VOLUME_M3)?,
            },
            "drain" => Command::Drain {
                place: words.place()?,
                volume_m3: words.number("VOLUME", VOLUME_M3)?,
            },
            "spring" => Command::Spring {
                place: words.place()?,
                rate_m3_s: words.number("RATE", PlayState::SPRING_M3_S)?,
            },
            "blast" => Command::Blast(words.place()?),
            "throw" => Command::Throw,
            "undo" => Command::Undo,
            "redo" => Command::Redo,
            "set" => setting(words)?,
            _ => self.tool_setting(name, words)?,
        })
    }

    fn tool_setting(&mut self, name: &str, words: &mut Words) -> Result<Command, Fault> {
        let tool = self.check.tool();
        let unless_auto = |words: &mut Words, range| -> Result<Option<f32>, Fault> {
            if words.takes("auto") {
                return Ok(None);
            }
            Ok(Some(words.number(name, range)? as f32))
        };
        Ok(match name {
            "tool" => Command::Tool(words.choice("tool", &Tool::ALL, Tool::name)?),
            "stamp" => Command::PinStamp(self.stamp(words.text("the stamp")?)?),
            "layer" => Command::Layer(words.choice(
                "layer",
                &[Layer::Ground, Layer::Detail],
                Layer::name,
            )?),
            "size" => {
                let allowed = super::check::sizes_of(tool);
                Command::PinSize(words.number_as("size", 0.01..=1000.0, &allowed)? as f32)
            }
            "strength" => {
                let what = format!("the strength of {}", tool.name());
                Command::PinStrength(words.number(&what, strengths_of(tool))? as f32)
            }
            "rotation" => Command::Rotation(words.number(name, ANY_ANGLE_DEG)? as f32),
            "mirror" => Command::Mirror(words.on_or_off()?),
            "hardness" => Command::Hardness(words.number(name, 0.0..=1.0)? as f32),
            "material" => Command::Material(words.choice(name, &Material::ALL, Material::name)?),
            "species" => Command::Species(words.choice(
                name,
                &Species::choices(),
                Species::name_of_choice,
            )?),
            "height" => Command::Height(unless_auto(words, -32_768.0..=32_768.0)?),
            "rise" => Command::Rise(unless_auto(words, 0.001..=1000.0)?),
            _ => unreachable!("{name} is among the usages, and nothing reads it"),
        })
    }

    fn stamp(&mut self, word: &str) -> Result<StampId, Fault> {
        let Some(folders) = self.folders else {
            let names = self.stamps.iter().map(|(_, stamp)| stamp.name());
            return self
                .stamps
                .named(word)
                .ok_or_else(|| words::unknown("built-in stamp", word, names));
        };
        let path = Path::new(word);
        let own = || pngs_in(folders.stamps);
        let file = if is_png(path) || word.contains(std::path::is_separator) {
            let places = [Path::new(""), folders.script, folders.stamps];
            let found =
                places.map(|folder| folder.join(path)).into_iter().find(|file| file.exists());
            found.unwrap_or_else(|| path.to_owned())
        } else if let Some(id) = self.stamps.named(word).filter(|&id| self.is_built_in(id)) {
            return Ok(id);
        } else {
            let is_meant = |file: &PathBuf| name_of(file).to_lowercase() == word.to_lowercase();
            own().into_iter().find(is_meant).ok_or_else(|| {
                let built_in = self.stamps.iter().filter(|&(id, _)| self.is_built_in(id));
                let own: Vec<_> = own().iter().map(|file| name_of(file)).collect();
                let names = built_in.map(|(_, stamp)| stamp.name());
                words::unknown("stamp", word, names.chain(own.iter().map(String::as_str)))
            })?
        };
        match self.stamps.read_from(&file) {
            Some(id) => Ok(id),
            None => self.stamps.add_file(&file).map_err(|error| error.to_string()),
        }
    }

    fn is_built_in(&self, id: StampId) -> bool {
        self.stamps.get(id).built_in().is_some()
    }
}

/// Wider than a wheel's: a script may dig with a negative strength, or drive a layer to its limit.
fn strengths_of(tool: Tool) -> std::ops::RangeInclusive<f64> {
    if tool == Tool::Blast {
        return 0.0..=500.0;
    }
    match tool.measure() {
        Measure::Metres => -65_536.0..=65_536.0,
        Measure::Share => 0.0..=1.0,
        Measure::CubicMetres => PlayState::SPRING_M3_S,
    }
}

fn setting(words: &mut Words) -> Result<Command, Fault> {
    let keys: Vec<_> = Switch::ALL
        .map(Switch::name)
        .into_iter()
        .chain(["time", "detail", "fov", "camera", "distance"])
        .collect();
    let key = words.choice("setting", &keys, |key| key)?;
    Ok(match Switch::ALL.into_iter().find(|switch| switch.name() == key) {
        Some(switch) => Command::Set(switch, words.on_or_off()?),
        None if key == "time" => Command::Time(words.number("the time in hours", 0.0..=24.0)?),
        None if key == "fov" => Command::FieldOfView(words.number("fov", 10.0..=120.0)? as f32),
        None if key == "camera" => {
            Command::Camera(words.choice("camera", &CameraMode::ALL, CameraMode::name)?)
        }
        None if key == "distance" => {
            Command::Distance(words.number("the distance", Viewpoint::DISTANCES_M)?)
        }
        None => {
            let modes: Vec<_> = DetailMode::ALL.map(Some).into_iter().chain([None]).collect();
            let name = |mode: Option<DetailMode>| mode.map_or("auto", DetailMode::name);
            Command::Detail(words.choice("detail mode", &modes, name)?)
        }
    })
}

fn path(words: &mut Words) -> Result<Action, Fault> {
    let kind = words.choice("kind of path", &PathKind::ALL, PathKind::name)?;
    let mut points = vec![words.place()?, words.place()?];
    while !words.is_empty() {
        points.push(words.place()?);
    }
    let (most, longest_m) = (path::Path::MOST_POINTS, path::Path::LONGEST_M);
    match path::Path::length_m(&points) {
        _ if points.len() > most => Err(format!("a path can have at most {most} points")),
        length_m if (1.0..=longest_m).contains(&length_m) => Ok(Action::Path(kind, points)),
        length_m => Err(format!("a path must be from 1 to {longest_m} m long, not {length_m:.0}")),
    }
}

fn picture_file(word: &str) -> Result<PathBuf, Fault> {
    if !is_png(Path::new(word)) {
        return Err(
            "a screenshot's file must end in .png, and a path with spaces goes in double quotes"
                .into(),
        );
    }
    Ok(word.into())
}
