// The look of the five materials.
//
// Two octaves of texture are in use at any distance, a factor of eight apart. As the finer one shrinks
// and fades, the next larger comes in, so a tile is never seen more than a few times in a row.

struct Octaves {
    per_m: vec2f,
    weights: vec2f,
    // How many times each has been scaled up: 0 is the close texture.
    ranks: vec2i,
}

// The piece of ground that a pixel shows.
struct Spot {
    // From the anchor.
    at: vec3f,
    anchor: vec2f,
    normal: vec3f,
    distance_m: f32,
    // The steps to the next pixel across and down.
    steps: mat2x3f,
    // One width in place of those, for a sampler that is not anisotropic.
    blur_m: f32,
}

struct Look {
    albedo: vec3f,
    // The textures' relief, as a gradient in space.
    bump: vec3f,
    roughness: f32,
    // The textures' shade and height, about zero.
    grain: vec2f,
}

const CLOSE_M = 2.0;
// The close texture begins to fade at this distance, and each octave after it at eight times the last.
const FIRST_OCTAVE_M = 3.6;
// Grass, soil, sand and snow, as in `Cover`.
const SOFT_ROUGHNESS = vec4f(0.85, 0.92, 0.85, 0.72);
const ROCK_ROUGHNESS = 0.7;
const SOFT_CONTRAST = vec4f(1.9, 1.9, 0.9, 0.25);
const ROCK_CONTRAST = 2.2;
const SAND_COLOUR = vec3f(0.44, 0.315, 0.17);
const SNOW_COLOUR = vec3f(0.7, 0.74, 0.8);
// How many times a material's weight doubles over its texture's whole height.
const HEIGHT_BLEND = 15.0;
const NEGLIGIBLE = 0.02;

// A float's bits are near enough to its logarithm.
fn rough_log2(value: f32) -> f32 {
    return f32(bitcast<i32>(value)) / 8388608.0 - 127.0;
}

fn rough_exp2(value: f32) -> f32 {
    return bitcast<f32>(i32((value + 127.0) * 8388608.0));
}

fn cubed(values: vec4f) -> vec4f {
    return values * values * values;
}

// Even ranks stay in `x` and odd in `y`, so each changes only while its weight is zero.
fn octaves_at(distance_m: f32) -> Octaves {
    let scale = max(rough_log2(distance_m / FIRST_OCTAVE_M), 0.0) / 3.0;
    let rank = i32(scale);
    let through = fract(scale);
    let weights = vec2f(1.0 - smoothstep(0.5, 1.0, through), select(smoothstep(0.0, 0.5, through), 1.0, rank == 0));
    let is_odd = (rank & 1) == 1;
    let ranks = rank + select(vec2i(0, 1), vec2i(1, 0), is_odd);
    return Octaves(bitcast<vec2f>((127 - 3 * ranks) << vec2u(23u)) / CLOSE_M, select(weights, weights.yx, is_odd), ranks);
}

// The projections along x, y and z are `zy`, `xz` and `xy`, with heights counted downward.
fn projected(at: vec3f, axis: vec3<bool>) -> vec2f {
    return vec2f(select(at.x, at.z, axis.x), select(-at.y, at.z, axis.y));
}

// A slope in a projection, as a gradient in space.
fn unprojected(slope: vec2f, axis: vec3<bool>) -> vec3f {
    return vec3f(select(slope.x, 0.0, axis.x), select(-slope.y, 0.0, axis.y), select(select(0.0, slope.y, axis.y), slope.x, axis.x));
}

fn sample_octave(layer: i32, spot: Spot, axis: vec3<bool>, per_m: f32) -> vec4f {
    let origin = fract(spot.anchor * per_m);
    let uv = projected(spot.at * per_m + vec3f(origin.x, 0.0, origin.y), axis);
    if ANISOTROPIC {
        let steps = spot.steps * per_m;
        return unpacked(textureSampleGrad(textures, texture_sampler, uv, layer, projected(steps[0], axis), projected(steps[1], axis)));
    }
    return unpacked(textureSampleLevel(textures, texture_sampler, uv, layer, rough_log2(spot.blur_m * per_m * (0.75 * TEXTURE_SIDE))));
}

// Slope, shade and height.
fn sample_material(material: i32, spot: Spot, axis: vec3<bool>, octaves: Octaves) -> vec4f {
    let even = sample_octave(material + select(BROAD, 0, octaves.ranks.x == 0), spot, axis, octaves.per_m.x);
    let odd = sample_octave(material + BROAD, spot, axis, octaves.per_m.y);
    // Rock is rough at every scale, while the bumps of a meadow are not hills.
    let relief = select(1.0 / vec2f(max(octaves.ranks, vec2i(1))), vec2f(1.0), material == ROCK) * octaves.weights;
    let shade = 0.5 * (relief + octaves.weights);
    return even * vec4f(relief.xx, shade.xx) + odd * vec4f(relief.yy, shade.yy);
}

