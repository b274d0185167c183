//! The tool bar's buttons: a tab for each group of tools, and beside them the tools of the group in hand.

use std::collections::HashMap;

use egui::{Align2, Rect, Response, vec2};

use super::layout::{HudLayout, SLOT};
use crate::game::{Game, Switch, Tool, ToolGroup};
use crate::ui::input::{Action, Bindings, Device};
use crate::ui::widgets::{Icon, theme};

const BUTTON_WIDTH: f32 = 52.0;
const TAB_WIDTH: f32 = 58.0;
/// The tabs stand in two rows.
const TAB_COLUMNS: usize = (ToolGroup::ALL.len() + 1).div_ceil(2);
/// Room is kept for this many buttons, so that nothing moves when the group changes.
const GROUP_BUTTONS: usize = 4;
/// A challenge with no more tools than this shows them all, and needs no tabs.
const MOST_UNGROUPED: usize = 8;
const DIVIDER_WIDTH: f32 = 9.0;

#[derive(Default)]
pub struct ToolButtons {
    /// The tool that each tab takes.
    last_used: HashMap<ToolGroup, Tool>,
}

/// What to say of the thing under the pointer.
pub struct Tip {
    pub label: &'static str,
    pub purpose: String,
}

#[derive(Clone, Copy, PartialEq)]
enum Button {
    Tool(Tool),
    Rain,
    Erosion,
    Menu,
}

impl Button {
    /// A challenge has only its own tools, and no weather.
    fn of_group(group: ToolGroup, allowed: &[Tool]) -> Vec<Self> {
        let tools = allowed.iter().copied().filter(|tool| tool.group() == group);
        let weather = match group {
            _ if allowed.len() < Tool::ALL.len() => None,
            ToolGroup::Nature => Some(Self::Erosion),
            ToolGroup::Water => Some(Self::Rain),
            _ => None,
        };
        tools.map(Self::Tool).chain(weather).collect()
    }

    fn icon(self) -> Icon {
        match self {
            Self::Tool(tool) => Icon::Tool(tool),
            Self::Rain => Icon::Rain,
            Self::Erosion => Icon::Erosion,
            Self::Menu => Icon::Menu,
        }
    }

    fn action(self) -> Action {
        match self {
            Self::Tool(tool) => Action::Take(tool),
            Self::Rain => Action::Rain,
            Self::Erosion => Action::Erosion,
            Self::Menu => Action::Menu,
        }
    }

    /// Nothing, if it is neither a tool nor a switch.
    fn is_on(self, game: &Game) -> Option<bool> {
        match self {
            Self::Tool(tool) => Some(game.tool_in_hand() == Some(tool)),
            Self::Rain => Some(game.is_on(Switch::Rain)),
            Self::Erosion => Some(game.is_on(Switch::Erosion)),
            Self::Menu => None,
        }
    }

    fn purpose(self) -> &'static str {
        match self {
            Self::Tool(tool) => tool.purpose(),
            Self::Rain => "Switch the rain on or off. It gathers into streams and ponds.",
            Self::Erosion => "Switch whether water cuts its bed and loose ground slumps.",
            Self::Menu => "Worlds, challenges, the map, import and export, and settings.",
        }
    }

    /// Returns a tip if it is under the pointer, unless it is the tool in hand.
    fn show(
        self,
        layout: &mut HudLayout,
        slot: Rect,
        game: &Game,
        bindings: &Bindings,
    ) -> Option<Tip> {
        let (action, is_on) = (self.action(), self.is_on(game));
        let is_in_hand = is_on == Some(true) && matches!(self, Self::Tool(_));
        let response = plate(layout, slot, action.label(), action, is_in_hand);
        if let Some(is_on) = is_on {
            layout.form.describe(response.id, |node| node.set_toggled(is_on.into()));
        }
        let painter = layout.form.painter().clone();
        if is_in_hand {
            theme::outline(&painter, slot, 1.5, theme::ACCENT);
        }
        if matches!(self, Self::Rain | Self::Erosion) {
            let lamp = if is_on == Some(true) { theme::GOOD } else { theme::WELL };
            painter.circle(slot.right_top() + vec2(-7.0, 8.0), 3.5, lamp, (1.0, theme::MUTED));
        }
        layout.form.icon(self.icon(), slot.center() - vec2(0.0, 6.0), 27.0);
        let colour = if is_in_hand { theme::ACCENT } else { theme::TEXT };
        let foot = slot.center_bottom() - vec2(0.0, 2.0);
        painter.text(foot, Align2::CENTER_BOTTOM, action.label(), theme::TINY, colour);
        if layout.form.state.device == Device::Keys
            && let Some(key) = bindings.hint(&[action], Device::Keys)
            && key.chars().count() <= 2
        {
            let corner = slot.left_top() + vec2(4.0, 2.0);
            // A comma or an apostrophe would be a speck.
            let font =
                if key.chars().all(char::is_alphanumeric) { theme::TINY } else { theme::LARGE };
            painter.text(corner, Align2::LEFT_TOP, key, font, theme::MUTED);
        }
        let tip = || Tip { label: action.label(), purpose: self.purpose().into() };
        (response.hovered() && !is_in_hand).then(tip)
    }
}

