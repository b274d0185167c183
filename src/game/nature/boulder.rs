//! One boulder: thrown, bouncing, rolling, and at rest.
//!
//! It is a ball that touches the ground's tangent plane under it. Each tick adds gravity and drag to
//! its velocity, moves it, and then resolves its contacts by impulses. One at rest has no velocity
//! at all and costs nothing, until the ground under it changes or something strikes it.

use glam::{DVec2, DVec3, Quat};

use super::context::NatureContext;
use super::rolling::{RollingSurface, furrow};
use super::splash::Splash;
use crate::game::{Event, TICK_S};
use crate::terrain::flow::GRAVITY_M_S2;
use crate::terrain::{Dab, Effect, Outline, Surface};
use crate::world::{Boulder, CellRect, Layer, Place, PlayState, World};

const FASTEST_M_S: f64 = 120.0;
/// A boulder's middle rests this many radii above the ground, since it is not quite round.
const SEAT: f64 = 0.82;
/// A slower landing neither bounces nor dents.
const SOFT_LANDING_M_S: f64 = 3.0;
/// Only a landing after this long in the air dents, or a heap would hammer itself into the ground.
const FLIGHT_TICKS: u32 = 20;
/// The share of their speed that boulders keep for each tick that they grind against each other.
const GRINDING: f64 = 0.9;
/// A ball that rolls puts two sevenths of what it gains into its spin.
const ROLLING: f64 = 5.0 / 7.0;
const WATER_OVER_ROCK_DENSITY: f64 = 0.38;
const ROCK_KG_M3: f64 = 2600.0;
/// A boulder that stays within this distance for this long is stopped.
const STUCK_M: f64 = 0.1;
const STUCK_TICKS: u32 = 60;
/// A track is pressed in pieces, so that live play can land each within a frame.
const TRACK_TICKS: u32 = 12;
const TRACK_PIECE_M: f64 = 3.0;
const SHORTEST_PIECE_M: f64 = 0.2;
/// A track's depth in snow. A shorter or fainter one is not pressed.
const TRACK_DEPTH_RADII: f64 = 0.2;
const DEEPEST_TRACK_M: f64 = 0.25;
const SHORTEST_TRACK_M: f64 = 0.05;
const FAINTEST_TRACK_M: f64 = 0.005;

/// Within this gap a boulder still touches the ground, so it rolls on over small bumps.
const CONTACT_SLACK_M: f64 = 0.02;
/// The ground's slope is measured this far to each side.
const FOOTPRINT_RADII: f64 = 0.7;
/// On slopes over 60°, a boulder sits no higher above the ground under its middle.
const STEEPEST_SEAT_COSINE: f64 = 0.5;
/// A slower boulder does not shift one at rest, or a heap would never stop jostling.
const GENTLE_TOUCH_M_S: f64 = 0.5;
const COLLISION_BOUNCE: f64 = 0.3;
const AIR_DRAG_PER_M: f64 = 0.004;

/// The share of its speed into rock that a boulder bounces with, and how much of that snow takes.
const BOUNCE: f64 = 0.4;
const BOUNCE_LOST_TO_SOFTNESS: f64 = 0.25;
/// The same for its speed along the ground.
const SKID: f64 = 0.92;
const SKID_LOST_TO_SOFTNESS: f64 = 0.2;
/// A dent's depth in snow, for each m/s of the landing.
const DENT_RADII_PER_M_S: f64 = 0.05;
const DEEPEST_DENT_RADII: f64 = 0.6;
const FAINTEST_DENT_M: f64 = 0.01;
const DENT_WIDTH_RADII: f64 = 3.2;
const NARROWEST_DENT_M: f64 = 1.5;
const DENT_HARDNESS: f32 = 0.3;

/// A boulder splashes as more than this share of it goes under.
const LEAST_WET_SHARE: f64 = 0.02;
/// A splash reaches this far, and this many radii farther.
const SPLASH_M: f32 = 1.5;
const SPLASH_RADII: f32 = 1.5;
const SPLASH_SHARE_OF_SPEED: f32 = 0.14;
const FASTEST_SPLASH_M_S: f32 = 3.0;
/// The share of its speed that a sunk boulder loses each second, and for each radius that it moves.
const WATER_DRAG_PER_S: f64 = 0.5;
const WATER_DRAG_PER_RADIUS: f64 = 0.25;
/// A current that pushes less than this does not stir a boulder at rest.
const STIRRING_M_S2: f64 = 0.8;

/// A shockwave throws a boulder outward at this share of the speed at which it throws it up.
const TOSS_OUTWARD: f64 = 0.6;

/// What a tick of the boulders leaves for others to do.
#[derive(Default)]
pub struct Traces {
    pub marks: Vec<Dab>,
    pub splashes: Vec<Splash>,
    pub landings: Vec<Event>,
}

