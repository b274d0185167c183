//! The truck in the world: who drives it, when it rests, and what it does to all that it meets.

use glam::{DQuat, DVec2, DVec3, Vec3Swizzles};

use super::autopilot::{Advice, Autopilot};
use super::body::{Body, Controls, MASS_KG, RIDE_M, TruckPose};
use super::tracks::{Touch, Track};
use super::wheel::{Patch, Wheel, normal_of, on_map};
use crate::game::Event;
use crate::game::edits::{CpuEdit, Edit, Editor, Felling};
use crate::game::loading::want_cells;
use crate::game::nature::Boulders;
use crate::game::player::heading_of;
use crate::game::trunks::{FLATTENED_M, Trunks};
use crate::terrain::Surface;
use crate::world::{CellRect, Layer, Material, Place, SavedTruck, World};

/// The driver's eye, in the truck's own axes.
const SEAT: DVec3 = DVec3::new(-0.38, 0.95, -0.05);
const CHASE_PIVOT_M: f64 = 1.3;
const DOORSTEP_M: f64 = 2.0;
/// It is set down from this height, and tilted to a slope of at most this.
const DROP_M: f64 = 0.2;
const STEEPEST_SET_DOWN: f64 = 0.7;
/// Boulders and trunks meet two balls of this radius, one before the centre and one behind it.
const BUMPER_M: f64 = 1.1;
/// A trunk takes this many times the speed toward it, so that the truck rebounds a little.
const TRUNK_REBOUND: f64 = 1.2;
/// A change of speed greater than this in one tick is heard and felt.
const JOLT_M_S: f32 = 1.2;
/// Above this speed it fells the plants in a disc of this radius, this far ahead.
const FELLING_M_S: f64 = 1.0;
const FELLING_RADIUS_M: f64 = 1.6;
const FELLING_AHEAD_M: f64 = 1.5;
/// At rest, it wakes if its ground moves this far, or if this much water flows past each metre.
const WAKING_M: f64 = 0.03;
const WAKING_FLOW_M2_S: f64 = 0.5;
const TICKS_TO_REST: u32 = 30;
const TICKS_PER_FELLING: u64 = 8;
const TICKS_PER_PLUME: u64 = 12;
/// A wheel throws spray from water this deep at this speed, and dust from dry ground at the last.
const SPRAYING_DEPTH_M: f64 = 0.08;
const SPRAYING_M_S: f32 = 2.0;
const DUSTY_M_S: f32 = 6.0;
/// With more edits than this waiting, it leaves no tracks, so that no work piles up.
const MOST_WAITING_EDITS: usize = 2048;

/// The parts of the game that the truck meets, borrowed for one tick.
pub struct Surroundings<'a> {
    pub world: &'a mut World,
    pub editor: &'a mut Editor,
    pub boulders: &'a mut Boulders,
    /// Nothing, while plants are switched off.
    pub trunks: Option<&'a mut Trunks>,
    pub events: &'a mut Vec<Event>,
    pub leaves_tracks: bool,
    pub ticks: u64,
}

pub struct Truck {
    body: Body,
    before: Body,
    pub is_driven: bool,
    pub controls: Controls,
    autopilot: Option<Autopilot>,
    tracks: [Track; 4],
    slow_ticks: u32,
    /// The ground under the centre when it came to rest.
    rested_on_m: f64,
}

impl Truck {
    /// Upright at a place, a little above the ground there.
    pub fn at(place: Place, heading_deg: f64, surface: Surface) -> Self {
        let slope = surface.slope(place).unwrap_or_default().clamp_length_max(STEEPEST_SET_DOWN);
        let tilt = DQuat::from_rotation_arc(DVec3::Y, normal_of(slope));
        let centre = place.at_height(surface.ground_m(place).unwrap_or(0.0) + RIDE_M + DROP_M);
        Self::of(Body::at_rest(centre, tilt * DQuat::from_rotation_y(-heading_deg.to_radians())))
    }

    pub fn restored(saved: SavedTruck) -> Self {
        let turn =
            glam::DVec4::from(saved.turn).try_normalize().map_or(DQuat::IDENTITY, DQuat::from_vec4);
        Self { is_driven: saved.is_driven, ..Self::of(Body::at_rest(saved.centre.into(), turn)) }
    }

    fn of(body: Body) -> Self {
        Self {
            body,
            before: body,
            is_driven: false,
            controls: Controls::default(),
            autopilot: None,
            tracks: Default::default(),
            slow_ticks: 0,
            rested_on_m: 0.0,
        }
    }

