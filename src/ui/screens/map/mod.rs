//! The full map. A click travels there, and the places that the player has changed are marked.
//!
//! Charts are made on another thread. The last one slides and stretches with the view until the
//! next is ready.

mod marks;

use std::ops::RangeInclusive;

use egui::{
    Align2, Color32, ColorImage, Painter, Pos2, Rect, Sense, TextureHandle, TextureOptions, Vec2,
    vec2,
};
use glam::DVec2;
use marks::Marks;

use super::{FULL, Panel, Request, Screen, ScreenContext};
use crate::game::{Command, Game};
use crate::ui::chart::Chart;
use crate::ui::hud::player_marker;
use crate::ui::input::{Action, Control, Device, Direction, Nav, PadControl, Stick};
use crate::ui::job::Job;
use crate::ui::widgets::{self, Form, theme, units};
use crate::world::{CellRect, Layer, Place, Reader};

const LEVELS: RangeInclusive<u8> = 1..=9;
const POINTS_PER_CELL: f64 = 1.5;
/// Marks closer than this many cells are drawn as one.
const MARK_SPACING: f64 = 7.0;
const STEP_POINTS: f32 = 36.0;
const STICK_POINTS_PER_S: f32 = 420.0;

#[derive(Clone, Copy, PartialEq)]
struct View {
    centre: Place,
    level: u8,
}

impl View {
    /// Frames the whole of an import that the player is in, or else the player's surroundings.
    fn opening(game: &Game) -> Self {
        /// About the height of the map, less a margin.
        const FRAME_POINTS: f64 = 0.7 * FULL.y as f64;
        let player = game.player().place();
        let around_player = Self { centre: player, level: 5 };
        let Some(import) = &game.world().manifest().import else { return around_player };
        let (extent_m, from_corner_m) =
            (import.far_corner() - Place::default(), player - Place::default());
        if from_corner_m != from_corner_m.clamp(DVec2::ZERO, extent_m) {
            return around_player;
        }
        let framing = |level| Self { centre: Place::default() + extent_m / 2.0, level };
        let shows_all =
            |view: &Self| view.metres_per_point() * FRAME_POINTS >= extent_m.max_element();
        let widest = Self { level: *LEVELS.end(), ..around_player };
        LEVELS.map(framing).find(shows_all).unwrap_or(widest)
    }

    fn metres_per_point(self) -> f64 {
        Layer::Ground.cell_m(self.level) / POINTS_PER_CELL
    }

    /// `offset` is from the middle of the map, as is the result of [`Self::offset_of`].
    fn place_at(self, offset: Vec2) -> Place {
        (self.centre + DVec2::new(offset.x.into(), offset.y.into()) * self.metres_per_point())
            .in_reach()
    }

    fn offset_of(self, place: Place) -> Vec2 {
        ((place - self.centre) / self.metres_per_point()).as_vec2().to_array().into()
    }
}

/// A chart, and the places of its first and last samples' outer corners.
struct MapImage<Image> {
    image: Image,
    corners: [Place; 2],
    marks: Marks,
}

pub struct Map {
    view: View,
    charted: Option<View>,
    charting: Job<MapImage<ColorImage>>,
    map_image: Option<MapImage<TextureHandle>>,
    wheel_notches: f32,
    /// How many times the player has gone to the next edited place.
    visits: usize,
}

impl Map {
    pub fn new(game: &Game) -> Self {
        Self {
            view: View::opening(game),
            charted: None,
            charting: Job::default(),
            map_image: None,
            wheel_notches: 0.0,
            visits: 0,
        }
    }

    fn pan(&mut self, form: &mut Form, context: &ScreenContext, dragged: Vec2) {
        let ways = [
            (Direction::Up, Vec2::UP),
            (Direction::Down, Vec2::DOWN),
            (Direction::Left, Vec2::LEFT),
            (Direction::Right, Vec2::RIGHT),
        ];
        let tilt = |way| context.held.depth_of(Control::Pad(PadControl::Tilt(Stick::Left, way)));
        let stick = ways.iter().fold(Vec2::ZERO, |sum, &(way, unit)| sum + unit * tilt(way));
        let step = ways.into_iter().find(|&(way, _)| form.state.focus.take(Nav::Go(way)));
        let pan = match step {
            Some((_, unit)) if stick == Vec2::ZERO => unit * STEP_POINTS,
            _ => {
                stick
                    * stick.length()
                    * STICK_POINTS_PER_S
                    * form.ui.input(|input| input.unstable_dt.min(0.2))
            }
        };
        self.view.centre = self.view.place_at(pan - dragged);
    }

