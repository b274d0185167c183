//! Stamps for the ground layer. Most begin as a plain solid, which the weather then carves.

use std::f32::consts::PI;

use glam::{Vec2, vec2};

use crate::erosion::Weather;
use crate::noise::{fractal, noise, warped};
use crate::relief::Relief;
use crate::shapes::{bump, joined, limb, oval, ramp};

const SIDE: usize = 512;
const ALPINE: Weather = Weather { rain: 1.0, repose: 1.25, creep: 0.02 };
const DESERT: Weather = Weather { rain: 1.0, repose: 1.4, creep: 0.02 };

/// Brings a landform to exactly 0 inside the image's circle.
fn skirt(p: Vec2) -> f32 {
    ramp(0.99, 0.8, p.length())
}

pub fn peak() -> Relief {
    let solid = Relief::draw(64, 64, |p| {
        let bearing = warped(p * p.length().sqrt(), 1.5, 0.2 * p.length(), 3).to_angle();
        let spurs = 1.0 + 0.4 * (2.5 * bearing + 0.6).sin().abs() * ramp(1.2, 0.2, p.length());
        0.8 * (1.0 - p.length() * spurs * 0.95).max(0.0).powf(1.45)
    });
    let crags = |p: Vec2| 0.3 - fractal(p * 7.0, 4, 11).abs();
    ALPINE.wear(solid, SIDE).map(|p, h| h * (1.0 + 0.05 * crags(p)) * skirt(p))
}

pub fn ridge() -> Relief {
    let outline = |p: Vec2| (p / vec2(0.625, 1.0)).length();
    let solid = Relief::draw(40, 64, |p| {
        let crest_x = 0.09 * noise(vec2(p.y * 2.3, 0.4), 8);
        let flank = (1.0 - (p.x - crest_x).abs() / 0.6).max(0.0).powf(1.3);
        0.6 * flank * ramp(1.05, 0.45, outline(p)) * (1.0 + 0.2 * noise(p * 3.5, 2))
    });
    ALPINE.wear(solid, SIDE).map(|p, h| h * ramp(0.99, 0.8, outline(p)))
}

pub fn volcano() -> Relief {
    const VENT: f32 = 0.14;
    let radius = |p: Vec2| warped(p, 4.0, 0.012, 4).length();
    let cone = Relief::draw(128, 128, |p| {
        0.7 * (1.0 - radius(p).max(VENT)).max(0.0).powf(1.8) + 0.03 * bump(VENT, VENT, radius(p))
    });
    Weather { rain: 0.9, repose: 1.25, creep: 0.02 }.wear(cone, SIDE).map(|p, h| {
        let ribs =
            0.012 * fractal(p.normalize() * 4.0 + p * 9.0, 3, 6) * ramp(0.03, VENT, p.length());
        let bowl = 0.33 + 0.17 * (radius(p) / VENT).powf(2.2) + ribs;
        joined(h, bowl, 0.012) * skirt(p)
    })
}

pub fn crater() -> Relief {
    const RIM: f32 = 0.52;
    const PLAIN: f32 = 0.28;
    let radius = |p: Vec2| warped(p, 3.0, 0.018, 9).length();
    let solid = Relief::draw(256, 256, |p| {
        let r = radius(p);
        let wall = (PLAIN + 0.1) * ((r - 0.16).max(0.0) / (RIM - 0.16)).powf(2.3);
        let rays = 1.0 + 0.5 * fractal(p.normalize() * 5.0 + p, 3, 2) * ramp(RIM, 0.8, r);
        let ejecta = PLAIN + 0.1 * (RIM / r).powi(4) * rays;
        let rebound = 0.05 * bump(0.0, 0.13, warped(p, 9.0, 0.03, 1).length());
        wall.min(ejecta) + rebound + 0.02
    });
    let worn = Weather { rain: 0.6, repose: 1.8, creep: 0.03 }.wear(solid, SIDE);
    worn.map(|p, h| (h - PLAIN - 0.02) * skirt(p))
}

