// Water with every pixel worked out: a shore finer than the grid, streaked ripples, and mirrored land.

// How steep the ripples are on a lake, on the sea and on a river.
const RIPPLE_SLOPES = vec3f(0.012, 0.17, 0.3);

@vertex
fn water_vertex(block: Block, @builtin(vertex_index) index: u32) -> Surface {
    return surface_vertex(block, index);
}

fn column_at(in: Surface, distance_m: f32) -> Column {
    let at = in.point.xz + frame.eye.xz;
    let ground_m = ground_at(lod_at(distance_m, frame.ground_focus), at);
    let sea_m = select(0.0, frame.sea_level_m - ground_m, SEA);
    if !WET {
        return Column(sea_m, vec2f(0.0), 0.0, vec2f(0.0), 1.0);
    }
    let lod = lod_at(distance_m, frame.water_focus);
    let mean = sample_window(water, lod, in.point.xz);
    // The wet corners' level, carried to the fine ground, gives a shore that does not show the grid.
    let cells = at * lod.per_m * WINDOW_SIDE;
    let depths = corners(water, lod, cells);
    let levels = max(corners(heights, bed_of(lod), cells).values, vec4f(frame.sea_level_m)) + depths.values;
    let wet = depths.weights * min(depths.values, vec4f(0.1)) + 1e-9;
    let depth_m = clamp(dot(levels - ground_m, wet) / dot(wet, vec4f(1.0)), 0.4 * mean.x * saturate(1.0 - 8.0 * mean.x), 6.0 * mean.x);
    let slope = in.bed_slope * saturate(length(mean.yz)) * saturate(1.0 - mean.x);
    return Column(max(depth_m - FILM_M, sea_m), mean.yz, mean.w / (mean.x + 0.05), slope, select(0.0, saturate(sea_m), SEA));
}

fn waves_at(place: vec2f, per_m: f32, drift: vec2f) -> vec4f {
    return unpacked(textureSampleBias(textures, texture_sampler, repeating(place, per_m) + drift, WAVES, -0.5));
}

// Ripples after they have run with the flow for `age_s`, drawn out along it.
fn carried_waves(place: vec2f, flow_m_s: vec2f, age_s: f32, drift: vec2f) -> vec4f {
    let source = place - flow_m_s * age_s;
    let broad = waves_at(source, 1.0 / 16.0, drift);
    let streaked = broad + waves_at(source - 0.14 * flow_m_s, 1.0 / 16.0, drift) + waves_at(source + 0.17 * flow_m_s, 1.0 / 16.0, drift);
    return 0.45 * streaked + 0.55 * waves_at(source, 1.0 / 4.0, drift);
}

// The wind's waves. As with the ground's textures, two octaves follow the distance.
fn swell_at(place: vec2f, distance_m: f32) -> vec4f {
    let octaves = octaves_at(0.25 * distance_m);
    let per_m = octaves.per_m / 4.0;
    // Longer waves run faster, but pass fewer of their own lengths. Every speed repeats with the clock.
    let drift = frame.clock_s / vec2f(vec2i(16) << vec2u(octaves.ranks));
    let even = waves_at(place, per_m.x, vec2f(0.25, 1.0) * drift.x) * octaves.weights.x;
    let odd = waves_at(place, per_m.y, vec2f(-0.5, -1.0) * drift.y) * octaves.weights.y;
    return even + odd;
}

// Slope, foam pattern and height.
fn ripples_at(in: Surface, column: Column, distance_m: f32) -> vec4f {
    var waves = swell_at(in.point.xz, distance_m);
    if WET {
        // The shoals stagger the phase, or a whole river would pulse as one.
        let phase = fract(frame.clock_s / FLOW_PERIOD_S + 3.0 * in.shoals + vec2f(0.0, 0.5));
        let ages_s = (phase - 0.5) * FLOW_PERIOD_S;
        let weights = normalize(abs(2.0 * phase.yx - 1.0));
        let flow_m_s = column.flow_m_s / max(1.0, length(column.flow_m_s) / FASTEST_RIPPLES_M_S) + BREEZE_M_S;
        let running = carried_waves(in.point.xz, flow_m_s, ages_s.x, vec2f(0.0)) * weights.x
            + carried_waves(in.point.xz, flow_m_s, ages_s.y, vec2f(0.37)) * weights.y;
        waves = mix(waves, running + 0.3 * waves, briskness(column));
    }
    let steepness = mix(mix(RIPPLE_SLOPES.x, RIPPLE_SLOPES.y, column.sea), RIPPLE_SLOPES.z, briskness(column));
    return waves * vec4f(steepness, steepness, 1.0, 1.0);
}

fn height_over_ground(point: vec3f) -> f32 {
    return point.y + frame.eye.y - ground_at(lod_at(length(point.xz), frame.ground_focus), point.xz + frame.eye.xz);
}

