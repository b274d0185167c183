//! Carries out the player's actions and the screens' requests, and above all leaves a world
//! without losing it.

use std::path::{Path, PathBuf};

use glam::UVec2;

use super::PlayError;
use super::actions::{command_for, notice_for, opening_commands, truck_commands};
use super::crash::Panic;
use super::file_jobs::FileJobs;
use super::own_stamps::OwnStamps;
use super::rescue::save_or_rescue;
use crate::game::{Command, Event, GameError, Switch, is_png};
use crate::gpu::GpuError;
use crate::session::Session;
use crate::ui::input::Action;
use crate::ui::screens::{self, Destination, Request};
use crate::ui::{BestResults, Interface, Photo, PhotoResponse, Profile};
use crate::world::{World, delete_world};

/// Why the event loop must take the app apart.
pub enum Ending {
    /// The world has been saved, or the player has chosen not to.
    Quit,
    /// The game must end, and there is nobody to ask.
    Interrupted,
    DeviceLost(GpuError),
    Panicked(Panic),
    /// The open world is saved, and is to move to this folder.
    Rename(PathBuf),
}

/// What an action or a request can change. It has neither the window nor the devices.
pub struct Dispatcher<'a> {
    pub session: &'a mut Session,
    pub ui: &'a mut Interface,
    pub profile: &'a mut Profile,
    pub file_jobs: &'a mut FileJobs,
    pub own_stamps: &'a OwnStamps,
    pub ending: &'a mut Option<Ending>,
    /// The picture's size, which is at least one pixel.
    pub size_px: UVec2,
}

