// Value noise on integer cells, so that it is the same 10,000 km out. `terrain/noise.rs` is its twin.

fn lattice_value(point: vec2i, salt: u32) -> f32 {
    var bits = bitcast<u32>(point.x) * 0x8DA6B343u + bitcast<u32>(point.y) * 0xD8163841u + salt * 0xCB1AB31Fu;
    bits = (bits ^ (bits >> 15u)) * 0x2C1B3C6Du;
    bits = (bits ^ (bits >> 13u)) * 0x297A2D39u;
    return f32(bits >> 8u) / 8388608.0 - 1.0;
}

// From -1 to 1, on a lattice whose points are 2^octave cells apart.
fn cell_noise(cell: vec2i, octave: u32) -> f32 {
    // Each octave's lattice is shifted, or all their flat spots would coincide.
    let shifted = cell + vec2i(vec2u(0x5A5A5u, 0x36DB6u) >> vec2u(20u - octave));
    let point = shifted >> vec2u(octave);
    let along = vec2f(shifted - (point << vec2u(octave))) / f32(1u << octave);
    let eased = along * along * (3.0 - 2.0 * along);
    let north = mix(lattice_value(point, octave), lattice_value(point + vec2i(1, 0), octave), eased.x);
    let south = mix(lattice_value(point + vec2i(0, 1), octave), lattice_value(point + vec2i(1, 1), octave), eased.x);
    return mix(north, south, eased.y);
}

