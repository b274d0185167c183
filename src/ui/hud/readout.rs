//! Figures at the right edge: the ground under the cursor, the load, a path's grade, or the truck's speed.

use egui::{Align2, Color32, Rect, vec2};

use crate::game::{Game, Tool};
use crate::terrain::Surface;
use crate::terrain::path::{Path, PathKind, STEEPEST_GRADE};
use crate::ui::widgets::{self, Form, theme, units};
use crate::world::{Load, Place};

const LINE: f32 = 18.0;
const PADDING: f32 = 8.0;

struct Figure {
    label: &'static str,
    value: String,
    colour: Color32,
}

impl Figure {
    fn new(label: &'static str, value: String) -> Self {
        Self { label, value, colour: theme::TEXT }
    }
}

/// In the corner of what is free. It is no panel, so it never takes the brush from under the pointer.
pub fn show(form: &Form, game: &Game) {
    const LEAST_WIDTH: f32 = 102.0;
    let (figures, painter) = (figures(game), form.painter());
    if figures.is_empty() {
        return;
    }
    let width = |text: &str| widgets::width_of(painter, text, theme::SMALL);
    let widths = figures.iter().map(|figure| width(figure.label) + PADDING + width(&figure.value));
    let size = vec2(widths.fold(LEAST_WIDTH, f32::max), LINE * figures.len() as f32);
    let margin = vec2(PADDING, PADDING / 2.0);
    let area = Align2::RIGHT_BOTTOM.align_size_within_rect(size, form.free.shrink2(margin));
    theme::glass(painter, area.expand2(margin));
    for (nth, Figure { label, value, colour }) in figures.into_iter().enumerate() {
        let line = Rect::from_min_size(area.min + vec2(0.0, LINE * nth as f32), vec2(size.x, LINE));
        widgets::write(painter, line, Align2::LEFT_CENTER, label, theme::SMALL, theme::MUTED);
        widgets::write(painter, line, Align2::RIGHT_CENTER, &value, theme::SMALL, colour);
    }
}

fn figures(game: &Game) -> Vec<Figure> {
    if game.is_driving() {
        return vec![Figure::new(
            "Speed",
            format!("{:.0} km/h", 3.6 * game.player().velocity_m_s().length()),
        )];
    }
    let mut figures =
        game.aimed().and_then(|point| ground(game, Place::under(point))).unwrap_or_default();
    match game.tool_in_hand() {
        Some(Tool::Carry) => figures.push(load(game.world().manifest().play.load)),
        Some(Tool::Path) => figures.extend(path(game).into_iter().flatten()),
        Some(_) => {}
        None => figures.clear(),
    }
    figures
}

fn ground(game: &Game, place: Place) -> Option<Vec<Figure>> {
    let surface = Surface::of(game.world());
    let mut figures = vec![
        Figure::new("Height", format!("{:.1} m", surface.ground_m(place)?)),
        Figure::new("Slope", units::degrees(surface.slope(place)?.length().atan().to_degrees())),
    ];
    let depth_m = surface.water_m(place);
    figures.extend((depth_m >= 0.05).then(|| Figure::new("Depth", format!("{depth_m:.1} m"))));
    Some(figures)
}

fn load(load: Load) -> Figure {
    let what = if load.water_m3 > 0.0 {
        "water"
    } else if load.sand_m3 >= load.soil_m3 {
        "sand"
    } else {
        "soil"
    };
    Figure::new(
        "Holding",
        if load.is_empty() {
            "nothing".into()
        } else {
            format!("{} of {what}", units::volume(load.total_m3()))
        },
    )
}

fn path(game: &Game) -> Option<[Figure; 2]> {
    let toolbox = game.toolbox();
    let path = game.path_draft().preview(
        toolbox.path_kind(),
        toolbox.size_m().into(),
        Surface::of(game.world()),
    )?;
    let length_m =
        Path::length_m(&Vec::from_iter(path.stations.iter().map(|station| station.place)));
    let grade = path.grades().fold(0.0, f64::max);
    let steepest = if path.kind == PathKind::Road && grade > STEEPEST_GRADE {
        Figure { label: "Too steep", value: units::percent(grade), colour: theme::ALARM }
    } else {
        Figure::new("Steepest", units::percent(grade))
    };
    Some([Figure::new("Length", units::length(length_m)), steepest])
}
