//! The menus: a stack of screens, each a panel over the paused game.

mod browser;
mod chooser;
mod export;
mod help;
mod import;
mod map;
mod new_world;
mod pause;
mod settings;
mod tools;
mod unsaved;
mod working;
mod world;

use std::path::{Path, PathBuf};

pub use browser::Browser;
pub use help::Help;
pub use import::Import;
pub use map::Map;
pub use pause::Pause;
pub use tools::Tools;
pub use unsaved::Unsaved;
pub use working::Working;

use super::frame::Profile;
use super::hud::HeadsUp;
use super::input::{Action, Chord, Held, Nav};
use super::kit::{Form, Kit};
use crate::game::Game;
use crate::world::World;

/// The largest panel that fits every window.
const FULL: egui::Vec2 = egui::vec2(760.0, 560.0);

/// The frame that a screen is shown in.
pub struct Panel {
    title: String,
    size: egui::Vec2,
}

impl Panel {
    fn new(title: impl Into<String>, size: egui::Vec2) -> Self {
        Self { title: title.into(), size }
    }
}

pub trait Screen {
    fn panel(&self) -> Panel;

    /// A [`Nav::Back`] that this leaves unused closes the screen.
    fn show(&mut self, form: &mut Form, stage: &mut Stage) -> Option<Next>;

    /// The action that opens it, and so also closes it.
    fn action(&self) -> Option<Action> {
        None
    }

    fn mood(&self) -> Mood {
        Mood::Usual
    }

    /// Called when a screen that it opened has closed.
    fn resume(&mut self) {}

    /// Returns whether it had a use for a file that was dropped on it.
    fn take_file(&mut self, _file: &Path) -> bool {
        false
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mood {
    Usual,
    /// A dropped picture is terrain here, and not a stamp.
    Browsing,
    /// The next press is to be bound.
    Capturing,
    /// Work is under way, and the screen cannot be closed.
    Busy,
}

/// What a screen can see and change.
pub struct Stage<'a> {
    pub game: &'a mut Game,
    pub hud: &'a mut HeadsUp,
    pub profile: &'a mut Profile,
    pub held: &'a Held,
    pub captured: Option<Chord>,
}

/// What a screen asks for.
pub enum Next {
    Open(Box<dyn Screen>),
    Back,
    /// Closes every screen.
    Resume,
    /// Opens the world browser, with a fresh picture of the world in play.
    Browse,
    Act(Action),
    Tell(String),
    /// Saves first, and asks what to do if that fails.
    Leave(Leave),
    /// Leaves without saving.
    Abandon(Leave),
    Several(Vec<Next>),
}

/// What comes after the world in play is closed.
pub enum Leave {
    Quit,
    For(Box<World>),
    Rename(PathBuf),
}

impl Next {
    pub fn open(screen: impl Screen + 'static) -> Self {
        Self::Open(Box::new(screen))
    }

    fn then(self, next: Self) -> Self {
        Self::Several(vec![self, next])
    }
}

#[derive(Default)]
pub struct Screens {
    /// Each screen, and where the focus was when it opened.
    stack: Vec<(Box<dyn Screen>, Option<egui::Id>)>,
    shown_title: Option<String>,
}

impl Screens {
    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    pub fn is_open(&self) -> bool {
        self.depth() > 0
    }

    pub fn is_busy(&self) -> bool {
        self.top().is_some_and(|screen| screen.mood() == Mood::Busy)
    }

    pub fn is_capturing(&self) -> bool {
        self.top().is_some_and(|screen| screen.mood() == Mood::Capturing)
    }

    pub fn is_browsing(&self) -> bool {
        self.stack.iter().any(|(screen, _)| screen.mood() == Mood::Browsing)
    }

    pub fn opened_by(&self) -> Option<Action> {
        self.top()?.action()
    }

    /// The title of the screen that the last frame showed, unless it has closed since.
    pub fn shown_title(&self) -> Option<&str> {
        self.shown_title.as_deref().filter(|_| self.is_open())
    }

    pub fn take_file(&mut self, file: &Path) -> bool {
        self.stack.last_mut().is_some_and(|(screen, _)| screen.take_file(file))
    }

    pub fn open(&mut self, screen: Box<dyn Screen>, kit: &mut Kit) {
        self.stack.push((screen, kit.focus.current.take()));
    }

    pub fn close(&mut self, kit: &mut Kit) {
        kit.focus.current = self.stack.pop().and_then(|(_, focus)| focus);
        self.stack.last_mut().into_iter().for_each(|(screen, _)| screen.resume());
    }

    pub fn close_all(&mut self) {
        self.stack.clear();
    }

    pub fn show(&mut self, form: &mut Form, stage: &mut Stage) -> Option<Next> {
        let (screen, _) = self.stack.last_mut()?;
        let Panel { title, size } = screen.panel();
        let closes = screen.mood() == Mood::Usual || screen.mood() == Mood::Browsing;
        let next = screen.show(&mut form.panel(&title, size, closes), stage);
        self.shown_title = Some(title);
        let is_dismissed = form.kit.focus.take(Nav::Back) && closes;
        next.or(is_dismissed.then_some(Next::Back))
    }

    fn top(&self) -> Option<&dyn Screen> {
        self.stack.last().map(|(screen, _)| screen.as_ref())
    }
}
