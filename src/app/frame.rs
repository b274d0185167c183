//! The game in its window, and the window's frame from top to bottom.

use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::UVec2;
use winit::event::WindowEvent;
use winit::window::{Fullscreen, Window};

use super::actions::opening_commands;
use super::devices::{Devices, RawEvent};
use super::dispatch::{Dispatcher, Ending};
use super::display::{Display, Image};
use super::egui_window::EguiWindow;
use super::file_jobs::FileJobs;
use super::input::{InputHandler, MenuInput};
use super::own_stamps::OwnStamps;
use super::pacing::{Pacing, suitable_quality};
use super::pad::Pads;
use super::screen_reader::ScreenReader;
use super::system::System;
use super::trace::{Trace, WindowFacts};
use super::{PlayError, crash, file_dialog, rumble};
use crate::game::Command;
use crate::profile::scope;
use crate::session::{Frame, FrameReport, Session, Target};
use crate::sound::{Click, Speaker};
use crate::ui::input::{Device, Nav};
use crate::ui::{FrameStats, Interface, InterfaceInput, InterfaceOutput, Job, Profile};
use crate::world::World;

/// How often an idle window runs a frame, to look after its saving.
const IDLE_STEP: Duration = Duration::from_millis(250);
/// The shortest frame where there is no vsync to wait for.
const CAPPED_FRAME: Duration = Duration::from_micros(16_600);

/// What an [`App`] is made from. These outlast the graphics device.
pub struct AppParts {
    pub profile: Profile,
    pub pads: Pads,
    pub world: World,
}

pub struct App {
    play: Play,
    devices: Devices,
    egui: EguiWindow,
    display: Display,
    window: Arc<Window>,
    pacing: Pacing,
    speaker: Speaker,
    /// Finds out whether the system has a dialog for choosing files.
    dialog_check: Job<bool>,
    trace: Option<Trace>,
    last_frame: Instant,
    last_shown: Instant,
    was_playing: bool,
    is_fullscreen: bool,
}

/// The part of the app that knows nothing of the window.
struct Play {
    session: Session,
    ui: Interface,
    profile: Profile,
    file_jobs: FileJobs,
    own_stamps: OwnStamps,
    ending: Option<Ending>,
}

impl Play {
    fn dispatcher(&mut self, display: &Display) -> Dispatcher<'_> {
        let Self { session, ui, profile, file_jobs, own_stamps, ending } = self;
        let size_px = display.size_px().max(UVec2::ONE);
        Dispatcher { session, ui, profile, file_jobs, own_stamps, ending, size_px }
    }
}

impl App {
    pub fn new(window: Arc<Window>, display: Display, parts: AppParts) -> Self {
        let AppParts { mut profile, pads, world } = parts;
        let adapter = display.gpu.adapter.get_info().device_type;
        profile.settings.quality.get_or_insert(suitable_quality(adapter));
        let mut file_jobs = FileJobs::default();
        file_jobs.write_last_world(&profile.home, &world);
        let mut session = Session::new(&display.gpu, display.format, world, profile.quality());
        opening_commands(&session.game).into_iter().for_each(|command| session.game.apply(command));
        session.prepare_to_play();
        let system = System::of(&window);
        let mut ui = Interface::default();
        ui.widgets.desktop.accepts_drops = system.reports_dropped_files();
        if let Some(fault) = &profile.writer.fault {
            ui.hud.notices.show_warning(fault.clone());
        }
        let own_stamps = OwnStamps::watch(profile.home.stamps_dir());
        let mut app = Self {
            play: Play { session, ui, profile, file_jobs, own_stamps, ending: None },
            devices: Devices::new(pads, system),
            egui: EguiWindow::new(&window, &display.gpu, display.format),
            pacing: Pacing::default(),
            speaker: Speaker::start(),
            dialog_check: Job::start(file_dialog::is_available),
            trace: Trace::if_asked(),
            last_frame: Instant::now(),
            last_shown: Instant::now(),
            was_playing: false,
            is_fullscreen: window.fullscreen().is_some(),
            display,
            window,
        };
        // The first click must already know where the panels are.
        let mut encoder = app.display.gpu.encoder("interface");
        app.run_interface(&mut encoder, MenuInput::default());
        app.display.gpu.submit(encoder);
        app
    }

