// What is draped on the ground: the brush, contours, the wireframe, and the truck's shadow and light.

struct Brush {
    // From the map to the brush's own square, column by column.
    brush_from_map: vec4f,
    centre: vec2f,
    line_from: vec2f,
    colour: vec3f,
    hardness: f32,
    has_image: u32,
    radius_m: f32,
    wash: f32,
}

@group(1) @binding(0) var<uniform> brush: Brush;
@group(1) @binding(1) var image: texture_2d<f32>;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) place: vec2f,
    @location(1) grid: vec2f,
    // The place in the brush's own square.
    @location(2) own: vec2f,
    @location(3) height_m: f32,
}

// How opaque the tint within a brush is at its strongest.
const ROUND_WASH = 0.16;
const STAMP_WASH = 0.36;
// The tint where a stamp digs.
const NEGATIVE_COLOUR = vec3f(0.03, 0.1, 0.35);
// The brush's bright ring, the dark edge that keeps it visible on snow, and the dot at its centre.
const RING_PX = 1.6;
const EDGE_PX = 4.0;
const EDGE_OPACITY = 0.35;
const DOT_RADIUS_PX = 2.0;
const CONTOUR_COLOUR = vec3f(0.13, 0.06, 0.02);
const BEAM_COLOUR = vec3f(1.0, 0.82, 0.45);

@vertex
fn overlay_vertex(block: Block, @builtin(vertex_index) index: u32) -> Varyings {
    let vertex = placed(block, index);
    let own = mat2x2f(brush.brush_from_map.xy, brush.brush_from_map.zw) * (vertex.ground.xz - brush.centre);
    // A little nearer than the ground, and along the same ray.
    return Varyings(clip_of(vertex.displaced * 0.998), vertex.ground.xz, vec2f(grid_of(index)), own, vertex.ground.y + frame.eye.y);
}

// A line `pixels` wide where `value` is zero.
fn line(value: f32, pixels: f32) -> f32 {
    return saturate(0.5 * pixels + 0.5 - abs(value) / max(length(vec2f(dpdx(value), dpdy(value))), 1e-12));
}

// A round dot where `value` is zero, however the ground slants.
fn spot(value: vec2f, radius_px: f32) -> f32 {
    let steps = mat2x2f(dpdx(value), dpdy(value));
    let scaled = vec2f(determinant(mat2x2f(value, steps[1])), determinant(mat2x2f(steps[0], value)));
    return saturate(radius_px + 0.5 - length(scaled) / max(abs(determinant(steps)), 1e-20));
}

// The colour of the brush at a pixel. `bright` and `dark` are its lines, and `fill` is its wash.
fn brush_colour(bright: f32, dark: f32, fill: f32, is_negative: bool) -> vec4f {
    let tint = select(brush.colour, NEGATIVE_COLOUR, is_negative);
    let alpha = max(max(bright * 0.9, dark), fill);
    return vec4f(sqrt(mix(tint, brush.colour, bright)) * (1.0 - dark / max(alpha, 1e-3)), alpha);
}

@fragment
fn wash_fragment(in: Varyings) -> @location(0) vec4f {
    return vec4f(sqrt(brush.colour), ROUND_WASH * falloff(length(in.own), brush.hardness) * brush.wash);
}

@fragment
fn round_fragment(in: Varyings) -> @location(0) vec4f {
    let radius = length(in.own);
    let bright = max(line(radius - 1.0, RING_PX), spot(in.own, DOT_RADIUS_PX));
    let dark = EDGE_OPACITY * line(radius - 1.0, EDGE_PX) * (1.0 - bright);
    return brush_colour(bright, dark, ROUND_WASH * falloff(radius, brush.hardness) * brush.wash, false);
}