impl ToolButtons {
    pub fn show(
        &mut self,
        layout: &mut HudLayout,
        game: &Game,
        bindings: &Bindings,
    ) -> Option<Tip> {
        let (allowed, tool) = (game.allowed_tools(), game.toolbox().tool());
        self.last_used.insert(tool.group(), tool);
        let is_grouped = allowed.len() > MOST_UNGROUPED;
        let (buttons, room, tabs_width) = if is_grouped {
            let tabs_width = TAB_COLUMNS as f32 * TAB_WIDTH + DIVIDER_WIDTH;
            (Button::of_group(tool.group(), &allowed), GROUP_BUTTONS, tabs_width)
        } else {
            (allowed.iter().copied().map(Button::Tool).collect(), allowed.len(), 0.0)
        };
        let width = tabs_width + (room + 1) as f32 * BUTTON_WIDTH + DIVIDER_WIDTH;
        let bar = layout.bar(vec2(width, SLOT));
        let (tabs, rest) = bar.split_left_right_at_x(bar.left() + tabs_width);
        let (tools, menu) = rest.split_left_right_at_x(rest.right() - BUTTON_WIDTH);

        let mut tip = None;
        if is_grouped {
            tip = self.tabs(layout, tabs, &allowed, tool.group());
            divider(layout, tabs);
        }
        let first = tools.with_max_x(tools.left() + BUTTON_WIDTH);
        for (nth, button) in buttons.into_iter().enumerate() {
            let slot = first.translate(vec2(nth as f32 * BUTTON_WIDTH, 0.0));
            tip = button.show(layout, slot, game, bindings).or(tip);
        }
        divider(layout, tools);
        Button::Menu.show(layout, menu, game, bindings).or(tip)
    }

    /// The groups, and then the truck.
    fn tabs(
        &self,
        layout: &mut HudLayout,
        area: Rect,
        allowed: &[Tool],
        open: ToolGroup,
    ) -> Option<Tip> {
        let size = vec2(TAB_WIDTH, SLOT / 2.0);
        let cell = |nth: usize| {
            let place = vec2((nth % TAB_COLUMNS) as f32, (nth / TAB_COLUMNS) as f32);
            Rect::from_min_size(area.min + place * size, size)
        };
        let mut tip = None;
        for (nth, group) in ToolGroup::ALL.into_iter().enumerate() {
            let buttons = Button::of_group(group, allowed);
            let Some(first) = buttons.first() else { continue };
            let action = self.last_used.get(&group).map_or(first.action(), |&it| Action::Take(it));
            if tab(layout, cell(nth), group.label(), action, group == open) && group != open {
                let names: Vec<_> = buttons.iter().map(|button| button.action().label()).collect();
                tip = Some(Tip { label: group.label(), purpose: names.join(", ") });
            }
        }
        if tab(layout, cell(ToolGroup::ALL.len()), "Drive", Action::Truck, false) {
            tip = Some(Tip { label: "Drive", purpose: "Call the truck, and get in.".into() });
        }
        tip
    }

    pub fn forget_world(&mut self) {
        self.last_used.clear();
    }
}

/// Returns whether it is under the pointer.
fn tab(layout: &mut HudLayout, cell: Rect, label: &str, action: Action, is_open: bool) -> bool {
    let response = plate(layout, cell, label, action, is_open);
    layout.form.describe(response.id, |node| node.set_selected(is_open));
    let colour = if is_open { theme::ACCENT } else { theme::MUTED };
    layout.form.painter().text(cell.center(), Align2::CENTER_CENTER, label, theme::SMALL, colour);
    response.hovered()
}

/// A place that can be clicked for an action. It is also lit while it is under the pointer.
fn plate(
    layout: &mut HudLayout,
    rect: Rect,
    label: &str,
    action: Action,
    is_lit: bool,
) -> Response {
    let response = layout.form.click_area(rect, label);
    if is_lit || response.hovered() {
        layout.form.painter().rect_filled(rect, theme::ROUND, theme::LIT);
    }
    if response.clicked() {
        layout.clicked = Some(action);
    }
    response
}

/// At the right end of `area`.
fn divider(layout: &HudLayout, area: Rect) {
    let x = area.right() - DIVIDER_WIDTH / 2.0;
    layout.form.painter().vline(x, area.y_range().shrink(7.0), (1.0, theme::EDGE));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_group_fits_the_room_that_is_kept_for_it() {
        for group in ToolGroup::ALL {
            assert!(Button::of_group(group, &Tool::ALL).len() <= GROUP_BUTTONS, "{group:?}");
        }
    }
}