    pub fn saved(&self) -> SavedTruck {
        SavedTruck {
            centre: self.body.centre.into(),
            turn: self.body.turn.into(),
            is_driven: self.is_driven,
        }
    }

    pub fn place(&self) -> Place {
        self.body.place()
    }

    pub fn heading_deg(&self) -> f64 {
        heading_of(on_map(self.body.forward()))
    }

    pub fn velocity_m_s(&self) -> DVec3 {
        self.body.velocity_m_s
    }

    /// Where the driver's eye is.
    pub fn seat(&self) -> DVec3 {
        self.body.centre + self.body.turn * SEAT
    }

    /// The point that the chase camera follows.
    pub fn chase_pivot(&self) -> DVec3 {
        self.body.centre + DVec3::Y * CHASE_PIVOT_M
    }

    /// Where the driver gets out.
    pub fn doorstep(&self) -> Place {
        self.place() + on_map(self.body.forward()).perp() * -DOORSTEP_M
    }

    pub fn pose(&self, share: f64) -> TruckPose {
        self.body.pose_after(&self.before, share, self.is_driven)
    }

    /// How fast the wheels' rims move.
    pub fn rim_speed_m_s(&self) -> f64 {
        self.body.speed_m_s().abs() + self.mean_of_wheels(|wheel| wheel.spin_m_s.abs())
    }

    /// How fast the tyres slide over the ground.
    pub fn sliding_speed_m_s(&self) -> f64 {
        self.mean_of_wheels(|wheel| wheel.spin_m_s.abs())
            + self.mean_of_wheels(|wheel| wheel.skid_m_s)
    }

    fn mean_of_wheels(&self, of: impl Fn(&Wheel) -> f64) -> f64 {
        self.body.wheels.iter().map(of).sum::<f64>() / self.body.wheels.len() as f64
    }

    pub fn drive_to(&mut self, goal: Place) {
        self.autopilot = Some(Autopilot::to(goal.in_reach()));
    }

    pub fn is_under_way(&self) -> bool {
        self.autopilot.is_some()
    }

    pub fn is_at_rest(&self) -> bool {
        self.slow_ticks >= TICKS_TO_REST && self.autopilot.is_none()
    }

    pub fn get_out(&mut self) {
        (self.is_driven, self.controls, self.autopilot) = (false, Controls::default(), None);
    }

    /// The tiles that the next ticks need, each a layer and its cells.
    pub fn wanted_cells(&self) -> [(Layer, CellRect); 5] {
        Layer::ALL.map(|layer| {
            let reach_m = if layer == Layer::Detail { 3.5 } else { 6.0 };
            (layer, CellRect::around(self.place(), DVec2::splat(reach_m), layer.cell_m(0)))
        })
    }

    pub fn tick(&mut self, around: &mut Surroundings) {
        self.before = self.body;
        self.follow_autopilot(around.events);
        if self.is_at_rest() && !self.is_stirred(Surface::of(around.world)) {
            return;
        }
        for (layer, cells) in self.wanted_cells() {
            want_cells(around.world, layer, 0, cells);
        }
        // With no ground at all it waits, so that it cannot fall through what is still loading.
        let Some(patches) = self.body.patches(around.world, around.leaves_tracks) else { return };
        self.body.tick(self.controls, &patches, Surface::of(around.world));
        let unhindered_m_s = self.body.velocity_m_s;
        let place = self.place();
        self.bump(around);
        self.flatten_plants(place, unhindered_m_s, around);
        self.press_ruts(&patches, around);
        self.throw_plumes(&patches, around);

        let is_resting = self.body.is_slow() && self.controls.throttle == 0.0;
        self.slow_ticks = if is_resting { self.slow_ticks.saturating_add(1) } else { 0 };
        self.rested_on_m = Surface::of(around.world).ground_m(self.place()).unwrap_or(0.0);
        if self.is_at_rest() {
            self.body.stop();
        }
    }

    /// Whether the driver, the ground or a current would move it from rest.
    fn is_stirred(&self, surface: Surface) -> bool {
        let place = self.place();
        let has_moved = |ground_m: f64| (ground_m - self.rested_on_m).abs() > WAKING_M;
        self.controls.throttle != 0.0
            || self.controls.steer != 0.0
            || surface.ground_m(place).is_some_and(has_moved)
            || surface.water_m(place) * surface.current_m_s(place).length() > WAKING_FLOW_M2_S
    }

