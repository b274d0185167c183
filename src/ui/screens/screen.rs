//! What a screen is, what it can see, and what it can ask for.

use std::path::{Path, PathBuf};

use crate::game::{Command, Game};
use crate::ui::hud::Hud;
use crate::ui::input::{Action, Chord, Held};
use crate::ui::profile::Profile;
use crate::ui::widgets::Form;
use crate::world::{Home, World};

/// The largest panel that fits every window.
pub const FULL: egui::Vec2 = egui::vec2(760.0, 560.0);

/// The frame that a screen is shown in.
pub struct Panel {
    pub title: String,
    pub size: egui::Vec2,
    /// Its place in the window.
    pub align: egui::Align2,
}

impl Panel {
    pub fn new(title: impl Into<String>, size: egui::Vec2) -> Self {
        Self { title: title.into(), size, align: egui::Align2::CENTER_CENTER }
    }
}

pub trait Screen {
    fn panel(&self) -> Panel;

    /// A step back that this leaves unused closes the screen.
    fn show(&mut self, form: &mut Form, context: &mut ScreenContext) -> Option<Request>;

    /// The action that opens it, and so also closes it.
    fn action(&self) -> Option<Action> {
        None
    }

    fn mode(&self) -> Mode {
        Mode::Usual
    }

    /// Called when a screen that it opened has closed.
    fn resume(&mut self) {}

    /// Returns whether it had a use for a file that was dropped on it.
    fn take_file(&mut self, _file: &Path) -> bool {
        false
    }

    /// Called when its [`Request::CopyWorld`] has succeeded.
    fn world_copied(&mut self, _copy: &Path, _home: &Home) -> Option<Request> {
        None
    }
}

/// How a screen treats input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Usual,
    /// A dropped picture is terrain here, and not a stamp.
    Browsing,
    /// The next press is to be bound.
    Capturing,
    /// Work is under way, and the screen cannot be closed.
    Busy,
}

/// What a screen can see and change.
pub struct ScreenContext<'a> {
    pub game: &'a Game,
    /// The game is given these once the interface has been drawn.
    pub commands: &'a mut Vec<Command>,
    pub hud: &'a mut Hud,
    pub profile: &'a mut Profile,
    pub held: &'a Held,
    /// In [`Mode::Capturing`], the press that is to be bound.
    pub captured: Option<Chord>,
}

/// What a screen asks the application for.
pub enum Request {
    Open(Box<dyn Screen>),
    Back,
    /// Closes every screen.
    Resume,
    /// Opens the world browser, with a fresh picture of the world in play.
    OpenBrowser,
    Action(Action),
    Notify(String),
    /// Keeps this PNG among the player's stamps, and takes it in hand.
    AddStamp(PathBuf),
    /// Copies the world in play to this folder, with the changes that are not yet saved.
    CopyWorld(PathBuf),
    /// Saves first, and asks what to do if that fails.
    Leave(Destination),
    LeaveUnsaved(Destination),
    Several(Vec<Request>),
}

/// What comes after the world in play is closed.
pub enum Destination {
    Quit,
    World(Box<World>),
    /// The same challenge, set up anew. The attempt in play is deleted.
    FreshAttempt(Box<World>),
    /// The same world, in this folder.
    Rename(PathBuf),
}

impl Request {
    pub fn open(screen: impl Screen + 'static) -> Self {
        Self::Open(Box::new(screen))
    }

    pub fn then(self, next: Self) -> Self {
        Self::Several(vec![self, next])
    }
}
