// One dab, rendered to texture. The scratch textures hold a rectangle of one plane of a layer:
// `base` as the stroke found it, and `change`, which the stroke has added up from zero. Keeping
// them apart lets a weak brush add far less than the layer's step, or an f32's, at any height.

struct DabUniform {
    // The cell at the scratch textures' first texel.
    first_cell: vec2i,
    // The texel at or north-west of the dab's centre, and how far on the centre lies. Kept apart, they
    // make a dab the same wherever its job's rectangle begins.
    centre_texel: vec2i,
    centre_fraction: vec2f,
    // The path over which a round brush is spread, or a road's axis, in cells.
    sweep: vec2f,
    // Rows of the matrix from cells to the brush's own square, -1 to 1 each way.
    brush_x: vec2f,
    brush_y: vec2f,
    // The plane's lowest and highest value.
    limits: vec2f,
    // Heights to grade to, at the two ends of `sweep`.
    heights: vec2f,
    amount: f32,
    seconds: f32,
    hardness: f32,
    // A blur's reach in cells, a terrace's rise in metres, or the first octave of noise.
    scale: f32,
    taps: u32,
}

@group(0) @binding(0) var base: texture_2d<f32>;
@group(0) @binding(1) var change: texture_2d<f32>;
// What an effect reads besides: a stamp's image, or the heights blurred along rows.
@group(1) @binding(0) var extra: texture_2d<f32>;
@group(2) @binding(0) var<uniform> dab: DabUniform;

fn height(texel: vec2i) -> f32 {
    return textureLoad(base, texel, 0).r + textureLoad(change, texel, 0).r;
}

// The stroke's change with `more` added, held within the plane's limits.
fn changed(texel: vec2i, more: f32) -> vec4f {
    let room = dab.limits - textureLoad(base, texel, 0).r;
    return vec4f(clamp(textureLoad(change, texel, 0).r + more, room.x, room.y));
}

fn from_centre(texel: vec2i) -> vec2f {
    return vec2f(texel - dab.centre_texel) - dab.centre_fraction;
}

fn on_brush(offset: vec2f) -> vec2f {
    return vec2f(dot(dab.brush_x, offset), dot(dab.brush_y, offset));
}

fn round_weight(texel: vec2i) -> f32 {
    let point = on_brush(from_centre(texel));
    let sweep = on_brush(dab.sweep);
    let taps = f32(dab.taps);
    var sum = 0.0;
    var tap = 0.5;
    // Tested at the end: a software adapter runs a loop's body once more after a test at its start.
    loop {
        sum += falloff(length(point - sweep * (tap / taps - 0.5)), dab.hardness);
        tap += 1.0;
        continuing {
            break if tap > taps;
        }
    }
    return sum / taps;
}

// Moves toward `goal` so that a second's worth of dabs, however it is divided, goes `amount * weight` of the way.
fn approach(texel: vec2i, goal: f32, weight: f32) -> vec4f {
    let whole = dab.amount * weight;
    let compounded = 1.0 - pow(max(1.0 - whole, 1e-6), dab.seconds);
    let share = select(compounded, whole, dab.seconds == 1.0 || whole == 0.0);
    return changed(texel, (goal - height(texel)) * share);
}

fn catmull_rom(t: f32) -> vec4f {
    return 0.5 * vec4f(t * (t * (2.0 - t) - 1.0), t * t * (3.0 * t - 5.0) + 2.0, t * (t * (4.0 - 3.0 * t) + 1.0), t * t * (t - 1.0));
}

// Bicubic, so that a magnified image shows no creases, and held between its four nearest pixels, so
// that a hard edge does not ring into the black beside it.
fn image_weight(point: vec2f) -> f32 {
    let size = vec2i(textureDimensions(extra));
    let at = (point * 0.5 + 0.5) * vec2f(size) - 0.5;
    let first = vec2i(floor(at)) - 1;
    let x = clamp(first.x + vec4i(0, 1, 2, 3), vec4i(0), vec4i(size.x - 1));
    let y = clamp(first.y + vec4i(0, 1, 2, 3), vec4i(0), vec4i(size.y - 1));
    let rows = mat4x4f(image_row(x, y.x), image_row(x, y.y), image_row(x, y.z), image_row(x, y.w));
    let value = dot(catmull_rom(fract(at.x)), rows * catmull_rom(fract(at.y)));
    let low = min(rows[1].yz, rows[2].yz);
    let high = max(rows[1].yz, rows[2].yz);
    // Half open, so that treads laid end to end cover each cell once.
    let inside = all(point >= vec2f(-1.0)) && all(point < vec2f(1.0));
    return select(0.0, clamp(value, min(low.x, low.y), max(high.x, high.y)), inside);
}

