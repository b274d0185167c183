//! The row above the tool bar: the stamps, paints, species or kinds of path of the tool in hand.

use egui::{Align2, Color32, Rect, Vec2, pos2, vec2};

use super::layout::{HudLayout, SLOT};
use super::thumbnails::Thumbnails;
use crate::game::{Command, Game, Tool};
use crate::terrain::path::PathKind;
use crate::ui::chart::swatch;
use crate::ui::widgets::{self, theme};
use crate::world::{Material, Species};

/// The stamps shown on each side of the one in hand.
const NEIGHBOURS: isize = 3;
/// The size of a button that holds a picture, and of one that holds a word.
const PICTURE: Vec2 = Vec2::splat(SLOT);
const WORD: Vec2 = vec2(54.0, 22.0);

/// Returns the command for the one that was clicked.
pub fn show(layout: &mut HudLayout, game: &Game, thumbnails: &mut Thumbnails) -> Option<Command> {
    match game.tool_in_hand()? {
        Tool::Stamp => stamps(layout, game, thumbnails),
        Tool::Paint => paints(layout, game.toolbox().material()),
        Tool::Plant => seeds(layout, game.toolbox().species()),
        Tool::Path => path_kinds(layout, game.toolbox().path_kind()),
        _ => None,
    }
}

fn slots(layout: &mut HudLayout, count: usize, size: Vec2) -> impl Iterator<Item = Rect> + use<> {
    let first = Rect::from_min_size(layout.bar(size * vec2(count as f32, 1.0)).min, size);
    (0..count).map(move |nth| first.translate(vec2(nth as f32 * size.x, 0.0)))
}

fn stamps(layout: &mut HudLayout, game: &Game, thumbnails: &mut Thumbnails) -> Option<Command> {
    let (library, mut chosen) = (game.stamps(), None);
    for (places, slot) in (-NEIGHBOURS..).zip(slots(layout, 2 * NEIGHBOURS as usize + 1, PICTURE)) {
        let id = library.after(game.toolbox().stamp(), places);
        let texture = thumbnails.of(layout.form.ui.ctx(), library, id);
        widgets::rounded_picture(
            layout.form.painter(),
            texture,
            slot.shrink(2.0),
            widgets::WHOLE_TEXTURE,
            4,
        );
        if pick(layout, slot, library.get(id).name(), places == 0) {
            chosen = Some(Command::Stamp(id));
        }
    }
    chosen
}

fn paints(layout: &mut HudLayout, in_hand: Material) -> Option<Command> {
    let mut chosen = None;
    for (material, slot) in
        Material::ALL.into_iter().zip(slots(layout, Material::ALL.len(), PICTURE))
    {
        let [r, g, b] = swatch(material).to_array().map(|channel| channel as u8);
        let painter = layout.form.painter();
        painter.rect_filled(slot.shrink(3.0), 4, Color32::from_rgb(r, g, b));
        let foot = pos2(slot.center().x, slot.bottom() - 5.0);
        painter.text(foot, Align2::CENTER_BOTTOM, material.name(), theme::TINY, theme::WELL);
        if pick(layout, slot, material.name(), material == in_hand) {
            chosen = Some(Command::Material(material));
        }
    }
    chosen
}

fn seeds(layout: &mut HudLayout, in_hand: Option<Species>) -> Option<Command> {
    let (choices, mut chosen) = (Species::choices(), None);
    for (&choice, slot) in choices.iter().zip(slots(layout, choices.len(), WORD)) {
        let (painter, name) = (layout.form.painter(), Species::name_of_choice(choice));
        painter.text(slot.center(), Align2::CENTER_CENTER, name, theme::SMALL, theme::TEXT);
        if pick(layout, slot, name, choice == in_hand) {
            chosen = Some(Command::Species(choice));
        }
    }
    chosen
}

/// The kinds of path, and then the button that lays it.
fn path_kinds(layout: &mut HudLayout, in_hand: PathKind) -> Option<Command> {
    let kinds = PathKind::ALL.map(|kind| (kind.name(), Command::PathKind(kind)));
    let (buttons, mut chosen) = (kinds.into_iter().chain([("Lay it", Command::LayPath)]), None);
    for ((name, command), slot) in buttons.zip(slots(layout, kinds.len() + 1, WORD)) {
        layout.form.painter().text(
            slot.center(),
            Align2::CENTER_CENTER,
            name,
            theme::SMALL,
            if command == Command::LayPath { theme::GOOD } else { theme::TEXT },
        );
        if pick(layout, slot, name, command == Command::PathKind(in_hand)) {
            chosen = Some(command);
        }
    }
    chosen
}

/// Outlines a slot that is in hand or under the pointer, and returns whether it was clicked.
fn pick(layout: &mut HudLayout, slot: Rect, label: &str, in_hand: bool) -> bool {
    let response = layout.form.click_area(slot, label);
    layout.form.describe(response.id, |node| node.set_toggled(in_hand.into()));
    if in_hand || response.hovered() {
        theme::outline(
            layout.form.painter(),
            slot,
            2.0,
            if in_hand { theme::ACCENT } else { theme::MUTED },
        );
    }
    response.clicked()
}
