//! The HUD as a whole: which of its panels show, and in what order.

use egui::{Color32, Pos2, Rect};

use super::frame_time::{self, FrameStats};
use super::layout::HudLayout;
use super::notices::{self, Notices};
use super::photo::Photo;
use super::prompts::Prompts;
use super::radar::Radar;
use super::thumbnails::Thumbnails;
use super::tool_buttons::ToolButtons;
use super::{challenge, hints, labels, toolbar};
use crate::game::{Command, Game, Switch, Tally};
use crate::session::FrameReport;
use crate::ui::input::Action;
use crate::ui::settings::Settings;
use crate::ui::widgets::{Form, theme};

/// The distance that panels keep from the window's edge.
const MARGIN: f32 = 10.0;

#[derive(Default)]
pub struct Hud {
    pub radar: Radar,
    pub notices: Notices,
    pub thumbnails: Thumbnails,
    pub prompts: Prompts,
    /// In photo mode, it is all that shows.
    pub photo: Option<Photo>,
    /// What the player has done since the world was opened.
    pub tally: Tally,
    tool_buttons: ToolButtons,
    /// Where the last frame's panels were. A click there never sculpts.
    panels: Vec<Rect>,
}

impl Hud {
    pub fn covers(&self, point: Pos2) -> bool {
        self.panels.iter().any(|panel| panel.contains(point))
    }

    /// Passes what happened in a frame to the panels that listen for it.
    pub fn handle_report(&mut self, report: &FrameReport, game: &Game) {
        self.radar.note_changes(&report.changes);
        for event in &report.events {
            self.tally.listen(event);
            self.notices.handle_event(event, game);
        }
    }

    /// Call it when another world has been opened.
    pub fn forget_world(&mut self) {
        self.radar.forget_world();
        self.prompts.forget_world();
        self.tool_buttons.forget_world();
        self.tally = Tally::default();
        self.photo = None;
    }

    /// Lays the HUD out for play, and returns the action of whatever was clicked. A click on a
    /// stamp or a paint adds to `commands` instead.
    pub fn show(
        &mut self,
        form: &mut Form,
        game: &Game,
        settings: &mut Settings,
        commands: &mut Vec<Command>,
    ) -> Option<Action> {
        self.panels.clear();
        form.free = form.free.shrink(MARGIN);
        let bindings = &settings.bindings.labelled(&form.state.key_labels);
        if let Some(photo) = &self.photo {
            photo.show(form, game, bindings);
        }
        let is_shown = game.is_on(Switch::Hud) && self.photo.is_none();
        let attempt = game.open_attempt().filter(|_| is_shown);
        let marks = attempt.map_or(Vec::new(), |attempt| labels::marks(form, game, attempt));
        let mut layout = HudLayout { form, panels: &mut self.panels, clicked: None };
        if is_shown && game.is_on(Switch::Radar) {
            self.radar.show(&mut layout, game);
        }
        if is_shown {
            let (buttons, thumbnails) = (&mut self.tool_buttons, &mut self.thumbnails);
            commands.extend(toolbar::show(&mut layout, game, bindings, buttons, thumbnails));
        }
        if is_shown && settings.hints {
            hints::show(&mut layout, game, bindings);
        }
        notices::save_warning(&mut layout, game, bindings);
        if let Some(attempt) = attempt {
            challenge::show(&mut layout, attempt);
        } else if !settings.prompts {
            self.prompts.start_over();
        } else if is_shown && game.attempt().is_none() && !game.is_driving() {
            settings.prompts = self.prompts.show(&mut layout, game, self.tally, bindings, commands);
        }
        if is_shown && game.is_on(Switch::Hurry) {
            notices::hurry_reminder(&mut layout, bindings);
        }
        if let Some(step_m) = game.contours_m().filter(|_| is_shown) {
            labels::contours(layout.form, game, step_m, &[&layout.panels[..], &marks].concat());
        }
        layout.clicked
    }

    pub fn show_frame_time(&mut self, form: &mut Form, stats: &FrameStats) {
        self.panels.push(frame_time::show(form, stats));
    }
}

/// Marks where the brush is aimed when there is no pointer.
pub fn crosshair(form: &Form) {
    let centre = form.ui.ctx().content_rect().center();
    form.painter().circle(centre, 2.5, theme::TEXT, (1.0, Color32::from_black_alpha(170)));
}
