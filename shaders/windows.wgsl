// Reading the toroidal windows, at the level that suits a distance.

struct Lod {
    level: i32,
    // How much of the level above to mix in.
    blend: f32,
    // Windows to a metre.
    per_m: f32,
}

// Levels double in radius, so a float's exponent is the level and its mantissa the way through it.
fn lod_at(distance_m: f32, focus: vec4f) -> Lod {
    let bits = bitcast<u32>(clamp(distance_m * focus.x, focus.y, focus.z));
    let exponent = bits & 0x7F800000u;
    let through = f32(bits & 0x7FFFFFu) / 8388608.0;
    return Lod(i32(exponent >> 23u) - 127, saturate(1.6 * through - 0.6), focus.w * bitcast<f32>(0x7F000000u - exponent));
}

fn level_above(lod: Lod) -> Lod {
    return Lod(lod.level + 1, 0.0, lod.per_m / 2.0);
}

fn sample_window(window: texture_2d_array<f32>, lod: Lod, place: vec2f) -> vec4f {
    return textureSampleLevel(window, smooth_repeat, repeating(place, lod.per_m) + 0.5 / WINDOW_SIDE, lod.level, 0.0);
}

fn slope_at(lod: Lod, place: vec2f) -> vec2f {
    let both = sample_window(slopes, lod, place);
    // Only ground that is lit for each pixel keeps the slope of the level above.
    return select(both.xy, mix(both.xy, both.zw, lod.blend), RICH);
}

// The share of sunlight that arrives, and hollowness: below zero on ridges, above it in valleys.
fn light_at(lod: Lod, place: vec2f) -> vec2f {
    let uv = repeating(place, lod.per_m) + 0.5 * LIGHT_STRIDE / WINDOW_SIDE;
    let both = textureSampleLevel(light_map, smooth_repeat, uv, lod.level, 0.0);
    return mix(both.xy, both.zw, lod.blend) * vec2f(1.0, 2.0) - vec2f(0.0, 1.0);
}

// Four texels in the order of a gather, and their weights in a bilinear sample.
struct Corners {
    values: vec4f,
    weights: vec4f,
}

// `cells` counts from the anchor. 32-bit floats cannot be filtered by a sampler.
fn corners(window: texture_2d_array<f32>, lod: Lod, cells: vec2f) -> Corners {
    let uv = (floor(cells) + 1.0) / WINDOW_SIDE + fract(frame.anchor * lod.per_m);
    let along = fract(cells);
    let weights = vec4f(1.0 - along.x, along.x, along.x, 1.0 - along.x) * vec4f(along.yy, 1.0 - along.yy);
    return Corners(textureGather(0, window, point_repeat, uv, lod.level), weights);
}

fn ground_at(lod: Lod, from_anchor: vec2f) -> f32 {
    let around = corners(heights, lod, from_anchor * lod.per_m * WINDOW_SIDE);
    return dot(around.values, around.weights);
}

// The share of the sun that the densest crowns stop.
const TREE_SHADOW_DEPTH = 0.74;

// The share of the sun that trees keep from a place, given as a position in their map.
fn tree_shadow_at(uv: vec2f) -> f32 {
    return TREE_SHADOW_DEPTH * frame.flora.w * textureSampleLevel(tree_shadows, smooth_repeat, uv, 0.0).x;
}

// The map is good only near the eye.
fn tree_shadow(place: vec2f) -> f32 {
    return tree_shadow_at(repeating(place, 1.0 / TREE_SHADOWS_M)) * saturate(3.0 - 8.0 * length(place) / TREE_SHADOWS_M);
}
