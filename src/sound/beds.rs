//! Sounds that go on, which sound designers call *beds*: wind, water, a held tool and the engine. Each
//! follows its settings smoothly, and wanders at random, so that it never repeats.

use std::f32::consts::TAU;

use glam::{FloatExt, Vec2};

use super::filter::{Band, Grains};
use super::random::Random;
use crate::terrain::smoothstep;

/// How fast a bed follows a change of its settings.
const FOLLOWING_PER_S: f32 = 9.0;
const INAUDIBLE: f32 = 2e-5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BedKind {
    Wind,
    Leaves,
    Surf,
    Foam,
    River,
    Ripples,
    Rain,
    Slide,
    Tool,
    ToolBody,
    Tyres,
}

impl BedKind {
    pub const COUNT: usize = Self::Tyres as usize + 1;
}

#[derive(Clone, Copy, Debug)]
pub struct BedSettings {
    /// In the left ear and in the right.
    pub gain: Vec2,
    pub hz: f32,
    pub q: f32,
    pub grains_per_s: f32,
    /// How often it takes a new turn, and by what share its loudness and its pitch then move.
    pub turns_per_s: f32,
    pub swell: f32,
    pub bend: f32,
}

impl BedSettings {
    pub const SILENT: Self = Self {
        gain: Vec2::ZERO,
        hz: 500.0,
        q: 0.7,
        grains_per_s: 0.0,
        turns_per_s: 1.0,
        swell: 0.0,
        bend: 0.0,
    };
}

pub struct Bed {
    now: BedSettings,
    /// One for each ear, so that it surrounds the listener.
    sides: [(Band, Grains); 2],
    random: Random,
    /// It wanders from the first value to the second, and has gone this share of the way.
    wander: [f32; 2],
    share: f32,
    pace: f32,
    last_gain: Vec2,
}

impl Bed {
    pub fn new(random: &mut Random) -> Self {
        let sides = [(); 2].map(|()| (Band::new(random.fork()), Grains::new(random.fork())));
        Self {
            now: BedSettings::SILENT,
            sides,
            random: random.fork(),
            wander: [0.0; 2],
            share: 0.0,
            pace: 1.0,
            last_gain: Vec2::ZERO,
        }
    }

    pub fn add_to(&mut self, block: &mut [Vec2], wanted: BedSettings, rate_hz: f32) {
        let block_s = block.len() as f32 / rate_hz;
        let follow = (FOLLOWING_PER_S * block_s).min(1.0);
        let is_silent = |gain: Vec2| gain.max_element() < INAUDIBLE;
        // A bed that fades out keeps its last timbre, and one that starts from silence takes its pitch at once.
        let like = if is_silent(wanted.gain) { self.now } else { wanted };
        let hz = if is_silent(self.now.gain) { like.hz } else { self.now.hz.lerp(like.hz, follow) };
        self.now = BedSettings { gain: self.now.gain.lerp(wanted.gain, follow), hz, ..like };
        if is_silent(self.now.gain) && is_silent(wanted.gain) {
            (self.now.gain, self.last_gain) = (Vec2::ZERO, Vec2::ZERO);
            return;
        }

        self.share += block_s * self.now.turns_per_s * self.pace;
        if self.share >= 1.0 {
            // It crosses to the other side each time, as a wave comes and goes.
            let next = -self.wander[1].signum() * self.random.between(0.1, 1.0);
            (self.wander, self.share, self.pace) =
                ([self.wander[1], next], 0.0, self.random.between(0.6, 1.5));
        }
        let wander = self.wander[0].lerp(self.wander[1], smoothstep(0.0, 1.0, self.share));
        for (band, _) in &mut self.sides {
            band.tune(self.now.hz * (1.0 + self.now.bend * wander), self.now.q, rate_hz);
        }
        let gain = self.now.gain * (1.0 + self.now.swell * wander);
        let (mut ramp, step) = (self.last_gain, (gain - self.last_gain) / block.len() as f32);
        for sample in block {
            ramp += step;
            let both = self
                .sides
                .each_mut()
                .map(|(band, grains)| band.next(grains.next(self.now.grains_per_s, rate_hz)));
            *sample += ramp * Vec2::from(both);
        }
        self.last_gain = gain;
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct MotorSettings {
    pub gain: Vec2,
    /// How often its cylinders fire.
    pub firing_hz: f32,
    /// From 0 to 1. Under load it is brighter.
    pub load: f32,
}

/// An engine: a pulse for each cylinder, no two quite alike, through a muffler.
pub struct Motor {
    now: MotorSettings,
    random: Random,
    phase: f32,
    cylinder: usize,
    strength: f32,
    muffled: [f32; 2],
}

impl Motor {
    const CYLINDERS: [f32; 4] = [1.0, 0.72, 0.9, 0.62];

    pub fn new(random: Random) -> Self {
        Self {
            now: MotorSettings::default(),
            random,
            phase: 0.0,
            cylinder: 0,
            strength: 0.0,
            muffled: [0.0; 2],
        }
    }

    pub fn add_to(&mut self, block: &mut [Vec2], wanted: MotorSettings, rate_hz: f32) {
        if self.now.gain.max(wanted.gain).max_element() < INAUDIBLE {
            return;
        }
        let follow = FOLLOWING_PER_S / rate_hz;
        for sample in block {
            let now = &mut self.now;
            now.gain = now.gain.lerp(wanted.gain, follow);
            now.firing_hz = now.firing_hz.lerp(wanted.firing_hz, follow);
            now.load = now.load.lerp(wanted.load, follow);
            self.phase += now.firing_hz / rate_hz;
            if self.phase >= 1.0 {
                (self.phase, self.cylinder) =
                    (self.phase - 1.0, (self.cylinder + 1) % Self::CYLINDERS.len());
                self.strength = self.random.near(Self::CYLINDERS[self.cylinder], 0.14);
            }
            let bang = (1.0 - self.phase).powi(4);
            let pulse = self.strength * (bang * (1.0 + 0.8 * self.random.signed()) - 0.2);
            let passing = TAU * (260.0 + 4.0 * now.firing_hz + 600.0 * now.load) / rate_hz;
            self.muffled[0] += (pulse - self.muffled[0]) * passing.min(1.0);
            self.muffled[1] += (self.muffled[0] - self.muffled[1]) * passing.min(1.0);
            *sample += now.gain * 1.6 * self.muffled[1];
        }
    }
}
