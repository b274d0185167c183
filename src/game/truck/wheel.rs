//! One wheel: the ground under it, its spring, and the grip of its tyre.

use glam::{DVec2, DVec3, Vec3Swizzles};

use crate::terrain::rut::{Bearing, SHARE_OF_A_PASS, WHEEL_RADIUS_M};
use crate::terrain::{Cover, Surface, rock_lift_m};
use crate::world::{Material, Place, World};

/// From the top of its travel to the hub: hanging free, and on its stop.
const LONGEST_M: f64 = 0.6;
const SHORTEST_M: f64 = 0.12;
const SPRING_N_M: f64 = 27_000.0;
const STOP_N_M: f64 = 160_000.0;
const DAMPER_N_S_M: f64 = 2_900.0;
/// Water deeper than this, under a wheel or beside it, makes mud.
const WETTING_M: f64 = 0.004;
/// A wheel feels the marks this far ahead of itself, where it has not pressed them yet.
const FEELER_M: f64 = 0.3;
/// A rut's wall is felt this far to each side. Its slope is held to the second, and the third is
/// the share of it that tilts the ground.
const WALL_FEELER_M: f64 = 0.12;
const STEEPEST_WALL: f64 = 0.25;
const WALL_SHARE: f64 = 0.6;
/// A wheel that leans farther from the ground's normal than this cosine bears nothing.
const LEAST_FACING: f64 = 0.35;
/// The damper pushes no harder beyond this speed.
const FASTEST_DAMPED_M_S: f64 = 8.0;
/// Rolling resistance as a share of the load: on hard ground, and more for each metre of rut.
const ROLLING_RESISTANCE: f64 = 0.02;
const RESISTANCE_PER_M: f64 = 0.3;
/// A tyre stops a sideways slide with this share of the force that it would brake with.
const SIDEWAYS_STIFFNESS: f64 = 0.3;
/// How much faster than the ground a rim with no grip moves, and how soon it gets there.
const FASTEST_SPIN_M_S: f64 = 7.0;
const SPINNING_UP_PER_S: f64 = 5.0;

/// The ground under a wheel, as a plane, for one tick.
#[derive(Clone, Copy)]
pub struct Patch {
    pub point: DVec3,
    pub normal: DVec3,
    pub bearing: Bearing,
    pub material: Material,
    pub water_m: f64,
}

impl Patch {
    /// `ahead` is of unit length. Nothing, if no ground has loaded there.
    pub fn under(
        world: &World,
        place: Place,
        ahead: DVec2,
        load_n: f64,
        sinks: bool,
    ) -> Option<Self> {
        let (surface, cover) = (Surface::of(world), Cover::at(world, place));
        let water_m = surface.water_m(place);
        let is_wet = water_m > WETTING_M || world.manifest().play.rain;
        let bearing = Bearing::of(cover, is_wet, load_n);
        let mark_m =
            |aside_m: f64| surface.detail_m(place + ahead * FEELER_M + ahead.perp() * aside_m);
        let pressed_m =
            if sinks { SHARE_OF_A_PASS * (bearing.limit_m + mark_m(0.0)).max(0.0) } else { 0.0 };
        // The wall of a rut leans on the tyre, and so keeps it in.
        let wall = (mark_m(WALL_FEELER_M) - mark_m(-WALL_FEELER_M)) / (2.0 * WALL_FEELER_M);
        let wall = wall.clamp(-STEEPEST_WALL, STEEPEST_WALL);
        let slope = surface.slope(place)? + ahead.perp() * WALL_SHARE * wall;
        let height_m =
            surface.ground_m(place)? + f64::from(rock_lift_m(world, place)) + mark_m(0.0)
                - pressed_m;
        Some(Self {
            point: place.at_height(height_m),
            normal: normal_of(slope),
            bearing,
            material: cover.leading(),
            water_m,
        })
    }
}