impl Dispatcher<'_> {
    /// Does what an action does at its press.
    pub fn handle_action(&mut self, action: Action) {
        let (game, hud) = (&mut self.session.game, &mut self.ui.hud);
        if let Some(photo) = hud.photo.as_mut().filter(|_| !self.ui.screens.is_open()) {
            match photo.handle(action, game) {
                PhotoResponse::Command(command) => return game.apply(command),
                PhotoResponse::Done => return,
                PhotoResponse::Shoot => return self.take_screenshot(),
                PhotoResponse::Leave => return hud.photo = None,
                PhotoResponse::AsUsual => {}
            }
        }
        if let Some(command) = command_for(action, game) {
            if matches!(command, Command::Tool(_) | Command::Stamp(_)) {
                game.apply(Command::Set(Switch::Stamps, true));
            }
            game.apply(command);
            if let Some(notice) = notice_for(command, game) {
                hud.notices.notify(notice);
            }
            return;
        }
        let settings = &mut self.profile.settings;
        match action {
            Action::Radar => {
                let mode = hud.radar.mode(game).next();
                game.apply(hud.radar.set_mode(mode));
            }
            Action::Truck => {
                truck_commands(game).into_iter().for_each(|command| game.apply(command))
            }
            Action::Photo => hud.photo = Some(Photo::new(settings.field_of_view_deg)),
            Action::Restart => {
                if let Some(request) = screens::ask_to_restart(game, &self.profile.home) {
                    self.handle_request(request);
                }
            }
            Action::FrameTime => settings.frame_time ^= true,
            Action::Fullscreen => settings.fullscreen ^= true,
            Action::SkipPrompts => settings.prompts = false,
            Action::Screenshot => self.take_screenshot(),
            Action::Save => {
                hud.notices.await_save();
                game.save_soon();
            }
            Action::Quit => self.handle_request(Request::Leave(Destination::Quit)),
            Action::Menu | Action::ToolMenu | Action::Map | Action::Help => {
                self.toggle_screen(action);
            }
            _ => {}
        }
    }

    pub fn handle_request(&mut self, request: Request) {
        match request {
            Request::Action(action) => return self.handle_action(action),
            Request::Open(screen) => self.ui.open(screen),
            Request::Back => self.ui.close(),
            Request::Resume => self.ui.screens.close_all(),
            Request::Notify(notice) => self.ui.hud.notices.notify(notice),
            Request::OpenBrowser => {
                let picture = self.session.take_thumbnail();
                self.ui.open(Box::new(screens::Browser::new(picture)));
            }
            Request::AddStamp(file) => self.own_stamps.add(file),
            Request::CopyWorld(to) => self.copy_world(&to),
            Request::Leave(destination) => self.save_and_leave(destination),
            Request::LeaveUnsaved(destination) => self.leave(destination),
            Request::Several(requests) => {
                for request in requests {
                    self.handle_request(request);
                }
            }
        }
        self.ui.interrupt();
    }

    /// A PNG dropped on the game is a stamp. Anything else, or anything in the browser, is terrain.
    pub fn handle_dropped_file(&mut self, file: PathBuf) {
        if self.ui.screens.take_file(&file) {
            return;
        }
        if file.join("world.toml").is_file() {
            self.handle_request(Request::open(screens::Working::opening(move || Ok(file))));
        } else if is_png(&file) && !self.ui.screens.is_browsing() {
            self.own_stamps.add(file);
        } else if !self.ui.screens.is_busy() {
            let import = screens::Import::new(&self.profile.home, Some(file));
            self.handle_request(Request::open(import));
        }
    }

    /// Takes in what other threads have finished: stamps that were read, and files that were written.
    pub fn handle_background_results(&mut self) {
        let (game, notices) = (&mut self.session.game, &mut self.ui.hud.notices);
        for arrival in self.own_stamps.arrivals() {
            match arrival {
                Ok(stamp) => {
                    let id = game.stamps_mut().add_image(&stamp.path, stamp.image);
                    if stamp.was_dropped {
                        game.apply(Command::Stamp(id));
                        game.apply(Command::Set(Switch::Stamps, true));
                        let name = game.stamps().get(id).name();
                        notices.notify(format!("Added {name} to your stamps"));
                    }
                }
                Err(warning) => notices.warn(warning),
            }
        }
        for result in self.file_jobs.take_results() {
            match result {
                Ok(Some(notice)) => notices.notify(notice),
                Ok(None) => {}
                Err(warning) => notices.warn(warning),
            }
        }
    }

    /// Keeps the result of a win, if it is the best so far.
    pub fn handle_events(&mut self, events: &[Event]) {
        for event in events {
            if let (&Event::Won { moved_m3 }, Some(attempt)) = (event, self.session.game.attempt())
            {
                match BestResults::record(&self.profile.home, &attempt.saved().name, moved_m3) {
                    Ok(earlier_m3) => {
                        self.handle_request(Request::open(screens::Victory::new(earlier_m3)))
                    }
                    Err(fault) => {
                        self.handle_request(Request::open(screens::Victory::new(None)));
                        self.ui.hud.notices.warn(fault);
                    }
                }
                self.session.game.apply(Command::Set(Switch::Contours, false));
                self.session.game.apply(Command::Set(Switch::Hurry, false));
            }
        }
    }

    /// Saves with nobody there to ask.
    pub fn save_unattended(&mut self) -> Result<(), PlayError> {
        self.session.take_thumbnail();
        self.wait_for_files();
        match self.session.game.finish() {
            Err(GameError::World(_)) => {
                save_or_rescue(self.session.game.world_mut(), &self.profile.home)
            }
            _ => Ok(()),
        }
    }

    fn toggle_screen(&mut self, action: Action) {
        let (game, open) = (&self.session.game, &self.ui.screens);
        let request = match action {
            _ if open.is_busy() => return,
            _ if open.opened_by() == Some(action) => Request::Back,
            Action::Menu if open.is_open() => Request::Resume,
            Action::Help => Request::open(screens::Help::new(self.ui.widgets.device)),
            _ if open.is_open() => return,
            Action::ToolMenu => Request::open(screens::Tools::new(game)),
            Action::Map => Request::open(screens::Map::new(game)),
            _ => Request::open(screens::Pause),
        };
        self.handle_request(request);
    }

    fn take_screenshot(&mut self) {
        let size_px =
            self.ui.hud.photo.as_ref().map_or(self.size_px, |photo| photo.size_px(self.size_px));
        match self.session.picture(size_px) {
            Ok(picture) => {
                let world = self.session.game.world();
                self.file_jobs.write_screenshot(picture, &self.profile.home, world);
            }
            Err(error) => self.ui.hud.notices.warn(error),
        }
    }

    /// The copy has everything so far, whether or not the world's own folder can take it.
    fn copy_world(&mut self, to: &Path) {
        // This lands the last edits. If the saving fails too, the lasting warning says so.
        let _ = self.session.game.finish();
        let next = match self.session.game.world_mut().save_copy(to) {
            Ok(()) => self.ui.screens.world_copied(to, &self.profile.home),
            Err(error) => Some(Request::open(screens::Message::failure(error))),
        };
        if let Some(request) = next {
            self.handle_request(request);
        }
    }

    fn save_and_leave(&mut self, destination: Destination) {
        self.session.take_thumbnail();
        match self.session.game.finish() {
            Err(GameError::World(cause)) => {
                self.ui.screens.close_all();
                self.ui.open(Box::new(screens::Unsaved::new(cause.to_string(), Some(destination))));
            }
            // A failed device has still let the world be saved.
            _ => self.leave(destination),
        }
    }

    fn leave(&mut self, destination: Destination) {
        self.wait_for_files();
        match destination {
            Destination::Quit => *self.ending = Some(Ending::Quit),
            Destination::Rename(to) => *self.ending = Some(Ending::Rename(to)),
            Destination::World(world) => self.enter(*world),
            Destination::FreshAttempt(world) => {
                let abandoned = self.session.game.world().dir().to_owned();
                self.enter(*world);
                if let Err(error) = delete_world(&abandoned) {
                    self.ui.hud.notices.warn(error);
                }
            }
        }
    }

    fn enter(&mut self, world: World) {
        self.session.switch_world(world);
        opening_commands(&self.session.game)
            .into_iter()
            .for_each(|command| self.session.game.apply(command));
        // The screen that says "Opening" is a better wait than land that sharpens bit by bit.
        self.session.prepare_to_play();
        let world = self.session.game.world();
        self.ui.screens.close_all();
        self.ui.hud.forget_world();
        if self.session.game.open_attempt().is_none() {
            self.ui.hud.notices.notify(format!("Welcome to {}", world.name()));
        }
        self.file_jobs.write_last_world(&self.profile.home, world);
    }

    fn wait_for_files(&mut self) {
        for warning in self.file_jobs.wait() {
            self.ui.hud.notices.warn(warning);
        }
    }
}
