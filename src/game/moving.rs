//! What the commands that move do to the player, the truck and the camera, whichever is being steered.

use glam::{DVec2, DVec3};

use super::player::direction_of;
use super::truck::{Controls, Truck};
use super::viewpoint::Viewpoint;
use super::{Camera, CameraMode, Motion, Player, TICK_S};
use crate::terrain::Surface;
use crate::world::{Place, World};

/// A truck that is farther off than this is brought to the player.
const WALKING_TO_TRUCK_M: f64 = 12.0;
/// How fast the driver's view swings back to the way ahead, for each m/s.
const RECENTRING_PER_M: f64 = 0.22;
const FASTEST_RECENTRING_PER_S: f64 = 3.0;
const DRIVER_PITCH_DEG: f64 = -6.0;
/// From the air, the overview begins this many times as far off as the eye is high.
const DISTANCE_OVER_HEIGHT: f64 = 1.4;
/// A lower flyer counts as this high.
const LOWEST_FLYER_M: f64 = 10.0;
/// Land seen at a low angle is foreshortened, and a pan makes up for that down to this sine.
const FLATTEST_PAN_SINE: f64 = 0.4;
const SPRINT_PANNING: f64 = 2.5;
const STROKE_PANNING: f64 = 0.15;

/// The parts of the game that move, borrowed for one command or one tick.
pub struct Mover<'a> {
    pub player: &'a mut Player,
    pub truck: &'a mut Option<Truck>,
    pub viewpoint: &'a mut Viewpoint,
    pub world: &'a World,
    /// As it is before the command.
    pub camera: Camera,
}

