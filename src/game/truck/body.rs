//! The truck as one rigid body. Its own x is to the right, y up, and z toward the back.

use glam::{DQuat, DVec2, DVec3, FloatExt, Vec3Swizzles};

use super::wheel::{Demand, Patch, Wheel, normal_of, on_map};
use crate::game::TICK_S;
use crate::terrain::Surface;
use crate::terrain::flow::GRAVITY_M_S2;
use crate::world::{Place, PlayState, World};

pub const MASS_KG: f64 = 2200.0;
const INERTIA_KG_M2: DVec3 = DVec3::new(3800.0, 4200.0, 1700.0);
/// The tops of the springs, from the centre of mass: the front pair first.
pub const WHEEL_TOPS: [DVec3; 4] = [
    DVec3::new(-0.88, 0.0, -1.5),
    DVec3::new(0.88, 0.0, -1.5),
    DVec3::new(-0.88, 0.0, 1.5),
    DVec3::new(0.88, 0.0, 1.5),
];
/// The centre's height over level ground, at rest.
pub const RIDE_M: f64 = 0.85;
/// The corners that meet the ground when the wheels do not: the bumpers', and the roof's.
const HULL: [DVec3; 8] = [
    DVec3::new(-0.8, -0.1, -2.2),
    DVec3::new(0.8, -0.1, -2.2),
    DVec3::new(-0.8, -0.1, 2.25),
    DVec3::new(0.8, -0.1, 2.25),
    DVec3::new(-0.8, 1.25, -0.5),
    DVec3::new(0.8, 1.25, -0.5),
    DVec3::new(-0.8, 1.25, 0.55),
    DVec3::new(0.8, 1.25, 0.55),
];
/// The centre never comes nearer to the ground than this.
const LEAST_CLEARANCE_M: f64 = 0.3;
const STEPS_PER_TICK: usize = 4;

const MOST_DRIVE_N: f64 = 15_000.0;
const POWER_W: f64 = 135_000.0;
const FASTEST_REVERSE_M_S: f64 = 8.0;
/// On each wheel.
const BRAKE_N: f64 = 4_600.0;
const HANDBRAKE_N: f64 = 3.0 * BRAKE_N;
/// Above this speed, a throttle against the way that it moves brakes and does not reverse.
const BRAKING_M_S: f64 = 0.7;
/// With no throttle, the engine gives this share of the brake. Below this speed it is held still.
const ENGINE_BRAKING: f64 = 0.1;
const PARKING_M_S: f64 = 1.0;
/// The drive is shared out by the wheels' loads, each taken as this much greater, so none gets nothing.
const LEAST_DRIVEN_LOAD_N: f64 = 500.0;
const DRAG_N_S2_M2: f64 = 4.5;
/// The lock of the front wheels at a crawl. At speed it is what gives this much sideways force.
const LOCK_RAD: f64 = 0.58;
const CORNERING_M_S2: f64 = 9.0;
const WHEELBASE_M: f64 = WHEEL_TOPS[2].z - WHEEL_TOPS[0].z;
const STEERING_PER_S: f64 = 7.0;
/// The tyres' forces act this far under the centre. That is above the ground, so that the truck
/// leans in a turn and seldom rolls over.
const ROLL_ARM_M: f64 = 0.42;
/// The engine chokes in this depth of water. The body begins to float at the second.
const FORDING_M: f64 = 1.35;
const FLOATING_M: f64 = 0.9;
const SUBMERGED_M: f64 = 2.0;
/// The share of its weight that water bears when it is under.
const MOST_BUOYANCY: f64 = 0.8;
/// Water's drag in newtons, for each square of a metre's depth and of a m/s.
const WATER_DRAG: f64 = 420.0;
const SPIN_DAMPING_PER_S: f64 = 0.6;
const FASTEST_SPIN_RAD_S: f64 = 6.0;
/// The coefficient of friction between the hull and the ground.
const HULL_FRICTION: f64 = 0.4;
/// It may come to rest when it is slower than these.
const SLOW_M_S: f64 = 0.12;
const SLOW_RAD_S: f64 = 0.05;

/// Each from -1 to 1. A throttle against the way that the truck moves is the brake.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Controls {
    pub throttle: f64,
    pub steer: f64,
    pub handbrake: bool,
}

/// What acts on the body through all the steps of one tick.
#[derive(Clone, Copy)]
struct StepInput {
    drive_n: f64,
    brake_n: f64,
    handbrake: bool,
    /// How deep it is in water, and how that flows.
    wet_m: f64,
    current_m_s: DVec2,
}

