//! Every binding as it stands now, on one page.

use egui::accesskit::Role;
use egui::{Align2, Rect, vec2};

use super::{FULL, Panel, Request, Screen, ScreenContext};
use crate::ui::input::{Action, Device, GROUPS, Nav};
use crate::ui::widgets::{self, Form, theme};

const COLUMNS: usize = 3;

pub struct Help {
    device: Device,
}

impl Help {
    pub fn new(device: Device) -> Self {
        Self { device }
    }
}

impl Screen for Help {
    fn panel(&self) -> Panel {
        Panel::new(format!("Controls: {}", self.device.title().to_lowercase()), FULL)
    }

    fn action(&self) -> Option<Action> {
        Some(Action::Help)
    }

    fn show(&mut self, form: &mut Form, context: &mut ScreenContext) -> Option<Request> {
        let other = if self.device == Device::Pad { Device::Keys } else { Device::Pad };
        form.hints(&[
            ["Tab", "RB", other.title()],
            ["Esc", "B", "Back. All of these can be changed in Settings"],
        ]);
        if form.state.focus.take(Nav::NextTab) || form.state.focus.take(Nav::PreviousTab) {
            self.device = other;
        }
        let bindings = context.profile.settings.bindings.labelled(&form.state.key_labels);
        // A line is a heading, or an action and its controls.
        let mut lines: Vec<(&str, Option<String>)> = Vec::new();
        for group in GROUPS {
            let bound = group.entries.iter().filter_map(|entry| {
                let chords = bindings.chords(entry.action, self.device);
                let names: Vec<_> = chords.map(|chord| chord.to_string()).collect();
                if names.is_empty() { None } else { Some((entry.label, Some(names.join(" or ")))) }
            });
            let bound: Vec<_> = bound.collect();
            if !bound.is_empty() {
                lines.push((group.title, None));
                lines.extend(bound);
            }
        }
        let note = match self.device {
            Device::Pad => {
                "Sprint, while standing still, is the overview. All else is in the tool menu."
            }
            Device::Keys => {
                "In the overview the wheel zooms, and Ctrl with the wheel sizes the brush."
            }
        };
        let foot = form.bottom(18.0);
        form.within(foot).note(note, theme::MUTED);
        let rows = lines.len().div_ceil(COLUMNS).max(1);
        let height = (form.free.height() / rows as f32).min(30.0);
        for (column, lines) in
            widgets::columns::<COLUMNS>(form.free).into_iter().zip(lines.chunks(rows))
        {
            for (row, (label, controls)) in widgets::grid(column, 1, height - theme::GAP).zip(lines)
            {
                line(form, row.expand2(vec2(-5.0, theme::GAP / 2.0)), label, controls.as_deref());
            }
        }
        None
    }
}

fn line(form: &Form, row: Rect, label: &str, controls: Option<&str>) {
    let (painter, text) = (form.painter(), row.shrink2(vec2(5.0, 0.0)));
    let Some(controls) = controls else {
        form.describe_text(row, Role::Heading, label);
        painter.rect_filled(row.shrink2(vec2(0.0, 1.0)), 4, theme::RAISED);
        widgets::write(
            painter,
            text,
            Align2::LEFT_CENTER,
            &label.to_uppercase(),
            theme::SMALL,
            theme::TEXT,
        );
        return;
    };
    form.describe_text(row, Role::Label, &format!("{label}: {controls}"));
    let end = widgets::write(painter, text, Align2::LEFT_CENTER, label, theme::SMALL, theme::MUTED)
        .right();
    widgets::write(
        painter,
        text.with_min_x(end + 6.0),
        Align2::RIGHT_CENTER,
        controls,
        theme::SMALL,
        theme::ACCENT,
    );
}
