// Woods as the ground shows them: litter and shade under the trees that are drawn, and crowns beyond
// those. `terrain/plants/flora.rs` finds the same woods on the CPU, and explains the constants.

const LITTER = vec3f(0.13, 0.11, 0.05);
const BROADLEAF_CROWNS = vec3f(0.05, 0.083, 0.021);
const PINE_CROWNS = vec3f(0.028, 0.054, 0.026);
// How much of a wood's floor is litter, and the share of the sky's light that it loses.
const LITTER_SHARE = 0.45;
const CANOPY_SKY_LOSS = 0.12;
// The texture of crowns repeats over this distance.
const CROWNS_M = 256.0;

// The share of a place that is wood, and the share of that wood that is pines. `at` is a place, give or
// take whole repeats of the noise. `changes` is a texel of the plants' window.
fn woodland(at: vec2f, land: Landform, natural: Cover, cover: Cover, changes: vec4f) -> vec2f {
    let region = 2.0 * textureSampleLevel(textures, smooth_repeat, at / REGIONS_M, PATCHES, 0.0).y - 1.0;
    let steep = length(land.slope);
    let thinning = smoothstep(-BELT_M, BELT_M, land.height_m - frame.flora.z);
    let away_m = REGIONS_M * length(fract(at / REGIONS_M - frame.clearing.xy + 0.5) - 0.5);
    let cleared = frame.clearing.z * (1.0 - smoothstep(CLEARING_M.x, CLEARING_M.y, away_m));
    let noise = dot(WOOD_NOISES, vec3f(region, land.broad.y, land.fine.y));
    let liking = frame.flora.x + noise + SLOPE_LIKING * min(steep / WOODED_SLOPE, 1.0) - 3.0 * thinning * thinning - cleared;
    let unpainted = saturate(1.0 - cover.painted + cover.soft.x * step(0.01, cover.painted));
    let wild = smoothstep(0.0, WOOD_EDGE, liking) * (1.0 - natural.rock - natural.soft.z) * unpainted;
    let footing = 1.0 - smoothstep(CLIFF_SLOPES.x, CLIFF_SLOPES.y, steep);
    let wood = mix(wild * (1.0 - changes.w), 1.0, changes.z) * footing * frame.flora.w;
    return vec2f(wood, smoothstep(-BELT_M, BELT_M, land.height_m - frame.flora.y + 3.0 * BELT_M * land.broad.w));
}

// `far` is 0 where every tree is drawn, and 1 where none is.
fn under_woods(look: Look, woods: vec2f, far: f32, spot: Spot, tint: vec4f) -> Look {
    let crowns = sample_octave(CROWNS, spot, FROM_ABOVE, 1.0 / CROWNS_M);
    let is_snow = step(0.5, look.albedo.b);
    let floor = mix(look.albedo, LITTER * tinted(vec2f(look.shade, 0.0)), LITTER_SHARE * woods.x * (1.0 - is_snow));
    let leaves = mix(BROADLEAF_CROWNS * (1.0 + vec3f(0.9, 0.6, 0.2) * tint.z), PINE_CROWNS, woods.y) * tinted(vec2f(crowns.z, 0.0));
    let shown = far * smoothstep(0.15, 0.6, woods.x + 0.5 * crowns.w * min(4.0 * woods.x, 1.0)) * (1.0 - 0.25 * is_snow);
    return Look(mix(floor, leaves, shown), mix(look.bump, gradient_of(crowns.xy, FROM_ABOVE), shown), mix(look.roughness, 1.0, woods.x), look.shade);
}

// The share of the sky's light that reaches the ground between the trees.
fn sky_under(woods: vec2f, far: f32) -> f32 {
    return 1.0 - CANOPY_SKY_LOSS * woods.x * (1.0 - far);
}
