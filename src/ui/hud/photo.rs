//! Photo mode: the interface gives way to one line, and the brush's controls work the camera.

use egui::{Align2, Rect, vec2};
use glam::UVec2;

use crate::game::{Command, Game};
use crate::ui::input::{Action, Bindings};
use crate::ui::widgets::{self, Form, theme, units};

const LARGEST_SCALE: u32 = 4;
/// Every adapter can draw a picture this wide.
const LONGEST_SIDE_PX: u32 = 8192;

pub struct Photo {
    pub field_of_view_deg: f32,
    /// Pictures are this many times as wide as the window.
    scale: u32,
}

/// What comes of an action in photo mode.
pub enum PhotoResponse {
    Command(Command),
    Done,
    Shoot,
    Leave,
    AsUsual,
}

impl Photo {
    pub fn new(field_of_view_deg: f32) -> Self {
        Self { field_of_view_deg, scale: 2 }
    }

    pub fn size_px(&self, window_px: UVec2) -> UVec2 {
        window_px * self.scale.min(LONGEST_SIDE_PX / window_px.max_element()).max(1)
    }

    pub fn handle(&mut self, action: Action, game: &Game) -> PhotoResponse {
        let hour = |hours: f64| PhotoResponse::Command(Command::Time(game.time_h() + hours));
        let mut response = PhotoResponse::Done;
        match action {
            Action::Larger => self.field_of_view_deg = (self.field_of_view_deg / 1.08).max(10.0),
            Action::Smaller => self.field_of_view_deg = (self.field_of_view_deg * 1.08).min(120.0),
            Action::Stronger => response = hour(0.25),
            Action::Weaker => response = hour(-0.25),
            Action::NextTool => self.scale = (self.scale + 1).min(LARGEST_SCALE),
            Action::PreviousTool => self.scale = (self.scale - 1).max(1),
            Action::Apply | Action::Screenshot => return PhotoResponse::Shoot,
            Action::Photo | Action::Menu => return PhotoResponse::Leave,
            _ => return PhotoResponse::AsUsual,
        }
        response
    }

    pub fn show(&self, form: &mut Form, game: &Game, bindings: &Bindings) {
        let lens = format!("{} lens", units::degrees(self.field_of_view_deg.into()));
        let size = format!("{}× the pixels across", self.scale);
        let controls: [(&[Action], String); 5] = [
            (&[Action::Apply], "Take it".into()),
            (&[Action::Larger, Action::Smaller], lens),
            (&[Action::Stronger, Action::Weaker], units::clock(game.time_h())),
            (&[Action::PreviousTool, Action::NextTool], size),
            (&[Action::Menu], "Leave".into()),
        ];
        let named = controls
            .into_iter()
            .filter_map(|(actions, text)| Some((bindings.hint(actions, form.state.device)?, text)));
        let named: Vec<_> = named.collect();
        let width = |(key, text): &(String, String)| {
            form.keycap_width(key) + widgets::width_of(form.painter(), text, theme::SMALL) + 22.0
        };
        let size = vec2(named.iter().map(width).sum::<f32>() + 8.0, 30.0);
        let bar = Rect::from_center_size(form.bottom(size.y).center(), size);
        theme::glass(form.painter(), bar);
        let mut x = bar.left() + 12.0;
        for (key, text) in &named {
            let after = form.keycap(egui::pos2(x, bar.center().y), key) + 6.0;
            x = widgets::write(
                form.painter(),
                bar.with_min_x(after),
                Align2::LEFT_CENTER,
                text,
                theme::SMALL,
                theme::TEXT,
            )
            .right()
                + 16.0;
        }
    }
}
