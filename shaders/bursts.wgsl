// Dust and spray. The ring lies on a shockwave's crest and shades it, which the ground's own slopes cannot.

struct Burst {
    @location(0) centre: vec2f,
    // The ring's radius, half its width, and its height.
    @location(1) crest: vec3f,
    // How high the plume goes.
    @location(2) size_m: f32,
    // From 0 to 1.
    @location(3) life: f32,
    // 0 for dust and 1 for spray.
    @location(4) wetness: f32,
}

struct Varyings {
    @builtin(position) clip: vec4f,
    // From -1 to 1 across a puff. A ring has only `y`, and in `x` how much darker its slope is.
    @location(0) across: vec2f,
    @location(1) uv: vec2f,
    @location(2) colour: vec4f,
}

const TURN = 6.2831853;

// Bit n of each number is a coordinate of the nth corner of two triangles.
fn quad_corner(index: u32) -> vec2u {
    return (vec2u(0x32u, 0x2Cu) >> vec2u(index % 6u)) & vec2u(1u);
}

fn on_surface(place: vec2f) -> vec3f {
    let distance_m = length(vec3f(place, frame.lofted_m));
    let ground_m = ground_at(lod_at(distance_m, frame.ground_focus), place + frame.eye.xz);
    let depth_m = sample_window(water, lod_at(distance_m, frame.water_focus), place).x;
    return vec3f(place.x, max(ground_m, frame.sea_level_m) + depth_m - frame.eye.y, place.y);
}

fn colour_at(burst: Burst, point: vec3f, normal: vec3f) -> vec3f {
    let haze = haze_to(point);
    let sun = light_at(lod_at(length(point), frame.ground_focus), point.xz).x;
    let lit = 0.35 * daylight(vec3f(0.0, 1.0, 0.0), sun, 1.0) + 0.65 * daylight(normal, sun, 1.0);
    return mix(vec3f(0.3, 0.225, 0.145), vec3f(0.95), burst.wetness) * lit * haze.a + haze.rgb;
}

fn billows(uv: vec2f) -> f32 {
    let texel = unpacked(textureSample(textures, texture_sampler, uv, WAVES));
    return texel.w + 0.6 * texel.z;
}

@vertex
fn ring_vertex(burst: Burst, @builtin(vertex_index) index: u32) -> Varyings {
    let grid = vec2u(index / 6u % CELLS_AROUND, index / 6u / CELLS_AROUND) + quad_corner(index);
    let angle = TURN * f32(grid.x) / CELLS_AROUND;
    let outward = vec2f(cos(angle), sin(angle));
    let across = 2.0 * f32(grid.y) / CELLS_ACROSS - 1.0;
    let offset = outward * max(burst.crest.x + across * burst.crest.y, 0.0);
    let swell = 1.0 - across * across;
    let point = on_surface(burst.centre + offset) + vec3f(0.0, burst.crest.z * (0.3 + swell * swell) + 0.05, 0.0);

    let facing = across * swell * dot(outward, frame.to_light.xz);
    let darkness = (0.25 * swell * step(across, -0.1) - 1.6 * facing) * min(burst.crest.z, 0.7);
    let strength = mix(min(0.7 * burst.crest.z, 0.5), 1.0 - burst.life, burst.wetness);
    let colour = vec4f(colour_at(burst, point, vec3f(0.0, 1.0, 0.0)), strength);
    // Drawn a little nearer than it is, so that it wins against the ground that it lies on.
    return Varyings(frame.clip_from_eye * vec4f(0.97 * point, 1.0), vec2f(darkness, across), offset / (3.0 * burst.size_m), colour);
}

@fragment
fn ring_fragment(in: Varyings) -> @location(0) vec4f {
    let inside = 1.0 - in.across.y * in.across.y;
    let dust = saturate(in.colour.a * inside * inside * (1.0 + 1.8 * billows(in.uv)));
    let opacity = 1.0 - (1.0 - dust) * (1.0 - saturate(in.across.x));
    return vec4f(displayed(in.colour.rgb, in.clip.xy) * dust / max(opacity, 1e-3), opacity);
}

@vertex
fn puff_vertex(burst: Burst, @builtin(vertex_index) index: u32) -> Varyings {
    let nth = i32(index / 6u);
    let random = vec3f(lattice_value(vec2i(nth, 0), 1u), lattice_value(vec2i(nth, 1), 1u), lattice_value(vec2i(nth, 2), 1u));
    let left = 1.0 - burst.life;
    var centre: vec3f;
    var radius_m: f32;
    var opacity = saturate(40.0 * burst.life) * left;
    if nth < PLUME_PUFFS {
        // Dust shoots up and hangs, and spray falls back.
        let risen = mix(1.0 - exp(-9.0 * burst.life) + 0.3 * burst.life, 4.0 * burst.life * left, burst.wetness);
        let high = (f32(nth) + 1.0) / PLUME_PUFFS;
        let aside = random.xz * (0.1 + 0.3 * high) * sqrt(burst.life + 0.1) * 1.6;
        centre = on_surface(burst.centre) + vec3f(aside.x, high * risen, aside.y) * burst.size_m;
        radius_m = burst.size_m * (0.16 + 0.4 * sqrt(burst.life)) * (1.0 + 0.25 * random.y - 0.4 * burst.wetness);
    } else {
        let angle = TURN * (f32(nth) + 0.5 * random.x) / RING_PUFFS;
        let ring_m = max(burst.crest.x + burst.crest.y * (0.3 * random.z - 0.3), 0.0);
        radius_m = (0.1 * burst.size_m + 0.07 * ring_m) * (1.0 + 0.3 * random.y);
        centre = on_surface(burst.centre + ring_m * vec2f(cos(angle), sin(angle))) + vec3f(0.0, burst.crest.z + 0.6 * radius_m, 0.0);
        opacity *= 0.55 * left * left;
    }
    let across = 2.0 * vec2f(quad_corner(index)) - 1.0;
    let way = normalize(frame.right) * across.x + normalize(frame.up) * across.y;
    // A puff that is about to fill the view thins out instead.
    opacity *= saturate(length(centre) / radius_m - 1.5);
    let colour = vec4f(colour_at(burst, centre, normalize(1.3 * way - normalize(centre))) * (0.9 + 0.3 * random.z), 0.85 * opacity);
    let clip = frame.clip_from_eye * vec4f(centre + way * select(radius_m, 0.0, opacity == 0.0), 1.0);
    return Varyings(clip, across, random.xy + across * vec2f(0.11, 0.07), colour);
}

@fragment
fn puff_fragment(in: Varyings) -> @location(0) vec4f {
    let inside = saturate(1.0 - dot(in.across, in.across));
    let rough = billows(in.uv);
    let density = smoothstep(0.1, 1.0, inside * (1.0 + 2.2 * rough));
    return vec4f(displayed(in.colour.rgb * (1.0 + 1.3 * rough), in.clip.xy), in.colour.a * density);
}
