//! Stones, logs, birds, and the ball that a load is drawn as.

use std::f32::consts::{PI, TAU};

use glam::{Vec2, Vec3, vec2, vec3};

use super::Image;
use super::dice::Dice;
use super::mesh::{Joint, Mesh, Point};

/// `down_rad` is the angle from straight up.
fn on_sphere(around_rad: f32, down_rad: f32) -> Vec3 {
    vec3(down_rad.sin() * around_rad.cos(), down_rad.cos(), down_rad.sin() * around_rad.sin())
}

/// A ball with facets struck off it, sunk in the ground.
pub fn stone(shape: u8) -> Mesh {
    const AROUND: usize = 9;
    const RINGS: usize = 5;
    let mut dice = Dice::new(300 + u32::from(shape));
    let facets: Vec<Vec3> = (0..14).map(|_| dice.direction() / dice.between(0.6, 0.9)).collect();
    let stretch = vec3(dice.between(1.3, 1.7), 1.0, dice.between(1.0, 1.2));
    let point = |nth: usize| {
        let around = TAU * (nth % (AROUND + 1)) as f32 / AROUND as f32;
        let down = 0.72 * PI * (nth / (AROUND + 1)) as f32 / (RINGS - 1) as f32;
        let way = on_sphere(around, down);
        let outermost = |a: Vec3, &b: &Vec3| if b.dot(way) > a.dot(way) { b } else { a };
        let facet = facets.iter().fold(way, outermost);
        let position = way / facet.dot(way) * stretch + 0.15 * Vec3::Y;
        let uv = Vec2::from_angle(around) * 0.5 * down;
        let shade = 0.55 + 0.55 * position.y.clamp(0.0, 1.0).sqrt();
        Point::solid(
            position,
            (facet + 0.5 * way).normalize(),
            uv,
            Vec3::splat(shade),
            Image::Stone,
        )
    };
    let mut mesh = Mesh::default();
    mesh.sheet(AROUND + 1, (0..RINGS * (AROUND + 1)).map(point).collect());
    mesh
}

/// A weathered bough that lies along x, with the stubs of its branches.
pub fn log(shape: u8) -> Mesh {
    const BLEACHED: Vec3 = vec3(1.7, 1.8, 1.9);
    let (mut dice, mut mesh) = (Dice::new(310 + u32::from(shape)), Mesh::default());
    let joints =
        [(-1.5, 0.02), (-1.46, 0.17), (-0.5, 0.14), (0.5, 0.12), (1.42, 0.08), (1.5, 0.01)].map(
            |(x, radius_m)| Joint {
                centre: vec3(x, 0.07, 0.14 * (1.7 * x + f32::from(shape)).sin()),
                radius_m,
            },
        );
    mesh.limb(&joints, 6, Image::Bark, BLEACHED);
    for joint in &joints[2..4] {
        let way = vec3(0.25, dice.between(0.15, 0.45), dice.within(0.5));
        let stub = [(joint.centre, 0.06), (joint.centre + way, 0.015)];
        mesh.limb(
            &stub.map(|(centre, radius_m)| Joint { centre, radius_m }),
            4,
            Image::Bark,
            BLEACHED,
        );
    }
    mesh
}

/// It flies toward negative z, and its wings beat by their flex.
pub fn bird() -> Mesh {
    const DARK: Vec3 = vec3(0.035, 0.032, 0.035);
    let mut mesh = Mesh::default();
    let body = [(-0.2, 0.005), (-0.1, 0.045), (0.05, 0.05), (0.3, 0.012)];
    mesh.limb(
        &body.map(|(z, radius_m)| Joint { centre: Vec3::Z * z, radius_m }),
        4,
        Image::Plain,
        DARK,
    );
    // Each is a distance along the span, and the wing's leading and trailing edge there.
    let chords = [
        (-0.55_f32, 0.07, 0.1),
        (-0.25, -0.11, 0.08),
        (0.0, -0.06, 0.1),
        (0.25, -0.11, 0.08),
        (0.55, 0.07, 0.1),
    ];
    let wing = chords.into_iter().flat_map(|(x, leading, trailing)| {
        [leading, trailing].map(|z| Point {
            flex: (x / 0.55).powi(2),
            ..Point::solid(vec3(x, 0.1 * x.abs(), z), Vec3::Y, vec2(0.5, 0.5), DARK, Image::Plain)
        })
    });
    mesh.sheet(2, wing.collect());
    mesh
}

/// A lumpy ball with a radius of about 1 m.
pub fn ball(colour: Vec3, lumpiness: f32, image: Image) -> Mesh {
    const AROUND: usize = 16;
    const RINGS: usize = 11;
    let point = |nth: usize| {
        let (around, down) = (
            TAU * (nth % (AROUND + 1)) as f32 / AROUND as f32,
            PI * (nth / (AROUND + 1)) as f32 / (RINGS - 1) as f32,
        );
        let way = on_sphere(around, down);
        let lump = (5.0 * way.x + 1.0).sin() * (4.0 * way.y).cos()
            + (6.0 * way.z).sin() * (3.0 * way.x).cos();
        let uv = vec2(2.0 * around / TAU, down / PI);
        Point {
            flex: 0.5 + 0.25 * lump,
            ..Point::solid(
                way * (1.0 + lumpiness * lump),
                way,
                uv,
                colour * (1.0 + 0.12 * lump),
                image,
            )
        }
    };
    let mut mesh = Mesh::default();
    mesh.sheet(AROUND + 1, (0..RINGS * (AROUND + 1)).map(point).collect());
    mesh
}
