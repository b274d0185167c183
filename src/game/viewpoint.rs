//! Where the camera is: in the player's head, over the land, or behind the truck.
//!
//! The overview looks down on the spot where the player stands, and panning moves that spot. So water
//! flows, and the world is saved, around what is in view.

use std::ops::RangeInclusive;

use glam::{DVec2, DVec3, FloatExt};

use super::player::direction_of;
use super::{Camera, CameraMode, TICK_S};
use crate::terrain::Surface;
use crate::world::Place;

const OVERVIEW_PITCHES_DEG: RangeInclusive<f64> = -89.0..=-6.0;
const CHASE_M: f64 = 8.0;
/// The chase camera looks this much lower than the player does.
const CHASE_DIP_DEG: f64 = 8.0;
const GLIDE_S: f64 = 0.7;
/// A held stick pans by this many distances a second, and zooms by this factor.
const PANS_PER_S: f64 = 0.9;
const ZOOM_PER_S: f64 = 3.5;
/// How fast the pivot comes to the ground.
const SETTLING_PER_S: f64 = 6.0;
/// It stops when it is this share of the overview's distance from there.
const SETTLED_SHARE: f64 = 1e-3;
const CHASE_PITCHES_DEG: RangeInclusive<f64> = -80.0..=10.0;
/// The eye keeps this far over land and water. In an orbit, it adds this share of its distance.
const CLEARANCE_M: f64 = 0.3;
const CLEARANCE_SHARE: f64 = 0.04;

pub struct Viewpoint {
    mode: CameraMode,
    distance_m: f64,
    pitch_deg: f64,
    /// The height that the overview turns about.
    pivot_y: f64,
    /// The same before the last tick, for frames that fall between two.
    pivot_y_before: f64,
    glide: Option<Glide>,
}

/// The camera on its way from where it was.
struct Glide {
    from: Camera,
    age_s: f64,
}

impl Default for Viewpoint {
    fn default() -> Self {
        Self {
            mode: CameraMode::First,
            distance_m: 70.0,
            pitch_deg: -38.0,
            pivot_y: 0.0,
            pivot_y_before: 0.0,
            glide: None,
        }
    }
}

impl Viewpoint {
    pub const DISTANCES_M: RangeInclusive<f64> = 0.8..=10_000.0;

    pub fn mode(&self) -> CameraMode {
        self.mode
    }

    /// From the eye to the pivot, in the overview.
    pub fn distance_m(&self) -> Option<f64> {
        (self.mode == CameraMode::Overview).then_some(self.distance_m)
    }

    pub fn switch(&mut self, mode: CameraMode, from: Camera) {
        if mode != self.mode {
            (self.mode, self.glide) = (mode, Some(Glide { from, age_s: 0.0 }));
        }
    }

    pub fn set_distance(&mut self, distance_m: f64) {
        self.distance_m = distance_m.clamp(*Self::DISTANCES_M.start(), *Self::DISTANCES_M.end());
    }

    pub fn pitch_deg(&self) -> f64 {
        self.pitch_deg
    }

    pub fn set_pitch(&mut self, pitch_deg: f64) {
        self.pitch_deg =
            pitch_deg.clamp(*OVERVIEW_PITCHES_DEG.start(), *OVERVIEW_PITCHES_DEG.end());
    }

    /// Scales the view about the point `toward`, so that it keeps its place on screen. Returns the new pivot.
    pub fn zoom(&mut self, factor: f64, pivot: Place, toward: Option<DVec3>) -> Place {
        let before_m = self.distance_m;
        self.set_distance(before_m * factor);
        let old = pivot.at_height(self.pivot_y);
        // The point is brought near, since one on the horizon would fling the pivot over the land.
        let toward = old
            + toward.map_or(DVec3::ZERO, |point| (point - old).clamp_length_max(2.0 * before_m));
        let new = toward + (old - toward) * (self.distance_m / before_m);
        self.set_pivot(new.y);
        Place::under(new)
    }