impl Mover<'_> {
    fn driven(&mut self) -> Option<&mut Truck> {
        self.truck.as_mut().filter(|truck| truck.is_driven)
    }

    fn is_overhead(&self) -> bool {
        self.viewpoint.mode() == CameraMode::Overview
    }

    /// Of the land or the water under the player, if that has loaded.
    fn top_y(&self) -> Option<f64> {
        Surface::of(self.world).top_y(self.player.place())
    }

    pub fn hold(&mut self, motion: Motion) {
        self.player.hold(motion);
        if let Some(truck) = self.driven() {
            truck.controls = Controls {
                throttle: motion.forward.into(),
                steer: motion.right.into(),
                handbrake: motion.up > 0.0,
            };
        }
    }

    pub fn turn(&mut self, heading_deg: f64, pitch_deg: f64) {
        let own_pitch_deg =
            if self.is_overhead() { self.viewpoint.pitch_deg() } else { self.player.pitch_deg() };
        self.look(self.player.heading_deg() + heading_deg, own_pitch_deg + pitch_deg);
    }

    pub fn look(&mut self, heading_deg: f64, pitch_deg: f64) {
        if self.is_overhead() {
            self.viewpoint.set_pitch(pitch_deg);
            self.player.look(heading_deg, self.player.pitch_deg());
        } else {
            self.player.look(heading_deg, pitch_deg);
        }
    }

    pub fn teleport(&mut self, place: Place, eye_y: Option<f64>) {
        self.get_out();
        self.player.teleport(place, eye_y);
        if self.is_overhead() {
            self.come_down();
        }
    }

    pub fn set_flying(&mut self, flying: bool) {
        self.get_out();
        if flying && self.is_overhead() {
            // The flight goes on from where the overview was.
            self.player.teleport(Place::under(self.camera.eye), Some(self.camera.eye.y));
            self.player.look(self.camera.heading_deg, self.camera.pitch_deg);
            self.viewpoint.switch(CameraMode::First, self.camera);
        }
        self.player.set_flying(flying);
    }

    pub fn set_camera(&mut self, mode: CameraMode) {
        if mode == CameraMode::Overview && !self.is_overhead() {
            self.get_out();
            self.come_down();
        }
        self.viewpoint.switch(mode, self.camera);
    }

    /// Stands the player under the overview. A flyer's height becomes its distance.
    fn come_down(&mut self) {
        if self.player.is_flying()
            && let Some(top_y) = self.top_y()
        {
            let height_m = self.player.eye().y - top_y;
            self.viewpoint.set_distance(DISTANCE_OVER_HEIGHT * height_m.max(LOWEST_FLYER_M));
        }
        self.player.teleport(self.player.place(), None);
        self.settle_pivot();
    }

    pub fn settle_pivot(&mut self) {
        if let Some(top_y) = self.top_y() {
            self.viewpoint.set_pivot(top_y);
        }
    }

    /// `shares` are of the picture's height, to the right and up.
    pub fn pan(&mut self, shares: DVec2) {
        let Some(distance_m) = self.viewpoint.distance_m() else { return };
        let height_m = 2.0 * distance_m * f64::from(self.camera.spread(1.0).y);
        let ahead = direction_of(self.player.heading_deg());
        let foreshortening = self.camera.pitch_deg.to_radians().sin().abs().max(FLATTEST_PAN_SINE);
        let way = ahead.perp() * shares.x + ahead * shares.y / foreshortening;
        self.player.teleport(self.player.place() + way * height_m, None);
    }

    pub fn zoom(&mut self, factor: f64, toward: Option<DVec3>) {
        if self.is_overhead() {
            let pivot = self.viewpoint.zoom(factor, self.player.place(), toward);
            self.player.teleport(pivot, None);
        }
    }

    /// One tick of the overview. During a stroke it pans slowly, since a pad sweeps the brush by
    /// panning, and keeps its height, or the brush would wander.
    pub fn steer_overview(&mut self, is_stroking: bool) {
        let motion = self.player.motion();
        if self.is_overhead() && !self.player.is_under_way() {
            let usual = if is_stroking { STROKE_PANNING } else { 1.0 };
            let haste = if motion.sprint { SPRINT_PANNING } else { usual };
            let step = self.viewpoint.steer(self.player.steering() * haste, motion.up.into());
            if step != DVec2::ZERO {
                self.player.teleport(self.player.place() + step, None);
            }
        }
        let ground_y = if is_stroking { None } else { self.top_y() };
        self.viewpoint.tick(ground_y);
    }

    /// A truck that has to be brought comes facing `heading_deg`.
    pub fn get_in(&mut self, heading_deg: f64) {
        let place = self.player.place();
        self.truck.take_if(|truck| truck.place().distance(place) >= WALKING_TO_TRUCK_M);
        let surface = Surface::of(self.world);
        let truck = self.truck.get_or_insert_with(|| Truck::at(place, heading_deg, surface));
        if !truck.is_driven {
            truck.is_driven = true;
            self.player.look(truck.heading_deg(), DRIVER_PITCH_DEG);
        }
        if self.is_overhead() {
            self.viewpoint.switch(CameraMode::Chase, self.camera);
        }
        self.ride();
    }

    pub fn get_out(&mut self) {
        if let Some(truck) = self.driven() {
            truck.get_out();
            let doorstep = truck.doorstep();
            self.player.teleport(doorstep, None);
        }
    }

    pub fn right_truck(&mut self) {
        let surface = Surface::of(self.world);
        if let Some(truck) = self.driven() {
            *truck = Truck::at(truck.place(), truck.heading_deg(), surface);
            truck.is_driven = true;
        }
    }

    /// Carries the driver along after the truck's tick. From the seat the view turns with the truck.
    /// Any view also swings back to the way ahead, at a rate that grows with the speed.
    pub fn follow_truck(&mut self, turned_deg: f64) {
        let is_seated = self.viewpoint.mode() == CameraMode::First;
        let Some(truck) = self.truck.as_ref().filter(|truck| truck.is_driven) else { return };
        let heading_deg = self.player.heading_deg() + if is_seated { turned_deg } else { 0.0 };
        let off_deg = (truck.heading_deg() - heading_deg + 180.0).rem_euclid(360.0) - 180.0;
        let share = (RECENTRING_PER_M * truck.velocity_m_s().length())
            .min(FASTEST_RECENTRING_PER_S)
            * TICK_S;
        self.player.look(heading_deg + share * off_deg, self.player.pitch_deg());
        self.ride();
    }

    pub fn ride(&mut self) {
        if let Some(truck) = self.truck.as_ref().filter(|truck| truck.is_driven) {
            let is_seated = self.viewpoint.mode() == CameraMode::First;
            let eye = if is_seated { truck.seat() } else { truck.chase_pivot() };
            self.player.ride(eye, truck.velocity_m_s());
        }
    }
}
