//! The models of the truck and of the load in hand.

use std::f64::consts::PI;

use glam::{DQuat, DVec3, Quat};

use super::art::ModelId;
use super::models::Instance;
use super::view::View;
use crate::game::{Scene, TruckPose};
use crate::world::Load;

/// A ball of this radius holds the whole truck.
const TRUCK_RADIUS_M: f32 = 3.0;
/// A load's greatest radius, and the gap under it, as shares of its distance.
const LARGEST_LOAD: f64 = 0.09;
const LOAD_GAP: f64 = 0.08;
const LOAD_SPIN_RAD_S: f64 = 0.8;
/// How far its surface trembles, as a share of its radius.
const LOAD_WOBBLE: f32 = 0.02;

pub fn models(scene: &Scene, view: &View) -> Vec<(ModelId, Instance)> {
    let mut models = scene.truck.map_or(Vec::new(), |pose| truck(&pose, view));
    models.extend(scene.load.map(|(load, over)| ball(load, over, scene.clock_s, view)));
    models
}

fn truck(pose: &TruckPose, view: &View) -> Vec<(ModelId, Instance)> {
    let placed = |point: DVec3, turn: DQuat| Instance {
        takes_shadows: 1.0,
        ..Instance::rigid((point - view.eye).as_vec3(), turn.as_quat())
    };
    if !view.sees((pose.centre - view.eye).as_vec3(), TRUCK_RADIUS_M) {
        return Vec::new();
    }
    let wheels = pose.wheels.map(|wheel| {
        let turn =
            DQuat::from_rotation_y(-wheel.steer_rad) * DQuat::from_rotation_x(-wheel.roll_rad);
        (ModelId::Wheel, placed(pose.centre + pose.turn * wheel.hub, pose.turn * turn))
    });
    [(ModelId::Truck, placed(pose.centre, pose.turn))].into_iter().chain(wheels).collect()
}

/// It has the load's own volume, unless that would hide the land, and floats clear of the brush.
fn ball(load: Load, over: DVec3, clock_s: f64, view: &View) -> (ModelId, Instance) {
    let distance_m = over.distance(view.eye);
    let radius_m = (0.75 * load.total_m3() / PI).cbrt().min(LARGEST_LOAD * distance_m);
    let centre = over + DVec3::Y * (1.2 * radius_m + LOAD_GAP * distance_m);
    let id = if load.water_m3 > 0.0 {
        ModelId::WaterBall
    } else if load.sand_m3 >= load.soil_m3 {
        ModelId::SandBall
    } else {
        ModelId::SoilBall
    };
    let turning = Instance::rigid(
        (centre - view.eye).as_vec3(),
        Quat::from_rotation_y((LOAD_SPIN_RAD_S * clock_s % (2.0 * PI)) as f32),
    );
    (id, Instance { scale: radius_m as f32, beat_m: LOAD_WOBBLE * radius_m as f32, ..turning })
}