    fn follow_autopilot(&mut self, events: &mut Vec<Event>) {
        let Some(autopilot) = &mut self.autopilot else { return };
        match autopilot.advise(&self.body) {
            Advice::Drive(controls) => {
                self.controls = controls;
                return;
            }
            Advice::Arrived => {}
            Advice::Stuck { short_m } => events.push(Event::Warning(format!(
                "the truck is stuck, {short_m:.0} m short of its goal"
            ))),
        }
        (self.autopilot, self.controls) = (None, Controls::default());
    }

    /// Knocks boulders, and is stopped by trunks. A script's truck stops for no tree.
    fn bump(&mut self, around: &mut Surroundings) {
        let (place, is_scripted) = (self.place(), self.is_under_way());
        for end in [1.0, -1.0] {
            let ball = self.body.centre + self.body.forward() * BUMPER_M * end;
            self.body.velocity_m_s -=
                around.boulders.strike(ball, BUMPER_M, self.body.velocity_m_s, MASS_KG);
            if !is_scripted && let Some(trunks) = &mut around.trunks {
                let out =
                    trunks.way_out(around.world, around.ticks, place, Place::under(ball), BUMPER_M);
                let out = DVec3::new(out.x, 0.0, out.y);
                let way = out.normalize_or_zero();
                self.body.centre += out;
                self.body.velocity_m_s -=
                    way * TRUNK_REBOUND * self.body.velocity_m_s.dot(way).min(0.0);
            }
        }
        let speed_m_s = (self.before.velocity_m_s - self.body.velocity_m_s).length() as f32;
        if speed_m_s > JOLT_M_S {
            around.events.push(Event::Jolt { place, speed_m_s });
        }
    }

    /// Fells the small plants ahead, or for a script all. The place and the velocity are those before any bump.
    fn flatten_plants(&self, place: Place, velocity_m_s: DVec3, around: &mut Surroundings) {
        if around.trunks.is_some()
            && velocity_m_s.length() > FELLING_M_S
            && around.ticks.is_multiple_of(TICKS_PER_FELLING)
            && !around.world.is_full()
        {
            let way = on_map(velocity_m_s);
            around.editor.push(Edit::Cpu(CpuEdit::Fell(Felling {
                centre: place + way * FELLING_AHEAD_M,
                radius_m: FELLING_RADIUS_M,
                toward: Some(way.as_vec2()),
                tallest_m: if self.is_under_way() { f32::MAX } else { FLATTENED_M },
                is_recorded: false,
            })));
        }
    }

    fn press_ruts(&mut self, patches: &[Patch; 4], around: &mut Surroundings) {
        let (speed_m_s, facing) =
            (self.body.velocity_m_s.xz().length(), on_map(self.body.forward()));
        let may_press = around.leaves_tracks
            && around.editor.backlog() < MOST_WAITING_EDITS
            && !around.world.is_full();
        for (nth, patch) in patches.iter().enumerate() {
            let (wheel, place) = (self.body.wheels[nth], self.body.wheel_place(nth));
            let touch = Touch {
                place,
                facing,
                speed_m_s,
                spin_m_s: wheel.spin_m_s,
                limit_m: patch.bearing.limit_m,
            };
            let strip = self.tracks[nth].follow((wheel.is_down() && may_press).then_some(touch));
            around.editor.extend(strip.map(|strip| Edit::Cpu(CpuEdit::Rut(strip))));
        }
    }

    /// The rear wheels take turns to throw up spray, or dust.
    fn throw_plumes(&self, patches: &[Patch; 4], around: &mut Surroundings) {
        let speed_m_s = self.body.velocity_m_s.xz().length();
        for (nth, turn) in [(2, 0), (3, TICKS_PER_PLUME)] {
            let (wheel, patch) = (self.body.wheels[nth], &patches[nth]);
            if !wheel.is_down() || around.ticks % (2 * TICKS_PER_PLUME) != turn {
                continue;
            }
            let place = self.body.wheel_place(nth);
            let churn_m_s = (speed_m_s + 2.0 * (wheel.spin_m_s.abs() + wheel.skid_m_s)) as f32;
            if patch.water_m > SPRAYING_DEPTH_M && churn_m_s > SPRAYING_M_S {
                around.events.push(Event::Splash {
                    place,
                    radius_m: 0.55,
                    speed_m_s: churn_m_s.min(14.0),
                });
            } else if churn_m_s > DUSTY_M_S
                && matches!(patch.material, Material::Sand | Material::Soil | Material::Snow)
            {
                around.events.push(Event::Dust { place, size_m: 0.3 * churn_m_s.min(25.0).sqrt() });
            }
        }
    }
}