    /// Keeps the place at `anchor` where it is.
    fn zoom(&mut self, form: &mut Form, anchor: Vec2) {
        let notches = |event: &egui::Event| match event {
            egui::Event::MouseWheel { unit: egui::MouseWheelUnit::Point, delta, .. } => {
                delta.y / 50.0
            }
            egui::Event::MouseWheel { delta, .. } => delta.y,
            _ => 0.0,
        };
        self.wheel_notches += form.ui.input(|input| input.events.iter().map(notches).sum::<f32>());
        let bumpers = i32::from(form.state.focus.take(Nav::NextTab))
            - i32::from(form.state.focus.take(Nav::PreviousTab));
        let level = i32::from(self.view.level) - self.wheel_notches as i32 - bumpers;
        let level = level.clamp((*LEVELS.start()).into(), (*LEVELS.end()).into()) as u8;
        self.wheel_notches = self.wheel_notches.fract();
        if level != self.view.level {
            self.view = View {
                centre: View { centre: self.view.place_at(anchor), level }.place_at(-anchor),
                level,
            };
        }
    }

    /// Goes through the shaped places, and then back to the player.
    fn visit_next(&mut self, game: &Game) {
        let mut shaped = self.map_image.iter().flat_map(|map_image| &map_image.marks.shaped);
        let next = shaped.nth(self.visits).map(|area| area.centre());
        self.visits = if next.is_some() { self.visits + 1 } else { 0 };
        self.view.centre = next.unwrap_or(game.player().place());
    }

    fn update_image(&mut self, egui_context: &egui::Context, game: &Game, size: Vec2) {
        if let Some(MapImage { image, corners, marks }) = self.charting.finished() {
            let image = egui_context.load_texture("map", image, TextureOptions::LINEAR);
            self.map_image = Some(MapImage { image, corners, marks });
        }
        if !self.charting.is_running() && self.charted != Some(self.view) {
            self.charted = Some(self.view);
            let (world, view) = (game.world().reader(), self.view);
            self.charting = Job::start(move || map_image(&world, view, size));
        }
    }

    fn paint(&self, painter: &Painter, game: &Game) {
        let area = painter.clip_rect();
        let point = |place| area.center() + self.view.offset_of(place);
        let chart = self.map_image.as_ref().map(|map_image| {
            Rect::from_min_max(point(map_image.corners[0]), point(map_image.corners[1]))
        });
        if !chart.is_some_and(|chart| chart.contains_rect(area)) {
            painter.rect_filled(area, 0, theme::WELL);
        }
        if let Some((map_image, chart)) = self.map_image.as_ref().zip(chart) {
            widgets::picture(painter, map_image.image.id(), chart);
            let tracks = map_image.marks.tracks.iter().map(|&place| point(place));
            tracks.filter(|&at| area.contains(at)).for_each(|at| paint_mark(painter, at, false));
            for shaped in &map_image.marks.shaped {
                let rect = Rect::from_min_max(point(shaped.0[0]), point(shaped.0[1]));
                // A place that is large on the map also gets an outline.
                if rect.size().max_elem() > 20.0 {
                    painter.rect_stroke(rect, 6, (1.5, theme::ACCENT), egui::StrokeKind::Middle);
                }
                paint_mark(painter, rect.center(), true);
            }
        }
        if let Some(import) = &game.world().manifest().import {
            let outline = Rect::from_min_max(point(Place::default()), point(import.far_corner()));
            paint_import_outline(painter, outline);
        }
        let player = game.player();
        let marker = point(player.place()).clamp(area.shrink(8.0).min, area.shrink(8.0).max);
        player_marker(painter, marker, player.heading_deg(), 0.6);
    }

