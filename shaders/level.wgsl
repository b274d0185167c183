// What the passes over one level's window share.

struct Level {
    origin: vec2i,
    cell_m: f32,
    is_top: u32,
}

@group(0) @binding(0) var heights: texture_2d<f32>;
@group(1) @binding(0) var<uniform> level: Level;

// The cell that a texel holds, modulo two windows.
fn cell_of(texel: vec2i) -> vec2i {
    return level.origin + ((texel - level.origin) & vec2i(WINDOW_SIDE - 1));
}

fn height_at(cell: vec2i) -> f32 {
    return textureLoad(heights, cell & vec2i(WINDOW_SIDE - 1), 0).x;
}

