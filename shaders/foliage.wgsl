// What models and cards share: their images, the wind, and the light on leaves.

@group(1) @binding(0) var images: texture_2d_array<f32>;
@group(1) @binding(1) var image_sampler: sampler;

// An image is cut out where its alpha is below this. Raising it to 1 takes the image away leaf by leaf.
const CUT_OFF = 0.36;
const DOWNWIND = vec3f(0.94, 0.0, 0.33);
// The colour that light takes on through a leaf.
const THROUGH_LEAVES = vec3f(1.15, 1.1, 0.45);
// How often a tree sways.
const TREE_SWAYS_PER_S = 0.25;
// The shares of sunlight and of skylight that are lost at the foot of a tree in a dense wood.
const CROWDED_SUN_LOSS = 0.68;
const CROWDED_SKY_LOSS = 0.3;

// A smooth wave from -1 to 1, for a phase in whole turns.
fn wave(turns: vec2f) -> vec2f {
    let ramp = abs(2.0 * fract(turns) - 1.0);
    return 2.0 * ramp * ramp * (3.0 - 2.0 * ramp) - 1.0;
}

// How hard the wind leans on something: gusts that roll over the land, and a sway of its own.
fn wind_at(place: vec2f, phase: f32, sways_per_s: f32) -> f32 {
    let across = repeating(place, 1.0 / 32.0);
    let waves = wave(vec2f(across.x + across.y - frame.clock_s / 8.0, phase + frame.clock_s * sways_per_s));
    return (0.55 + 0.45 * waves.x) * (0.7 + 0.45 * waves.y) * (1.0 + frame.overcast);
}

// The neighbours of a tree in a wood shade it, the more the lower down.
fn crowded_sun(crowding: f32, up: f32) -> f32 {
    return 1.0 - CROWDED_SUN_LOSS * crowding * saturate(1.25 - 1.5 * up);
}

// Light wraps round a mass of leaves, and shines through it toward an eye that faces the sun.
fn leaf_light(normal: vec3f, view: vec3f, sun: f32, sky: f32) -> vec3f {
    let wrapped = saturate(0.62 * dot(normal, frame.to_light) + 0.42);
    let against = saturate(dot(view, frame.to_light));
    let through = THROUGH_LEAVES * (0.1 + 0.45 * against * against * against);
    return frame.sunlight * sun * (wrapped * wrapped + through * (1.0 - wrapped)) + frame.skylight * (sky * (0.78 + 0.25 * normal.y));
}

// No two trees are quite the same green. `tint` is from 0 to 1.
fn own_green(tint: f32) -> vec3f {
    return mix(vec3f(0.72, 0.84, 0.9), vec3f(1.25, 1.1, 0.9), tint);
}

fn cut_out(texel: vec4f, cut_off: f32, gain: vec3f, haze: vec3f) -> vec4f {
    if texel.a < cut_off {
        discard;
    }
    return vec4f(toned(texel.rgb * texel.rgb * gain + haze), 1.0);
}
