// Water for a software adapter. Its vertices work out all that changes slowly: the light, the haze, and
// the sky that calm water would mirror. A pixel reads two sets of ripples, and tilts that reflection.

struct Varyings {
    @builtin(position) clip: vec4f,
    // The place, give or take whole repeats of the ripples, the distance, and the depth of deep sea.
    @location(0) place_distance_depth: vec4f,
    @location(1) point_and_clock: vec4f,
    // The slope at which a ripple mirrors the sun, the shoals, and the steepness of the bed.
    @location(2) glint_shoals_bed: vec4f,
    // Each is already dimmed by the haze: the light on a level surface, and the sky that it mirrors.
    @location(3) light_and_glare: vec4f,
    @location(4) sky: vec3f,
    @location(5) haze: vec4f,
}

// How steep the ripples are on a lake, on the sea and on a river.
const RIPPLE_SLOPES = vec3f(0.06, 0.17, 0.3);
// The light that comes back from within deep water, as a share of the light on it.
const DEEP_COLOUR = vec3f(0.006, 0.04, 0.072);
// A ripple that tilts the reflection upward finds a darker, bluer sky.
const SKY_PER_TILT = vec3f(3.4, 2.6, 1.5);
// The square of the slope within which a ripple catches the sun.
const GLINT_WIDTH = 0.004;
// The ripples and the water's finer windows all repeat within this distance.
const NEAR_PERIOD_M = 4096.0;

@vertex
fn water_vertex(block: Block, @builtin(vertex_index) index: u32) -> Varyings {
    let surface = surface_vertex(block, index);
    let point = surface.point;
    let distance_m = length(point);
    let view = point / distance_m;
    let sea_m = frame.sea_level_m - ground_at(sliding(block, index, STRIDE).lod, point.xz + frame.eye.xz);
    // The land's shadow is known only on the bed, and a deep bed says little of the surface.
    let sun = surface.sun.x * mix(surface.sun.y, 1.0, saturate(sea_m / 40.0 - 0.4));
    let half = normalize(frame.to_light - view);
    let incidence = dot(half, frame.to_light);
    let glare = sun * fresnel(incidence) * saturate(frame.to_light.y) / (GLINT_WIDTH * (4.0 * incidence * incidence + 0.6));
    let light = daylight(vec3f(0.0, 1.0, 0.0), sun, 1.0) * surface.haze.a;
    // What shows nearby repeats over a shorter way, and needs the precision that this leaves.
    let anchor = select(frame.anchor, frame.anchor % NEAR_PERIOD_M, block.spacing_m <= 4.0);
    return Varyings(
        surface.clip,
        vec4f(point.xz + frame.eye.xz + anchor, distance_m, sea_m),
        vec4f(point, frame.clock_s),
        vec4f(-half.xz / max(half.y, 0.05), surface.shoals, length(surface.bed_slope)),
        vec4f(light, glare * frame.sunlight.g * surface.haze.a / (light.g + 1e-6)),
        sky_light(vec3f(view.x, abs(view.y) + 0.05, view.z)) * surface.haze.a,
        surface.haze,
    );
}

// Near enough to `exp(-x)`.
fn fading(x: f32) -> f32 {
    return rough_exp2(-1.44 * min(x, 60.0));
}

fn column_at(in: Varyings) -> Column {
    let distance_m = in.place_distance_depth.z;
    if DEEP {
        return Column(in.place_distance_depth.w, vec2f(0.0), 0.0, vec2f(0.0), 1.0);
    }
    var sea_m = 0.0;
    if SEA {
        sea_m = frame.sea_level_m - ground_at(lod_at(distance_m, frame.ground_focus), in.point_and_clock.xz + frame.eye.xz);
    }
    if !WET {
        return Column(sea_m, vec2f(0.0), 0.0, vec2f(0.0), 1.0);
    }
    let lod = lod_at(distance_m, frame.water_focus);
    let mean = textureSampleLevel(water, smooth_repeat, in.place_distance_depth.xy * lod.per_m + 0.5 / WINDOW_SIDE, lod.level, 0.0);
    let slope = in.glint_shoals_bed.w * saturate(length(mean.yz)) * saturate(1.0 - mean.x);
    return Column(max(mean.x - FILM_M, sea_m), mean.yz, mean.w / (mean.x + 0.05), vec2f(slope, 0.0), saturate(sea_m));
}

fn waves_at(uv: vec2f) -> vec4f {
    return unpacked(textureSampleBias(textures, texture_sampler, uv, WAVES, -0.5));
}

