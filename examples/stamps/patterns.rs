//! Textures for the detail layer: the work of wind, drought, paviours and gardeners.

use std::f32::consts::TAU;

use glam::{Vec2, ivec2, vec2};

use crate::noise::{Stone, fractal, noise, random, warped};
use crate::relief::Relief;
use crate::shapes::{ramp, rounded_box};

const SIDE: usize = 256;

pub fn rake() -> Relief {
    Relief::draw(192, SIDE, |p| (p.x * TAU / 0.24).cos() * ramp(0.73, 0.55, p.x.abs()))
}

/// Wind ripples, steeper on their northern lee, which fork where two trains meet.
pub fn ripples() -> Relief {
    let wave = |phase: f32| (TAU * phase).sin() - 0.22 * (2.0 * TAU * phase).sin();
    Relief::draw(SIDE, SIDE, |p| {
        let phase = |count: f32| p.y * count + 0.55 * noise(p * 2.5, 1) + 0.16 * noise(p * 7.0, 2);
        let second = ramp(-0.3, 0.3, noise(p * 2.0, 7));
        let both = wave(phase(7.0)) * (1.0 - second) + wave(phase(8.3)) * second;
        both * ramp(0.99, 0.55, p.length())
    })
}

pub fn cobbles() -> Relief {
    const ACROSS: f32 = 5.5;
    Relief::draw(SIDE, SIDE, |p| {
        let stone = Stone::at(p * ACROSS, 0.07, 4);
        if stone.centre.length() > 0.82 * ACROSS {
            return 0.0;
        }
        let dome = 1.0 - (1.0 - (stone.inset - 0.02).clamp(0.0, 0.36) / 0.36).powf(2.6);
        let crown = 0.75 + 0.25 * random(stone.square, 9) + 0.05 * fractal(p * 12.0, 2, 3);
        dome * crown * ramp(0.99, 0.95, p.length())
    })
}

/// Paving in a running bond. Its sides are toothed, so that patches interlock.
pub fn bricks() -> Relief {
    const BRICK: Vec2 = vec2(0.28, 0.14);
    Relief::draw(SIDE, SIDE, |p| {
        let course = (p.y / BRICK.y).floor();
        let shift = 0.5 * course.rem_euclid(2.0) + 0.25;
        let column = (p.x / BRICK.x - shift).floor();
        let centre = (vec2(column + shift, course) + 0.5) * BRICK;
        if centre.x.abs() > 0.8 || centre.y.abs() > 0.95 {
            return 0.0;
        }
        let lot = |seed| random(ivec2(column as i32, course as i32), seed) - 0.5;
        let tilt = (p - centre).dot(vec2(lot(1), lot(2)));
        let edge = rounded_box(p - centre, BRICK / 2.0, 0.025) + 0.002 * noise(p * 30.0, 5);
        ramp(-0.003, -0.022, edge) * (1.0 + 0.2 * lot(3) + tilt + 0.03 * noise(p * 25.0, 6))
    })
}

/// Dried mud: plates that curl up at their edges, split again by finer cracks.
pub fn cracks() -> Relief {
    Relief::draw(SIDE, SIDE, |p| {
        let q = warped(p, 6.0, 0.02, 8);
        let (wide, fine) = (Stone::at(q * 3.2, 0.02, 1), Stone::at(q * 6.5, 0.02, 5));
        let split = 0.45 * ramp(0.075, 0.0, fine.inset) * ramp(-0.2, 0.3, noise(p * 3.0, 2));
        let crack = ramp(0.07, 0.01, wide.inset).max(split);
        let curl = 0.3 * ramp(0.35, 0.0, wide.inset);
        (curl * (1.0 - crack) - crack) * ramp(0.99, 0.65, p.length())
    })
}

/// One furrow drawn outward with a finger, with a ridge between its turns.
pub fn spiral() -> Relief {
    Relief::draw(SIDE, SIDE, |p| {
        let wave = (p.length() * TAU / 0.21 - p.to_angle()).cos();
        (0.35 * wave * wave - wave).mul_add(-1.0, 0.2)
            * ramp(0.0, 0.08, p.length())
            * ramp(0.99, 0.8, p.length())
    })
}