fn greatest(values: vec4f) -> f32 {
    return max(max(values.x, values.y), max(values.z, values.w));
}

// The material with the greatest share among `Cover.soft`.
fn leading(soft: vec4f) -> i32 {
    return select(select(GRASS, SOIL, soft.y > soft.x), select(SAND, SNOW, soft.w > soft.z), max(soft.z, soft.w) > max(soft.x, soft.y));
}

fn main_axis(weights: vec3f) -> vec3<bool> {
    let is_top = weights.y >= max(weights.x, weights.z);
    return vec3(!is_top && weights.x > weights.z, is_top, !is_top && weights.x <= weights.z);
}

// `tint` is two slow noises, from -1 to 1.
fn albedo_of(soft: vec4f, rocky: f32, shade: f32, tint: vec2f, hollow: f32) -> vec3f {
    let dryness = saturate(0.42 + 0.75 * tint.y + 0.3 * tint.x - 1.3 * hollow + 0.9 * shade);
    let warmth = saturate(0.45 + 0.9 * tint.x + 1.5 * shade);
    let grass = mix(vec3f(0.04, 0.075, 0.022), vec3f(0.135, 0.145, 0.046), dryness);
    let soil = mix(vec3f(0.1, 0.078, 0.054), vec3f(0.16, 0.138, 0.108), warmth);
    let rock = mix(vec3f(0.125, 0.124, 0.115), vec3f(0.22, 0.185, 0.135), warmth);
    let colour = mat4x3f(grass, soil, SAND_COLOUR, SNOW_COLOUR) * soft + rock * rocky;
    return colour * max(1.0 + shade * (dot(SOFT_CONTRAST, soft) + ROCK_CONTRAST * rocky), 0.1);
}

// Blends the materials by their heights. They are sampled in order of weight, rock once for each of
// its three projections, until no weight is left, so plain ground costs one round (Weiss et al. 2020).
// Without RICH there is only ever one round, and the rest show as flat colour.
fn look_at(spot: Spot, cover: Cover, tint: vec2f, hollow: f32) -> Look {
    let octaves = octaves_at(spot.distance_m);
    let facing = select(abs(spot.normal) + 0.1 * tint.xyx * (1.0 - spot.normal.y), projection_weights(spot.normal), RICH);
    let most = max(greatest(cover.soft), cover.rock);
    var soft_left = max(cubed(cover.soft / most) - NEGLIGIBLE, vec4f(0.0));
    var rock_left = max(cubed(vec4f(cover.rock / most)).xyz * select(vec3f(main_axis(facing)), facing, RICH) - NEGLIGIBLE, vec3f(0.0));
    // A lone round has no other height to meet, so its own only ever helps it.
    let least_height = select(0.0, -1.0, RICH);

    var soft = vec4f(0.0);
    var rock = 0.0;
    var bump = vec3f(0.0);
    var grain = vec2f(0.0);
    loop {
        let most_rock = greatest(rock_left.xyzz);
        let is_rock = most_rock > greatest(soft_left);
        let material = select(leading(soft_left), ROCK, is_rock);
        let axis = main_axis(select(facing * vec3f(1.0, 1.5, 1.0), rock_left, is_rock));
        let texel = sample_material(material, spot, axis, octaves);
        let weight = max(most_rock, greatest(soft_left)) * rough_exp2(HEIGHT_BLEND * max(texel.w, least_height));

        let is_taken = vec4i(GRASS, SOIL, SAND, SNOW) == vec4i(material);
        soft = select(soft, vec4f(weight), is_taken);
        soft_left = select(soft_left, vec4f(0.0), is_taken);
        rock += select(0.0, weight, is_rock);
        rock_left = select(rock_left, vec3f(0.0), axis & vec3(is_rock));
        bump += weight * unprojected(texel.xy, axis);
        grain += weight * texel.zw;
        continuing {
            break if !RICH || max(greatest(soft_left), greatest(rock_left.xyzz)) <= 0.0;
        }
    }
    soft += 0.4 * soft_left;
    rock += 0.4 * dot(rock_left, vec3f(1.0));
    let scale = 1.0 / (dot(soft, vec4f(1.0)) + rock);
    let roughness = (dot(SOFT_ROUGHNESS, soft) + ROCK_ROUGHNESS * rock - 0.3 * grain.y) * scale;
    return Look(albedo_of(soft * scale, rock * scale, grain.x * scale, tint, hollow), bump * scale, roughness, grain * scale);
}

