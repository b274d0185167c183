//! Words that stand on the land: the names of a challenge's marks, a lesson's pointer, and the heights of contours.

use egui::{Align2, Color32, FontId, Pos2, Rect, vec2};
use glam::{DVec2, DVec3};

use super::layout::HudLayout;
use crate::game::Game;
use crate::game::challenge::Attempt;
use crate::terrain::Surface;
use crate::ui::widgets::{Form, theme, units};
use crate::world::Place;

/// Labels are tried at points of a fixed grid, this many each way, so that they keep their places.
const GRID_REACH: i64 = 4;
/// The grid's spacing, in steps between contours.
const GRID_STEPS: f64 = 14.0;
/// Labels keep this far from each other.
const ROOM: f32 = 70.0;
const MOST_HEIGHTS: usize = 10;
const MOST_OF_ONE_HEIGHT: usize = 2;

fn on_screen(form: &Form, game: &Game, point: DVec3) -> Option<Pos2> {
    let screen = form.ui.ctx().content_rect();
    let share = game.camera().project(point, screen.aspect_ratio())?;
    Some((screen.min + screen.size() * vec2(share.x, share.y)).round())
        .filter(|&at| screen.shrink(12.0).contains(at))
}

fn tag(form: &Form, at: Pos2, align: Align2, text: String, font: FontId, colour: Color32) -> Rect {
    let galley = form.painter().layout_no_wrap(text, font, colour);
    let rect = align.anchor_size(at, galley.size() + vec2(8.0, 2.0));
    theme::glass(form.painter(), rect);
    form.painter().galley(rect.center() - galley.size() / 2.0, galley, colour);
    rect
}

/// Each stands at the near side of its ring, and steps aside for the cursor. Returns their places.
pub fn marks(form: &Form, game: &Game, attempt: &Attempt) -> Vec<Rect> {
    const ASIDE: f32 = 26.0;
    let cursor = game.aimed().and_then(|point| on_screen(form, game, point));
    let mut places = Vec::new();
    let (surface, ahead) = (Surface::of(game.world()), game.camera().forward().as_dvec3());
    for (goal, &progress) in attempt.challenge.goals.iter().zip(attempt.goal_progress()) {
        let place =
            goal.centre + DVec2::new(ahead.x, ahead.z).normalize_or_zero() * -(goal.radius_m + 2.0);
        let point = surface
            .ground_m(place)
            .map(|ground_m| place.at_height(ground_m + surface.water_m(place)));
        let Some(at) = point.and_then(|point| on_screen(form, game, point)) else { continue };
        let mut text = goal.label.clone();
        if let Some([low_m, high_m]) = goal.heights_m() {
            text += &format!(", {} to {} m", units::number(low_m), units::number(high_m));
        }
        if let Some(advice) = goal.advice(surface).filter(|_| progress < 1.0) {
            text += &format!(": {advice}");
        }
        let colour = if progress >= 1.0 { theme::GOOD } else { theme::ACCENT };
        let usual = Rect::from_center_size(at + vec2(0.0, 15.0), vec2(160.0, ASIDE));
        let below = if cursor.is_some_and(|cursor| usual.contains(cursor)) { ASIDE } else { 0.0 };
        let top = at + vec2(0.0, 6.0 + below);
        places.push(tag(form, top, Align2::CENTER_TOP, text, theme::SMALL, colour));
    }
    places
}

/// Words on a stalk, so that they do not cover the place that they point at.
pub fn pointer(layout: &HudLayout, game: &Game, place: Place, text: &str) {
    const STALK: f32 = 64.0;
    let (form, surface) = (&*layout.form, Surface::of(game.world()));
    let Some(ground_m) = surface.ground_m(place) else { return };
    let point = place.at_height(ground_m + surface.water_m(place));
    let Some(foot) = on_screen(form, game, point) else { return };
    let top = foot - vec2(0.0, STALK);
    if !layout.panels.iter().any(|panel| panel.expand(20.0).contains(top)) {
        form.painter().line_segment([foot, top], (1.5, theme::ACCENT));
        form.painter().circle_filled(foot, 3.0, theme::ACCENT);
        tag(form, top, Align2::CENTER_BOTTOM, text.into(), theme::SMALL, theme::ACCENT);
    }
}

/// On the heavier lines, where they can be seen and no panel is.
pub fn contours(form: &Form, game: &Game, step_m: f64, panels: &[Rect]) {
    let (surface, camera, spacing_m) =
        (Surface::of(game.world()), game.camera(), GRID_STEPS * step_m);
    let middle = game.player().place().on_grid(spacing_m).0;
    let mut grid = Vec::from_iter(
        (-GRID_REACH..=GRID_REACH)
            .flat_map(|dz| (-GRID_REACH..=GRID_REACH).map(move |dx| (dx, dz))),
    );
    grid.sort_by_key(|&(dx, dz)| dx * dx + dz * dz);
    let mut shown: Vec<Pos2> = Vec::new();
    let mut heights_m: Vec<f64> = Vec::new();
    for (dx, dz) in grid {
        let Some(point) = nearest_contour(
            surface,
            middle.offset(dx, dz).place(spacing_m),
            5.0 * step_m,
            spacing_m,
        ) else {
            continue;
        };
        let is_free = |at: &Pos2| {
            shown.iter().all(|other| other.distance(*at) > ROOM)
                && !panels.iter().any(|panel| panel.expand2(vec2(28.0, 12.0)).contains(*at))
        };
        let Some(at) = on_screen(form, game, point).filter(is_free) else { continue };
        let is_hidden = (1..16)
            .map(|step| camera.eye.lerp(point, f64::from(step) / 16.0))
            .any(|on_way| surface.ground_m(Place::under(on_way)) > Some(on_way.y));
        let repeats = heights_m.iter().filter(|&&height_m| height_m == point.y).count();
        if !is_hidden && shown.len() < MOST_HEIGHTS && repeats < MOST_OF_ONE_HEIGHT {
            tag(
                form,
                at,
                Align2::CENTER_CENTER,
                format!("{} m", (point.y * 10.0).round() / 10.0 + 0.0),
                theme::TINY,
                theme::TEXT,
            );
            shown.push(at);
            heights_m.push(point.y);
        }
    }
}

/// Goes up or down the slope by Newton's method, no farther than `reach_m`.
fn nearest_contour(surface: Surface, from: Place, step_m: f64, reach_m: f64) -> Option<DVec3> {
    let (height_m, mut place) = ((surface.ground_m(from)? / step_m).round() * step_m, from);
    for _ in 0..8 {
        let (run_m, off_m) = (reach_m / 32.0, height_m - surface.ground_m(place)?);
        let rise = |way: DVec2| {
            Some(
                (surface.ground_m(place + way * run_m)?
                    - surface.ground_m(place + way * -run_m)?)
                    / (2.0 * run_m),
            )
        };
        let slope = Some(DVec2::new(rise(DVec2::X)?, rise(DVec2::Y)?))
            .filter(|slope| slope.length() > 0.01)?;
        if off_m.abs() < 0.01 * step_m {
            return Some(place.at_height(height_m));
        }
        place = place + (slope * off_m / slope.length_squared()).clamp_length_max(reach_m / 6.0);
    }
    None
}