    /// Runs a frame. A panic is caught, so that the world can still be saved.
    pub fn frame(&mut self, is_shown: bool) {
        let ran = crash::catch(|| self.run_frame(is_shown));
        if self.play.ending.is_some() {
            return;
        }
        // egui panics on a lost device, so the device is asked first.
        if let Err(cause) = self.display.gpu.health() {
            self.play.ending = Some(Ending::DeviceLost(cause));
        } else if let Err(panic) = ran {
            self.play.ending = Some(Ending::Panicked(panic));
        }
    }

    /// The window's frame: input, the session's frame, the interface, and what was chosen there.
    fn run_frame(&mut self, is_shown: bool) {
        let elapsed_s = self.last_frame.elapsed().as_secs_f32();
        self.last_frame = Instant::now();

        let mut input = self.input_handler();
        input.handle_events(elapsed_s);
        let menu_input = input.menu_input;
        let played_s = self.played_s(elapsed_s);
        self.input_handler().steer(played_s);
        self.apply_settings();

        let size_px = self.display.size_px();
        let is_shown = is_shown && size_px.min_element() > 0 && self.play.ending.is_none();
        let has_backdrop = is_shown && self.play.ui.screens.is_open() && self.display.takes_copies;
        let scale = self.pacing.scale();
        let mut image = if is_shown && !has_backdrop { self.acquire(scale) } else { None };
        let is_live = image.is_some();
        let target = match &image {
            Some(image) => Target::View { view: &image.view, size_px: image.size_px() },
            None if has_backdrop => Target::Backdrop { size_px },
            None => Target::None,
        };
        let scale = image.as_ref().map_or(scale, |image| image.render_scale);
        let mut encoder = self.display.gpu.encoder("frame");
        let report = self.run_session(&mut encoder, played_s, target, scale);

        self.play.ui.hud.handle_report(&report, &self.play.session.game);
        self.play.dispatcher(&self.display).handle_background_results();
        self.play.dispatcher(&self.display).handle_events(&report.events);
        let (chosen, has_interface_changed) = self.run_interface(&mut encoder, menu_input);
        self.sound_and_rumble(&report, menu_input, &chosen);

        // A menu at rest is shown only now and then, in case another window has crossed it.
        let is_stale = self.last_shown.elapsed() >= 2 * IDLE_STEP;
        if has_backdrop && (report.has_drawn || has_interface_changed || is_stale) {
            image = self.acquire(1.0);
        }
        if let Some(image) = image {
            if has_backdrop {
                self.play.session.copy_backdrop(&mut encoder, &image.texture);
            }
            scope!("present");
            self.display.present(encoder, image, self.egui.overlay());
            self.last_shown = Instant::now();
        } else {
            self.display.gpu.submit(encoder);
        }
        if !is_live {
            self.display.flush();
        }

        for command in chosen.commands {
            self.play.session.game.apply(command);
        }
        if let Some(request) = chosen.request {
            self.play.dispatcher(&self.display).handle_request(request);
        }
        self.serve_file_dialog();
        self.write_trace();
    }

    fn sound_and_rumble(
        &mut self,
        report: &FrameReport,
        menu_input: MenuInput,
        chosen: &InterfaceOutput,
    ) {
        let Play { session, ui, profile, .. } = &mut self.play;
        if !self.was_playing {
            session.soundscape.hush();
        }
        if chosen.request.is_some() || matches!(menu_input.nav, Some(Nav::Accept)) {
            session.soundscape.click(Click::Choose, profile.settings.volumes());
        } else if menu_input.nav.is_some() {
            session.soundscape.click(Click::Step, profile.settings.volumes());
        }
        self.speaker.send(session.soundscape.take_messages());
        if profile.settings.rumble
            && ui.widgets.device == Device::Pad
            && let Some(rumble) = rumble::strongest(&report.events, session.game.player().place())
        {
            self.devices.pads.rumble(rumble);
        }
    }

