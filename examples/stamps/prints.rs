//! Prints of feet and wheels. Each is a hollow with the earth it displaced heaped softly around it.

use glam::{Vec2, vec2};

use crate::noise::noise;
use crate::relief::Relief;
use crate::shapes::{bump, joined, limb, oval, ramp, repeated, rounded_box};

/// The height at a distance `outside` from the outline of a hollow `depth` deep.
fn pressed(outside: f32, depth: f32, wall: f32, rim: f32) -> f32 {
    0.26 * bump(0.4 * rim, 0.6 * rim, outside) - depth * ramp(0.5 * wall, -0.5 * wall, outside)
}

/// As [`pressed`], for soft pads that sink deepest in their middles.
fn padded(p: Vec2, outside: f32, pad_radius: f32, rim: f32) -> f32 {
    let depth = 0.55 + 0.45 * ramp(-pad_radius, pad_radius, -outside).mul_add(2.0, -1.0).max(0.0);
    let height = pressed(outside, depth, 0.06, rim);
    height * if height > 0.0 { 0.8 + 0.3 * noise(p * 5.0, 3) } else { 1.0 }
}

/// A right boot. At its usual size a unit is 18 cm, so the detail layer's cell is 0.043 of one.
pub fn boot() -> Relief {
    Relief::draw(144, 256, |p| {
        let forefoot = limb(p, vec2(0.015, 0.24), vec2(-0.035, 0.56), [0.305, 0.255]);
        let waist = limb(p, vec2(0.0, -0.55), vec2(0.05, 0.1), [0.2, 0.19]);
        let heel = rounded_box(p - vec2(0.0, -0.5), vec2(0.245, 0.31), 0.22);
        let sole = joined(joined(forefoot, waist, 0.1), heel, 0.05);

        let across = (p.x + 0.08 * (p.y - 0.35).max(0.0) - 0.01).abs();
        let chevrons = ramp(0.062, 0.026, repeated(p.y + 0.45 * across - 0.02, 0.19).abs());
        let bars = ramp(0.062, 0.026, repeated(p.y - 0.3 * p.x.abs() + 0.55, 0.19).abs());
        let lugs = if p.y > -0.2 { chevrons } else { bars };
        let arch = ramp(-0.33, -0.28, p.y) * ramp(0.0, -0.12, p.y + 0.3 * across);
        let tread = 0.58 + 0.42 * lugs;
        let depth = tread + (0.25 - tread) * arch;
        let height = pressed(sole, depth, 0.06, 0.17);
        height * if height > 0.0 { 1.0 + 0.25 * noise(p * 4.0, 1) - 0.5 * arch } else { 1.0 }
    })
}

pub fn paw() -> Relief {
    Relief::draw(192, 192, |p| {
        let half = vec2(p.x.abs(), p.y);
        let lobe = oval(half, vec2(0.2, -0.5), vec2(0.21, 0.18));
        let pad = joined(oval(half, vec2(0.0, -0.3), vec2(0.22, 0.25)), lobe, 0.14);
        let inner = limb(half, vec2(0.19, 0.24), vec2(0.2, 0.42), [0.145, 0.115]);
        let outer = limb(half, vec2(0.5, -0.08), vec2(0.56, 0.09), [0.14, 0.11]);
        let inner_claw = limb(half, vec2(0.19, 0.65), vec2(0.17, 0.76), [0.04, 0.015]);
        let outer_claw = limb(half, vec2(0.6, 0.31), vec2(0.6, 0.42), [0.04, 0.015]);
        padded(p, pad.min(inner).min(outer).min(inner_claw).min(outer_claw), 0.14, 0.17)
    })
}

/// A shod horse: the shoe deepest, with the sole and its wedge-shaped frog within.
pub fn hoof() -> Relief {
    Relief::draw(192, 192, |p| {
        let wall = oval(p, Vec2::ZERO, vec2(0.66, 0.74));
        let cleft = limb(p, vec2(0.0, -1.0), vec2(0.0, -0.62), [0.42, 0.16]);
        let outline = -joined(-wall, cleft, 0.1);
        let shoe = ramp(-0.25, -0.18, wall) * ramp(0.2, 0.3, p.x.abs().max(p.y));
        let frog = ramp(0.04, -0.04, limb(p, vec2(0.0, -0.5), vec2(0.0, 0.12), [0.17, 0.02]));
        pressed(outline, 0.4 + 0.6 * shoe + 0.3 * frog, 0.06, 0.22)
    })
}

pub fn hand() -> Relief {
    let fingers = [
        (vec2(-0.2, -0.52), vec2(-0.68, -0.1), [0.14, 0.08]),
        (vec2(-0.19, 0.0), vec2(-0.34, 0.64), [0.09, 0.072]),
        (vec2(0.0, 0.03), vec2(0.0, 0.76), [0.09, 0.075]),
        (vec2(0.18, 0.0), vec2(0.31, 0.66), [0.088, 0.07]),
        (vec2(0.32, -0.12), vec2(0.6, 0.37), [0.08, 0.062]),
    ];
    Relief::draw(256, 256, |p| {
        let palm = rounded_box(p - vec2(0.05, -0.36), vec2(0.33, 0.4), 0.27);
        let digits = fingers.iter().map(|&(from, to, radii)| limb(p, from, to, radii));
        let outline = joined(palm, digits.fold(1.0, f32::min), 0.06);
        let hollow = bump(0.0, 0.28, p.distance(vec2(0.04, -0.27)));
        padded(p, outline, 0.1, 0.13) * (1.0 - 0.5 * hollow)
    })
}

/// Two steps of a wading bird.
pub fn bird() -> Relief {
    let toes = [vec2(-0.22, 0.25), vec2(0.0, 0.38), vec2(0.22, 0.25), vec2(0.0, -0.15)];
    let foot = |p: Vec2| toes.map(|tip| limb(p, Vec2::ZERO, tip, [0.045, 0.02]));
    Relief::draw(144, 256, |p| {
        let both = [foot(p - vec2(-0.17, -0.6)), foot(p - vec2(0.17, 0.4))];
        pressed(both.as_flattened().iter().copied().fold(1.0, f32::min), 1.0, 0.05, 0.09)
    })
}

/// An off-road tyre, with staggered blocks that point the way it rolled.
pub fn tyre() -> Relief {
    Relief::draw(160, 256, |p| {
        let stagger = if p.x < 0.0 { 0.125 } else { 0.0 };
        let sweep = 0.8 * p.x.abs().min(0.24) + 0.15 * p.x.abs();
        let block = ramp(0.095, 0.06, repeated(p.y + stagger + sweep, 0.25).abs());
        let grooves = ramp(0.005, 0.035, p.x.abs()) * ramp(0.005, 0.03, (p.x.abs() - 0.24).abs());
        pressed(p.x.abs() - 0.42 - 0.02 * block, 0.5 + 0.5 * block * grooves, 0.05, 0.16)
    })
}

/// A crawler's steel track: flat shoes, each with a deep cleat.
pub fn tracks() -> Relief {
    Relief::draw(176, 256, |p| {
        let along = repeated(p.y, 1.0 / 3.0);
        let cleat = ramp(0.06, 0.03, (along + 0.06).abs());
        let shoe = ramp(0.165, 0.135, along.abs());
        let bolt = ramp(0.045, 0.02, vec2(p.x.abs() - 0.17, along - 0.06).length());
        let depth = 0.3 + 0.2 * shoe + 0.5 * cleat + 0.2 * bolt;
        pressed(p.x.abs() - 0.49 - 0.02 * shoe, depth, 0.04, 0.15)
    })
}
