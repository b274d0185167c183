// Cards: tufts of grass and flowers, and trees and bushes too far off for their models.
//
// A card looks up the height of the ground itself, so it follows every edit at once. It shrinks away
// toward the end of its reach, and each card has a reach of its own, so no ring shows where they end.

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
    @location(1) gain: vec3f,
    @location(2) @interpolate(flat) haze_and_cut_off: vec4f,
    @location(3) @interpolate(flat) layer_and_mip: vec2f,
}

// A card shrinks over this share of its reach.
const SHRINKING = 0.3;
// Grass bends away from a walker within this distance.
const PARTING_M = 0.9;
// Marks of this depth have pressed the grass flat.
const TRODDEN_M = 0.0012;
// The share of its height that trodden grass loses.
const TRODDEN_FLATTENING = 0.8;
// How often a tuft sways, and the slope to which the wind leans it.
const TUFT_SWAYS_PER_S = 0.75;
const TUFT_WIND_LEAN = 0.33;
// Brings the grey images of grass up to the colour of the meadow.
const GREY_IMAGE_GAIN = 2.15;

fn foot_of(place: vec2f) -> vec3f {
    let lod = lod_at(length(vec3f(place, 2.0 * frame.lofted_m)), frame.ground_focus);
    return vec3f(place.x, ground_at(lod, place + frame.eye.xz) - frame.eye.y, place.y);
}

fn shown(card: Card, distance_m: f32) -> f32 {
    return saturate((1.0 - distance_m / card.size_and_reach.w) / SHRINKING);
}

fn varyings(card: Card, point: vec3f, size_m: f32, distance_m: f32, light: vec3f, cut_off: f32) -> Varyings {
    let haze = haze_to(point);
    let mip = rough_log2(distance_m * frame.pixel_rad * IMAGE_SIDE / (size_m + 1e-4)) - 0.3;
    return Varyings(frame.clip_from_eye * vec4f(point, 1.0), uv_of(card), light * haze.a, vec4f(haze.rgb, cut_off), vec2f(f32(card.numbers.x), mip));
}

// It faces the eye squarely, about the middle of the crown, so that it is a crown from above as well.
@vertex
fn tree_vertex(card: Card, @location(4) batch: vec2f) -> Varyings {
    let foot = foot_of(batch + card.place);
    let distance_m = length(foot);
    let size = card.size_and_reach.xy * shown(card, distance_m);
    let corner = corner_of(card);
    // The far mesh strays from the ground by a few pixels, and a trunk must not stand clear of it.
    let middle = foot + vec3f(0.0, 0.5 * size.y - distance_m * frame.pixel_rad, 0.0);
    let view = normalize(middle);
    let level = max(length(view.xz), 1e-3);
    let right = vec3f(-view.z, 0.0, view.x) / level;
    let up = cross(right, view);
    let tall_m = max(size.y * level, min(2.2 * size.x, size.y));
    let sway = TREE_SWAY * size.y * corner.y * wind_at(foot.xz, f32(card.numbers.w) / 255.0, TREE_SWAYS_PER_S);
    let point = middle + right * (corner.x * size.x) + up * ((corner.y - 0.5) * tall_m) + DOWNWIND * sway;

    let normal = normalize(right * corner.x + up * (2.2 * corner.y - 1.1) - 1.1 * view + vec3f(0.0, 0.3, 0.0));
    let height = mix(1.0, corner.y, level);
    let sun = light_at(lod_at(distance_m, frame.ground_focus), foot.xz).x * cloud_shadow(foot.xz) * crowded_sun(card.traits.y, height);
    let light = own_green(card.traits.x) * leaf_light(normal, view, sun, 1.0 - CROWDED_SKY_LOSS * card.traits.y * (1.0 - height));
    let gone = saturate((1.0 - distance_m / card.size_and_reach.z) / HANDOVER);
    return varyings(card, select(point, middle, gone >= 1.0), sqrt(2.0 * size.x * tall_m), distance_m, light, mix(CUT_OFF, 1.0, gone));
}

@vertex
fn tuft_vertex(card: Card, @location(4) batch: vec2f) -> Varyings {
    var foot = foot_of(batch + card.place);
    let distance_m = length(foot);
    // A coarse level of the marks is their mean, so a line of prints shows as a trail.
    let mark_m = sample_window(detail, lod_at(max(distance_m, 40.0), frame.detail_focus), foot.xz).z * step(distance_m, frame.detail_m);
    foot.y += mark_m;
    let trodden = saturate(-mark_m / TRODDEN_M - 0.1);
    let size = card.size_and_reach.xy * shown(card, distance_m);
    let corner = corner_of(card);
    let view = foot / distance_m;
    let ahead = normalize(vec3f(view.x, 0.0, view.z) + vec3f(1e-4, 0.0, 0.0));
    let right = vec3f(-ahead.z, 0.0, ahead.x);

    // Seen from above it leans back, or it would be a line.
    let from_walker = foot - frame.walker;
    let parted = saturate(1.0 - length(from_walker) / PARTING_M);
    let wind = wind_at(foot.xz, f32(card.numbers.w) / 255.0, TUFT_SWAYS_PER_S);
    let lean = ahead * (1.1 * view.y * view.y) + DOWNWIND * (TUFT_WIND_LEAN * wind) + from_walker * vec3f(5.0, 0.0, 5.0) * parted;
    let stalk = normalize(lean + vec3f(0.0, 1.0, 0.0)) * vec3f(1.0, 1.0 - TRODDEN_FLATTENING * trodden, 1.0);
    let point = foot + right * (corner.x * size.x) + stalk * (corner.y * size.y - 0.03);

    let lit = light_at(lod_at(distance_m, frame.ground_focus), foot.xz);
    let shadow = tree_shadow(foot.xz);
    let sun = lit.x * cloud_shadow(foot.xz) * (1.0 - shadow);
    let normal = normal_of(slope_at(lod_at(distance_m, frame.ground_focus), foot.xz));
    // Blades stand up to a low sun that only grazes the ground.
    let light = daylight(normal, sun, sky_seen(lit.y, 0.0) * (1.0 - 0.2 * shadow)) + frame.sunlight * THROUGH_LEAVES * (0.2 * sun * corner.y);
    let colour = select(vec3f(1.0), GREY_IMAGE_GAIN * grass_colour(card.traits, lit.y), card.numbers.x <= LAST_GREY_IMAGE);
    return varyings(card, point, sqrt(2.0 * size.x * size.y), distance_m, colour * light * (1.0 + 0.25 * trodden), CUT_OFF);
}

@fragment
fn card_fragment(in: Varyings) -> @location(0) vec4f {
    let texel = textureSampleLevel(images, image_sampler, in.uv, i32(in.layer_and_mip.x), in.layer_and_mip.y);
    return cut_out(texel, in.haze_and_cut_off.w, in.gain, in.haze_and_cut_off.rgb);
}
