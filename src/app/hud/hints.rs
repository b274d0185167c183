//! The few controls that matter now, for the device last used.

use egui::{Align2, Rect, pos2, vec2};

use super::Sheet;
use crate::app::brush;
use crate::app::input::{Action, Bindings, Device};
use crate::app::kit::{self, theme};
use crate::game::{Game, Switch};

const LINE: f32 = 21.0;
const PADDING: f32 = 6.0;
const WIDEST: f32 = 182.0;

pub fn show(sheet: &mut Sheet, game: &Game, bindings: &Bindings) {
    let device = sheet.form.kit.device;
    let named =
        |(actions, meaning): (&[Action], String)| Some((bindings.hint(actions, device)?, meaning));
    let hints: Vec<_> = relevant(game, device).into_iter().filter_map(named).collect();
    let painter = sheet.form.painter().clone();
    let width = |(key, meaning): &(String, String)| {
        kit::keycap_width(&painter, key) + kit::width_of(&painter, meaning, theme::SMALL)
    };
    let widest = (hints.iter().map(width).fold(0.0, f32::max) + 3.0 * PADDING + 2.0).min(WIDEST);
    let size = vec2(widest, hints.len() as f32 * LINE + 2.0 * PADDING - 3.0);
    let panel = Rect::from_min_size(sheet.form.free.min, size);
    sheet.panel(panel);
    for (line, (key, meaning)) in kit::grid(panel.shrink(PADDING), 1, LINE - theme::GAP).zip(&hints)
    {
        let middle = pos2(line.left(), line.center().y + 1.0);
        let x = kit::keycap(&painter, middle, key, device) + PADDING;
        let rest = line.with_min_x(x).translate(vec2(0.0, 1.0));
        kit::write(&painter, rest, Align2::LEFT_CENTER, meaning, theme::SMALL, theme::TEXT);
    }
}

fn relevant(game: &Game, device: Device) -> Vec<(&'static [Action], String)> {
    use Action::*;
    let tool = game.toolbox().tool();
    let mut hints: Vec<(&[Action], String)> = Vec::new();
    if game.is_on(Switch::Stamps) {
        hints.push((&[Apply], brush::title(tool)));
        hints.extend(brush::opposite(tool).map(|meaning| (&[Opposite][..], meaning.into())));
        hints.push((&[Larger, Smaller], "Size".into()));
    } else {
        hints.push((&[BrushAway], "Take the brush".into()));
    }
    if game.player().is_flying() {
        hints.push((&[Jump, Crouch], "Rise, sink".into()));
    }
    let rest: &[(&[Action], &str)] = match device {
        Device::Keys => &[(&[Look], "Look"), (&[ToolMenu], "Tool menu"), (&[Help], "All controls")],
        Device::Pad => {
            &[(&[PreviousTool, NextTool], "Tools"), (&[ToolMenu], "Tool menu"), (&[Menu], "Menu")]
        }
    };
    hints.extend(rest.iter().map(|&(actions, meaning)| (actions, meaning.into())));
    hints
}
