//! What the parts of the HUD share while they are laid out.

use egui::Rect;

use crate::ui::input::Action;
use crate::ui::widgets::{Form, theme};

/// The width of what stands in the middle of the top edge, between the hints and the radar.
pub const MIDDLE_WIDTH: f32 = 390.0;
/// The height of a row of buttons.
pub const SLOT: f32 = 44.0;
const BAR_PADDING: f32 = 3.0;

pub struct HudLayout<'a, 'f> {
    pub form: &'a mut Form<'f>,
    /// The places that the HUD covers so far.
    pub panels: &'a mut Vec<Rect>,
    pub clicked: Option<Action>,
}

impl HudLayout<'_, '_> {
    pub fn panel(&mut self, rect: Rect) {
        theme::glass(self.form.painter(), rect);
        self.panels.push(rect);
    }

    /// A panel in the middle of the next row up from the bottom. Returns the room for its buttons.
    pub fn bar(&mut self, size: egui::Vec2) -> Rect {
        let row = self.form.bottom(size.y + 2.0 * BAR_PADDING);
        let area = Rect::from_center_size(row.center(), size);
        self.panel(area.expand(BAR_PADDING));
        area
    }

    pub fn on_click(&mut self, rect: Rect, action: Action) {
        if self.form.click_area(rect, action.label()).clicked() {
            self.clicked = Some(action);
        }
    }
}

/// Cuts the next strip off the middle of the top edge.
pub fn top_middle(form: &mut Form, width: f32, height: f32) -> Rect {
    Rect::from_center_size(form.top(height).center(), egui::vec2(width, height))
}
