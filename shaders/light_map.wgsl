// Shadows and occlusion for one level, from a short look around and the result of the level above.

struct Sunlight {
    // On the map, toward the sun.
    toward: vec2f,
    // The tangents of the elevations of its lower and upper edge.
    rise: vec2f,
}

struct Baked {
    // Sunlight and hollowness, then the same of the level above.
    @location(0) light: vec4f,
    // The heights below which the sun's lower and upper edge are hidden.
    @location(1) shadow_top: vec2f,
}

@group(0) @binding(1) var light_above: texture_2d<f32>;
@group(0) @binding(2) var shadow_top_above: texture_2d<f32>;
@group(0) @binding(3) var smooth_repeat: sampler;
@group(0) @binding(4) var<uniform> sun: Sunlight;

const SIDE = WINDOW_SIDE / STRIDE;
const STEP_CELLS = 2;

fn shadow_top_above_at(cell: vec2f) -> vec2f {
    let at = cell / (2.0 * STRIDE);
    let first = vec2i(floor(at));
    let north = textureLoad(shadow_top_above, first & vec2i(SIDE - 1), 0).xy;
    let east = textureLoad(shadow_top_above, (first + vec2i(1, 0)) & vec2i(SIDE - 1), 0).xy;
    let south = textureLoad(shadow_top_above, (first + vec2i(0, 1)) & vec2i(SIDE - 1), 0).xy;
    let corner = textureLoad(shadow_top_above, (first + 1) & vec2i(SIDE - 1), 0).xy;
    return mix(mix(north, east, fract(at.x)), mix(south, corner, fract(at.x)), fract(at.y));
}

fn shadow_top_at(cell: vec2i) -> vec2f {
    let is_top = level.is_top == 1u;
    let drop = level.cell_m * sun.rise;
    let beyond = shadow_top_above_at(vec2f(cell) + sun.toward * MARCH_CELLS) - MARCH_CELLS * drop;
    var top = select(beyond, vec2f(-1e6), is_top);
    for (var cells = STEP_CELLS; cells <= select(MARCH_CELLS, TOP_MARCH_CELLS, is_top); cells += STEP_CELLS) {
        let offset = round(sun.toward * f32(cells));
        top = max(top, height_at(cell + vec2i(offset)) - dot(offset, sun.toward) * drop);
    }
    return top;
}

// How far the horizons on two opposite sides rise above a straight line: the sine of their mean angle.
fn cupping(cell: vec2i, height: f32, offset: vec2i) -> f32 {
    let rises = (vec2f(height_at(cell + offset), height_at(cell - offset)) - height) / (length(vec2f(offset)) * level.cell_m);
    return dot(rises * inverseSqrt(1.0 + rises * rises), vec2f(0.5));
}

@fragment
fn bake_light(@builtin(position) texel: vec4f) -> Baked {
    let cell = cell_of(vec2i(texel.xy) * STRIDE);
    let height = height_at(cell);
    let top = shadow_top_at(cell);
    // A near shadow's edge is spread over a texel and a half, or it would show the grid.
    let penumbra = top.x - top.y + 1.5 * STRIDE * level.cell_m * sun.rise.y;
    let sunlight = 1.0 - saturate((top.x - height) / penumbra);

    let sampled = textureSampleLevel(light_above, smooth_repeat, fract((vec2f(cell) / (2.0 * STRIDE) + 0.5) / SIDE), 0.0).xy;
    let above = select(sampled, vec2f(sunlight, 0.5), level.is_top == 1u);
    let cupped = cupping(cell, height, vec2i(HOLLOW_CELLS, 0)) + cupping(cell, height, vec2i(0, HOLLOW_CELLS))
        + cupping(cell, height, vec2i(HOLLOW_CELLS / 2)) + cupping(cell, height, vec2i(HOLLOW_CELLS, -HOLLOW_CELLS) / 2);
    let own = vec2f(sunlight, above.y + cupped / 8.0);
    return Baked(vec4f(own, select(above, own, level.is_top == 1u)), top);
}