    /// One tick of held controls, each from -1 to 1. Returns how far the pivot moves over the map.
    pub fn steer(&mut self, way: DVec2, up: f64) -> DVec2 {
        self.set_distance(self.distance_m * ZOOM_PER_S.powf(up * TICK_S));
        way * PANS_PER_S * self.distance_m * TICK_S
    }

    /// `ground_y` is where the pivot belongs, unless it is to keep still.
    pub fn tick(&mut self, ground_y: Option<f64>) {
        self.pivot_y_before = self.pivot_y;
        if let Some(ground_y) = ground_y
            && (ground_y - self.pivot_y).abs() > SETTLED_SHARE * self.distance_m
        {
            self.pivot_y = self.pivot_y.lerp(ground_y, SETTLING_PER_S * TICK_S);
        }
        if let Some(glide) = &mut self.glide {
            glide.age_s += TICK_S;
            if glide.age_s >= GLIDE_S {
                self.end_glide();
            }
        }
    }

    pub fn set_pivot(&mut self, ground_y: f64) {
        (self.pivot_y, self.pivot_y_before) = (ground_y, ground_y);
    }

    pub fn end_glide(&mut self) {
        self.glide = None;
    }

    /// `own` is the view from the player's head, and `share` how far the last tick has gone.
    pub fn camera(&self, own: Camera, share: f64, surface: Surface) -> Camera {
        let camera = match self.mode {
            CameraMode::First => own,
            CameraMode::Overview => {
                let pivot = own.eye.with_y(self.pivot_y_before.lerp(self.pivot_y, share));
                orbit(
                    Camera { eye: pivot, pitch_deg: self.pitch_deg, ..own },
                    self.distance_m,
                    &[1.0],
                    surface,
                )
            }
            CameraMode::Chase => {
                let pitch_deg = (own.pitch_deg - CHASE_DIP_DEG)
                    .clamp(*CHASE_PITCHES_DEG.start(), *CHASE_PITCHES_DEG.end());
                orbit(Camera { pitch_deg, ..own }, CHASE_M, &[0.5, 0.75, 1.0], surface)
            }
        };
        let Some(Glide { from, age_s }) = self.glide else { return camera };
        let t = ((age_s + (share - 1.0) * TICK_S) / GLIDE_S).clamp(0.0, 1.0);
        // Perlin's smootherstep.
        let eased = t * t * t * (10.0 + t * (6.0 * t - 15.0));
        let eye = from.eye.lerp(camera.eye, eased);
        let lowest_y = surface.top_y(Place::under(eye)).unwrap_or(f64::MIN) + CLEARANCE_M;
        let eye = eye.with_y(eye.y.max(lowest_y));
        Camera { eye, pitch_deg: from.pitch_deg.lerp(camera.pitch_deg, eased), ..camera }
    }
}

/// Backs a camera away from its pivot. It rises, and tilts to keep the pivot in view, until the line
/// to it clears the land at these shares of the way.
fn orbit(at_pivot: Camera, distance_m: f64, shares: &[f64], surface: Surface) -> Camera {
    let (rise, level) = (-at_pivot.pitch_deg).to_radians().sin_cos();
    let (pivot, back) = (at_pivot.eye, -direction_of(at_pivot.heading_deg) * level * distance_m);
    let clearance_m = CLEARANCE_M + CLEARANCE_SHARE * distance_m;
    let mut up_m = rise * distance_m;
    for &share in shares {
        if let Some(top_y) = surface.top_y(Place::under(pivot) + back * share) {
            up_m = up_m.max((top_y + clearance_m - pivot.y) / share);
        }
    }
    let eye = (Place::under(pivot) + back).at_height(pivot.y + up_m);
    Camera { eye, pitch_deg: -up_m.atan2(back.length()).to_degrees(), ..at_pivot }
}
