//! Seeded randomness over the plane.

use std::f32::consts::TAU;

use glam::{IVec2, Vec2, ivec2, vec2};

/// A number from 0 to 1 that belongs to one square of a grid.
pub fn random(square: IVec2, seed: u32) -> f32 {
    let mut bits = u64::from(seed);
    for part in [square.x, square.y, 0] {
        bits = (bits ^ (bits >> 31) ^ u64::from(part as u32)).wrapping_add(1);
        bits = bits.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    }
    (bits >> 40) as f32 / (1 << 24) as f32
}

/// Gradient noise, within about ±1, with features about 1 across.
pub fn noise(p: Vec2, seed: u32) -> f32 {
    let square = p.floor().as_ivec2();
    let corner = |step: IVec2| {
        let offset = p - (square + step).as_vec2();
        let near = 1.0 - offset.abs();
        let weight = near * near * near * (near * (near * 6.0 - 15.0) + 10.0);
        weight.x * weight.y * Vec2::from_angle(TAU * random(square + step, seed)).dot(offset)
    };
    1.6 * [IVec2::ZERO, IVec2::X, IVec2::Y, IVec2::ONE].map(corner).iter().sum::<f32>()
}

/// Octaves of [`noise`], each half the size and height of the last.
pub fn fractal(mut p: Vec2, octaves: u32, seed: u32) -> f32 {
    let mut sum = 0.0;
    for octave in 0..octaves {
        p = p.rotate(vec2(0.8, 0.6)) + 0.37;
        sum += noise(p * (1 << octave) as f32, seed * 16 + octave) / (1 << octave) as f32;
    }
    sum
}

/// Pushes a place about by up to roughly `reach`, so that regular shapes look natural.
pub fn warped(p: Vec2, frequency: f32, reach: f32, seed: u32) -> Vec2 {
    p + reach * vec2(fractal(p * frequency, 3, seed), fractal(p * frequency, 3, seed + 100))
}

/// The cell of a Voronoi diagram, about 1 across, that holds a place.
pub struct Stone {
    pub square: IVec2,
    pub centre: Vec2,
    /// The distance to the cell's border.
    pub inset: f32,
}

impl Stone {
    /// `rounding` is about the radius of the cell's corners.
    pub fn at(p: Vec2, rounding: f32, seed: u32) -> Self {
        let squares = (0..25).map(|i| p.floor().as_ivec2() + ivec2(i % 5 - 2, i / 5 - 2));
        let site = |s: IVec2| {
            let stagger = vec2(0.5 * (s.y & 1) as f32, 0.0);
            s.as_vec2() + stagger + 0.7 * vec2(random(s, seed), random(s, seed + 1))
        };
        let nearer = |a: &IVec2, b: &IVec2| site(*a).distance(p).total_cmp(&site(*b).distance(p));
        let square = squares.clone().min_by(nearer).expect("there are 25 squares");
        let centre = site(square);
        let to_border =
            |other: Vec2| (centre.midpoint(other) - p).dot((other - centre).normalize());
        let borders = squares.filter(|&s| s != square).map(|s| to_border(site(s)));
        let inset = -rounding * borders.map(|d| (-d / rounding).exp()).sum::<f32>().ln();
        Self { square, centre, inset }
    }
}
