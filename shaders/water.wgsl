// The sea and the water layer, drawn on the clipmap's blocks and blended over the ground.
//
// A block has the sea (SEA), the water layer (WET) or both, and pays only for what it has. Sea that
// is too deep for surf is DEEP. This file places the surface, and `rich_water.wgsl` or
// `plain_water.wgsl` shades it.

struct Surface {
    @builtin(position) clip: vec4f,
    @location(0) point: vec3f,
    @location(1) haze: vec4f,
    // The share of sunlight that passes the clouds, and the land.
    @location(2) sun: vec2f,
    @location(3) bed_slope: vec2f,
    // About zero. Foam keeps to patches that stand still, as over shoals.
    @location(4) shoals: f32,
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

// Ripples are carried with the flow for this long, then start again while a second copy shows.
const FLOW_PERIOD_S = 1.0;
const BREEZE_M_S = vec2f(0.1, 0.25);
// Ripples are carried no faster than this.
const FASTEST_RIPPLES_M_S = 3.5;

// What both ways of shading share. First, the light that comes back from within the water, as a share
// of the light on it.
const INLAND_SHALLOWS = vec3f(0.012, 0.09, 0.115);
const SEA_SHALLOWS = vec3f(0.035, 0.21, 0.2);
const MUD_COLOUR = vec3f(0.2, 0.135, 0.04);
// Deep water inland is this much as bright as the deep sea.
const INLAND_DEEP_SHARE = 0.55;
// How fast water hides its bed, and how much faster when it is full of mud.
const INLAND_MURK_PER_M = 0.9;
const SEA_MURK_PER_M = 0.42;
const MUD_MURK_PER_M = 2.5;
// The least that inland water mirrors.
const INLAND_MIRROR = 0.13;
// How much brighter a river's ripple is for each unit of its height.
const CREST_GLOW = 0.9;
const BRIGHTEST_GLINT = 8.0;
const FOAM_ALBEDO = 0.8;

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
    // A step, and the depth there.
    var deepest = vec3f(0.0, 0.0, depth_m);
    for (var i = 0; i < 8; i++) {
        let nth = i + i32(i > 3);
        let step = (vec2f(f32(nth % 3), f32(nth / 3)) - 1.0) * max(spacing_m, 1.0);
        let beside_m = sample_window(water, lod, place + step).x;
        deepest = select(deepest, vec3f(step, beside_m), beside_m > deepest.z);
    }
    let ground_m = ground_at(ground_lod, at);
    let own_m = max(ground_m, frame.sea_level_m) + depth_m;
    let beside_m = max(ground_at(ground_lod, at + deepest.xy), frame.sea_level_m) + deepest.z;
    let is_bank = saturate(1.0 - 3.0 * depth_m / max(deepest.z, FILM_M)) * smoothstep(0.15, 0.4, deepest.z);
    var level_m = mix(own_m, min(own_m, beside_m), is_bank);

    // Far from any water a vertex is buried, so that dry land is not shaded twice. On a coarse ring a
    // stream could pass between the samples, so there it stays.
    let is_dry = deepest.z < FILM_M && ground_m > frame.sea_level_m;
    if is_dry && ground_m < frame.sea_level_m + spacing_m {
        level_m = frame.sea_level_m;
    } else if is_dry && spacing_m * lod.per_m * WINDOW_SIDE <= 2.0 {
        level_m -= 0.3 + 0.02 * length(vec3f(place, frame.lofted_m));
    }
    return vec3f(at.x, level_m, at.y);
}

fn surface_vertex(block: Block, index: u32) -> Surface {
    let vertex = sliding(block, index, STRIDE);
    // A vertex that two rings share looks equally far for water from both.
    let spacing_m = block.spacing_m * (1.0 + vertex.morph);
    // The level at its own place, and then at the one that it slides onto. A software adapter runs both
    // sides of a branch but does leave a loop early, so this loop spares most vertices the second search.
    var own = vec3f(0.0);
    var onto = vec3f(0.0);
    var is_first = true;
    loop {
        onto = level_at(select(vertex.onto, vertex.own, is_first), vertex.lod, spacing_m);
        own = select(own, onto, is_first);
        let is_done = !is_first || vertex.morph == 0.0;
        is_first = false;
        continuing {
            break if is_done;
        }
    }
    var point = slid(own, onto, vertex.morph);
    point.y += shockwave_lift(point.xz);
    // Drawn a little nearer than it is, so that thin water wins against the ground it lies on.
    let clip = clip_of(point * select(1.0, 0.99, WET));
    let lod = lod_at(length(point), frame.ground_focus);
    let sun = vec2f(cloud_shadow(point.xz), light_at(lod, point.xz).x);
    let shoals = unpacked(textureSampleLevel(textures, smooth_repeat, repeating(point.xz, 1.0 / 128.0), WAVES, 2.0)).w;
    return Surface(clip, point, haze_to(point), sun, slope_at(lod, point.xz), shoals);
}

// Inland, a sheet of a few centimetres shows only as the wet ground under it.
fn shore_fade(column: Column) -> f32 {
    let inland = saturate(column.depth_m / 0.07);
    return select(inland * inland, saturate(column.depth_m / 0.025), column.sea > 0.0);
}

// From 0 in clear water to 1 in a flood that is cutting its bed.
fn muddiness(column: Column) -> f32 {
    return smoothstep(0.02, 0.24, column.silt);
}

// From 0 on a lake to 1 on a river.
fn briskness(column: Column) -> f32 {
    return select(0.0, smoothstep(0.0, 1.2, length(column.flow_m_s)), WET);
}

// Surf runs up the beach in bands of equal depth.
fn surf_on(column: Column, ripples: vec4f, clock_s: f32) -> f32 {
    let band = fract(1.1 * column.depth_m + clock_s / 8.0 + 0.7 * ripples.w);
    let surf = column.sea * saturate(1.0 - column.depth_m / 1.1) * (0.25 + 0.75 * (1.0 - band) * saturate(12.0 * band));
    let amount = surf * 2.0 * saturate(1.0 - column.depth_m);
    return saturate(3.5 * (ripples.z + 0.5 * amount - 0.22)) * saturate(5.0 * amount);
}

// Running water breaks white where it is fast, sooner if it is shallow, and most of all down a fall.
fn froth_on(column: Column, ripples: vec4f, shoals: f32) -> f32 {
    let speed_m_s = length(column.flow_m_s);
    let froude = speed_m_s * inverseSqrt(9.81 * max(column.depth_m, 0.12));
    let rapids = 0.17 * saturate(froude - 0.4) + 0.4 * saturate(0.25 * speed_m_s - 0.35) + 0.5 * saturate(length(column.slope) - 0.1);
    let froth = smoothstep(0.12, 0.65, ripples.z + 0.25 * ripples.w + (0.52 + 1.5 * shoals) * rapids);
    return (0.9 * froth * froth + 0.1 * rapids) * saturate(5.0 * rapids);
}

