//! Value noise on integer cells. `shaders/noise.wgsl` is its twin.

use glam::FloatExt;

use crate::world::Cell;

/// From -1 to 1, and unrelated between points.
pub fn lattice_value(x: i32, z: i32, salt: u32) -> f32 {
    let terms = [(x as u32, 0x8DA6_B343_u32), (z as u32, 0xD816_3841), (salt, 0xCB1A_B31F)];
    let mut bits =
        terms.iter().fold(0_u32, |sum, &(value, odd)| sum.wrapping_add(value.wrapping_mul(odd)));
    bits = (bits ^ (bits >> 15)).wrapping_mul(0x2C1B_3C6D);
    bits = (bits ^ (bits >> 13)).wrapping_mul(0x297A_2D39);
    (bits >> 8) as f32 / 8_388_608.0 - 1.0
}

/// A cell's fixed draw from 0 to 1. Each salt gives an unrelated one.
pub fn cell_draw(cell: Cell, salt: u32) -> f32 {
    0.5 + 0.5 * lattice_value(cell.x as i32, cell.z as i32, salt)
}

/// From -1 to 1, on a lattice whose points are 2^`octave` cells apart.
pub fn cell_noise(cell: Cell, octave: u32) -> f32 {
    let shifted = cell.offset(0x5A5A5 >> (20 - octave), 0x36DB6 >> (20 - octave));
    let (x, z) = ((shifted.x >> octave) as i32, (shifted.z >> octave) as i32);
    let eased = |v: i64| smoothstep(0.0, (1 << octave) as f32, (v & ((1 << octave) - 1)) as f32);
    let row =
        |z| lattice_value(x, z, octave).lerp(lattice_value(x + 1, z, octave), eased(shifted.x));
    row(z).lerp(row(z + 1), eased(shifted.z))
}

/// WGSL's `smoothstep`.
pub fn smoothstep(from: f32, to: f32, value: f32) -> f32 {
    let t = ((value - from) / (to - from)).clamp(0.0, 1.0);
    t * t * (3.0 - 2.0 * t)
}
