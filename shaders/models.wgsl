// Models: near trees and bushes, stones, logs, birds, the truck and a load.

struct Instance {
    @location(0) foot_and_scale: vec4f,
    @location(1) turn: vec4f,
    // Its height, how far its top sways, how far its flexible parts beat, and the phase of both.
    @location(2) motion: vec4f,
    // Its own green, the trees around it, how much of it has gone, and 1 if it lies in their shadows.
    @location(3) look: vec4f,
}

struct Vertex {
    @location(4) position: vec3f,
    @location(5) uv: vec2f,
    // In `w`, 1 for a leaf and -1 for a lamp.
    @location(6) normal_and_leaf: vec4f,
    // Half of what the image is multiplied by, and how freely it flutters.
    @location(7) colour_and_flex: vec4f,
    @location(8) layer: u32,
}

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
    @location(1) gain: vec3f,
    @location(2) @interpolate(flat) haze_and_cut_off: vec4f,
    @location(3) @interpolate(flat) layer: u32,
    // The share of its pixels that it leaves out, since bark and the densest leaves cannot be cut away.
    @location(4) @interpolate(flat) dissolved: f32,
}

// How often the flexible parts beat: those that are solid, such as wings, and leaves.
const WINGBEATS_PER_S = 3.0;
const FLUTTERS_PER_S = 0.75;

// Rotates by a quaternion.
fn turned(way: vec3f, turn: vec4f) -> vec3f {
    return way + 2.0 * cross(turn.xyz, cross(turn.xyz, way) + turn.w * way);
}

@vertex
fn model_vertex(model: Instance, vertex: Vertex) -> Varyings {
    let foot = model.foot_and_scale.xyz;
    let offset = turned(vertex.position, model.turn) * model.foot_and_scale.w;
    let up = saturate(offset.y / model.motion.x);
    let is_leaf = saturate(vertex.normal_and_leaf.w);
    let glow = saturate(-vertex.normal_and_leaf.w) * frame.lamps;
    let wind = wind_at(foot.xz, model.motion.w, TREE_SWAYS_PER_S);
    let beat = wave(vec2f(model.motion.w + frame.clock_s * mix(WINGBEATS_PER_S, FLUTTERS_PER_S, is_leaf) + is_leaf * (offset.x + offset.z) * 0.4)).x;
    let point = foot + offset + DOWNWIND * (model.motion.y * wind * up * up) + vec3f(0.0, beat * model.motion.z * vertex.colour_and_flex.w, 0.0);

    let normal = turned(vertex.normal_and_leaf.xyz, model.turn);
    let shaded = mix(crowded_sun(model.look.y, up), 1.0 - tree_shadow(point.xz), model.look.w);
    let sun = light_at(lod_at(length(foot), frame.ground_focus), foot.xz).x * cloud_shadow(foot.xz) * shaded;
    let sky = 1.0 - CROWDED_SKY_LOSS * model.look.y * (1.0 - up);
    let light = mix(daylight(normal, sun, sky), own_green(model.look.x) * leaf_light(normal, normalize(point), sun, sky), is_leaf);
    let haze = haze_to(point);
    let cut_off = mix(CUT_OFF, 1.0, model.look.z);
    let gain = 2.0 * haze.a * vertex.colour_and_flex.rgb * (light + glow);
    // Leaves dissolve over the last half of a fade, and bark over the last third.
    let dissolved = mix(3.0 * model.look.z - 2.0, 2.0 * model.look.z - 1.0, is_leaf);
    return Varyings(frame.clip_from_eye * vec4f(point, 1.0), vertex.uv, gain, vec4f(haze.rgb, cut_off), vertex.layer, dissolved);
}

@fragment
fn model_fragment(in: Varyings) -> @location(0) vec4f {
    let is_left_out = step(pixel_noise(in.clip.xy) + 1e-3, in.dissolved);
    let texel = textureSample(images, image_sampler, in.uv, in.layer);
    return cut_out(texel, in.haze_and_cut_off.w + is_left_out, in.gain, in.haze_and_cut_off.rgb);
}