pub struct Body {
    pub id: u64,
    centre: DVec3,
    centre_before: DVec3,
    velocity_m_s: DVec3,
    turn: Quat,
    radius_m: f64,
    is_wet: bool,
    /// Since it last touched the ground or another boulder.
    free_ticks: u32,
    /// Where the piece of track that is yet to be pressed began, and how many ticks ago.
    track: Option<(Place, u32)>,
    /// The point that it has kept near, and for how many ticks.
    stuck: (DVec3, u32),
    /// How far it was above its seat on the ground, as when it lies on other boulders.
    clearance_m: f64,
    /// The ground has just been undone or redone under it, and it goes along rather than falling.
    moves_with_ground: bool,
}

impl Body {
    pub fn new(id: u64, saved: &Boulder) -> Self {
        // A turn that is already of unit length is kept to the bit, or opening a world would change it.
        let mut turn = Quat::from_array(saved.turn);
        if !turn.is_normalized() {
            turn = glam::Vec4::from(turn).try_normalize().map_or(Quat::IDENTITY, Quat::from_vec4);
        }
        Self {
            id,
            centre: saved.centre.into(),
            centre_before: saved.centre.into(),
            velocity_m_s: saved.velocity_m_s.into(),
            turn,
            radius_m: saved.radius_m.into(),
            is_wet: true,
            free_ticks: FLIGHT_TICKS,
            track: None,
            stuck: (saved.centre.into(), 0),
            clearance_m: 0.0,
            moves_with_ground: false,
        }
    }

    /// As it is a share of the way through the last tick.
    pub fn at(&self, share: f64) -> Boulder {
        Boulder {
            centre: (self.centre + (self.centre_before - self.centre) * (1.0 - share)).into(),
            velocity_m_s: self.velocity_m_s.into(),
            turn: self.turn.into(),
            radius_m: self.radius_m as f32,
        }
    }

    pub fn place(&self) -> Place {
        Place::under(self.centre)
    }

    pub fn is_moving(&self) -> bool {
        self.velocity_m_s != DVec3::ZERO
    }

    /// Whether all that this tick can touch is in memory.
    pub fn has_ground(&self, context: &mut NatureContext) -> bool {
        let reach_m = DVec2::splat(self.radius_m + FASTEST_M_S * TICK_S + 2.0);
        let around = |layer: Layer| CellRect::around(self.place(), reach_m, layer.cell_m(0));
        let mut is_here = true;
        for layer in [Layer::Ground, Layer::Paint, Layer::Water, Layer::Plants] {
            is_here &= context.has(layer, 0, around(layer));
        }
        is_here
    }

    pub fn advance(&mut self, world: &World, traces: &mut Traces) -> Option<()> {
        let surface = Surface::of(world);
        let weight = f64::from(GRAVITY_M_S2)
            * (1.0 - WATER_OVER_ROCK_DENSITY * self.drag_in_water(surface, traces)?);
        self.velocity_m_s =
            (self.velocity_m_s - DVec3::Y * weight * TICK_S).clamp_length_max(FASTEST_M_S);
        let moved = self.centre + self.velocity_m_s * TICK_S;
        self.centre =
            Place::under(moved).in_reach().at_height(moved.y.min(*PlayState::HEIGHT_M.end()));

        let normal = self.ground_normal(surface)?;
        let seat_y = surface.ground_m(self.place())?
            + SEAT * self.radius_m / normal.y.max(STEEPEST_SEAT_COSINE);
        let under = RollingSurface::at(world, self.place());
        if std::mem::take(&mut self.moves_with_ground) {
            self.centre.y = seat_y + self.clearance_m;
            self.centre_before = self.centre;
        }
        self.clearance_m = (self.centre.y - seat_y).max(0.0);
        let is_touching = self.centre.y < seat_y + CONTACT_SLACK_M;
        if is_touching {
            self.centre.y = self.centre.y.max(seat_y);
            self.bounce(normal, under, traces);
            self.roll(normal, under.resistance, weight);
        }
        self.free_ticks = if is_touching { 0 } else { self.free_ticks.saturating_add(1) };
        self.press_track(is_touching, under, traces);
        let spin = DVec3::Y.cross(self.velocity_m_s) / self.radius_m * TICK_S;
        self.turn = (Quat::from_scaled_axis(spin.as_vec3()) * self.turn).normalize();
        Some(())
    }

    /// Over the boulder's own width, so that it rides over what is much smaller.
    fn ground_normal(&self, surface: Surface) -> Option<DVec3> {
        let reach_m = (FOOTPRINT_RADII * self.radius_m).max(Layer::Ground.cell_m(0));
        let height_m = |offset: DVec2| surface.ground_m(self.place() + offset * reach_m);
        let fall = |along: DVec2| Some(height_m(-along)? - height_m(along)?);
        Some(DVec3::new(fall(DVec2::X)?, 2.0 * reach_m, fall(DVec2::Y)?).normalize())
    }

