// PD-maps: the partial derivatives of a window of heights.

@group(0) @binding(1) var slopes_above: texture_2d<f32>;
@group(0) @binding(2) var smooth_repeat: sampler;

// Keeps the steepest cliff within a 16-bit float.
const STEEPEST = 30000.0;

// The fourth-order central difference.
fn derivative(cell: vec2i, along: vec2i) -> f32 {
    let near = height_at(cell + along) - height_at(cell - along);
    let far = height_at(cell + 2 * along) - height_at(cell - 2 * along);
    return clamp((8.0 * near - far) / (12.0 * level.cell_m), -STEEPEST, STEEPEST);
}

fn slope_at(cell: vec2i) -> vec2f {
    return vec2f(derivative(cell, vec2i(1, 0)), derivative(cell, vec2i(0, 1)));
}

@fragment
fn ground_slopes(@builtin(position) texel: vec4f) -> @location(0) vec4f {
    let cell = cell_of(vec2i(texel.xy));
    let own = slope_at(cell);
    let above = textureSampleLevel(slopes_above, smooth_repeat, fract((vec2f(cell) / 2.0 + 0.5) / WINDOW_SIDE), 0.0).xy;
    return vec4f(own, select(above, own, level.is_top == 1u));
}

// The steepest rise to any neighbour: a cone of that slope above the cell is empty. It is sampled on
// rings, so a ray may step a little too far, and the search that uses it ends by bisecting.
fn cone_at(cell: vec2i, height: f32) -> f32 {
    var steepest = 0.0;
    for (var radius = 1; radius <= CONE_CELLS; radius += 1 + radius / 3) {
        for (var spoke = 0; spoke < 8; spoke++) {
            let angle = 0.785398 * (f32(spoke) + 0.5 * f32(radius - 1));
            let offset = round(f32(radius) * vec2f(cos(angle), sin(angle)));
            steepest = max(steepest, (height_at(cell + vec2i(offset)) - height) / length(offset));
        }
    }
    return steepest / level.cell_m;
}

@fragment
fn detail_slopes(@builtin(position) texel: vec4f) -> @location(0) vec4f {
    let cell = vec2i(texel.xy);
    let height = height_at(cell);
    var cone = 0.0;
    if CONE_CELLS > 0 {
        cone = cone_at(cell, height);
    }
    return vec4f(slope_at(cell), height, cone);
}
