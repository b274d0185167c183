//! The few controls that matter now, for the device last used.

use egui::{Align2, Rect, vec2};

use super::layout::HudLayout;
use crate::game::challenge::Goal;
use crate::game::{CameraMode, Game, Tool};
use crate::ui::brush;
use crate::ui::input::{Action, Bindings, Device};
use crate::ui::widgets::{self, theme};

const LINE: f32 = 21.0;
const PADDING: f32 = 6.0;
const WIDEST: f32 = 186.0;

pub fn show(layout: &mut HudLayout, game: &Game, bindings: &Bindings) {
    let device = layout.form.state.device;
    let named = |(actions, meaning): (&[Action], String)| {
        // A pad's overview is on its sprint, unless the player has bound it elsewhere.
        let idle_click = || {
            bindings
                .hint(&[Action::Sprint], device)
                .filter(|_| actions == [Action::Overview] && device == Device::Pad)
        };
        Some((bindings.hint(actions, device).or_else(idle_click)?, meaning))
    };
    let relevant = if game.is_driving() { driving(device) } else { relevant(game, device) };
    let hints: Vec<_> = relevant.into_iter().filter_map(named).collect();
    let (form, painter) = (&*layout.form, layout.form.painter().clone());
    let keys_width = hints.iter().map(|(key, _)| form.keycap_width(key)).fold(0.0, f32::max);
    let widths =
        hints.iter().map(|(_, meaning)| widgets::width_of(&painter, meaning, theme::SMALL));
    let width = (keys_width + widths.fold(0.0, f32::max) + 3.0 * PADDING + 4.0).min(WIDEST);
    let size = vec2(width, hints.len() as f32 * LINE + 2.0 * PADDING - 3.0);
    let panel = Rect::from_min_size(form.free.min, size);
    layout.panel(panel);
    let lines =
        widgets::grid(panel.shrink(PADDING).translate(vec2(0.0, 1.0)), 1, LINE - theme::GAP);
    for (line, (key, meaning)) in lines.zip(&hints) {
        let indent = keys_width - layout.form.keycap_width(key);
        let x = layout.form.keycap(line.left_center() + vec2(indent, 0.0), key) + PADDING;
        widgets::write(
            &painter,
            line.with_min_x(x),
            Align2::LEFT_CENTER,
            meaning,
            theme::SMALL,
            theme::TEXT,
        );
    }
}

type Hint = (&'static [Action], String);

fn driving(device: Device) -> Vec<Hint> {
    use Action::*;
    let pedals: &[Action] =
        if device == Device::Pad { &[Apply, Opposite] } else { &[Forward, Backward] };
    let hints: [(&[Action], _); 6] = [
        (pedals, "Go, brake"),
        (&[Left, Right], "Steer"),
        (&[Jump], "Handbrake"),
        (&[Overview], "Camera"),
        (&[Fly], "Right it"),
        (&[Crouch], "Get out"),
    ];
    hints.map(|(actions, meaning)| (actions, meaning.into())).into()
}

fn relevant(game: &Game, device: Device) -> Vec<Hint> {
    use Action::*;
    let (is_overhead, is_pad) = (game.camera_mode() == CameraMode::Overview, device == Device::Pad);
    let mut hints: Vec<Hint> = Vec::new();
    let mut add = |actions: &'static [Action], meaning: &str| hints.push((actions, meaning.into()));
    match game.tool_in_hand() {
        Some(Tool::Path) => {
            add(&[Apply], "Place, drag");
            add(&[Opposite], "Remove");
            add(if is_pad { &[Layer] } else { &[LayPath] }, "Lay it");
        }
        Some(tool) => {
            add(&[Apply], &brush::title(tool));
            add(&[Opposite], tool.opposite());
            let is_wheel_taken = is_overhead && !is_pad;
            match tool {
                Tool::Stamp if is_wheel_taken => add(&[RotateRight, RotateLeft], "Rotate"),
                _ if is_wheel_taken => add(&[RotateRight, RotateLeft], "Size"),
                _ => add(&[Larger, Smaller], "Size"),
            }
            if is_pad && matches!(tool, Tool::Paint | Tool::Plant) {
                add(&[Layer], "Another");
            } else if matches!(tool, Tool::Stamp | Tool::Paint | Tool::Plant) {
                add(&[PreviousStamp, NextStamp], "Another");
            }
        }
        None => add(if is_pad { &[NextTool] } else { &[BrushAway] }, "Take the brush"),
    }
    if is_overhead {
        if is_pad {
            add(&[Jump, Crouch], "Out, in");
        } else {
            add(&[Larger, Smaller], "Zoom");
        }
        add(&Action::MOVING, "Pan");
    } else if game.player().is_flying() {
        add(&[Jump, Crouch], "Rise, sink");
        add(&[Fly], "Land");
    } else {
        add(&[Fly], "Fly");
    }
    add(&[Overview], if is_overhead { "On foot" } else { "Overview" });
    if is_pad {
        add(&[PreviousTool, NextTool], "Next tool");
    } else {
        add(&[Look], if is_overhead { "Orbit" } else { "Look" });
    }
    if let Some(attempt) = game.open_attempt() {
        add(&[Undo], "Undo");
        if attempt.challenge.goals.iter().any(Goal::wants_the_truck) {
            add(&[Truck], "Drive");
        } else {
            add(&[Hurry], "Hurry time");
        }
    } else if is_overhead {
        add(&[Hurry], "Hurry time");
    }
    add(&[ToolMenu], if is_pad { "Tools, truck, time" } else { "Tool menu" });
    if is_pad {
        add(&[Menu], "Menu")
    } else {
        add(&[Help], "All controls")
    }
    hints
}
