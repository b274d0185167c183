//! Profiles, and signed distances to outlines: negative inside.

use glam::Vec2;

/// Goes smoothly from 0 at `from` to 1 at `to`, which may be the lesser.
pub fn ramp(from: f32, to: f32, x: f32) -> f32 {
    let t = ((x - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}

/// 1 at `centre`, falling smoothly to exactly 0 at `reach` from it.
pub fn bump(centre: f32, reach: f32, x: f32) -> f32 {
    ramp(reach, 0.0, (x - centre).abs())
}

/// The offset of `x` from the nearest multiple of `period`.
pub fn repeated(x: f32, period: f32) -> f32 {
    x - period * (x / period).round()
}

/// A round-ended stroke whose radius changes from one end to the other.
pub fn limb(p: Vec2, from: Vec2, to: Vec2, radii: [f32; 2]) -> f32 {
    let along = ((p - from).dot(to - from) / from.distance_squared(to)).clamp(0.0, 1.0);
    p.distance(from.lerp(to, along)) - (radii[0] + (radii[1] - radii[0]) * along)
}

/// An ellipse. The distance is exact only on a circle, and close near the outline.
pub fn oval(p: Vec2, centre: Vec2, radii: Vec2) -> f32 {
    (((p - centre) / radii).length() - 1.0) * radii.min_element()
}

pub fn rounded_box(p: Vec2, half: Vec2, corner: f32) -> f32 {
    let beyond = p.abs() - half + corner;
    beyond.max(Vec2::ZERO).length() + beyond.max_element().min(0.0) - corner
}

/// The union of two outlines, filleted over `fillet`.
pub fn joined(a: f32, b: f32, fillet: f32) -> f32 {
    a.min(b) - (fillet - (a - b).abs()).max(0.0).powi(2) / (4.0 * fillet)
}
