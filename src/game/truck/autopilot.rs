//! Drives to a place with the same controls that a player has.

use super::body::{Body, Controls};
use super::wheel::on_map;
use crate::world::Place;

const CRUISE_M_S: f64 = 14.0;
const TURNING_M_S: f64 = 4.0;
/// The braking that it plans on, which even snow can give.
const BRAKING_M_S2: f64 = 1.8;
const ARRIVED_M: f64 = 0.8;
/// The radius of the tightest turn, and a little more.
const TURN_M: f64 = 5.6;
/// It gives up when it has come no nearer for this long.
const PATIENCE_TICKS: u32 = 20 * 60;
/// A smaller gain does not count as nearer.
const LEAST_GAIN_M: f64 = 0.25;
const STOPPED_M_S: f64 = 0.2;
/// It slows to `TURNING_M_S` when the goal lies this far to one side.
const TURNING_RAD: f64 = 0.35;
/// It backs up for a goal that is this far to one side, and inside its tightest turn. It begins well
/// inside that circle and ends outside it, so that it does not dither.
const BACKING_RAD: f64 = 0.3;
const BEGIN_BACKING_M: f64 = TURN_M - 0.7;
const END_BACKING_M: f64 = TURN_M + 0.5;
const BACKING_M_S: f64 = 2.0;
const STEER_PER_RAD: f64 = 2.5;
const THROTTLE_PER_M_S: f64 = 0.6;

pub struct Autopilot {
    goal: Place,
    nearest_m: f64,
    ticks_no_nearer: u32,
    is_backing: bool,
}

pub enum Advice {
    Drive(Controls),
    Arrived,
    Stuck { short_m: f64 },
}

impl Autopilot {
    pub fn to(goal: Place) -> Self {
        Self { goal, nearest_m: f64::MAX, ticks_no_nearer: 0, is_backing: false }
    }

    pub fn advise(&mut self, body: &Body) -> Advice {
        let (way, ahead, speed_m_s) =
            (self.goal - body.place(), on_map(body.forward()), body.speed_m_s());
        self.ticks_no_nearer += 1;
        if way.length() < self.nearest_m - LEAST_GAIN_M {
            (self.nearest_m, self.ticks_no_nearer) = (way.length(), 0);
        }
        let (is_there, has_given_up) =
            (self.nearest_m < ARRIVED_M, self.ticks_no_nearer > PATIENCE_TICKS);
        if is_there && (has_given_up || body.velocity_m_s.length() < STOPPED_M_S) {
            return Advice::Arrived;
        }
        if has_given_up {
            return Advice::Stuck { short_m: way.length() };
        }
        if is_there {
            let throttle = if speed_m_s.abs() > 1.0 { -speed_m_s.signum() } else { 0.0 };
            return Advice::Drive(Controls { throttle, ..Controls::default() });
        }

        // Positive when the goal lies to the right.
        let off_rad = ahead.angle_to(way);
        let from_turn_m = (way - ahead.perp() * TURN_M * off_rad.signum()).length();
        let backs_within_m = if self.is_backing { END_BACKING_M } else { BEGIN_BACKING_M };
        self.is_backing = off_rad.abs() > BACKING_RAD && from_turn_m < backs_within_m;
        let (wanted_m_s, steer) = if self.is_backing {
            (-BACKING_M_S, -off_rad.signum())
        } else {
            let stoppable_m_s = (2.0 * BRAKING_M_S2 * way.length()).sqrt();
            let fastest_m_s = if off_rad.abs() > TURNING_RAD { TURNING_M_S } else { CRUISE_M_S };
            (stoppable_m_s.min(fastest_m_s), STEER_PER_RAD * off_rad)
        };
        Advice::Drive(Controls {
            throttle: (THROTTLE_PER_M_S * (wanted_m_s - speed_m_s)).clamp(-1.0, 1.0),
            steer: steer.clamp(-1.0, 1.0),
            handbrake: false,
        })
    }
}