    fn serve_file_dialog(&mut self) {
        let widgets = &mut self.play.ui.widgets;
        if let Some(is_available) = self.dialog_check.finished() {
            widgets.desktop.has_file_dialog = is_available;
        }
        if let Some(request) = widgets.file_dialog.take() {
            file_dialog::open(request, &self.window);
        }
    }

    fn input_handler(&mut self) -> InputHandler<'_> {
        InputHandler {
            devices: &mut self.devices,
            egui: &mut self.egui,
            window: &self.window,
            dispatcher: self.play.dispatcher(&self.display),
            menu_input: MenuInput::default(),
        }
    }

    /// How much of the time since the last frame passes in the game: all of it, or none in a pause.
    fn played_s(&mut self, elapsed_s: f32) -> f32 {
        let is_playing =
            !self.play.ui.screens.is_open() && !self.is_idle() && !self.devices.is_unfocused();
        // The frame that ends a pause has the pause in its time.
        let is_timed = self.was_playing && is_playing;
        self.was_playing = is_playing;
        if !is_timed {
            return 0.0;
        }
        self.pacing.note_frame(elapsed_s);
        elapsed_s
    }

    fn apply_settings(&mut self) {
        let Play { session, ui, profile, .. } = &mut self.play;
        session.set_quality(profile.quality());
        session.warm_renderer();
        let settings = &profile.settings;
        session.renderer().set_timed(settings.frame_time);
        session.game.apply(Command::FieldOfView(
            ui.hud
                .photo
                .as_ref()
                .map_or(settings.field_of_view_deg, |photo| photo.field_of_view_deg),
        ));
        self.pacing.limit(settings.render_scale, settings.adaptive_scale, self.display.size_px().y);
        if self.is_fullscreen != settings.fullscreen {
            self.is_fullscreen = settings.fullscreen;
            self.window.set_fullscreen(settings.fullscreen.then_some(Fullscreen::Borderless(None)));
        }
        // A slider in mid-drag would write the file every frame.
        if !self.egui.is_using_pointer()
            && let Some(fault) = profile.writer.update(settings)
        {
            ui.hud.notices.warn(fault);
        }
    }

    fn acquire(&mut self, render_scale: f32) -> Option<Image> {
        self.display.acquire(render_scale, self.play.profile.settings.vsync)
    }

    fn run_session(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        played_s: f32,
        target: Target,
        render_scale: f32,
    ) -> FrameReport {
        let Play { session, ui, profile, .. } = &mut self.play;
        let clock_s = session.game.clock_s();
        let radar_tiles = ui.hud.radar.wanted_tiles(&session.game);
        let report = session.frame(Frame {
            render_scale,
            encoder: Some(encoder),
            extra_tiles: &radar_tiles,
            volumes: self.was_playing.then(|| profile.settings.volumes()),
            ..Frame::live(played_s.into(), target)
        });
        if session.game.clock_s() != clock_s {
            self.devices.held.note_tick();
        }
        report
    }

    /// Runs the HUD or the open screen. Returns what was chosen there, and whether it looks different.
    fn run_interface(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        menu_input: MenuInput,
    ) -> (InterfaceOutput, bool) {
        scope!("interface");
        let Play { session, ui, profile, .. } = &mut self.play;
        let mut input = InterfaceInput {
            held: &self.devices.held,
            nav: menu_input.nav,
            captured: menu_input.captured,
            has_crosshair: self.devices.aims_at_centre(ui.widgets.device),
            stats: FrameStats {
                recent_s: self.pacing.recent_s(),
                typical_s: self.pacing.typical_s(30),
                render_scale: self.pacing.scale(),
                triangles: session.renderer().stats().triangles,
                steps: session.renderer().step_times().to_vec(),
            },
        };
        let (size_px, scale) = (self.display.size_px(), profile.settings.interface_scale);
        let mut chosen = InterfaceOutput::default();
        let has_changed = self.egui.run(encoder, size_px, scale, |root| {
            ui.show(root, &session.game, profile, &input, &mut chosen);
            // egui may lay a frame out twice, and a press must count once.
            (input.nav, input.captured) = (None, None);
        });
        (chosen, has_changed)
    }

    fn write_trace(&mut self) {
        let window = WindowFacts {
            is_idle: self.is_idle(),
            size_px: self.display.size_px(),
            render_scale: self.pacing.scale(),
            pixels_per_point: self.egui.pixels_per_point(),
        };
        if let Some(trace) = &mut self.trace {
            trace.write(&self.play.session.game, &self.play.ui, &window);
        }
    }

    /// Asks for a frame if one is due, and returns when to ask again.
    pub fn schedule(&mut self) -> Instant {
        // A hidden window may never be told to redraw, and must still save and handle its events.
        let is_overdue = if self.is_idle() {
            self.last_frame.elapsed() >= IDLE_STEP || self.devices.peek_event().is_some()
        } else {
            self.last_frame.elapsed() >= 4 * IDLE_STEP
        };
        if is_overdue {
            self.frame(false);
        }
        if self.is_idle() {
            return self.last_frame + IDLE_STEP;
        }
        // Neither a software adapter nor a menu at rest has a vsync to wait for.
        let is_capped = self.play.ui.screens.is_open()
            || self.display.gpu.is_software() && self.play.profile.settings.vsync;
        if is_capped && self.last_frame.elapsed() < CAPPED_FRAME {
            return self.last_frame + CAPPED_FRAME;
        }
        self.window.request_redraw();
        Instant::now() + IDLE_STEP
    }

    /// Unfocused or minimised, and with nothing on screen that the player is waiting to see.
    fn is_idle(&self) -> bool {
        let is_hidden = self.devices.is_hidden() || self.display.size_px().min_element() == 0;
        is_hidden || self.devices.is_away() && !self.play.ui.screens.is_busy()
    }

    /// Keeps an event for the next frame.
    pub fn queue(&mut self, event: RawEvent) {
        if let RawEvent::Window(WindowEvent::Resized(size)) = event {
            self.display.window_px = size;
        }
        self.devices.queue(event);
    }

    pub fn notify(&mut self, notice: &str) {
        self.play.ui.hud.notices.notify(notice);
    }

    pub fn warn(&mut self, warning: impl ToString) {
        self.play.ui.hud.notices.warn(warning);
    }

    /// As [`Self::warn`], for what is on standard error already.
    pub fn show_warning(&mut self, warning: String) {
        self.play.ui.hud.notices.show_warning(warning);
    }

    /// Gives a screen reader the interface as the last frame left it.
    pub fn update_screen_reader(&mut self, reader: &mut ScreenReader) {
        self.egui.set_describing(reader.is_listening());
        if let Some(tree) = self.egui.take_tree() {
            reader.update(self.play.ui.finish_tree(tree));
        }
    }

    /// Ends the game before the next frame, with nobody to ask.
    pub fn interrupt(&mut self) {
        self.play.ending = Some(Ending::Interrupted);
    }

    pub fn take_ending(&mut self) -> Option<Ending> {
        self.play.ending.take()
    }

    pub fn save_unattended(&mut self) -> Result<(), PlayError> {
        self.play.dispatcher(&self.display).save_unattended()
    }

    /// After a lost device it first tries to save. If that fails, the changes are still in the world.
    pub fn dismantle(mut self) -> (Arc<Window>, AppParts) {
        if self.display.gpu.health().is_err() {
            let _ = self.play.session.game.finish();
        }
        let pads = self.devices.close(&self.window);
        let world = self.play.session.game.into_world();
        (self.window, AppParts { profile: self.play.profile, pads, world })
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests;
