//! Short notices that fade, and the one warning that stays.

use std::time::Instant;

use egui::{Align2, vec2};

use super::layout::{HudLayout, MIDDLE_WIDTH, top_middle};
use crate::console;
use crate::game::{Event, Game, notice_of};
use crate::ui::input::{Action, Bindings};
use crate::ui::widgets::{Form, Icon, theme};

const NOTICE_S: f32 = 2.2;
const WARNING_S: f32 = 10.0;
const FADE_S: f32 = 0.3;
const BETWEEN_SAVES_S: f32 = 90.0;
const MOST_WARNINGS: usize = 3;

struct Shown {
    text: String,
    is_warning: bool,
    /// Counted from its first frame, so that a stall before it cannot swallow it.
    since: Option<Instant>,
}

#[derive(Default)]
pub struct Notices {
    shown: Vec<Shown>,
    /// When the player was last told of an automatic save.
    saved_at: Option<Instant>,
    /// The player has asked for a save, and is to be told when it is done.
    awaits_save: bool,
}

impl Notices {
    pub fn handle_event(&mut self, event: &Event, game: &Game) {
        match event {
            Event::Warning(text) => self.warn(text),
            Event::Saved if self.awaits_save => {
                self.awaits_save = false;
                self.notify("Saved");
            }
            Event::Saved if game.undo_depth() > 0 => self.notify_of_autosave(),
            Event::Saved => {}
            other => {
                if let Some(text) = notice_of(other) {
                    self.notify(text);
                }
            }
        }
    }

    pub fn await_save(&mut self) {
        self.awaits_save = true;
    }

    /// Replaces the last notice, since only the latest is of use. Warnings stay.
    pub fn notify(&mut self, text: impl Into<String>) {
        self.shown.retain(|shown| shown.is_warning);
        self.shown.push(Shown { text: text.into(), is_warning: false, since: None });
    }

    /// The world saves every few seconds, which is worth saying only now and then.
    fn notify_of_autosave(&mut self) {
        let is_due = self.saved_at.is_none_or(|at| at.elapsed().as_secs_f32() > BETWEEN_SAVES_S);
        if is_due && self.shown.is_empty() {
            self.saved_at = Some(Instant::now());
            self.notify("Saved");
        }
    }

    /// Also goes to standard error, where it can be read again.
    pub fn warn(&mut self, text: impl ToString) {
        let text = text.to_string();
        if self.shown.iter().all(|shown| shown.text != text) {
            console::warn(&text);
            self.show_warning(text);
        }
    }

    pub fn show_warning(&mut self, text: String) {
        self.shown.insert(0, Shown { text, is_warning: true, since: None });
        self.shown.truncate(MOST_WARNINGS);
    }

    /// Makes room for a screen. What has not been shown yet stays.
    pub fn dismiss(&mut self) {
        self.shown.retain(|shown| shown.since.is_none());
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.shown.iter().map(|shown| shown.text.as_str())
    }

    pub fn show(&mut self, form: &mut Form) {
        self.shown.retain_mut(|shown| {
            let reading_s = shown.text.len() as f32 / 12.0;
            let life_s = if shown.is_warning { WARNING_S } else { NOTICE_S.max(reading_s) };
            let left_s =
                life_s - shown.since.get_or_insert_with(Instant::now).elapsed().as_secs_f32();
            form.ui.set_opacity((left_s / FADE_S).clamp(0.0, 1.0));
            banner(form, &shown.text, shown.is_warning);
            left_s > 0.0
        });
        form.ui.set_opacity(1.0);
    }
}

/// Stays for as long as saving fails, even with the HUD hidden.
pub fn save_warning(layout: &mut HudLayout, game: &Game, bindings: &Bindings) {
    let Some(cause) = game.world().save_failure() else { return };
    let state = match game.world().is_full() {
        true => "Editing is paused until the world can be saved.",
        false => "Your changes are kept in memory, and Loam keeps trying.",
    };
    let menu = bindings.hint(&[Action::Menu], layout.form.state.device).unwrap_or("Esc".into());
    let text = format!("Not saved: {cause}.\n{state} To save somewhere else, press {menu}.");
    let rect = banner(layout.form, &text, true);
    layout.panels.push(rect);
    layout.on_click(rect, Action::Menu);
}

/// Stays while time is hurried, which nothing else shows where no water runs.
pub fn hurry_reminder(layout: &mut HudLayout, bindings: &Bindings) {
    let text = match bindings.hint(&[Action::Hurry], layout.form.state.device) {
        Some(key) => format!("Time is hurrying. {key} slows it"),
        None => "Time is hurrying".into(),
    };
    banner(layout.form, &text, false);
}

fn banner(form: &mut Form, text: &str, is_warning: bool) -> egui::Rect {
    let indent = if is_warning { 26.0 } else { 0.0 };
    let text = crate::ui::widgets::units::capitalised(text);
    let mut job = egui::text::LayoutJob::simple(
        text.clone(),
        theme::SMALL,
        theme::TEXT,
        MIDDLE_WIDTH - 24.0 - indent,
    );
    job.wrap.max_rows = 7;
    let galley = form.painter().layout_job(job);
    let rect = top_middle(form, galley.size().x + 24.0 + indent, galley.size().y + 12.0);
    form.painter().rect_filled(rect, 8, if is_warning { theme::ALARM_PANEL } else { theme::GLASS });
    form.announce(rect, &text);
    if is_warning {
        form.icon(Icon::Warning, rect.left_center() + vec2(20.0, 0.0), 18.0);
    }
    let placed =
        Align2::RIGHT_CENTER.align_size_within_rect(galley.size(), rect.shrink2(vec2(12.0, 0.0)));
    form.painter().galley(placed.min, galley, theme::TEXT);
    rect
}
