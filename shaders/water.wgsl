// The sea and the water layer, drawn on the clipmap's blocks and blended over the ground.

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) surface: vec3f,
    @location(1) haze: vec4f,
    @location(2) cloud_shadow: f32,
}

// The water under a pixel.
struct Column {
    depth_m: f32,
    flow_m_s: vec2f,
    // Its share of carried sediment.
    silt: f32,
    // Of the water's surface.
    slope: vec2f,
    // From 0 inland to 1 on the sea.
    sea: f32,
}

// Thinner water than this is only a wet bank.
const FILM_M = 0.008;
// Ripples are carried with the flow for this long, then start again while a second copy shows.
const FLOW_PERIOD_S = 1.0;

// The ground's level whose cells are those of a level of water.
fn bed_of(lod: Lod) -> Lod {
    return Lod(lod.level + 1, 0.0, lod.per_m);
}

// The height of the water at a vertex. A dry vertex beside deep water takes that water's level, which
// puts it under the bank, so that a lake stays flat up to its shore.
fn level_at(at: vec2f, ground_lod: Lod, spacing_m: f32) -> vec3f {
    if !WET {
        return vec3f(at.x, frame.sea_level_m, at.y);
    }
    let place = at - frame.eye.xz;
    let lod = lod_at(length(vec3f(place, frame.lofted_m)) * 2.0, frame.water_focus);
    let depth_m = sample_window(water, lod, place).x;
    var level_m = max(ground_at(ground_lod, at), frame.sea_level_m) + depth_m;
    var deepest = vec2f(depth_m, level_m);
    for (var i = 0; i < 9; i++) {
        let step = (vec2f(f32(i % 3), f32(i / 3)) - 1.0) * max(spacing_m, 1.0);
        let beside_m = sample_window(water, lod, place + step).x;
        if beside_m > deepest.x {
            deepest = vec2f(beside_m, max(ground_at(ground_lod, at + step), frame.sea_level_m) + beside_m);
        }
    }
    let is_bank = saturate(1.0 - 3.0 * depth_m / max(deepest.x, FILM_M)) * smoothstep(0.15, 0.4, deepest.x);
    let is_sea = ground_at(ground_lod, at) > frame.sea_level_m && deepest.x < FILM_M && level_m < frame.sea_level_m + spacing_m;
    return vec3f(at.x, select(mix(level_m, min(level_m, deepest.y), is_bank), frame.sea_level_m, is_sea), at.y);
}

@vertex
fn water_vertex(block: Block, @builtin(vertex_index) index: u32) -> Varyings {
    let vertex = sliding(block, index);
    // A vertex that two rings share looks equally far for water from both.
    let spacing_m = block.spacing_m * (1.0 + vertex.morph);
    var surface = slid(level_at(vertex.own, vertex.lod, spacing_m), level_at(vertex.onto, vertex.lod, spacing_m), vertex.morph);
    surface.y += shockwave_lift(surface.xz);
    // Drawn a little nearer than it is, so that thin water wins against the ground it lies on.
    let nearer = select(1.0, 0.99, WET);
    return Varyings(clip_of(surface * nearer), surface, haze_to(surface), cloud_shadow(surface.xz));
}

fn column_at(surface: vec3f, distance_m: f32, ground_lod: Lod) -> Column {
    let at = surface.xz + frame.eye.xz;
    let ground_m = ground_at(ground_lod, at);
    let sea_m = frame.sea_level_m - ground_m;
    if !WET {
        return Column(sea_m, vec2f(0.0), 0.0, vec2f(0.0), 1.0);
    }
    let lod = lod_at(distance_m, frame.water_focus);
    let cells = at * lod.per_m * WINDOW_SIDE;
    let depths = corners(water, lod, cells);
    let levels = max(corners(heights, bed_of(lod), cells).values, vec4f(frame.sea_level_m)) + depths.values;
    let wet = depths.weights * min(depths.values, vec4f(0.1)) + 1e-9;
    // The wet corners' level, carried to the fine ground, gives a shore that does not show the grid.
    let level_m = ground_m + dot(levels - ground_m, wet) / dot(wet, vec4f(1.0));
    let mean = sample_window(water, lod, surface.xz);
    let depth_m = clamp(level_m - ground_m, 0.4 * mean.x * saturate(1.0 - 8.0 * mean.x) , 6.0 * mean.x) - FILM_M;
    let slope = slope_at(ground_lod, surface.xz) * saturate(length(mean.yz)) * saturate(1.0 - mean.x);
    return Column(max(depth_m, sea_m), mean.yz, mean.w / (mean.x + 0.05), slope, saturate(sea_m));
}

fn waves_at(place: vec2f, per_m: f32, drift: vec2f) -> vec4f {
    return unpacked(textureSampleBias(textures, texture_sampler, repeating(place, per_m) + drift, WAVES, -0.5));
}

