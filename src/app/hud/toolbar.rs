//! The bottom of the screen: the tools, the brush's settings, and the stamps or paints at hand.

use egui::{Align2, Color32, Rect, pos2, vec2};

use super::{Sheet, Thumbnails};
use crate::app::brush::{self, Dial};
use crate::app::chart::swatch;
use crate::app::input::{Action, Bindings, Device};
use crate::app::kit::{self, Icon, theme, units};
use crate::game::{Command, Game, Switch, Tool};
use crate::world::Material;

const SLOT: f32 = 42.0;
const PADDING: f32 = 3.0;
/// The stamps shown on each side of the one in hand.
const NEIGHBOURS: isize = 3;

pub fn show(sheet: &mut Sheet, game: &mut Game, bindings: &Bindings, thumbnails: &mut Thumbnails) {
    let pointed = tools(sheet, game, bindings);
    let in_hand = game.is_on(Switch::Stamps).then(|| game.toolbox().tool());
    let words = match (pointed.filter(|&tool| Some(tool) != in_hand), in_hand) {
        (Some(tool), _) => {
            vec![
                (brush::title(tool), theme::ACCENT, 10.0),
                (brush::purpose(tool).into(), theme::TEXT, 0.0),
            ]
        }
        (None, Some(_)) => settings_in_words(game),
        (None, None) => vec![("The brush is put away".into(), theme::MUTED, 0.0)],
    };
    strip(sheet, &words);
    let chosen = match in_hand {
        Some(Tool::Stamp) => stamps(sheet, game, thumbnails),
        Some(Tool::Paint) => paints(sheet, game.toolbox().material()),
        _ => None,
    };
    chosen.into_iter().for_each(|command| game.apply(command));
}

/// A panel of square slots in the middle of the next row up.
fn slots(sheet: &mut Sheet, count: usize, side: f32) -> impl Iterator<Item = Rect> + use<> {
    let row = sheet.form.bottom(side + 2.0 * PADDING);
    let area = Rect::from_center_size(row.center(), vec2(count as f32 * side, side));
    sheet.panel(area.expand(PADDING));
    (0..count).map(move |at| {
        Rect::from_min_size(area.min + vec2(at as f32 * side, 0.0), vec2(side, side))
    })
}

/// Returns the tool under the pointer.
fn tools(sheet: &mut Sheet, game: &Game, bindings: &Bindings) -> Option<Tool> {
    let mut slots = slots(sheet, Tool::ALL.len() + 1, SLOT);
    let mut pointed = None;
    for (tool, slot) in Tool::ALL.into_iter().zip(&mut slots) {
        let response = sheet.form.click_area(slot);
        let in_hand = tool == game.toolbox().tool() && game.is_on(Switch::Stamps);
        if in_hand || response.hovered() {
            sheet.form.painter().rect_filled(slot, theme::ROUND, theme::LIT);
        }
        if in_hand {
            theme::outline(sheet.form.painter(), slot, 1.5, theme::ACCENT);
        }
        sheet.form.icon(Icon::Tool(tool), slot.center() + vec2(1.0, 2.0), 30.0);
        let key = bindings.hint(&[Action::Take(tool)], Device::Keys);
        if let Some(key) = key.filter(|key| key.len() <= 2 && sheet.form.kit.device == Device::Keys)
        {
            let corner = slot.left_top() + vec2(4.0, 2.0);
            sheet.form.painter().text(corner, Align2::LEFT_TOP, key, theme::TINY, theme::MUTED);
        }
        pointed = pointed.or(response.hovered().then_some(tool));
        sheet.clicked = sheet.clicked.or(response.clicked().then_some(Action::Take(tool)));
    }
    if slots.next().is_some_and(|slot| sheet.form.icon_button(slot, Icon::Menu)) {
        sheet.clicked = Some(Action::Menu);
    }
    pointed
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
        _ => {}
    }
    if tool.has_layers() {
        add("Layer", toolbox.layer().name().into());
    }
    Dial::of(tool).for_each(|dial| add(dial.label(), dial.text(dial.value(toolbox), tool)));
    match (tool, toolbox.height_m()) {
        (Tool::Flatten, Some(height_m)) => add("To", units::length(height_m.into())),
        (Tool::Stamp, _) if toolbox.is_mirrored() => add("", "mirrored".into()),
        _ => {}
    }
    words.retain(|(text, ..)| !text.is_empty());
    words
}

fn strip(sheet: &mut Sheet, words: &[Word]) {
    let mut job = egui::text::LayoutJob::default();
    let mut space = 0.0;
    for (text, colour, after) in words {
        job.append(text, space, egui::TextFormat::simple(theme::SMALL, *colour));
        space = *after;
    }
    let galley = sheet.form.painter().layout_job(job);
    let row = sheet.form.bottom(22.0);
    let rect = Rect::from_center_size(row.center(), vec2(galley.size().x + 22.0, row.height()));
    sheet.panel(rect);
    sheet.on_click(rect, Action::ToolMenu);
    sheet.form.painter().galley(rect.center() - galley.size() / 2.0, galley, theme::TEXT);
}

fn stamps(sheet: &mut Sheet, game: &Game, thumbnails: &mut Thumbnails) -> Option<Command> {
    let (library, mut chosen) = (game.stamps(), None);
    for (places, slot) in (-NEIGHBOURS..).zip(slots(sheet, 2 * NEIGHBOURS as usize + 1, SLOT)) {
        let id = library.after(game.toolbox().stamp(), places);
        let texture = thumbnails.of(sheet.form.ui.ctx(), library, id);
        kit::rounded_picture(
            sheet.form.painter(),
            texture,
            slot.shrink(2.0),
            kit::WHOLE_TEXTURE,
            4,
        );
        chosen = chosen.or(pick(sheet, slot, places == 0).then_some(Command::Stamp(id)));
    }
    chosen
}

fn paints(sheet: &mut Sheet, in_hand: Material) -> Option<Command> {
    let mut chosen = None;
    for (material, slot) in Material::ALL.into_iter().zip(slots(sheet, Material::ALL.len(), SLOT)) {
        let [r, g, b] = swatch(material).to_array().map(|channel| channel as u8);
        let painter = sheet.form.painter();
        painter.rect_filled(slot.shrink(3.0), 4, Color32::from_rgb(r, g, b));
        let foot = pos2(slot.center().x, slot.bottom() - 5.0);
        painter.text(foot, Align2::CENTER_BOTTOM, material.name(), theme::TINY, theme::WELL);
        chosen = chosen
            .or(pick(sheet, slot, material == in_hand).then_some(Command::Material(material)));
    }
    chosen
}

/// Outlines a slot that is in hand or under the pointer, and returns whether it was clicked.
fn pick(sheet: &mut Sheet, slot: Rect, in_hand: bool) -> bool {
    let response = sheet.form.click_area(slot);
    if in_hand || response.hovered() {
        theme::outline(
            sheet.form.painter(),
            slot,
            2.0,
            if in_hand { theme::ACCENT } else { theme::MUTED },
        );
    }
    response.clicked()
}