// The land that a reflected ray meets, and how surely: a few steps through the ground's windows.
fn mirrored_land(surface: vec3f, ray: vec3f) -> vec4f {
    // A way along the ray and its height there: the last over the ground, and the first under it.
    var over = vec2f(0.0, 0.3);
    var under = vec2f(0.0);
    var least_rad = 1.0;
    for (var step_m = 6.0; step_m < 9000.0 && least_rad > -0.02; step_m *= 1.6) {
        let height_m = height_over_ground(surface + ray * step_m);
        if least_rad > 0.0 {
            over = select(under, over, under.x == 0.0);
            under = vec2f(step_m, height_m);
        }
        least_rad = min(least_rad, height_m / step_m);
    }
    let point = surface + ray * mix(over.x, under.x, saturate(over.y / (over.y - under.y)));
    let lod = lod_at(length(point), frame.ground_focus);
    let slope = slope_at(level_above(lod), point.xz);
    let baked = light_at(lod, point.xz);
    let cover = natural_cover(Landform(point.y + frame.eye.y, slope, vec4f(0.0), vec4f(0.0)));
    // Snow is dimmed, or ripples would break it into sparks.
    let albedo = mat4x3f(MEADOW_GRASS, PALE_SOIL, GOLDEN_SAND, 0.6 * FRESH_SNOW) * cover.soft + GREY_ROCK * cover.rock;
    let haze = haze_to(point);
    return vec4f(albedo * daylight(normal_of(slope), baked.x, 0.9) * haze.a + haze.rgb, saturate(-least_rad / 0.02));
}

@fragment
fn water_fragment(in: Surface) -> @location(0) vec4f {
    let distance_m = length(in.point);
    let view = in.point / distance_m;
    let column = column_at(in, distance_m);
    let ripples = ripples_at(in, column, distance_m);
    let normal = normal_of(column.slope + ripples.xy);
    // The land's shadow is known only on the bed, and a deep bed says little of the surface.
    let sun = in.sun.x * mix(in.sun.y, 1.0, saturate(column.depth_m / 40.0 - 0.4));

    // Waves too small to see tilt toward the eye more than away, so rough water mirrors higher sky, and less of it.
    let roughness = max(column.sea, briskness(column));
    var bounced = reflect(view, normal);
    bounced.y = abs(bounced.y) + 0.03 * roughness;
    var mirrored = sky_light(bounced);
    // The sea is too rough to show the land.
    if WET {
        let land = mirrored_land(in.point, bounced);
        mirrored = mix(mirrored, land.rgb, land.a * (0.65 - 0.4 * roughness) * (1.0 - column.sea));
    }
    // Inland water mirrors more than it should, or a shallow stream would hardly show on its bed.
    let mirror = mix(fresnel(abs(dot(view, normal)) + 0.1 * roughness), 1.0, INLAND_MIRROR * (1.0 - column.sea));
    let shine = sun * min(glint(normal, view, 0.22 + 0.1 * saturate(distance_m / 2000.0)), BRIGHTEST_GLINT);

    // Refraction steepens a ray, so its path is never much longer than the depth. A stream's is
    // stretched, so that it has some colour of its own.
    let seen_m = max(column.depth_m, 0.0) + (1.0 - column.sea) * 0.3 * saturate(column.depth_m / 0.12);
    let path_m = seen_m * (2.0 - abs(view.y)) * (1.0 - frame.submerged) + frame.submerged;
    let mud = muddiness(column);
    let murk_per_m = mix(INLAND_MURK_PER_M, SEA_MURK_PER_M, column.sea) + MUD_MURK_PER_M * mud;
    let passes = exp(-path_m * murk_per_m) * saturate(1.0 - column.depth_m / OPAQUE_M + frame.submerged);
    let lit = daylight(vec3f(0.0, 1.0, 0.0), sun, 1.0);
    let shallows = mix(INLAND_SHALLOWS, SEA_SHALLOWS, column.sea);
    let clear = mix(deep_water() * mix(INLAND_DEEP_SHARE, 1.0, column.sea), shallows * lit, exp(-WATER_PER_M.g * 1.4 * path_m));
    // Crests are thinner than troughs, and let more light through.
    let body = mix(clear, MUD_COLOUR * lit, 0.8 * mud) * (1.0 + CREST_GLOW * ripples.w * briskness(column));

    let foam = max(select(0.0, surf_on(column, ripples, frame.clock_s), SEA && !DEEP), select(0.0, froth_on(column, ripples, in.shoals), WET));
    let opacity = mix(1.0 - passes * (1.0 - mirror), 1.0, foam);
    let wet_light = body * (1.0 - passes) * (1.0 - mirror) + mirrored * mirror + frame.sunlight * shine;
    let light = mix(wet_light, FOAM_ALBEDO * lit, foam) / opacity;
    let shore = shore_fade(column);
    return vec4f(displayed(light * in.haze.a + in.haze.rgb, in.clip.xy), shore * mix(1.0, opacity, saturate(4.0 * in.haze.a)));
}