/// What a wheel is asked to do, and how its top moves, in one step.
pub struct Demand {
    pub top: DVec3,
    pub up: DVec3,
    pub forward: DVec3,
    pub velocity_m_s: DVec3,
    pub drive_n: f64,
    pub brake_n: f64,
    /// The force that would stop this wheel's share of the truck from each m/s, in a few steps.
    pub stopping_n_s_m: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Wheel {
    pub length_m: f64,
    /// Zero in the air.
    pub load_n: f64,
    /// How far it has turned, and how much faster its rim moves than the ground.
    pub roll_rad: f64,
    pub spin_m_s: f64,
    /// How fast it slides sideways.
    pub skid_m_s: f64,
    /// How far the ground has come up through it, past its stop.
    pub buried_m: f64,
}

impl Wheel {
    pub const HANGING: Self = Self {
        length_m: LONGEST_M,
        load_n: 0.0,
        roll_rad: 0.0,
        spin_m_s: 0.0,
        skid_m_s: 0.0,
        buried_m: 0.0,
    };

    pub fn is_down(&self) -> bool {
        self.length_m < LONGEST_M
    }

    /// Returns the force on the truck.
    pub fn step(&mut self, ground: &Patch, demand: &Demand, step_s: f64) -> DVec3 {
        let (normal, facing) = (ground.normal, demand.up.dot(ground.normal));
        let reach_m = if facing > LEAST_FACING {
            ((demand.top - ground.point).dot(normal) - WHEEL_RADIUS_M) / facing
        } else {
            f64::MAX
        };
        self.length_m = reach_m.clamp(SHORTEST_M / 2.0, LONGEST_M);
        self.buried_m = (SHORTEST_M / 2.0 - reach_m).max(0.0);
        let spring_n = SPRING_N_M * (LONGEST_M - self.length_m)
            + STOP_N_M * (SHORTEST_M - self.length_m).max(0.0);
        let rising_m_s = demand.velocity_m_s.dot(normal);
        let damper_n = -DAMPER_N_S_M * rising_m_s.clamp(-FASTEST_DAMPED_M_S, FASTEST_DAMPED_M_S);
        self.load_n = if reach_m < LONGEST_M { (spring_n + damper_n).max(0.0) } else { 0.0 };

        let ahead = demand.forward.reject_from_normalized(normal).normalize_or_zero();
        let right = ahead.cross(normal);
        let speeds_m_s = DVec2::new(demand.velocity_m_s.dot(ahead), demand.velocity_m_s.dot(right));
        let resistance = ROLLING_RESISTANCE + RESISTANCE_PER_M * ground.bearing.limit_m;
        let resisting_n = demand.brake_n + self.load_n * resistance;
        let stopping_n = -speeds_m_s * demand.stopping_n_s_m;
        let wanted_n = DVec2::new(
            demand.drive_n + stopping_n.x.clamp(-resisting_n, resisting_n),
            SIDEWAYS_STIFFNESS * stopping_n.y,
        );
        let grip_n = ground.bearing.grip * self.load_n;
        let given_n = wanted_n.clamp_length_max(grip_n);

        let spin_m_s = if demand.drive_n.abs() > grip_n {
            FASTEST_SPIN_M_S
                * (1.0 - grip_n / demand.drive_n.abs()).sqrt()
                * demand.drive_n.signum()
        } else {
            0.0
        };
        self.spin_m_s += (spin_m_s - self.spin_m_s) * SPINNING_UP_PER_S * step_s;
        self.skid_m_s = if self.load_n > 0.0 { speeds_m_s.y.abs() } else { 0.0 };
        let is_locked = demand.brake_n > grip_n.max(1.0);
        if !is_locked {
            self.roll_rad += (speeds_m_s.x + self.spin_m_s) / WHEEL_RADIUS_M * step_s;
        }
        normal * self.load_n + ahead * given_n.x + right * given_n.y
    }
}

/// Of ground that rises by `slope` for each metre east and south.
pub fn normal_of(slope: DVec2) -> DVec3 {
    DVec3::new(-slope.x, 1.0, -slope.y).normalize()
}

/// A direction on the map, of unit length.
pub fn on_map(way: DVec3) -> DVec2 {
    way.xz().normalize_or(DVec2::NEG_Y)
}
