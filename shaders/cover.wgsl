// Which materials lie where, and how far rock stands out. `terrain/cover.rs` does the same on the CPU.
// The borders' constants come from `terrain/borders.rs`, which explains `Landform` and `Border`.

struct Landform {
    height_m: f32,
    slope: vec2f,
    broad: vec4f,
    fine: vec4f,
}

struct Border {
    ends: vec2f,
    per_m: f32,
    steep: f32,
    steepening: vec3f,
    northward: f32,
    highland: f32,
    broad: vec4f,
    fine: vec4f,
}

struct Cover {
    // Grass, soil, sand and snow.
    soft: vec4f,
    rock: f32,
    // The share that was painted.
    painted: f32,
}

// `at` is a place, give or take whole repeats of the noise. The noise is blurred as much as the ground's
// `level` is, so it is exact wherever the finest level is drawn.
fn landform_at(at: vec2f, height_m: f32, slope: vec2f, level: f32) -> Landform {
    let broad = textureSampleLevel(textures, texture_sampler, at / PATCHES_M, PATCHES, level - log2(PATCHES_M / FINE_PATCHES_M));
    let fine = textureSampleLevel(textures, texture_sampler, at / FINE_PATCHES_M, PATCHES, level);
    return Landform(height_m, slope, 2.0 * broad - 1.0, 2.0 * fine - 1.0);
}

// The same for a point that is relative to the eye.
fn landform_under(point: vec3f, slope: vec2f, level: f32) -> Landform {
    return landform_at(PATCHES_M * repeating(point.xz, 1.0 / PATCHES_M), point.y + frame.eye.y, slope, level);
}

fn share_of(border: Border, land: Landform, line_m: f32, highland: f32) -> f32 {
    let steepening = dot(border.steepening, vec3f(land.broad.x, land.fine.x, highland));
    let sum = border.per_m * (land.height_m - line_m)
        + (border.steep + steepening) * length(land.slope)
        + border.northward * clamp(land.slope.y, -1.0, 1.0)
        + border.highland * highland
        + dot(border.broad, land.broad)
        + dot(border.fine, land.fine);
    return smoothstep(border.ends.x, border.ends.y, sum);
}

fn natural_cover(land: Landform) -> Cover {
    let highland = share_of(HIGHLAND_BORDER, land, frame.climate.y, 0.0);
    let snow = share_of(SNOWFALL_BORDER, land, frame.climate.z, highland) * (1.0 - share_of(SNOW_SLIDES_BORDER, land, 0.0, highland));
    let rock = share_of(ROCK_BORDER, land, 0.0, highland);
    let sand = share_of(SAND_BORDER, land, frame.climate.x, highland);
    let soil = share_of(SOIL_BORDER, land, 0.0, highland);

    // Snow lies over rock, rock over sand, sand over soil, and soil over grass.
    let loose = (1.0 - snow) * (1.0 - rock);
    let earth = loose * (1.0 - sand);
    return Cover(vec4f(earth * (1.0 - soil), earth * soil, loose * sand, snow), (1.0 - snow) * rock, 0.0);
}

// `first` holds the paint layer's first four planes.
fn painted_over(natural: Cover, first: vec4f, snow: f32) -> Cover {
    let soft = vec4f(first[GRASS], first[SOIL], first[SAND], snow);
    let painted = saturate(dot(soft, vec4f(1.0)) + first[ROCK]);
    return Cover(soft + (1.0 - painted) * natural.soft, first[ROCK] + (1.0 - painted) * natural.rock, painted);
}

// Sown grass covers all but rock, and cleared grass leaves soil. `changes` is a texel of the plants' window.
fn grassed(cover: Cover, changes: vec4f) -> Cover {
    let bared = cover.soft.x * changes.y;
    let soft = mix(cover.soft, vec4f(1.0 - cover.rock, 0.0, 0.0, 0.0), changes.x) + vec4f(-bared, bared, 0.0, 0.0);
    return Cover(soft, cover.rock, max(cover.painted, changes.x));
}

fn plant_changes(place: vec2f, distance_m: f32) -> vec4f {
    if !PAINTED {
        return vec4f(0.0);
    }
    let is_held = distance_m * frame.plants_focus.x < frame.plants_focus.z;
    return f32(is_held) * sample_window(plants, lod_at(distance_m, frame.plants_focus), place);
}

fn with_paint(natural: Cover, place: vec2f, distance_m: f32) -> Cover {
    if !PAINTED {
        return natural;
    }
    let lod = lod_at(distance_m, frame.paint_focus);
    return painted_over(natural, sample_window(paint, lod, place), sample_window(snow_paint, lod, place).x);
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
    return textureSampleLevel(textures, smooth_repeat, uv, LEDGES, LEDGES_MIP).w - 0.5;
}

// Triplanar displacement along the normal (Weiss et al. 2020). Shading takes its slopes from the same texture,
// which is what corrects the normals for it.
fn ledge_offset(point: vec3f) -> vec3f {
    let distance_m = length(point);
    let slope = sample_window(slopes, lod_at(0.0, frame.ground_focus), point.xz).xy;
    let rock = with_paint(natural_cover(landform_under(point, slope, 0.0)), point.xz, distance_m).rock;
    let normal = normal_of(slope);
    let at = (point + frame.eye) * vec3f(1.0, -1.0, 1.0) / LEDGES_M;
    let height = dot(vec3f(ledge_at(at.zy), ledge_at(at.xz), ledge_at(at.xy)), projection_weights(normal));
    return normal * (rock * LEDGE_DEPTH_M * height * saturate(2.5 - 2.5 * distance_m / frame.ledges_m));
}