// Slope, foam pattern and height. As with the ground's textures, two octaves follow the distance.
fn ripples_at(place: vec2f, column: Column, distance_m: f32) -> vec4f {
    let octaves = octaves_at(0.25 * distance_m);
    let per_m = octaves.per_m / 4.0;
    // Longer waves run faster, but pass fewer of their own lengths. Every speed repeats with the clock.
    let drift = frame.clock_s / vec2f(vec2i(16) << vec2u(octaves.ranks));
    let even = waves_at(place, per_m.x, vec2f(0.25, 1.0) * drift.x) * octaves.weights.x;
    let odd = waves_at(place, per_m.y, vec2f(-0.5, -1.0) * drift.y) * octaves.weights.y;
    let calm = (even + odd) * vec4f(vec2f(mix(0.07, 0.17, column.sea)), 1.0, 1.0);
    if !WET {
        return calm;
    }
    let phase = fract(frame.clock_s / FLOW_PERIOD_S + vec2f(0.0, 0.5));
    let carried = column.flow_m_s * FLOW_PERIOD_S / max(1.0, length(column.flow_m_s) / 2.5);
    let first = waves_at(place - carried * (phase.x - 0.5), 1.0 / 16.0, vec2f(0.0));
    let second = waves_at(place - carried * (phase.y - 0.5), 1.0 / 16.0, vec2f(0.37));
    let running = mix(first, second, abs(2.0 * phase.x - 1.0)) * vec4f(0.36, 0.36, 1.3, 1.0);
    return mix(calm, running, saturate(1.2 * length(column.flow_m_s)));
}

// The land that a reflected ray meets, and how surely: a few steps through the ground's windows.
fn mirrored_land(surface: vec3f, ray: vec3f) -> vec4f {
    var found = vec4f(0.0);
    for (var step_m = 12.0; step_m < 9000.0 && found.w < 1.0; step_m *= 1.75) {
        let point = surface + ray * step_m;
        let under_m = ground_at(lod_at(length(point.xz), frame.ground_focus), point.xz + frame.eye.xz) - point.y - frame.eye.y;
        let hit = saturate(under_m / (0.03 * step_m)) * (1.0 - found.w);
        found += vec4f(point * hit, hit);
    }
    let haze = haze_to(found.xyz / max(found.w, 1e-4) + ray);
    return vec4f(vec3f(0.075, 0.09, 0.05) * daylight(vec3f(0.0, 1.0, 0.0), 0.7, 1.0) * haze.a + haze.rgb, found.w);
}

fn foam_on(column: Column, ripples: vec4f) -> f32 {
    // Surf runs up the beach in bands of equal depth.
    let band = fract(1.1 * column.depth_m + frame.clock_s / 8.0 + 0.7 * ripples.w);
    let surf = column.sea * saturate(1.0 - column.depth_m / 1.1) * (0.25 + 0.75 * (1.0 - band) * saturate(12.0 * band));
    let rapids = 0.75 * smoothstep(1.3, 5.5, length(column.flow_m_s));
    let amount = max(surf * 2.0 * saturate(1.0 - column.depth_m), rapids);
    return saturate(3.5 * (ripples.z + 0.5 * amount - 0.22)) * saturate(5.0 * amount);
}

@fragment
fn water_fragment(in: Varyings) -> @location(0) vec4f {
    let distance_m = length(in.surface);
    let view = in.surface / distance_m;
    let lod = lod_at(distance_m, frame.ground_focus);
    let column = column_at(in.surface, distance_m, lod);
    let ripples = ripples_at(in.surface.xz, column, distance_m);
    let normal = normal_of(column.slope + ripples.xy);
    let sun = in.cloud_shadow * mix(light_at(lod, in.surface.xz).x, 1.0, saturate(column.depth_m / OPAQUE_M));

    var bounced = reflect(view, normal);
    bounced.y = abs(bounced.y) + 0.03;
    var mirrored = sky_light(bounced);
    if RICH {
        let land = mirrored_land(in.surface, bounced);
        mirrored = mix(mirrored, land.rgb, land.a);
    }
    // Waves tilt toward the eye more than they tilt away, so a rough sea is never a perfect mirror.
    let mirror = fresnel(abs(dot(view, normal)) + 0.1);
    let shine = sun * min(glint(normal, view, 0.22 + 0.1 * saturate(distance_m / 2000.0)), 8.0);

    // Refraction steepens a ray, so its path is never much longer than the depth.
    let path_m = max(column.depth_m, 0.0) * (2.0 - abs(view.y)) * (1.0 - frame.submerged) + frame.submerged;
    let mud = saturate(25.0 * column.silt);
    let passes = exp(-path_m * (0.42 + 3.0 * mud)) * saturate(1.0 - column.depth_m / OPAQUE_M + frame.submerged);
    let lit = daylight(vec3f(0.0, 1.0, 0.0), sun, 1.0);
    let clear = mix(deep_water(), vec3f(0.035, 0.21, 0.2) * lit, exp(-WATER_PER_M.g * 1.4 * path_m));
    let body = mix(clear, vec3f(0.15, 0.115, 0.06) * lit, 0.8 * mud);

    let foam = foam_on(column, ripples);
    let opacity = mix(1.0 - passes * (1.0 - mirror), 1.0, foam);
    let wet_light = body * (1.0 - passes) * (1.0 - mirror) + mirrored * mirror + frame.sunlight * shine;
    let light = mix(wet_light, 0.7 * lit, foam) / opacity;
    let shore = saturate(column.depth_m / 0.03);
    return vec4f(displayed(light * in.haze.a + in.haze.rgb, in.clip.xy), shore * mix(1.0, opacity, saturate(4.0 * in.haze.a)));
}
