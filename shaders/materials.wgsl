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
const FIRST_OCTAVE_M = 2.4;
// Grass, soil, sand and snow, as in `Cover`.
const SOFT_ROUGHNESS = vec4f(0.85, 0.92, 0.8, 0.55);
const ROCK_ROUGHNESS = 0.7;

// Even ranks stay in `x` and odd in `y`, so each changes only while its weight is zero.
fn octaves_at(distance_m: f32) -> Octaves {
    // A float's bits are near enough to its logarithm.
    let scale = f32(bitcast<u32>(max(distance_m / FIRST_OCTAVE_M, 1.0)) - 0x3F800000u) / (3.0 * 8388608.0);
    let rank = i32(scale);
    let through = fract(scale);
    let weights = vec2f(1.0 - smoothstep(0.5, 1.0, through), select(smoothstep(0.0, 0.5, through), 1.0, rank == 0));
    let is_odd = (rank & 1) == 1;
    let ranks = rank + select(vec2i(0, 1), vec2i(1, 0), is_odd);
    return Octaves(bitcast<vec2f>((127 - 3 * ranks) << vec2u(23u)) / CLOSE_M, select(weights, weights.yx, is_odd), ranks);
}

fn projected(at: vec3f, axis: vec3<bool>) -> vec2f {
    return vec2f(select(at.x, at.z, axis.x), select(at.y, at.z, axis.y));
}

// A slope in a projection, as a gradient in space.
fn unprojected(slope: vec2f, axis: vec3<bool>) -> vec3f {
    return vec3f(select(slope.x, 0.0, axis.x), select(-slope.y, 0.0, axis.y), select(select(0.0, slope.y, axis.y), slope.x, axis.x));
}

// Slope, shade and height.
fn sample_material(material: i32, point: vec3f, axis: vec3<bool>, octaves: Octaves) -> vec4f {
    let layer = material + select(BROAD, 0, octaves.ranks.x == 0);
    let even = textureSampleBias(textures, texture_sampler, projected(texture_space(point, octaves.per_m.x), axis), layer, SHARPNESS);
    let odd = textureSampleBias(textures, texture_sampler, projected(texture_space(point, octaves.per_m.y), axis), material + BROAD, SHARPNESS);
    // Rock is rough at every scale, while the bumps of a meadow are not hills.
    let relief = select(1.0 / vec2f(max(octaves.ranks, vec2i(1))), vec2f(1.0), material == ROCK) * octaves.weights;
    return unpacked(even) * vec4f(relief.xx, octaves.weights.xx) + unpacked(odd) * vec4f(relief.yy, octaves.weights.yy);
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

fn look_of(cover: Cover, bump: vec3f, grain: vec2f, noise: vec4f, hollow: f32) -> Look {
    let dryness = saturate(0.42 + 0.75 * noise.w + 0.3 * noise.y - 1.3 * hollow + 0.9 * grain.x);
    let grass = mix(vec3f(0.030, 0.075, 0.014), vec3f(0.135, 0.15, 0.035), dryness) * (1.0 + 2.4 * grain.x);
    let soil = mix(vec3f(0.115, 0.078, 0.046), vec3f(0.17, 0.145, 0.115), saturate(0.4 + noise.y + 2.0 * grain.x)) * (1.0 + 1.9 * grain.x);
    let sand = vec3f(0.47, 0.345, 0.195) * (1.0 + 0.9 * grain.x + 0.1 * noise.w);
    let snow = vec3f(0.80, 0.83, 0.88) * (1.0 + 0.25 * grain.x);
    let rock = mix(vec3f(0.125, 0.122, 0.125), vec3f(0.215, 0.175, 0.14), saturate(0.45 + 0.9 * noise.y + 1.5 * grain.x)) * (1.0 + 2.2 * grain.x);
    let albedo = mat4x3f(grass, soil, sand, snow) * cover.soft + rock * cover.rock;
    let roughness = dot(SOFT_ROUGHNESS, cover.soft) + ROCK_ROUGHNESS * cover.rock - 0.3 * grain.y;
    return Look(max(albedo, vec3f(0.004)), bump, roughness, grain);
}

// Only the shares within `band` of the greatest remain.
fn sharpened(soft: vec4f, rock: f32, band: f32) -> Cover {
    let least = max(greatest(soft), rock) - band;
    let kept = Cover(max(soft - least, vec4f(0.0)), max(rock - least, 0.0), 0.0);
    let total = dot(kept.soft, vec4f(1.0)) + kept.rock;
    return Cover(kept.soft / total, kept.rock / total, 0.0);
}

// Two samples: the leading material, in one projection. Its height frays its border, and its
// relief fades where another takes the lead.
fn plain_look(cover: Cover, point: vec3f, normal: vec3f, noise: vec4f, hollow: f32) -> Look {
    let most = greatest(cover.soft);
    let is_rock = cover.rock > most;
    let axis = main_axis(abs(normal) + 0.1 * noise.xzw * (1.0 - normal.y));
    let texel = sample_material(select(leading(cover.soft), ROCK, is_rock), point, axis, octaves_at(length(point)));
    let lead = saturate(5.0 * max(most, cover.rock) - 2.2);
    let fray = 1.0 + 2.2 * texel.w * lead;
    let soft = cover.soft * select(vec4f(1.0), vec4f(fray), cover.soft == vec4f(most) & vec4(!is_rock));
    let shown = sharpened(soft, cover.rock * select(1.0, fray, is_rock), 0.7);
    return look_of(Cover(mix(cover.soft, shown.soft, 0.8), mix(cover.rock, shown.rock, 0.8), 0.0), unprojected(texel.xy, axis) * lead, texel.zw * lead, noise, hollow);
}

// The two leading soft materials and triplanar rock, blended by height. What has no weight is skipped.
fn rich_look(cover: Cover, point: vec3f, normal: vec3f, noise: vec4f, hollow: f32) -> Look {
    let octaves = octaves_at(length(point));
    let weights = projection_weights(normal);
    let axis = main_axis(weights * vec3f(1.0, 3.0, 1.0));
    var soft_texels: array<vec4f, 2>;
    var soft_masks: array<vec4f, 2>;
    var left = cover.soft;
    for (var i = 0; i < 2; i++) {
        let material = leading(left);
        soft_masks[i] = select(vec4f(0.0), vec4f(1.0), vec4i(GRASS, SOIL, SAND, SNOW) == vec4i(material));
        if greatest(left) > 0.002 {
            soft_texels[i] = sample_material(material, point, axis, octaves);
        }
        left -= 2.0 * soft_masks[i];
    }
    var rock_bump = vec3f(0.0);
    var rock_grain = vec2f(0.0);
    for (var i = 0; i < 3; i++) {
        if cover.rock * weights[i] > 0.002 {
            let along = vec3i(i) == vec3i(0, 1, 2);
            let texel = sample_material(ROCK, point, along, octaves);
            rock_bump += unprojected(texel.xy, along) * weights[i];
            rock_grain += texel.zw * weights[i];
        }
    }
    let heights = soft_masks[0] * soft_texels[0].w + soft_masks[1] * soft_texels[1].w;
    let shown = sharpened(cover.soft * exp2(3.0 * heights), cover.rock * exp2(5.0 * rock_grain.y), 0.25);
    let soft = soft_texels[0] * dot(soft_masks[0], shown.soft) + soft_texels[1] * dot(soft_masks[1], shown.soft);
    return look_of(shown, unprojected(soft.xy, axis) + rock_bump * shown.rock, soft.zw + rock_grain * shown.rock, noise, hollow);
}

