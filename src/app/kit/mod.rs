//! The look of the interface, and widgets that a mouse, the keys and a pad can all work.
//!
//! A screen is laid out by cutting rectangles off a [`Form`], so it is right in its first frame.

mod fields;
mod focus;
mod form;
mod icon;
mod keycap;
mod overlay;
mod sketch;
pub mod theme;
pub mod units;

use std::collections::HashMap;

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, Color32, FontId, Painter, Pos2, Rect, TextureHandle, TextureId, TextureOptions, pos2,
};
pub use fields::Scale;
pub use form::{Form, columns, grid};
pub use icon::Icon;
pub use overlay::Overlay;

use super::input::Device;

/// What the widgets remember between frames.
#[derive(Default)]
pub struct Kit {
    pub focus: focus::Focus,
    /// The device last used, which hints are written for.
    pub device: Device,
    /// The text field that has the keyboard.
    pub typing: Option<egui::Id>,
    icons: HashMap<(Icon, usize), TextureHandle>,
}

impl Kit {
    pub fn icon(&mut self, painter: &Painter, icon: Icon, centre: Pos2, side: f32) {
        // Dragging a window's edge passes through many scales.
        const MOST_KEPT: usize = 256;
        if self.icons.len() > MOST_KEPT {
            self.icons.clear();
        }
        let scale = painter.pixels_per_point();
        let side_px = (side * scale).round().max(1.0);
        let texture = self.icons.entry((icon, side_px as usize)).or_insert_with(|| {
            let image = icon.image(side_px as usize);
            painter.ctx().load_texture("icon", image, TextureOptions::NEAREST)
        });
        let corner_px = (centre * scale - egui::Vec2::splat(side_px / 2.0)).round();
        let rect = Rect::from_min_size(corner_px, egui::Vec2::splat(side_px)) / scale;
        picture(painter, texture.id(), rect);
    }
}

pub const WHOLE_TEXTURE: Rect = Rect::from_min_max(Pos2::ZERO, pos2(1.0, 1.0));

pub fn picture(painter: &Painter, texture: TextureId, rect: Rect) {
    painter.image(texture, rect, WHOLE_TEXTURE, Color32::WHITE);
}

/// Part of a texture, with rounded corners.
pub fn rounded_picture(painter: &Painter, texture: TextureId, rect: Rect, uv: Rect, round: u8) {
    painter.add(
        egui::epaint::RectShape::filled(rect, round, Color32::WHITE).with_texture(texture, uv),
    );
}

/// One line of text, placed within `rect` and cut short with an ellipsis if it is too long.
pub fn write(
    painter: &Painter,
    rect: Rect,
    align: Align2,
    text: &str,
    font: FontId,
    colour: Color32,
) -> Rect {
    let mut job = LayoutJob::simple_singleline(text.to_owned(), font, colour);
    job.wrap = TextWrapping::truncate_at_width(rect.width());
    let galley = painter.layout_job(job);
    let placed = align.align_size_within_rect(galley.size(), rect);
    painter.galley(placed.min, galley, colour);
    placed
}

pub fn width_of(painter: &Painter, text: &str, font: FontId) -> f32 {
    painter.layout_no_wrap(text.to_owned(), font, theme::TEXT).size().x
}