fn image_row(x: vec4i, y: i32) -> vec4f {
    return vec4f(
        textureLoad(extra, vec2i(x.x, y), 0).r, textureLoad(extra, vec2i(x.y, y), 0).r,
        textureLoad(extra, vec2i(x.z, y), 0).r, textureLoad(extra, vec2i(x.w, y), 0).r,
    );
}

@fragment
fn raise(@builtin(position) at: vec4f) -> @location(0) vec4f {
    let texel = vec2i(at.xy);
    return changed(texel, dab.amount * dab.seconds * round_weight(texel));
}

@fragment
fn image(@builtin(position) at: vec4f) -> @location(0) vec4f {
    let texel = vec2i(at.xy);
    return changed(texel, dab.amount * dab.seconds * image_weight(on_brush(from_centre(texel))));
}

// A sole first presses out what it lands on, down to the level around it. So a path trodden often
// shows its last prints, and does not become a trench.
@fragment
fn print(@builtin(position) at: vec4f) -> @location(0) vec4f {
    let texel = vec2i(at.xy);
    let reach = i32(dab.scale);
    let centre = dab.centre_texel;
    let around = height(centre + vec2i(reach, 0)) + height(centre - vec2i(reach, 0))
        + height(centre + vec2i(0, reach)) + height(centre - vec2i(0, reach));
    let weight = image_weight(on_brush(from_centre(texel)));
    let levelling = (0.25 * around - height(texel)) * saturate(abs(weight) * 2.5);
    // Where the level around is itself trodden, sinking from it again would add up without end.
    let spring_back = clamp(-0.25 * around, -dab.amount, dab.amount) * saturate(abs(weight) * 2.5);
    return changed(texel, levelling + spring_back + dab.amount * weight);
}

const BLUR_TAPS_EACH_WAY = 12;

fn blur_step(tap: i32) -> i32 {
    return i32(round(f32(tap) * max(dab.scale / f32(BLUR_TAPS_EACH_WAY), 1.0)));
}

fn blur_weight(step: i32) -> f32 {
    let reach = f32(step) / (dab.scale + 1.0);
    return (1.0 - reach * reach) * (1.0 - reach * reach);
}

// Rows are blurred from the heights, and then columns from the blurred rows.
fn blurred(texel: vec2i, is_row: bool) -> f32 {
    let here = height(texel);
    let taps = min(i32(dab.scale), BLUR_TAPS_EACH_WAY);
    var sum = vec2f(0.0);
    for (var tap = -taps; tap <= taps; tap++) {
        let step = blur_step(tap);
        let there = select(textureLoad(extra, texel + vec2i(0, step), 0).r, height(texel + vec2i(step, 0)), is_row);
        sum += blur_weight(step) * vec2f(there - here, 1.0);
    }
    return here + sum.x / sum.y;
}

@fragment
fn blur_rows(@builtin(position) at: vec4f) -> @location(0) vec4f {
    return vec4f(blurred(vec2i(at.xy), true));
}

@fragment
fn smoothen(@builtin(position) at: vec4f) -> @location(0) vec4f {
    let texel = vec2i(at.xy);
    return approach(texel, blurred(texel, false), round_weight(texel));
}

@fragment
fn flatten(@builtin(position) at: vec4f) -> @location(0) vec4f {
    let texel = vec2i(at.xy);
    return approach(texel, dab.heights.x, round_weight(texel));
}

// The goal comes from the ground as the stroke found it, so holding on does not sharpen risers into walls.
@fragment
fn terrace(@builtin(position) at: vec4f) -> @location(0) vec4f {
    let texel = vec2i(at.xy);
    let steps = textureLoad(base, texel, 0).r / dab.scale;
    let goal = (floor(steps) + smoothstep(0.32, 0.68, fract(steps))) * dab.scale;
    return approach(texel, goal, round_weight(texel));
}

@fragment
fn roughen(@builtin(position) at: vec4f) -> @location(0) vec4f {
    let texel = vec2i(at.xy);
    var sum = 0.0;
    var amplitude = 0.55;
    for (var octave = i32(dab.scale); octave >= max(i32(dab.scale) - 4, 0); octave--) {
        sum += amplitude * cell_noise(dab.first_cell + texel, u32(octave));
        amplitude *= 0.45;
    }
    return changed(texel, dab.amount * dab.seconds * sum * round_weight(texel));
}

// The centre is the road's start, and `sweep` leads to its end.
@fragment
fn ramp(@builtin(position) at: vec4f) -> @location(0) vec4f {
    let texel = vec2i(at.xy);
    let offset = from_centre(texel);
    let along = saturate(dot(offset, dab.sweep) / max(dot(dab.sweep, dab.sweep), 1e-6));
    let weight = falloff(length(on_brush(offset - dab.sweep * along)), dab.hardness);
    return approach(texel, mix(dab.heights.x, dab.heights.y, along), weight);
}