    /// Lets the water drag on it, and returns the share of it that is under water.
    fn drag_in_water(&mut self, surface: Surface, traces: &mut Traces) -> Option<f64> {
        let (place, speed_m_s) = (self.place(), self.velocity_m_s.length());
        let sunk = self.sunk(surface)?;
        let was_wet = std::mem::replace(&mut self.is_wet, sunk > LEAST_WET_SHARE);
        if self.is_wet && !was_wet {
            let outer_m = SPLASH_M + SPLASH_RADII * self.radius_m as f32;
            let speed_m_s = (SPLASH_SHARE_OF_SPEED * speed_m_s as f32).min(FASTEST_SPLASH_M_S);
            traces.splashes.push(Splash { centre: place, inner_m: 0.0, outer_m, speed_m_s });
        }
        let current = surface.current_m_s(place);
        let current_m_s = DVec3::new(current.x, 0.0, current.y);
        let pull_per_s =
            WATER_DRAG_PER_RADIUS * self.velocity_m_s.distance(current_m_s) / self.radius_m;
        self.velocity_m_s += current_m_s * (TICK_S * sunk * pull_per_s);
        self.velocity_m_s /= 1.0 + TICK_S * sunk * (WATER_DRAG_PER_S + pull_per_s);
        Some(sunk)
    }

    /// The share of it that is under water.
    fn sunk(&self, surface: Surface) -> Option<f64> {
        let depth_m = surface.water_m(self.place());
        let surface_y = surface.ground_m(self.place())? + depth_m;
        let under_m = (surface_y - (self.centre.y - self.radius_m)).min(depth_m);
        Some((under_m / (2.0 * self.radius_m)).clamp(0.0, 1.0))
    }

    pub fn is_pushed(&self, surface: Surface) -> bool {
        let push_m_s2 = WATER_DRAG_PER_RADIUS * surface.current_m_s(self.place()).length_squared()
            / self.radius_m;
        push_m_s2 > STIRRING_M_S2
            && self.sunk(surface).is_some_and(|sunk| sunk * push_m_s2 > STIRRING_M_S2)
    }

    /// Takes away the speed into the ground. A hard landing bounces, and leaves a dent.
    fn bounce(&mut self, normal: DVec3, under: RollingSurface, traces: &mut Traces) {
        let inward_m_s = (-self.velocity_m_s.dot(normal)).max(0.0);
        self.velocity_m_s += normal * inward_m_s;
        if inward_m_s <= SOFT_LANDING_M_S {
            return;
        }
        let (place, material) = (self.place(), under.material);
        traces.landings.push(Event::BoulderLanded {
            place,
            material,
            speed_m_s: inward_m_s as f32,
        });
        let bounce_m_s = inward_m_s * (BOUNCE - BOUNCE_LOST_TO_SOFTNESS * under.softness);
        let skid = SKID - SKID_LOST_TO_SOFTNESS * under.softness;
        self.velocity_m_s = self.velocity_m_s * skid + normal * bounce_m_s;

        let depth_radii = (DENT_RADII_PER_M_S * inward_m_s).min(DEEPEST_DENT_RADII);
        let depth_m = self.radius_m * under.softness * depth_radii;
        if depth_m > FAINTEST_DENT_M && self.free_ticks >= FLIGHT_TICKS {
            let width_m = (DENT_WIDTH_RADII * self.radius_m).max(NARROWEST_DENT_M);
            let outline =
                Outline { hardness: DENT_HARDNESS, ..Outline::round(place, width_m as f32) };
            traces.marks.push(Dab::once(Layer::Ground, outline, Effect::Raise, -depth_m as f32));
        }
    }

    fn roll(&mut self, normal: DVec3, resistance: f64, weight: f64) {
        let downhill = (-DVec3::Y * weight * TICK_S).reject_from_normalized(normal);
        self.velocity_m_s -= downhill * (1.0 - ROLLING);
        let speed_m_s = self.velocity_m_s.length();
        let braking_m_s = (ROLLING * resistance * weight * normal.y
            + AIR_DRAG_PER_M * speed_m_s.powi(2))
            * TICK_S;
        self.velocity_m_s *= (1.0 - braking_m_s / speed_m_s.max(braking_m_s)).max(0.0);
    }

