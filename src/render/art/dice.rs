//! Seeded chance, so that the art is the same at every start.

use std::f32::consts::TAU;

use glam::{FloatExt, Vec2, Vec3};

use crate::terrain::lattice_value;

/// Successive limbs or twigs turn by this angle, so that none lies over another.
pub const GOLDEN_RAD: f32 = 2.4;

pub struct Dice {
    seed: u32,
    throws: i32,
}

impl Dice {
    pub fn new(seed: u32) -> Self {
        Self { seed, throws: 0 }
    }

    pub fn between(&mut self, low: f32, high: f32) -> f32 {
        self.throws += 1;
        low.lerp(high, 0.5 + 0.5 * lattice_value(self.throws, 71, self.seed))
    }

    /// From `-most` to `most`.
    pub fn within(&mut self, most: f32) -> f32 {
        self.between(-most, most)
    }

    /// Evenly over the sphere.
    pub fn direction(&mut self) -> Vec3 {
        let y = self.within(1.0);
        let around = Vec2::from_angle(self.between(0.0, TAU)) * (1.0 - y * y).sqrt();
        Vec3::new(around.x, y, around.y)
    }
}
