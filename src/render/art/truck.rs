//! The truck and its wheels. It faces negative z, and its origin is its centre of mass.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3, vec2, vec3};

use super::Image;
use super::mesh::{Joint, Mesh, Point};
use crate::terrain::rut::{WHEEL_RADIUS_M, WHEEL_WIDTH_M};

const PAINT: Vec3 = vec3(0.62, 0.13, 0.04);
const CREAM: Vec3 = vec3(0.8, 0.74, 0.6);
const IRON: Vec3 = vec3(0.04, 0.04, 0.045);
const STEEL: Vec3 = vec3(0.38, 0.39, 0.41);
const RUBBER: Vec3 = vec3(0.028, 0.027, 0.027);
const LEATHER: Vec3 = vec3(0.16, 0.08, 0.04);
const PLANKS: Vec3 = vec3(0.3, 0.19, 0.1);
const LAMP: Vec3 = vec3(2.0, 1.9, 1.4);
const TAIL_LAMP: Vec3 = vec3(1.2, 0.03, 0.02);

/// A flat face, whose corners go round it.
fn face(mesh: &mut Mesh, [a, b, c, d]: [Vec3; 4], within: Vec3, colour: Vec3) {
    let normal = (c - a).cross(d - b).normalize_or(Vec3::Y);
    let normal = if normal.dot(a - within) < 0.0 { -normal } else { normal };
    let point = |position| Point::solid(position, normal, vec2(0.5, 0.5), colour, Image::Plain);
    mesh.sheet(2, [a, b, d, c].map(point).to_vec());
}

/// A convex outline from the side, as (z, y), drawn out from one x to another.
fn slab(mesh: &mut Mesh, [left, right]: [f32; 2], outline: &[(f32, f32)], colour: Vec3) {
    let at = |x: f32, nth: usize| {
        vec3(x, outline[nth % outline.len()].1, outline[nth % outline.len()].0)
    };
    let within = (0..outline.len()).map(|nth| at(left.midpoint(right), nth)).sum::<Vec3>()
        / outline.len() as f32;
    for nth in 0..outline.len() {
        face(
            mesh,
            [at(left, nth), at(right, nth), at(right, nth + 1), at(left, nth + 1)],
            within,
            colour,
        );
    }
    for (x, nth) in [left, right]
        .into_iter()
        .flat_map(|x| (1..outline.len() - 1).step_by(2).map(move |nth| (x, nth)))
    {
        face(mesh, [0, nth, nth + 1, nth + 2].map(|corner| at(x, corner)), within, colour);
    }
}

fn block(
    mesh: &mut Mesh,
    x: [f32; 2],
    [low, high]: [f32; 2],
    [front, back]: [f32; 2],
    colour: Vec3,
) {
    slab(mesh, x, &[(front, low), (front, high), (back, high), (back, low)], colour);
}

fn rod(mesh: &mut Mesh, ends: [Vec3; 2], radius_m: f32, colour: Vec3) {
    mesh.limb(&ends.map(|centre| Joint { centre, radius_m }), 6, Image::Plain, colour);
}

/// A round lamp that shines along z.
fn lamp(mesh: &mut Mesh, centre: Vec3, radius_m: f32, forward: f32, colour: Vec3) {
    let joints = [(0.0, 1.0), (0.05, 1.0), (0.08, 0.6), (0.09, 0.01)];
    let joint = |(out_m, share): (f32, f32)| Joint {
        centre: centre + Vec3::Z * forward * out_m,
        radius_m: radius_m * share,
    };
    let first = mesh.points.len();
    mesh.limb(&joints.map(joint), 8, Image::Plain, colour);
    mesh.points[first..].iter_mut().for_each(|point| point.glows = true);
}

