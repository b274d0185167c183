// Relief that is finer than the mesh: marks of the detail layer, and far ground between its vertices.

// What the detail layer adds at a pixel.
struct Mark {
    // From the mesh to where the ray meets it.
    shift: vec3f,
    slope: vec2f,
    height_m: f32,
    sun: f32,
}

// A dent looks fully pressed once its depth times this reaches 1.
const PRESSED_PER_M = 60.0;
// The shares of the ground's colour and of its relief that are then lost.
const PRESSED_DARKENING = vec3f(0.34, 0.32, 0.26);
const PRESSED_FLATTENING = 0.6;

// The point of the true ground that the ray through a point of the coarse mesh meets.
fn corrected(mesh: vec3f) -> vec3f {
    if FAR <= NORMAL {
        return mesh;
    }
    let distance_m = length(mesh);
    let view = mesh / distance_m;
    let lod = lod_at(distance_m, frame.ground_focus);
    let descent = dot(slope_at(Lod(lod.level + 1, 1.0, lod.per_m / 2.0), mesh.xz), view.xz) - view.y;
    let reach_m = distance_m * min(MESH_ERROR_RAD / clamp(descent, LEAST_DESCENT, 0.7), 0.2);
    let ray = ray_over(false, lod, mesh + vec3f(0.0, frame.eye.y, 0.0), view, vec2f(-reach_m, reach_m));
    return mesh + view * meet(ray, FAR).along_m;
}

// A direction as the detail layer sees it: heights count from the sloping ground.
fn over_ground(direction: vec3f, slope: vec2f) -> vec3f {
    return direction - vec3f(0.0, dot(slope, direction.xz), 0.0);
}

fn mark_at(ground: vec3f, lift_m: f32, ground_slope: vec2f) -> Mark {
    if !MARKED {
        return Mark(vec3f(0.0), vec2f(0.0), 0.0, 1.0);
    }
    let distance_m = length(ground);
    let view = ground / distance_m;
    let lod = lod_at(distance_m, frame.detail_focus);
    let fade = detail_fade(distance_m);
    var direction = over_ground(view, ground_slope);
    direction.y = min(direction.y, -LEAST_DESCENT);
    let bounds_m = clamp((frame.detail_span_m.yx - lift_m) / direction.y, vec2f(-PARALLAX_M), vec2f(PARALLAX_M));
    let hit = meet(ray_over(true, lod, vec3f(ground.x, lift_m, ground.z), direction, bounds_m), DETAIL);
    let shift = view * (fade * hit.along_m);
    let place = ground.xz + view.xz * hit.along_m;

    let own = vec3f(hit.field.slope, hit.field.height_m);
    var shown = fade * own;
    if RICH {
        shown = fade * mix(own, sample_window(detail, level_above(lod), place).xyz, lod.blend * lod.blend);
    }
    var sun = 1.0;
    if SHADOW_STEPS > 0 {
        let to_light = over_ground(frame.to_light, ground_slope);
        let reach_m = clamp((frame.detail_span_m.y - own.z) / max(to_light.y, 0.01), 0.01, 0.05 * SHADOW_STEPS);
        let ray = ray_over(true, lod, vec3f(place.x, own.z, place.y), to_light, vec2f(0.0, reach_m));
        sun = mix(1.0, self_shadow(ray, SHADOW_STEPS), fade);
    }
    return Mark(shift, shown.xy, shown.z, sun);
}

// From 0 on the open ground to 1 in a dent.
fn pressed(mark: Mark) -> f32 {
    return saturate(-mark.height_m * PRESSED_PER_M);
}

// A dent sees less of the sky.
fn pressed_colour(mark: Mark) -> vec3f {
    return 1.0 - pressed(mark) * PRESSED_DARKENING;
}

// Pressing flattens the ground's own texture.
fn pressed_relief(mark: Mark) -> f32 {
    return 1.0 - PRESSED_FLATTENING * pressed(mark);
}
