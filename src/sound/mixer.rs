//! Adds up the voices and the beds. It allocates nothing and waits for nothing.

use std::f32::consts::TAU;

use glam::Vec2;

use super::beds::{Bed, BedKind, BedSettings, Motor, MotorSettings};
use super::random::Random;
use super::voice::{Note, Voice};

/// Settings are followed a block at a time.
const BLOCK: usize = 64;
/// With this many sounding, a new one would not be heard.
const MOST_VOICES: usize = 64;
/// No sample is ever louder than this.
pub const CEILING: f32 = 0.7;
const UNDER_WATER_HZ: f32 = 450.0;
/// How fast the muffling comes and goes.
const MUFFLING_PER_S: f32 = 8.0;

/// All that goes on sounding.
#[derive(Clone, Copy, Debug)]
pub struct Levels {
    pub beds: [BedSettings; BedKind::COUNT],
    pub motor: MotorSettings,
    pub is_muffled: bool,
}

impl Levels {
    pub const SILENT: Self = Self {
        beds: [BedSettings::SILENT; BedKind::COUNT],
        motor: MotorSettings { gain: Vec2::ZERO, firing_hz: 20.0, load: 0.0 },
        is_muffled: false,
    };
}

#[derive(Clone, Copy, Debug)]
#[expect(
    clippy::large_enum_variant,
    reason = "a box would have to be freed on the speaker's thread"
)]
pub enum Message {
    Play(Note),
    Hold(Levels),
}

pub struct Mixer {
    rate_hz: f32,
    random: Random,
    voices: Vec<Voice>,
    levels: Levels,
    beds: [Bed; BedKind::COUNT],
    motor: Motor,
    /// The mix as water lets it through, and how much of that is heard.
    muffled: Vec2,
    muffling: f32,
    block: [Vec2; BLOCK],
    /// How much of `block` has been taken.
    taken: usize,
}

impl Mixer {
    pub fn new(rate_hz: u32) -> Self {
        let mut random = Random::new(1);
        Self {
            rate_hz: rate_hz as f32,
            voices: Vec::with_capacity(MOST_VOICES),
            levels: Levels::SILENT,
            beds: std::array::from_fn(|_| Bed::new(&mut random)),
            motor: Motor::new(random.fork()),
            random,
            muffled: Vec2::ZERO,
            muffling: 0.0,
            block: [Vec2::ZERO; BLOCK],
            taken: BLOCK,
        }
    }

    pub fn take(&mut self, message: Message) {
        match message {
            Message::Play(note) if self.voices.len() < MOST_VOICES => {
                self.voices.push(Voice::new(note, &mut self.random, self.rate_hz))
            }
            Message::Play(_) => {}
            Message::Hold(levels) => self.levels = levels,
        }
    }

    /// For the left ear and the right.
    pub fn next_sample(&mut self) -> Vec2 {
        if self.taken == BLOCK {
            self.mix_block();
            self.taken = 0;
        }
        self.taken += 1;
        self.block[self.taken - 1]
    }

    fn mix_block(&mut self) {
        let (block, rate_hz) = (&mut self.block, self.rate_hz);
        block.fill(Vec2::ZERO);
        self.voices.retain_mut(|voice| voice.add_to(block, rate_hz));
        for (bed, &wanted) in self.beds.iter_mut().zip(&self.levels.beds) {
            bed.add_to(block, wanted, rate_hz);
        }
        self.motor.add_to(block, self.levels.motor, rate_hz);
        let muffling_step =
            if self.levels.is_muffled { MUFFLING_PER_S } else { -MUFFLING_PER_S } / rate_hz;
        for sample in block {
            // The tiny offset keeps silence from decaying into slow, subnormal floats.
            self.muffled += (*sample + 1e-12 - self.muffled) * (TAU * UNDER_WATER_HZ / rate_hz);
            self.muffling = (self.muffling + muffling_step).clamp(0.0, 1.0);
            // A soft knee, which leaves quiet sound as it is.
            let loud = sample.lerp(self.muffled, self.muffling) / CEILING;
            *sample = CEILING * loud / (1.0 + loud * loud).map(f32::sqrt);
        }
    }
}
