//! What to do about a world that cannot be saved where it is.

use std::path::Path;

use egui::vec2;

use super::chooser::{self, Chooser, Wanted};
use super::working::Message;
use super::world::copy_open_world;
use super::{Leave, Next, Panel, Screen, Stage};
use crate::app::input::Action;
use crate::app::kit::{Form, Icon, theme, units};
use crate::app::library::{self, free_name};
use crate::console;
use crate::world::WorldError;

pub struct Unsaved {
    cause: String,
    /// What the player was about to do, if they were leaving.
    leave: Option<Leave>,
    chooser: Option<Chooser>,
}

impl Unsaved {
    pub fn new(cause: String, leave: Option<Leave>) -> Self {
        Self { cause, leave, chooser: None }
    }

    /// A player who was not leaving plays on in the copy, which is the one that can be saved.
    fn save_in(&mut self, folder: &Path, stage: &mut Stage) -> Result<Next, WorldError> {
        let copy = folder.join(free_name(folder, stage.game.world().name(), ""));
        copy_open_world(stage.game, &copy)?;
        console::tell(format!("Saved a copy in {}", copy.display()));
        // The copy is safe even if the next launch cannot be pointed to it.
        let _ = stage.profile.home.set_last_world(&copy);
        Ok(Next::Abandon(match self.leave.take() {
            None | Some(Leave::Rename(_)) => Leave::For(Box::new(library::open(&copy)?)),
            Some(leave) => leave,
        }))
    }
}

impl Screen for Unsaved {
    fn panel(&self) -> Panel {
        match self.chooser {
            Some(_) => Panel::new("Save the world in", chooser::SIZE),
            None => Panel::new("This world is not saved", vec2(500.0, 330.0)),
        }
    }

    fn show(&mut self, form: &mut Form, stage: &mut Stage) -> Option<Next> {
        if let Some(folder) = Chooser::show_in(&mut self.chooser, form) {
            let saved = self.save_in(&folder?, stage);
            return Some(saved.unwrap_or_else(|error| Next::open(Message::failure(error))));
        }
        let words = form.top(100.0);
        let text =
            format!("{}.\n\nYour changes are still in memory.", units::capitalised(&self.cause));
        form.within(words).note(&text, theme::TEXT);
        if form.entry(Icon::Folder, "Save somewhere else") {
            self.chooser = Some(Chooser::new(Wanted::Folder, &chooser::usual_folder()));
        }
        let mut next = form.entry(Icon::Save, "Try again").then(|| {
            self.leave.take().map_or(Next::Act(Action::Save).then(Next::Resume), Next::Leave)
        });
        next = form.entry(Icon::Play, "Keep playing").then_some(Next::Resume).or(next);
        if self.leave.is_some() && form.entry(Icon::Warning, "Leave, and lose the changes") {
            next = self.leave.take().map(Next::Abandon);
        }
        next
    }
}