/// Turns an even rise from 0 to 1 into beds of rock: talus, ledges, and a cliff under a hard cap.
fn strata(rise: f32) -> f32 {
    let cliff = |at: f32, width: f32| ramp(at - width, at + width, rise);
    let talus = 0.46 * (rise / 0.7).clamp(0.0, 1.0).powf(1.5);
    let ledges = 0.04 * cliff(0.3, 0.02) + 0.07 * cliff(0.5, 0.025);
    talus + ledges + 0.3 * cliff(0.71, 0.045) + 0.1 * cliff(0.83, 0.025) + 0.03 * cliff(0.9, 0.1)
}

/// A tableland inside `outline`, whose slopes spread for `apron` beyond it.
fn tableland(apron: f32, outline: impl Fn(Vec2) -> f32) -> Relief {
    let solid = Relief::draw(128, 128, |p| apron * (1.0 - outline(p) / apron).clamp(0.0, 1.0));
    DESERT.wear(solid, SIDE).map(|p, h| strata(h / apron) * skirt(p))
}

pub fn mesa() -> Relief {
    tableland(0.42, |p| oval(warped(p, 2.0, 0.11, 12), Vec2::ZERO, vec2(0.5, 0.42)))
}

pub fn buttes() -> Relief {
    let towers = [(-0.3, 0.25, 0.16), (0.38, 0.15, 0.08), (-0.02, -0.45, 0.06), (0.33, -0.32, 0.0)];
    tableland(0.36, |p| {
        let p = warped(p, 4.0, 0.045, 21);
        towers.iter().map(|&(x, y, radius)| p.distance(vec2(x, y)) - radius).fold(1.0, f32::min)
    })
}

pub fn canyon() -> Relief {
    const DEPTH: f32 = 0.24;
    let river = |y: f32| vec2(0.17 * (y * 5.5).sin() + 0.04 * (y * 12.0 + 1.0).sin(), y);
    let solid = Relief::draw(96, 128, |p| {
        let p = warped(p, 5.0, 0.035, 30);
        let bend = |i: i32| river(i as f32 * 0.035);
        let reaches = (-18..18).map(|i| limb(p, bend(i), bend(i + 1), [0.015; 2]));
        let bank = reaches.fold(1.0, f32::min).max(0.0);
        // The plateau tilts toward the river, so that rain cuts side canyons into it.
        bank.min(DEPTH + 0.04 * bank)
    });
    let worn = DESERT.wear(solid, SIDE);
    let inside = |p: Vec2| ramp(0.99, 0.85, (p / vec2(0.75, 1.0)).abs().max_element());
    worn.map(|p, h| (strata(h / DEPTH) - 1.0) * inside(p))
}

pub fn hills() -> Relief {
    let tops = [(-0.25, 0.25, 0.68), (0.42, 0.22, 0.48), (0.15, -0.42, 0.52), (-0.48, -0.38, 0.36)];
    let solid = Relief::draw(128, 128, |p| {
        let p = warped(p, 2.5, 0.07, 17);
        let domes = tops.map(|(x, y, reach)| reach * bump(0.0, reach, p.distance(vec2(x, y))));
        0.4 * domes.iter().sum::<f32>()
    });
    Weather { rain: 0.9, repose: 0.9, creep: 0.3 }.wear(solid, SIDE).map(|p, h| h * skirt(p))
}

/// Crescent ridges under a wind from the south: a long back, a sharp brink and a slip face.
pub fn dunes() -> Relief {
    const BRINK: f32 = 0.72;
    let train = |p: Vec2, seed: u32| {
        let phase =
            p.y * 2.6 + 0.5 * noise(p * 1.3, seed) + 0.13 * noise(p * vec2(3.5, 1.5), seed + 1);
        let t = phase.rem_euclid(1.0);
        let back = (1.0 - (t / BRINK * PI * 0.85).cos()) / (1.0 - (PI * 0.85).cos());
        let slip_face = ((1.0 - t) / (1.0 - BRINK)).powf(1.3);
        (if t < BRINK { back } else { slip_face }) * (0.7 + 0.45 * noise(p * 2.4, seed + 2))
    };
    Relief::draw(SIDE, SIDE, |p| {
        let lesser = 0.6 * train(p.rotate(Vec2::from_angle(0.4)) * 1.4, 50);
        -joined(-train(p, 40), -lesser, 0.1) * ramp(0.99, 0.5, p.length())
    })
}
