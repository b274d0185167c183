//! One river from its source to its mouth, and the channel that its discharge asks for.

use glam::Vec2;

use super::random::Random;
use crate::world::generator::parts::curves::{level_off, mix, ramp};

/// What each spring gives. A river carries the sum of its springs, so that it gains only where
/// another joins it.
pub const SPRING_M3_S: f32 = 0.25;

/// A cross-section of a river. Between two, everything changes evenly.
#[derive(Clone, Copy, Default)]
pub struct Station {
    pub place: Vec2,
    /// The height of the water.
    pub level_m: f32,
    pub discharge_m3_s: f32,
    pub half_width_m: f32,
    /// In the middle.
    pub depth_m: f32,
    /// From -1 on a sharp bend to the right, looking downstream, to 1 on one to the left.
    pub bend: f32,
}

impl Station {
    /// The mean speed. The section is a parabola, and so fills two thirds of its rectangle.
    pub fn speed_m_s(&self) -> f32 {
        self.discharge_m3_s * 0.75 / (self.half_width_m * self.depth_m)
    }
}

/// A point on the line of a valley, which its river winds about.
#[derive(Clone, Copy)]
pub struct AxisPoint {
    pub place: Vec2,
    /// The height of the water, leaving out its falls.
    pub level_m: f32,
    /// Half the width of the level floor.
    pub floor_m: f32,
}

/// A station of a course, by their indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Junction {
    pub course: usize,
    pub station: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Spring,
    Lake(usize),
    /// It is an arm of a delta.
    Fork(Junction),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mouth {
    Sea,
    Lake(usize),
    River(Junction),
}

pub struct Course {
    pub origin: Origin,
    pub mouth: Mouth,
    /// In the direction of the flow.
    pub stations: Vec<Station>,
    pub axis: Vec<AxisPoint>,
}

impl Course {
    /// Sizes the channel at each station, once all have their discharge.
    pub fn shape_channel(&mut self, random: Random) {
        let (last, mut along) = (self.stations.len() - 1, 0.0);
        for nth in 0..=last {
            let [before, here, after] =
                [nth.saturating_sub(1), nth, (nth + 1).min(last)].map(|nth| self.stations[nth]);
            let (incoming, outgoing) = (here.place - before.place, after.place - here.place);
            let length_m = incoming.length() + outgoing.length();
            let slope = (before.level_m - after.level_m) / length_m;
            let width_m = width_m(here.discharge_m3_s);
            along += incoming.length() / (12.0 + 4.0 * width_m);

            // Wide, shallow riffles take turns with narrow, deep pools. Steep water runs thin and fast.
            let riffle = random.wave(along);
            let calm_depth_m = 0.62 * here.discharge_m3_s.sqrt().sqrt() * (1.0 - 0.2 * riffle);
            let turn = outgoing.normalize_or_zero().perp_dot(incoming.normalize_or_zero());
            self.stations[nth] = Station {
                half_width_m: 0.5 * width_m * (1.0 + 0.16 * riffle),
                depth_m: calm_depth_m * mix(1.0, 0.4, ramp(slope.abs().sqrt(), 0.07, 0.45)),
                bend: level_off(turn * 9.0 * width_m / length_m, 1.0),
                ..here
            };
        }
    }
}

/// Width goes as the square root of discharge (Leopold and Maddock 1953).
pub fn width_m(discharge_m3_s: f32) -> f32 {
    0.6 + 4.4 * discharge_m3_s.sqrt()
}