    fn legend(&self, form: &mut Form, row: Rect, target: Place, has_import: bool) {
        let painter = form.painter();
        let mut x = row.left();
        for (is_shaped, name) in [(true, "Shaped"), (false, "Tracks")] {
            paint_mark(painter, Pos2::new(x + 6.0, row.center().y), is_shaped);
            x = widgets::write(
                painter,
                row.with_min_x(x + 16.0),
                Align2::LEFT_CENTER,
                name,
                theme::SMALL,
                theme::MUTED,
            )
            .right()
                + 12.0;
        }
        if has_import {
            let key = Rect::from_center_size(Pos2::new(x + 6.0, row.center().y), Vec2::splat(9.0));
            paint_import_outline(painter, key);
            let label = row.with_min_x(x + 16.0);
            widgets::write(
                painter,
                label,
                Align2::LEFT_CENTER,
                "Imported",
                theme::SMALL,
                theme::MUTED,
            );
        }
        let across = units::length(f64::from(row.width()) * self.view.metres_per_point());
        let text = format!("x {:.0}, z {:.0}   ·   {across} across", target.x, target.z);
        form.describe_text(row, egui::accesskit::Role::Label, &text);
        widgets::write(painter, row, Align2::RIGHT_CENTER, &text, theme::SMALL, theme::MUTED);
    }
}

impl Screen for Map {
    fn panel(&self) -> Panel {
        Panel::new("Map", FULL)
    }

    fn action(&self) -> Option<Action> {
        Some(Action::Map)
    }

    fn show(&mut self, form: &mut Form, context: &mut ScreenContext) -> Option<Request> {
        form.hints(&[
            ["Left button", "A", "Travel"],
            ["Drag", "Left stick", "Move"],
            ["Wheel", "LB RB", "Zoom"],
            ["Backspace", "X", "Next shaped place"],
            ["Esc", "B", "Back"],
        ]);
        let (legend, area) = (form.bottom(18.0), form.free);
        let response = form.ui.interact(area, egui::Id::unique("map"), Sense::CLICK | Sense::DRAG);
        let pointer = response.hover_pos().filter(|_| form.state.device == Device::Keys);
        let aim = pointer.map_or(Vec2::ZERO, |at| at - area.center());
        self.pan(form, context, response.drag_delta());
        self.zoom(form, aim);
        if form.state.focus.take(Nav::Clear) {
            self.visit_next(context.game);
        }
        self.update_image(form.ui.ctx(), context.game, area.size());

        let painter = form.painter().with_clip_rect(area);
        self.paint(&painter, context.game);
        if pointer.is_none() {
            painter.circle_stroke(area.center(), 11.0, (3.5, Color32::from_black_alpha(150)));
            painter.circle_stroke(area.center(), 11.0, (1.5, theme::TEXT));
        }
        let place = self.view.place_at(aim);
        self.legend(form, legend, place, context.game.world().manifest().import.is_some());
        if response.clicked() || form.state.focus.take(Nav::Accept) {
            context.commands.push(Command::Teleport { place, eye_y: None });
            return Some(Request::Resume);
        }
        None
    }
}

/// A light line on a dark one, which shows on snow and on sea alike.
fn paint_import_outline(painter: &Painter, rect: Rect) {
    for stroke in [(3.5, Color32::from_black_alpha(150)), (1.5, theme::TEXT)] {
        painter.rect_stroke(rect, 0, stroke, egui::StrokeKind::Middle);
    }
}

fn paint_mark(painter: &Painter, at: Pos2, is_shaped: bool) {
    if is_shaped {
        let corners = [vec2(0.0, -5.5), vec2(5.5, 0.0), vec2(0.0, 5.5), vec2(-5.5, 0.0)];
        painter.add(egui::Shape::convex_polygon(
            corners.map(|corner| at + corner).into(),
            theme::ACCENT,
            (1.2, theme::WELL),
        ));
    } else {
        painter.circle(at, 2.2, theme::TEXT, (0.8, theme::WELL));
    }
}

fn map_image(world: &Reader, view: View, size: Vec2) -> MapImage<ColorImage> {
    let cell_m = Layer::Ground.cell_m(view.level);
    let half_m = DVec2::new(size.x.into(), size.y.into()) / 2.0 * view.metres_per_point();
    let rect = CellRect::around(view.centre, half_m, cell_m).grown(16);
    // Past the stored levels, or where a tile is damaged, the untouched land stands in.
    let stored = (view.level < Layer::Ground.levels()).then(|| {
        let read = |layer, level, rect| world.read(layer, level, rect).ok();
        Chart::read(world.source(), view.level, rect, read)
    });
    let chart =
        stored.flatten().unwrap_or_else(|| Chart::untouched(world.source(), view.level, rect));
    MapImage {
        image: chart.image(world.manifest().climate, world.manifest().sea_level_m),
        corners: [rect.min, rect.end].map(|cell| cell.place(cell_m) + DVec2::splat(-cell_m / 2.0)),
        marks: Marks::of(world, cell_m * MARK_SPACING),
    }
}
