// Bakes the ground's lit colour, one texel for each cell of a level.
//
// Nothing here may depend on where the eye is, or neighbours baked at different times would not match.

struct Run {
    // The first texel, and how many there are along each side.
    @location(0) texels: vec4f,
    // The first cell's place, modulo the textures' period, and where it lies on the drape.
    @location(1) first: vec4f,
    // The level, and 1 each if the windows of paint, of water and of plants hold these cells.
    @location(2) level_and_held: vec4f,
}

struct Varyings {
    @builtin(position) texel: vec4f,
    @location(0) @interpolate(flat) first_texel: vec2f,
    @location(1) @interpolate(flat) first: vec4f,
    @location(2) @interpolate(flat) level_and_held: vec4f,
}

// The materials' textures are chosen as if a texel were a pixel this many of its own widths away.
const TEXELS_TO_THE_EYE = 420.0;
// Distant water: its own colour, the share of the sky that it mirrors, and the depth that hides its bed.
const FAR_WATER = vec3f(0.03, 0.085, 0.11);
const FAR_WATER_MIRRORS = vec3f(0.13, 0.16, 0.17);
const FAR_WATER_M = 0.3;

@vertex
fn bake_vertex(run: Run, @builtin(vertex_index) index: u32) -> Varyings {
    // Bit n of each number is a coordinate of the nth corner of two triangles.
    let corner = vec2f((vec2u(0x32u, 0x2Cu) >> vec2u(index)) & vec2u(1u));
    let uv = (run.texels.xy + corner * run.texels.zw) / WINDOW_SIDE;
    return Varyings(vec4f(2.0 * uv.x - 1.0, 1.0 - 2.0 * uv.y, 0.0, 1.0), run.texels.xy, run.first, run.level_and_held);
}

@fragment
fn bake_fragment(in: Varyings) -> @location(0) vec4f {
    let texel = vec2i(in.texel.xy);
    let level = i32(in.level_and_held.x);
    let cell_m = GROUND_CELL_M * f32(1u << u32(level));
    let from_first_m = (vec2f(texel) - in.first_texel) * cell_m;
    let place = in.first.xy + from_first_m;

    let height_m = textureLoad(heights, texel, level, 0).x;
    let slope = textureLoad(slopes, texel, level, 0).xy;
    let lighting = textureSampleLevel(light_map, smooth_repeat, (vec2f(texel) + 0.5 * LIGHT_STRIDE) / WINDOW_SIDE, level, 0.0);
    let hollow = 2.0 * lighting.y - 1.0;
    let land = landform_at(place, height_m, slope, f32(level));
    let has_paint = in.level_and_held.y;
    let natural = natural_cover(land);
    let painted = painted_over(natural, has_paint * textureLoad(paint, texel, level, 0), has_paint * textureLoad(snow_paint, texel, level, 0).x);
    // The plants' finest cell is that of the ground's level 2.
    let plants_level = clamp(level - 2, 0, PLANT_LEVELS - 1);
    let plants_uv = (place / (4.0 * GROUND_CELL_M * f32(1u << u32(plants_level))) + 0.5) / WINDOW_SIDE;
    let changes = in.level_and_held.w * textureSampleLevel(plants, smooth_repeat, plants_uv, plants_level, 0.0);
    var cover = grassed(painted, changes);

    let upright = normal_of(slope);
    let steps = mat2x3f(vec3f(1.0, slope.x, 0.0) * cell_m, vec3f(0.0, slope.y, 1.0) * cell_m);
    let blur_m = 0.8 * cell_m * inverseSqrt(upright.y);
    let spot = Spot(vec3f(place.x, height_m, place.y), vec2f(0.0), upright, TEXELS_TO_THE_EYE * cell_m, steps, blur_m);
    var look = look_at(spot, cover, tint_of(land), hollow);
    if DRAPED {
        let uv = in.first.zw + from_first_m * frame.drape.zw;
        let texel_m = 1.0 / (frame.drape.z * f32(textureDimensions(drape).x));
        look.albedo = draped(look, uv, textureSampleLevel(drape, texture_sampler, within_drape(uv), log2(cell_m / texel_m)), cover.painted);
    }

    let woods = woodland(place, land, natural, painted, changes);
    let far = saturate(f32(level) / 2.5);
    look = under_woods(look, woods, far, spot, tint_of(land));
    // Crowns are drawn with the grain of grass, whatever lies under them.
    cover.soft.x += 2.0 * far * woods.x;
    let shadow = tree_shadow_at(place / TREE_SHADOWS_M) * saturate(1.0 - f32(level) / 2.0);

    let wet = shore_wetness(height_m, land.broad.x) * (1.0 - cover.soft.w);
    let sun = lighting.x * facing_light(upright) * (1.0 - shadow);
    let sky = sky_seen(hollow, look.shade) * sky_under(woods, far);
    let light = look.albedo * (1.0 - WET_DARKENS * wet) * daylight(bumped(upright, look.bump), sun, sky);
    let depth_m = in.level_and_held.z * textureLoad(water, texel, max(level - 1, 0), 0).x;
    let water_light = FAR_WATER * daylight(vec3f(0.0, 1.0, 0.0), lighting.x, 1.0) + FAR_WATER_MIRRORS * frame.skylight;
    let shown = mix(light, water_light, sqrt(saturate(depth_m / FAR_WATER_M - 0.04)));
    return vec4f(sqrt(shown / most_light()), baked_alpha(cover));
}
