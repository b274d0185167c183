// The ground: the clipmap's mesh, corrected per pixel, covered with materials and lit.

struct Varyings {
    @builtin(position) @invariant clip: vec4f,
    @location(0) ground: vec3f,
    @location(1) haze: vec4f,
    @location(2) cloud_shadow: f32,
    @location(3) lift_m: f32,
    // How far the ground may lie above or below the mesh.
    @location(4) error_m: f32,
}

// What the detail layer adds at a pixel.
struct Mark {
    point: vec3f,
    slope: vec2f,
    height_m: f32,
    sun: f32,
}

@vertex
fn terrain_vertex(block: Block, @builtin(vertex_index) index: u32) -> Varyings {
    let vertex = placed(block, index);
    let error_m = length(vertex.ground) * MESH_ERROR_RAD;
    return Varyings(clip_of(vertex.displaced), vertex.ground, haze_to(vertex.ground), cloud_shadow(vertex.ground.xz), vertex.lift_m, error_m);
}

// The point of the true ground that the ray through a point of the coarse mesh meets.
fn corrected(mesh: vec3f, view: vec3f, error_m: f32) -> vec3f {
    if FAR <= NORMAL {
        return mesh;
    }
    let distance_m = length(mesh);
    let lod = lod_at(distance_m, frame.ground_focus);
    let descent = dot(sample_window(slopes, level_above(lod), mesh.xz).zw, view.xz) - view.y;
    let reach_m = min(error_m / max(descent, LEAST_DESCENT), 0.1 * distance_m);
    let ray = Ray(false, lod, mesh + vec3f(0.0, frame.eye.y, 0.0), view, vec2f(-reach_m, reach_m));
    return mesh + view * meet(ray, FAR);
}

// A direction as the detail layer sees it: heights count from the sloping ground.
fn over_ground(direction: vec3f, slope: vec2f) -> vec3f {
    return direction - vec3f(0.0, dot(slope, direction.xz), 0.0);
}

fn mark_at(ground: vec3f, lift_m: f32, view: vec3f, ground_slope: vec2f) -> Mark {
    if DETAIL == OFF {
        return Mark(ground, vec2f(0.0), 0.0, 1.0);
    }
    let distance_m = length(ground);
    let lod = lod_at(distance_m, frame.detail_focus);
    let fade = detail_fade(distance_m);
    var direction = over_ground(view, ground_slope);
    direction.y = min(direction.y, -LEAST_DESCENT);
    let bounds_m = clamp((frame.detail_span_m.yx - lift_m) / direction.y, vec2f(-PARALLAX_M), vec2f(PARALLAX_M));
    let point = ground + view * (fade * meet(Ray(true, lod, vec3f(ground.x, lift_m, ground.z), direction, bounds_m), DETAIL));

    let own = sample_window(detail, lod, point.xz);
    let shown = fade * mix(own, sample_window(detail, level_above(lod), point.xz), lod.blend);
    var sun = 1.0;
    if SHADOW_STEPS > 0 {
        let to_light = over_ground(frame.to_light, ground_slope);
        let reach_m = clamp((frame.detail_span_m.y - own.z) / max(to_light.y, 0.01), 0.01, 0.05 * SHADOW_STEPS);
        let ray = Ray(true, lod, vec3f(point.x, own.z, point.z), to_light, vec2f(0.0, reach_m));
        sun = mix(1.0, self_shadow(ray, SHADOW_STEPS), fade);
    }
    return Mark(point, shown.xy, shown.z, sun);
}

// From 0 on dry ground to 1 beside or under water.
fn wetness(point: vec3f, noise: f32) -> f32 {
    var wet = smoothstep(0.75, 0.3, point.y + frame.eye.y - frame.sea_level_m + 0.3 * noise);
    if WET {
        let lod = lod_at(max(length(point), 2.0 / frame.water_focus.x), frame.water_focus);
        let depth_m = sample_window(water, lod, point.xz).x;
        wet = max(wet, depth_m / (depth_m + 0.02));
    }
    return max(wet, 0.6 * frame.overcast);
}

fn with_drape(look: Look, point: vec3f, painted: f32) -> vec3f {
    if !DRAPED {
        return look.albedo;
    }
    let uv = (point.xz - frame.drape.xy) * frame.drape.zw;
    let half_texel = 0.5 / vec2f(textureDimensions(drape));
    let colour = textureSample(drape, texture_sampler, clamp(uv, half_texel, 1.0 - half_texel));
    let inside = saturate(200.0 * min(uv, 1.0 - uv) + 0.5);
    return mix(look.albedo, 0.8 * colour.rgb * (1.0 + 1.2 * look.grain.x), colour.a * inside.x * inside.y * (1.0 - painted));
}

@fragment
fn terrain_fragment(in: Varyings) -> @location(0) vec4f {
    let view = normalize(in.ground);
    let ground = corrected(in.ground, view, in.error_m);
    let distance_m = length(ground);
    let lod = lod_at(distance_m, frame.ground_focus);
    let slope = slope_at(lod, ground.xz);
    let baked = light_at(lod, ground.xz);
    let hollow = baked.y;
    let mark = mark_at(ground, in.lift_m, view, slope);

    let noise = 2.0 * textureSampleBias(textures, smooth_repeat, patches_uv(in.ground.xz), PATCHES, -1.0) - 1.0;
    let cover = with_paint(natural_cover(ground.y + frame.eye.y, length(slope), hollow, noise), ground.xz, distance_m);
    var look: Look;
    if RICH {
        look = rich_look(cover, mark.point, normal_of(slope), noise, hollow);
    } else {
        look = plain_look(cover, mark.point, normal_of(slope), noise, hollow);
    }

    // Pressing flattens the grain of the ground, and a dent sees less of the sky.
    let pressed = saturate(-mark.height_m * 60.0);
    let bare = normal_of(slope + mark.slope);
    let bump = look.bump * (1.0 - 0.6 * pressed);
    let normal = normalize(bare - bump + bare * dot(bare, bump));
    let wet = wetness(ground, noise.x) * (1.0 - cover.soft.w);
    let albedo = with_drape(look, ground, cover.painted) * (1.0 - 0.45 * wet) * (1.0 - pressed * vec3f(0.3, 0.29, 0.25));

    // Bumps must not catch the sun on a slope that faces away from it.
    let sun = baked.x * in.cloud_shadow * mark.sun * saturate(8.0 * dot(bare, frame.to_light) + 0.6);
    let sky = saturate(0.92 - 1.1 * hollow + 0.6 * look.grain.y);
    let shine = sun * glint(normal, view, mix(look.roughness, 0.4, wet));
    let light = albedo * daylight(normal, sun, sky) + frame.sunlight * shine;
    return vec4f(displayed(light * in.haze.a + in.haze.rgb, in.clip.xy), 1.0);
}
