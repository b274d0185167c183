// Which materials lie where, and how far rock stands out. `terrain/cover.rs` is its twin.

struct Cover {
    // Grass, soil, sand and snow.
    soft: vec4f,
    rock: f32,
    // The share that was painted.
    painted: f32,
}

fn patches_uv(place: vec2f) -> vec2f {
    return repeating(place, 1.0 / PATCHES_M);
}

// `noise` is the texture of patches, from -1 to 1.
fn natural_cover(height_m: f32, steep: f32, hollow: f32, noise: vec4f) -> Cover {
    let highland = smoothstep(-160.0, 160.0, height_m - frame.climate.y + 170.0 * noise.w - 260.0 * hollow);
    let rock = smoothstep(0.78, 0.92, steep * (1.0 + 0.3 * noise.x + 0.2 * highland - 0.7 * hollow));
    let fallen = smoothstep(-22.0, 22.0, height_m - frame.climate.z + 190.0 * noise.y + 40.0 * noise.x + 420.0 * hollow);
    let sand = smoothstep(-0.5, 0.5, frame.climate.x - height_m + 0.7 * noise.z + 0.6 * noise.x);
    let soil = smoothstep(0.62, 0.92, 0.85 * steep + 0.8 * highland + 0.3 * noise.z + 0.25 * noise.x - 0.25 * hollow);
    let snow = fallen * (1.0 - smoothstep(1.0, 1.2, steep * (1.0 + 0.4 * noise.x - 0.9 * hollow)));

    let loose = (1.0 - snow) * (1.0 - rock);
    let earth = loose * (1.0 - sand);
    return Cover(vec4f(earth * (1.0 - soil), earth * soil, loose * sand, snow), (1.0 - snow) * rock, 0.0);
}

fn with_paint(natural: Cover, place: vec2f, distance_m: f32) -> Cover {
    if !PAINTED {
        return natural;
    }
    let lod = lod_at(distance_m, frame.paint_focus);
    let first = sample_window(paint, lod, place);
    let soft = vec4f(first[GRASS], first[SOIL], first[SAND], sample_window(snow_paint, lod, place).x);
    let painted = saturate(dot(soft, vec4f(1.0)) + first[ROCK]);
    return Cover(soft + (1.0 - painted) * natural.soft, first[ROCK] + (1.0 - painted) * natural.rock, painted);
}

fn normal_of(slope: vec2f) -> vec3f {
    return normalize(vec3f(-slope.x, 1.0, -slope.y));
}

// How much of each axis's projection a surface shows.
fn projection_weights(normal: vec3f) -> vec3f {
    let weights = normal * normal * normal * normal;
    return weights / dot(weights, vec3f(1.0));
}

fn ledge_at(uv: vec2f) -> f32 {
    return textureSampleLevel(textures, smooth_repeat, uv, BROAD + ROCK, LEDGES_MIP).w - 0.5;
}

// Triplanar displacement along the normal (Weiss et al. 2020). Shading takes its slopes from the same texture,
// which is what corrects the normals for it.
fn ledge_offset(point: vec3f) -> vec3f {
    let distance_m = length(point);
    let slope = sample_window(slopes, lod_at(0.0, frame.ground_focus), point.xz).xy;
    let noise = 2.0 * textureSampleLevel(textures, smooth_repeat, patches_uv(point.xz), PATCHES, 0.0) - 1.0;
    let rock = with_paint(natural_cover(point.y + frame.eye.y, length(slope), 0.0, noise), point.xz, distance_m).rock;
    let normal = normal_of(slope);
    let at = (point + frame.eye) * vec3f(1.0, -1.0, 1.0) / LEDGES_M;
    let height = dot(vec3f(ledge_at(at.zy), ledge_at(at.xz), ledge_at(at.xy)), projection_weights(normal));
    return normal * (rock * LEDGE_DEPTH_M * height * saturate(2.5 - 2.5 * distance_m / frame.ledges_m));
}