// Slope, foam pattern and height. The sea has two octaves of the wind's waves, which follow the distance.
// Inland water has one pattern, carried with the flow in two copies that take turns.
fn ripples_at(in: Varyings, column: Column) -> vec4f {
    let place = in.place_distance_depth.xy;
    let clock_s = in.point_and_clock.w;
    var waves = vec4f(0.0);
    if SEA {
        let octaves = octaves_at(0.25 * in.place_distance_depth.z);
        let per_m = octaves.per_m / 4.0;
        // Longer waves run faster, but pass fewer of their own lengths.
        let drift = clock_s * bitcast<vec2f>((123 - octaves.ranks) << vec2u(23u));
        waves = waves_at(place * per_m.x + vec2f(0.25, 1.0) * drift.x) * octaves.weights.x
            + waves_at(place * per_m.y - vec2f(0.5, 1.0) * drift.y) * octaves.weights.y;
    }
    if WET {
        // The shoals stagger the phase, or a whole river would pulse as one.
        let phase = fract(clock_s / FLOW_PERIOD_S + 3.0 * in.glint_shoals_bed.z + vec2f(0.0, 0.5));
        let ages_s = (phase - 0.5) * FLOW_PERIOD_S;
        let weights = normalize(abs(2.0 * phase.yx - 1.0));
        let flow_m_s = column.flow_m_s / max(1.0, length(column.flow_m_s) / FASTEST_RIPPLES_M_S) + BREEZE_M_S;
        let running = waves_at((place - flow_m_s * ages_s.x) / 16.0) * weights.x + waves_at((place - flow_m_s * ages_s.y) / 16.0 + 0.37) * weights.y;
        waves = mix(running + 0.3 * waves, waves, column.sea);
    }
    let steepness = mix(mix(RIPPLE_SLOPES.x, RIPPLE_SLOPES.y, column.sea), RIPPLE_SLOPES.z, briskness(column));
    return waves * vec4f(steepness, steepness, 1.0, 1.0);
}

@fragment
fn water_fragment(in: Varyings) -> @location(0) vec4f {
    let view = in.point_and_clock.xyz / in.place_distance_depth.z;
    let light = in.light_and_glare.rgb;
    let column = column_at(in);
    let ripples = ripples_at(in, column);

    // Waves too small to see tilt toward the eye more than away, so rough water mirrors less.
    let tilt = dot(ripples.xy, view.xz);
    let roughness = max(column.sea, briskness(column));
    // Inland water mirrors more than it should, or a shallow stream would hardly show on its bed.
    let mirror = mix(fresnel(abs(abs(view.y) + tilt) + 0.1 * roughness), 1.0, INLAND_MIRROR * (1.0 - column.sea));
    let mirrored = in.sky * max(1.0 - SKY_PER_TILT * tilt, vec3f(0.35));
    let missed = ripples.xy - in.glint_shoals_bed.xy;
    let spread = 1.0 + dot(missed, missed) / GLINT_WIDTH;
    let shine = min(in.light_and_glare.w / (spread * spread), BRIGHTEST_GLINT);

    // Refraction steepens a ray, so its path is never much longer than the depth. A stream's is
    // stretched, so that it has some colour of its own.
    let seen_m = max(column.depth_m, 0.0) + (1.0 - column.sea) * 0.3 * saturate(column.depth_m / 0.12);
    let submerged = select(frame.submerged, 0.0, DEEP);
    let path_m = mix(seen_m * (2.0 - abs(view.y)), 1.0, submerged);
    let mud = muddiness(column);
    let murk_per_m = mix(INLAND_MURK_PER_M, SEA_MURK_PER_M, column.sea) + MUD_MURK_PER_M * mud;
    let passes = fading(path_m * murk_per_m) * saturate(1.0 - column.depth_m / OPAQUE_M + submerged);
    let shallows = mix(INLAND_SHALLOWS, SEA_SHALLOWS, column.sea);
    let clear = mix(DEEP_COLOUR * mix(INLAND_DEEP_SHARE, 1.0, column.sea), shallows, fading(WATER_PER_M.g * 1.4 * path_m));
    // Crests are thinner than troughs, and let more light through.
    let body = mix(clear, MUD_COLOUR, 0.8 * mud) * (1.0 + CREST_GLOW * ripples.w * briskness(column) - 2.5 * tilt * column.sea);

    var foam = 0.0;
    if SEA && !DEEP {
        foam = surf_on(column, ripples, in.point_and_clock.w);
    }
    if WET {
        foam = max(foam, froth_on(column, ripples, in.glint_shoals_bed.z));
    }
    let opacity = mix(1.0 - passes * (1.0 - mirror), 1.0, foam);
    let wet_light = light * (body * ((1.0 - passes) * (1.0 - mirror)) + shine) + mirrored * mirror;
    let shown = mix(wet_light, FOAM_ALBEDO * light, foam) / opacity + in.haze.rgb;
    var shore = shore_fade(column);
    if WET {
        // Far off, the ground's own colour shows all but deep water.
        let is_near = smoothstep(-BAKED_WATER_M.y, -BAKED_WATER_M.x, -in.place_distance_depth.z);
        shore *= max(max(is_near, saturate(50.0 * column.sea)), smoothstep(MESHED_DEPTH_M.x, MESHED_DEPTH_M.y, column.depth_m));
    }
    return vec4f(displayed(shown, in.clip.xy), shore * mix(1.0, opacity, saturate(4.0 * in.haze.a)));
}