    fn press_track(&mut self, is_touching: bool, under: RollingSurface, traces: &mut Traces) {
        let place = self.place();
        let (from, ticks) = self.track.unwrap_or((place, 0));
        let (length_m, goes_on) = (from.distance(place), is_touching && self.is_moving());
        if goes_on
            && length_m < TRACK_PIECE_M
            && (ticks < TRACK_TICKS || length_m < SHORTEST_PIECE_M)
        {
            self.track = Some((from, ticks + 1));
            return;
        }
        self.track = goes_on.then_some((place, 0));
        let depth_m = (TRACK_DEPTH_RADII * self.radius_m * under.softness).min(DEEPEST_TRACK_M);
        if length_m > SHORTEST_TRACK_M && depth_m > FAINTEST_TRACK_M {
            traces.marks.extend(furrow(from, place, self.radius_m, depth_m));
        }
    }

    pub fn collide(&mut self, other: &mut Self) {
        let apart = other.centre - self.centre;
        let overlap_m = SEAT * (self.radius_m + other.radius_m) - apart.length();
        if overlap_m <= 0.0 {
            return;
        }
        let way = apart.try_normalize().unwrap_or(DVec3::X);
        let closing_m_s = (self.velocity_m_s - other.velocity_m_s).dot(way).max(0.0);
        let stands = !other.is_moving() && closing_m_s < GENTLE_TOUCH_M_S;
        let own = if stands { 1.0 } else { 1.0 / (1.0 + (self.radius_m / other.radius_m).powi(3)) };
        self.centre -= way * overlap_m * own;
        other.centre += way * overlap_m * (1.0 - own);
        self.velocity_m_s -= way * closing_m_s * (1.0 + COLLISION_BOUNCE) * own;
        other.velocity_m_s += way * closing_m_s * (1.0 + COLLISION_BOUNCE) * (1.0 - own);
        for body in [self, other] {
            (body.velocity_m_s, body.free_ticks) = (body.velocity_m_s * GRINDING, 0);
        }
    }

    /// Stops a boulder that has been getting nowhere, such as one wedged between others.
    pub fn stop_if_stuck(&mut self) {
        let (anchor, ticks) = &mut self.stuck;
        *ticks += 1;
        if anchor.distance(self.centre) > STUCK_M || self.velocity_m_s == DVec3::ZERO {
            self.stuck = (self.centre, 0);
        } else if *ticks > STUCK_TICKS {
            (self.velocity_m_s, *ticks) = (DVec3::ZERO, 0);
        }
    }

    /// Forgets where it was before the last tick. Call it at the start of each.
    pub fn begin_tick(&mut self) {
        self.centre_before = self.centre;
    }

    /// How far its side is from a place, measured on the map.
    pub fn gap_m(&self, place: Place) -> f64 {
        self.place().distance(place) - self.radius_m
    }

    /// The height of its top over a place, if it rests there.
    pub fn top_y(&self, place: Place) -> Option<f64> {
        let rise_squared = (SEAT * self.radius_m).powi(2) - self.place().distance(place).powi(2);
        if rise_squared <= 0.0 || self.is_moving() {
            return None;
        }
        Some(self.centre.y + rise_squared.sqrt())
    }

    /// Throws it up, and away from a place. A large one is thrown less.
    pub fn toss(&mut self, from: Place, up_m_s: f64) {
        let away = (self.place() - from).normalize_or_zero() * TOSS_OUTWARD;
        self.velocity_m_s += DVec3::new(away.x, 1.0, away.y) * up_m_s / self.radius_m.max(1.0);
    }

    /// Has it rise or sink with the ground in the next tick, unless it is in flight.
    pub fn move_with_ground(&mut self) {
        if !self.is_moving() || self.free_ticks < FLIGHT_TICKS {
            (self.moves_with_ground, self.free_ticks) = (true, 0);
        }
        self.wake();
    }

    /// Gives it the least push that counts as moving.
    pub fn wake(&mut self) {
        if !self.is_moving() {
            self.velocity_m_s.y = -0.001;
        }
    }

    /// Is struck by a ball of this radius and mass. Returns the velocity that the ball loses.
    pub fn strike(
        &mut self,
        centre: DVec3,
        radius_m: f64,
        velocity_m_s: DVec3,
        mass_kg: f64,
    ) -> DVec3 {
        let apart = self.centre - centre;
        let overlap_m = SEAT * self.radius_m + radius_m - apart.length();
        let way = apart.with_y(0.0).normalize_or_zero();
        let closing_m_s = (velocity_m_s - self.velocity_m_s).dot(way);
        if overlap_m <= 0.0 || closing_m_s <= 0.0 {
            return DVec3::ZERO;
        }
        let own_kg = ROCK_KG_M3 * 4.0 / 3.0 * std::f64::consts::PI * self.radius_m.powi(3);
        let exchanged = way * closing_m_s * (1.0 + COLLISION_BOUNCE) / (own_kg + mass_kg);
        self.velocity_m_s += exchanged * mass_kg;
        exchanged * own_kg
    }
}