/// The truck as it is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TruckPose {
    pub centre: DVec3,
    pub turn: DQuat,
    pub wheels: [WheelPose; 4],
    pub is_driven: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct WheelPose {
    /// In the truck's own axes.
    pub hub: DVec3,
    /// To the right.
    pub steer_rad: f64,
    pub roll_rad: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Body {
    pub centre: DVec3,
    pub turn: DQuat,
    pub velocity_m_s: DVec3,
    spin_rad_s: DVec3,
    steer_rad: f64,
    pub wheels: [Wheel; 4],
}

impl Body {
    pub fn at_rest(centre: DVec3, turn: DQuat) -> Self {
        let wheels = [Wheel::HANGING; 4];
        Self {
            centre,
            turn,
            velocity_m_s: DVec3::ZERO,
            spin_rad_s: DVec3::ZERO,
            steer_rad: 0.0,
            wheels,
        }
    }

    pub fn place(&self) -> Place {
        Place::under(self.centre)
    }

    pub fn forward(&self) -> DVec3 {
        self.turn * DVec3::NEG_Z
    }

    /// Negative in reverse.
    pub fn speed_m_s(&self) -> f64 {
        self.velocity_m_s.dot(self.forward())
    }

    pub fn is_slow(&self) -> bool {
        self.velocity_m_s.length() < SLOW_M_S && self.spin_rad_s.length() < SLOW_RAD_S
    }

    pub fn stop(&mut self) {
        (self.velocity_m_s, self.spin_rad_s) = (DVec3::ZERO, DVec3::ZERO);
    }

    pub fn wheel_place(&self, nth: usize) -> Place {
        Place::under(self.centre + self.turn * (WHEEL_TOPS[nth] - DVec3::Y * RIDE_M))
    }

    /// A share of the way from an earlier state to this one.
    pub fn pose_after(&self, before: &Self, share: f64, is_driven: bool) -> TruckPose {
        let wheel = |nth: usize| WheelPose {
            hub: WHEEL_TOPS[nth]
                - DVec3::Y * before.wheels[nth].length_m.lerp(self.wheels[nth].length_m, share),
            steer_rad: if nth < 2 { self.steer_rad } else { 0.0 },
            roll_rad: before.wheels[nth].roll_rad.lerp(self.wheels[nth].roll_rad, share),
        };
        TruckPose {
            centre: before.centre.lerp(self.centre, share),
            turn: before.turn.slerp(self.turn, share),
            wheels: std::array::from_fn(wheel),
            is_driven,
        }
    }

    /// The ground under each wheel, halfway through the next tick. Nothing, if any has not loaded.
    pub fn patches(&self, world: &World, sinks: bool) -> Option<[Patch; 4]> {
        let ahead = on_map(self.forward()) * if self.speed_m_s() < -0.2 { -1.0 } else { 1.0 };
        let resting_n = MASS_KG * f64::from(GRAVITY_M_S2) / 4.0;
        let patch = |nth: usize| {
            let place = self.wheel_place(nth) + self.velocity_m_s.xz() * (TICK_S / 2.0);
            // Soil has no time to sink under every jolt, so the load is smoothed toward that at rest.
            let load_n = resting_n.midpoint(self.wheels[nth].load_n.min(2.0 * resting_n));
            Patch::under(world, place, ahead, load_n, sinks)
        };
        Some([patch(0)?, patch(1)?, patch(2)?, patch(3)?])
    }

    pub fn tick(&mut self, controls: Controls, patches: &[Patch; 4], surface: Surface) {
        let (speed_m_s, place) = (self.speed_m_s(), self.place());
        let lock_rad =
            (WHEELBASE_M * CORNERING_M_S2 / (speed_m_s * speed_m_s).max(1.0)).min(LOCK_RAD);
        self.steer_rad = self.steer_rad.lerp(controls.steer * lock_rad, STEERING_PER_S * TICK_S);

        let top_y = surface.top_y(place).unwrap_or(f64::MIN);
        let wet_m =
            (top_y - self.centre.y + RIDE_M).min(surface.water_m(place)).clamp(0.0, SUBMERGED_M);
        let is_braking = controls.throttle * speed_m_s < 0.0 && speed_m_s.abs() > BRAKING_M_S;
        let is_driving = !is_braking && wet_m < FORDING_M && speed_m_s > -FASTEST_REVERSE_M_S;
        let drive_n = if is_driving {
            controls.throttle * MOST_DRIVE_N.min(POWER_W / speed_m_s.abs())
        } else {
            0.0
        };
        let braking = if is_braking {
            controls.throttle.abs()
        } else if controls.throttle != 0.0 {
            0.0
        } else if speed_m_s.abs() < PARKING_M_S {
            1.0
        } else {
            ENGINE_BRAKING
        };
        let input = StepInput {
            drive_n,
            brake_n: braking * BRAKE_N,
            handbrake: controls.handbrake,
            wet_m,
            current_m_s: surface.current_m_s(place),
        };
        for _ in 0..STEPS_PER_TICK {
            self.step(input, patches);
        }
        self.keep_out_of_ground(surface);
    }

    fn step(&mut self, input: StepInput, patches: &[Patch; 4]) {
        let StepInput { drive_n, brake_n, handbrake, wet_m, current_m_s } = input;
        let (step_s, up) = (TICK_S / STEPS_PER_TICK as f64, self.turn * DVec3::Y);
        let through_water = DVec3::new(current_m_s.x, 0.0, current_m_s.y) - self.velocity_m_s;
        // Drag takes at most a fifth of the speed in a step, so that it cannot overshoot.
        let water_drag = (WATER_DRAG * wet_m * wet_m * (through_water.length() + 1.0))
            .min(0.2 * MASS_KG / step_s);
        let buoyancy = MOST_BUOYANCY * (wet_m - FLOATING_M).clamp(0.0, 1.0);
        let mut force_n = DVec3::Y * MASS_KG * f64::from(GRAVITY_M_S2) * (buoyancy - 1.0)
            + through_water * water_drag
            - self.velocity_m_s * self.velocity_m_s.length() * DRAG_N_S2_M2;
        let mut torque_n_m = DVec3::ZERO;
        // The drive goes to the wheels that can use it.
        let loads_n: f64 = self.wheels.iter().map(|wheel| wheel.load_n + LEAST_DRIVEN_LOAD_N).sum();
        for (nth, (wheel, patch)) in self.wheels.iter_mut().zip(patches).enumerate() {
            let (arm, is_front) = (self.turn * WHEEL_TOPS[nth], nth < 2);
            let steering = DQuat::from_rotation_y(if is_front { -self.steer_rad } else { 0.0 });
            let demand = Demand {
                top: self.centre + arm,
                up,
                forward: self.turn * steering * DVec3::NEG_Z,
                velocity_m_s: self.velocity_m_s + self.spin_rad_s.cross(arm),
                drive_n: drive_n * (wheel.load_n + LEAST_DRIVEN_LOAD_N) / loads_n,
                brake_n: if handbrake && !is_front { HANDBRAKE_N } else { brake_n },
                stopping_n_s_m: MASS_KG / 4.0 * 0.5 / step_s,
            };
            let wheel_n = wheel.step(patch, &demand, step_s);
            force_n += wheel_n;
            torque_n_m += (arm - up * ROLL_ARM_M).cross(wheel_n);
        }
        self.velocity_m_s += force_n / MASS_KG * step_s;
        self.spin_rad_s += self.spin_from(torque_n_m * step_s);
        let kept_spin = 1.0 - (SPIN_DAMPING_PER_S + wet_m) * step_s;
        self.spin_rad_s = (self.spin_rad_s * kept_spin).clamp_length_max(FASTEST_SPIN_RAD_S);
        self.centre += self.velocity_m_s * step_s;
        self.turn = (DQuat::from_scaled_axis(self.spin_rad_s * step_s) * self.turn).normalize();
    }

    fn spin_from(&self, angular_impulse: DVec3) -> DVec3 {
        self.turn * (self.turn.inverse() * angular_impulse / INERTIA_KG_M2)
    }

    /// Ground that has risen, or has loaded higher than it seemed, lifts the truck without throwing it.
    fn keep_out_of_ground(&mut self, surface: Surface) {
        self.centre.y += self.wheels.iter().map(|wheel| wheel.buried_m).fold(f64::MAX, f64::min);
        for corner in HULL {
            let arm = self.turn * corner;
            let place = Place::under(self.centre + arm);
            let (Some(ground_m), Some(slope)) = (surface.ground_m(place), surface.slope(place))
            else {
                continue;
            };
            let normal = normal_of(slope);
            let depth_m = (ground_m - self.centre.y - arm.y) * normal.y;
            if depth_m <= 0.0 {
                continue;
            }
            self.centre += normal * 0.5 * depth_m;
            let velocity_m_s = self.velocity_m_s + self.spin_rad_s.cross(arm);
            // The impulse that stops this corner's fall, and the friction that comes with it.
            let inverse_mass =
                1.0 / MASS_KG + self.spin_from(arm.cross(normal)).cross(arm).dot(normal);
            let stopping = (-velocity_m_s.dot(normal)).max(0.0) / inverse_mass;
            let scraping = (velocity_m_s.reject_from_normalized(normal) * 0.1 * MASS_KG)
                .clamp_length_max(HULL_FRICTION * stopping);
            let impulse = normal * stopping - scraping;
            self.velocity_m_s += impulse / MASS_KG;
            self.spin_rad_s += self.spin_from(arm.cross(impulse));
        }
        let place = self.place().in_reach();
        let lowest_y =
            surface.ground_m(place).map_or(f64::MIN, |ground_m| ground_m + LEAST_CLEARANCE_M);
        if self.centre.y < lowest_y {
            self.velocity_m_s.y = self.velocity_m_s.y.max(0.0);
        }
        self.centre = place.at_height(self.centre.y.max(lowest_y).min(*PlayState::HEIGHT_M.end()));
    }
}