/// A pick-up with an open cab, so that the driver can see out of it.
pub fn body() -> Mesh {
    let mesh = &mut Mesh::default();
    block(mesh, [-0.5, 0.5], [-0.36, -0.1], [-2.1, 2.15], IRON);
    // The bonnet, the grille and the bumpers.
    slab(
        mesh,
        [-0.66, 0.66],
        &[(-2.08, -0.1), (-2.1, 0.36), (-1.95, 0.47), (-0.8, 0.56), (-0.8, -0.1)],
        PAINT,
    );
    block(mesh, [-0.42, 0.42], [-0.02, 0.34], [-2.125, -2.05], IRON);
    for bar in [0.06, 0.16, 0.26] {
        block(mesh, [-0.42, 0.42], [bar - 0.015, bar + 0.015], [-2.14, -2.1], STEEL);
    }
    block(mesh, [-0.98, 0.98], [-0.26, -0.1], [-2.28, -2.12], STEEL);
    block(mesh, [-0.95, 0.95], [-0.26, -0.13], [2.2, 2.32], STEEL);
    // The cab: its floor, the dashboard, its back wall and its roof.
    block(mesh, [-0.86, 0.86], [-0.22, -0.08], [-0.82, 0.66], PAINT);
    slab(
        mesh,
        [-0.84, 0.84],
        &[(-0.86, -0.1), (-0.86, 0.57), (-0.62, 0.56), (-0.6, 0.4), (-0.75, -0.1)],
        IRON,
    );
    block(mesh, [-0.86, 0.86], [-0.1, 0.66], [0.58, 0.66], PAINT);
    slab(mesh, [-0.86, 0.86], &[(-0.62, 1.22), (-0.5, 1.29), (0.6, 1.3), (0.68, 1.22)], CREAM);
    // The bed, with a floor of planks and a tailgate.
    block(mesh, [-0.66, 0.66], [-0.1, 0.08], [0.72, 2.16], PLANKS);
    block(mesh, [-0.72, 0.72], [-0.1, 0.56], [2.14, 2.2], PAINT);
    block(mesh, [-0.45, 0.45], [0.24, 0.38], [2.2, 2.208], CREAM);
    block(mesh, [-0.72, 0.72], [-0.1, 0.56], [0.7, 0.76], PAINT);
    for side in [-1.0, 1.0] {
        let span = |inner: f32, outer: f32| [side * inner, side * outer];
        block(mesh, span(0.8, 0.88), [-0.2, 0.55], [-0.84, 0.66], PAINT);
        block(mesh, span(0.88, 0.888), [0.3, 0.4], [-0.8, 0.62], CREAM);
        block(mesh, span(0.66, 0.73), [-0.1, 0.58], [0.7, 2.2], PAINT);
        block(mesh, span(0.86, 1.04), [-0.28, -0.23], [-0.8, 0.85], IRON);
        block(mesh, span(0.14, 0.66), [-0.08, 0.25], [-0.15, 0.4], LEATHER);
        block(mesh, span(0.14, 0.66), [0.25, 0.8], [0.36, 0.52], LEATHER);
        for axle in [-1.5, 1.5] {
            // A mudguard in three pieces, and the spring under it.
            for [(from, from_y), (to, to_y)] in [
                [(-0.66, -0.1), (-0.4, 0.3)],
                [(-0.4, 0.3), (0.4, 0.3)],
                [(0.4, 0.3), (0.68, -0.22)],
            ] {
                let outline =
                    [(from, from_y), (from, from_y + 0.07), (to, to_y + 0.07), (to, to_y)];
                slab(mesh, span(0.64, 1.07), &outline.map(|(z, y)| (axle + z, y)), PAINT);
            }
            rod(mesh, [vec3(0.6 * side, 0.0, axle), vec3(0.66 * side, -0.45, axle)], 0.06, STEEL);
        }
        rod(mesh, [vec3(0.83 * side, 0.54, -0.82), vec3(0.81 * side, 1.24, -0.56)], 0.03, CREAM);
        rod(mesh, [vec3(0.82 * side, 0.54, 0.6), vec3(0.81 * side, 1.24, 0.6)], 0.05, CREAM);
        lamp(mesh, vec3(0.56 * side, 0.22, -2.09), 0.11, -1.0, LAMP);
        lamp(mesh, vec3(0.6 * side, 0.1, 2.18), 0.07, 1.0, TAIL_LAMP);
    }
    let rim = |nth: usize| {
        let around = Vec2::from_angle(TAU * nth as f32 / 10.0) * 0.17;
        vec3(-0.38 + around.x, 0.5 + 0.9 * around.y, -0.48 - 0.4 * around.y)
    };
    (0..10).for_each(|nth| rod(mesh, [rim(nth), rim(nth + 1)], 0.014, LEATHER));
    rod(mesh, [rim(0), rim(5)], 0.012, STEEL);
    std::mem::take(mesh)
}

/// It turns about x. Its lugs and its spokes show that it does.
pub fn wheel() -> Mesh {
    const LUGS: usize = 14;
    let (radius_m, half_m) = (WHEEL_RADIUS_M as f32, WHEEL_WIDTH_M as f32 / 2.0);
    let mut mesh = Mesh::default();
    let mut turn = |profile: &[(f32, f32)], colour_of: &dyn Fn(usize) -> Vec3| {
        for (nth, pair) in
            (0..2 * LUGS).flat_map(|nth| profile.windows(2).map(move |pair| (nth, pair)))
        {
            let at = |(x, out_m): (f32, f32), step: usize| {
                let around = Vec2::from_angle(PI * step as f32 / LUGS as f32) * out_m;
                vec3(x, around.x, around.y)
            };
            let corners =
                [at(pair[0], nth), at(pair[1], nth), at(pair[1], nth + 1), at(pair[0], nth + 1)];
            face(&mut mesh, corners, Vec3::ZERO, colour_of(nth));
        }
    };
    let shoulder_m = radius_m - 0.06;
    let tyre = [
        (-half_m, 0.25),
        (-half_m, shoulder_m),
        (-0.7 * half_m, radius_m),
        (0.7 * half_m, radius_m),
        (half_m, shoulder_m),
        (half_m, 0.25),
    ];
    turn(&tyre[..2], &|_| RUBBER);
    turn(&tyre[1..5], &|nth| RUBBER * if nth % 2 == 0 { 2.2 } else { 0.5 });
    turn(&tyre[4..], &|_| RUBBER);
    for side in [-half_m, half_m] {
        turn(&[(side, 0.25), (0.75 * side, 0.2)], &|_| CREAM);
        turn(&[(0.75 * side, 0.2), (side, 0.01)], &|nth| if nth % 4 == 0 { IRON } else { CREAM });
    }
    mesh
}