@fragment
fn shaped_fragment(in: Varyings) -> @location(0) vec4f {
    let offset = in.place - brush.centre;
    let own = in.own;
    let is_image = brush.has_image == 1u;
    let radius = select(length(own), max(abs(own.x), abs(own.y)), is_image);
    let pictured = textureSampleLevel(image, smooth_repeat, 0.5 + 0.5 * own, 0.0).x * step(radius, 0.99);
    let weight = select(falloff(radius, brush.hardness), pictured, is_image);

    // A stamp shows its contours, and a notch at its top.
    let contours = line(fract(4.0 * weight) - 0.5, 1.0) * select(0.0, 0.55, is_image);
    let notch = select(0.0, step(abs(own.x) * 1.2 - 1.0, own.y) * step(own.y, -0.88), is_image);
    let path = brush.line_from - brush.centre;
    let along = dot(offset, path) / max(dot(path, path), 1e-6);
    let aside_m = abs(offset.x * path.y - offset.y * path.x) / max(length(path), 1e-3);
    let is_on_path = step(1e-6, along) * step(along, 1.0);
    let road = is_on_path * max(line(aside_m - brush.radius_m, 1.5), 0.2 * step(aside_m, brush.radius_m));
    let bright = max(max(line(radius - 1.0, RING_PX), spot(own, DOT_RADIUS_PX)), max(max(contours, notch), road));
    let dark = EDGE_OPACITY * line(radius - 1.0, EDGE_PX) * (1.0 - bright);
    return brush_colour(bright, dark, select(ROUND_WASH, STAMP_WASH, is_image) * abs(weight) * brush.wash, weight < 0.0);
}

@fragment
fn wireframe_fragment(in: Varyings) -> @location(0) vec4f {
    let lines = vec3f(in.grid, in.grid.x - in.grid.y);
    let pixels = abs(fract(lines + 0.5) - 0.5) / max(fwidth(lines), vec3f(1e-6));
    return vec4f(0.02, 0.03, 0.05, 0.6 * saturate(1.0 - min(pixels.x, min(pixels.y, pixels.z))));
}

// Every fifth line is heavier. Lines that crowd within a few pixels of each other fade away, and so
// do those on ground that is exactly level, which would be all line.
@fragment
fn contour_fragment(in: Varyings) -> @location(0) vec4f {
    let steps = (in.height_m + 0.002) / (frame.contours_m * vec2f(1.0, 5.0));
    let per_pixel = max(fwidth(steps), vec2f(1e-5));
    let lines = saturate(vec2f(1.0, 1.4) - abs(fract(steps + 0.5) - 0.5) / per_pixel);
    let shown = lines * saturate(1.3 - 4.0 * per_pixel) * saturate(per_pixel * 4e3 - 0.2) * vec2f(0.5, 0.85);
    return vec4f(CONTOUR_COLOUR + frame.night * 0.6, max(shown.x, shown.y));
}

// To the truck's right, and ahead of it.
fn from_truck(place: vec2f) -> vec2f {
    let offset = place - frame.truck.xy;
    return vec2f(dot(offset, vec2f(-frame.truck.w, frame.truck.z)), dot(offset, frame.truck.zw));
}

fn under_box(own: vec2f, half_m: vec2f, softness_m: f32) -> f32 {
    return 1.0 - smoothstep(0.0, softness_m, length(max(abs(own) - half_m, vec2f(0.0))));
}

// The sky is hidden under the truck, and the sun behind its body and its cab.
@fragment
fn shade_fragment(in: Varyings) -> @location(0) vec4f {
    let to_sun = frame.to_light.xz / max(frame.to_light.y, 0.35);
    // The body is swept along the light, from its sills to its bonnet.
    let own = from_truck(in.place);
    let along = from_truck(in.place + to_sun) - own;
    let height_m = clamp(-dot(own / vec2f(0.8, 4.0), along) / max(dot(along / vec2f(0.8, 4.0), along), 1e-4), 0.25, 1.3);
    let body = under_box(own + height_m * along, vec2f(0.8, 2.0), 0.3);
    let roof = under_box(own + 2.0 * along, vec2f(0.72, 0.5), 0.35);
    let sun = max(body, roof) * 0.45 * (1.0 - frame.overcast) * (1.0 - 0.6 * frame.night);
    let sky = 0.4 * under_box(from_truck(in.place), vec2f(0.6, 1.7), 0.8);
    return vec4f(0.0, 0.005, 0.02, sun + sky - sun * sky);
}

// What the picture is multiplied by, less 1.
@fragment
fn beam_fragment(in: Varyings) -> @location(0) vec4f {
    let own = from_truck(in.place) - vec2f(0.0, LAMPS_AHEAD_M);
    let spread = own.x / (0.9 + 0.55 * max(own.y, 0.0));
    let cone = saturate(1.0 - spread * spread) * smoothstep(0.0, 2.5, own.y) * (1.0 - smoothstep(4.0, BEAM_M, own.y));
    return vec4f(BEAM_COLOUR * cone * frame.lamps, 0.0);
}
