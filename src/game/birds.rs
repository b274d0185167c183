//! Birds that wheel over the woods. Where each one is follows from the place and the clock, so all that
//! is kept is the last few blasts, from which they scatter.

use std::f32::consts::TAU;

use glam::{DVec2, DVec3, FloatExt, Vec2};

use super::Event;
use crate::terrain::plants::Flora;
use crate::terrain::{cell_draw, point_at, smoothstep};
use crate::world::{Cell, CellRect, Place, World};

/// A square of this side has a flock, if its draw is lucky and it is wooded.
const SQUARE_M: f64 = 192.0;
const SQUARES_WITH_FLOCKS: f32 = 0.45;
const FLOCK: u32 = 7;
/// Birds shrink away between these distances, where they are about a pixel wide.
const SEEN_M: [f32; 2] = [260.0, 380.0];
const SPEED_M_S: f32 = 9.0;
/// A blast frightens those within this distance, for this long, and drives them this far.
const FRIGHT_M: f32 = 260.0;
const FRIGHT_S: f32 = 24.0;
const FLIGHT_M: f32 = 70.0;
const MOST_BLASTS: usize = 8;
/// Headings are found by looking this far ahead.
const MOMENT_S: f64 = 0.2;

#[derive(Clone, Copy, Debug)]
pub struct Bird {
    pub position: DVec3,
    /// Clockwise from north, and then the roll into its turn.
    pub heading_rad: f32,
    pub bank_rad: f32,
    /// 1 when full grown and near.
    pub size: f32,
    /// From 0, gliding, to 1, beating hard.
    pub effort: f32,
    /// Keeps its wings out of time with the others'.
    pub phase: f32,
}

struct Blast {
    place: Place,
    at_s: f64,
}

#[derive(Default)]
pub struct Birds {
    blasts: Vec<Blast>,
}

impl Birds {
    pub fn listen(&mut self, event: &Event, clock_s: f64) {
        if let &Event::Blast { place, .. } = event {
            self.blasts.drain(..(self.blasts.len() + 1).saturating_sub(MOST_BLASTS));
            self.blasts.push(Blast { place, at_s: clock_s });
        }
    }

    /// Those that can be seen from a place.
    pub fn around(&self, world: &World, place: Place, clock_s: f64) -> Vec<Bird> {
        let (flora, mut birds) = (Flora::of(world.manifest()), Vec::new());
        for square in CellRect::around(place, DVec2::splat(SEEN_M[1].into()), SQUARE_M).cells() {
            if draw(square, 0) > SQUARES_WITH_FLOCKS {
                continue;
            }
            let jostle = Vec2::new(draw(square, 1), draw(square, 2)) - 0.5;
            let roost = point_at(world, square.place(SQUARE_M) + jostle.as_dvec2() * SQUARE_M);
            let nearness =
                1.0 - smoothstep(SEEN_M[0], SEEN_M[1], roost.place.distance(place) as f32);
            let size = nearness * smoothstep(0.2, 0.6, flora.woodland(&roost).wood);
            if size > 0.0 && roost.height_m > flora.sea_level_m {
                // On a hillside they keep clear of the trees uphill.
                let above_m = 32.0 + 45.0 * roost.slope.length();
                let middle = roost.place.at_height((roost.height_m + above_m).into());
                birds.extend((0..FLOCK).map(|nth| self.bird(square, nth, middle, size, clock_s)));
            }
        }
        birds
    }

    fn bird(&self, square: Cell, nth: u32, middle: DVec3, size: f32, clock_s: f64) -> Bird {
        let [wide, high, along, phase] = [0, 1, 2, 3].map(|salt| draw(square, 4 + 4 * nth + salt));
        let radius_m = 16.0.lerp(38.0, wide);
        let sense = if draw(square, 3) < 0.5 { 1.0 } else { -1.0 };
        let position_at = |clock_s: f64| {
            let angle = sense * clock_s * f64::from(SPEED_M_S / radius_m) + f64::from(TAU * along);
            let round = DVec2::from_angle(angle) * f64::from(radius_m);
            let rise_m = f64::from(14.0 * high) + 2.5 * (0.37 * angle).sin();
            middle + DVec3::new(round.x, rise_m, round.y) + self.scatter(middle, phase, clock_s)
        };
        let position = position_at(clock_s);
        let way = position_at(clock_s + MOMENT_S) - position;
        let haste = smoothstep(1.1, 1.6, (way.length() / MOMENT_S) as f32 / SPEED_M_S);
        let bout = (0.6 * clock_s + f64::from(TAU * phase)).sin() as f32;
        Bird {
            position,
            heading_rad: way.x.atan2(-way.z) as f32,
            bank_rad: sense as f32 * 0.35 * (1.0 - haste),
            size,
            effort: smoothstep(0.0, 0.4, bout).max(haste),
            phase,
        }
    }

    /// How far the blasts have driven one bird of a flock: quickly up and away, and slowly back.
    fn scatter(&self, middle: DVec3, phase: f32, clock_s: f64) -> DVec3 {
        let driven = |blast: &Blast| {
            let (away, age_s) = (Place::under(middle) - blast.place, (clock_s - blast.at_s) as f32);
            let fright = 1.0 - smoothstep(FRIGHT_M / 2.0, FRIGHT_M, away.length() as f32);
            let fled =
                (1.0 - (-0.4 * age_s.max(0.0)).exp()) * (1.0 - smoothstep(6.0, FRIGHT_S, age_s));
            let way =
                DVec2::from_angle((3.0 * phase - 1.5).into()).rotate(away.normalize_or(DVec2::X));
            DVec3::new(way.x, 0.5, way.y) * f64::from(FLIGHT_M * fright * fled)
        };
        self.blasts.iter().map(driven).sum()
    }
}

/// The nth of a square's fixed draws, from 0 to 1.
fn draw(square: Cell, nth: u32) -> f32 {
    cell_draw(square, 400 + nth)
}
