//! The bottom of the screen: the tools, the brush's settings, and the stamps or paints at hand.

use egui::{Color32, Rect, vec2};

use super::layout::HudLayout;
use super::thumbnails::Thumbnails;
use super::tool_buttons::ToolButtons;
use super::{readout, varieties};
use crate::game::{Command, Game, Tool};
use crate::ui::brush::{self, BrushParameter};
use crate::ui::input::{Action, Bindings};
use crate::ui::widgets::{Form, theme, units};
use crate::world::Species;

/// Returns the command for a stamp, a paint or a species that was clicked.
pub fn show(
    layout: &mut HudLayout,
    game: &Game,
    bindings: &Bindings,
    buttons: &mut ToolButtons,
    thumbnails: &mut Thumbnails,
) -> Option<Command> {
    if game.is_driving() {
        readout::show(layout.form, game);
        return None;
    }
    let in_hand = game.tool_in_hand();
    let words = match (buttons.show(layout, game, bindings), in_hand) {
        (Some(tip), _) => {
            vec![(tip.label.into(), theme::ACCENT, 10.0), (tip.purpose, theme::TEXT, 0.0)]
        }
        (None, Some(_)) => settings_in_words(game),
        (None, None) => vec![("The brush is put away".into(), theme::MUTED, 0.0)],
    };
    strip(layout, &words);
    readout::show(layout.form, game);
    let chosen = varieties::show(layout, game, thumbnails);
    if in_hand.is_some()
        && let Some(advice) = advice(game)
    {
        let row = layout.form.bottom(22.0);
        // Not a panel, so that it never takes the brush from under the pointer.
        words_on_glass(layout.form, row, &[(advice.into(), theme::ACCENT, 0.0)]);
    }
    chosen
}

/// What to say of a brush whose work would not be seen from here.
fn advice(game: &Game) -> Option<&'static str> {
    let size_m = f64::from(game.toolbox().size_m());
    let sizes_away = game.aimed()?.distance(game.camera().eye) / size_m;
    if size_m >= 100.0 && sizes_away < 0.25 {
        Some("You are deep inside the brush. Fly up, or make it smaller, to see it work.")
    } else if sizes_away > 80.0 && game.is_stroking() {
        Some("The brush is tiny from here. Go nearer, or make it larger, to see it work.")
    } else {
        None
    }
}

/// Some text, its colour, and the space after it.
type Word = (String, Color32, f32);

fn settings_in_words(game: &Game) -> Vec<Word> {
    let toolbox = game.toolbox();
    let tool = toolbox.tool();
    let mut words = vec![(brush::title(tool), theme::ACCENT, 14.0)];
    let mut add = |label: &str, value: String| {
        words.extend([(label.to_owned(), theme::MUTED, 4.0), (value, theme::TEXT, 14.0)]);
    };
    match tool {
        Tool::Stamp => {
            add("", game.stamps().get(toolbox.stamp()).name().chars().take(18).collect())
        }
        Tool::Paint => add("", toolbox.material().name().into()),
        Tool::Path => add("", toolbox.path_kind().name().into()),
        Tool::Plant => add("", Species::name_of_choice(toolbox.species()).into()),
        _ => {}
    }
    if tool.has_layers() {
        add("Layer", toolbox.layer().name().into());
    }
    for parameter in BrushParameter::of(tool) {
        add(parameter.label(), parameter.text(parameter.value(toolbox), tool));
    }
    match (tool, toolbox.height_m()) {
        (Tool::Flatten, Some(height_m)) => add("To", units::length(height_m.into())),
        (Tool::Stamp, _) if toolbox.is_mirrored() => add("", "mirrored".into()),
        _ => {}
    }
    words.retain(|(text, ..)| !text.is_empty());
    words
}

fn strip(layout: &mut HudLayout, words: &[Word]) {
    let row = layout.form.bottom(22.0);
    let rect = words_on_glass(layout.form, row, words);
    layout.panels.push(rect);
    layout.on_click(rect, Action::ToolMenu);
}

fn words_on_glass(form: &Form, row: Rect, words: &[Word]) -> Rect {
    let mut job = egui::text::LayoutJob::default();
    let mut space = 0.0;
    for (text, colour, after) in words {
        job.append(text, space, egui::TextFormat::simple(theme::SMALL, *colour));
        space = *after;
    }
    let galley = form.painter().layout_job(job);
    let rect = Rect::from_center_size(row.center(), vec2(galley.size().x + 22.0, row.height()));
    theme::glass(form.painter(), rect);
    form.painter().galley(rect.center() - galley.size() / 2.0, galley, theme::TEXT);
    rect
}
