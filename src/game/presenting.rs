//! What a frame is told: the scene to draw, and the ambience to sound.

use glam::DVec2;

use super::ambience::EARSHOT_M;
use super::brush::Brush;
use super::loading::want_cells;
use super::{Ambience, Engine, Game, Scene, Switch, TICK_S, Tool, ToolAtWork};
use crate::terrain::Surface;
use crate::world::{CellRect, Layer, Place};

/// Contours lie about this many to the eye's height, or to the overview's distance.
const CONTOURS_IN_VIEW: f64 = 70.0;

impl Game {
    /// What a frame shows now, between the last two ticks.
    pub fn scene(&self) -> Scene {
        let (play, share) = (&self.world.manifest().play, self.clock.share_of_tick());
        let (surface, toolbox, camera) = (Surface::of(&self.world), self.toolbox(), self.camera());
        let brush = Brush::new(toolbox, &self.stamps, false);
        let clock_s = self.clock_s() + share * TICK_S;
        let in_hand = self.tool_in_hand();
        let mut guides =
            self.attempt.as_ref().map_or(Vec::new(), |attempt| attempt.guides(surface));
        if in_hand == Some(Tool::Path) {
            guides.extend(self.tool_state.draft.guides(
                toolbox.path_kind(),
                toolbox.size_m().into(),
                surface,
            ));
        }
        let carried_at =
            self.aimed().filter(|_| in_hand == Some(Tool::Carry) && !play.load.is_empty());
        Scene {
            camera,
            velocity_m_s: self.player.velocity_m_s(),
            time_h: self.time_h(),
            clock_s,
            detail: self.detail(),
            wireframe: self.is_on(Switch::Wireframe),
            rain: self.is_on(Switch::Rain),
            cursor: in_hand.and_then(|_| self.tool_state.cursor(&brush)),
            shockwaves: self.nature.shockwaves(share).collect(),
            sprays: self.sprays.at(share).chain(self.falls.sprays(clock_s)).collect(),
            boulders: self.nature.boulders.at(share).collect(),
            springs: play.springs.clone(),
            shows_plants: self.is_on(Switch::Plants),
            feet: self.player.feet() + (self.own_camera().eye - self.player.eye()),
            fallen_trees: self.fallen_trees.at(clock_s).collect(),
            birds: self.birds.around(&self.world, self.player.place(), clock_s),
            truck: self.truck.as_ref().map(|truck| truck.pose(share)),
            load: carried_at.map(|point| {
                let top_y = surface.top_y(Place::under(point)).unwrap_or(point.y);
                (play.load, point.with_y(point.y.max(top_y)))
            }),
            contours_m: self.contours_m(),
            guides,
        }
    }

    /// The height from one contour line to the next, if they are on: 1, 2 or 5 times a power of ten.
    pub fn contours_m(&self) -> Option<f64> {
        let eye = self.camera().eye;
        let height_m =
            eye.y - Surface::of(&self.world).ground_m(Place::under(eye)).unwrap_or(eye.y);
        let wanted_m =
            self.viewpoint.distance_m().unwrap_or(1.4 * height_m + 50.0) / CONTOURS_IN_VIEW;
        let decade_m = 10.0_f64.powf(wanted_m.max(0.1).log10().floor());
        let step = [5.0, 2.0].into_iter().find(|step| step * decade_m <= wanted_m).unwrap_or(1.0);
        self.is_on(Switch::Contours).then_some(step * decade_m)
    }

    /// Waits for the land that can be heard, so that a script always sounds the same.
    pub fn load_earshot(&mut self) {
        let here = Place::under(self.camera().eye);
        for layer in [Layer::Ground, Layer::Paint, Layer::Water, Layer::Plants] {
            let cells = CellRect::around(here, DVec2::splat(EARSHOT_M + 4.0), layer.cell_m(0));
            while !want_cells(&mut self.world, layer, 0, cells) {
                self.world.wait();
            }
        }
    }

    pub fn ambience(&self) -> Ambience {
        let (surface, toolbox) = (Surface::of(&self.world), self.toolbox());
        let working = |place: Place| {
            Some(ToolAtWork {
                tool: toolbox.tool(),
                point: place.at_height(surface.ground_m(place)?),
                size_m: toolbox.size_m(),
            })
        };
        let engine = self.truck.as_ref().filter(|truck| truck.is_driven).map(|truck| Engine {
            point: truck.pose(1.0).centre,
            throttle: truck.controls.throttle.abs(),
            wheels_m_s: truck.rim_speed_m_s(),
            sliding_m_s: truck.sliding_speed_m_s(),
        });
        Ambience {
            speed_m_s: self.player.velocity_m_s().length(),
            is_raining: self.is_on(Switch::Rain),
            time_h: self.time_h(),
            tool: self.tool_state.working_at().and_then(working),
            engine,
            ..Ambience::of_land(&self.world, self.camera())
        }
    }
}
