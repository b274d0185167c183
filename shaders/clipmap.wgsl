// Places the vertices of the clipmap's blocks.
//
// Toward the outside of its ring, each odd vertex slides onto an even neighbour, until the ring is
// exactly the next one. Grid positions are exact in a float, and all that displaces a vertex depends on
// its position alone, so two blocks always agree on a vertex that they share.

struct Block {
    // From the anchor.
    @location(0) corner: vec2f,
    @location(1) spacing_m: f32,
    // The distances at which the geomorph begins and ends.
    @location(2) morph_m: vec2f,
}

// A vertex between its own place and the one it collapses onto.
struct Sliding {
    own: vec2f,
    onto: vec2f,
    morph: f32,
    lod: Lod,
}

struct Placed {
    // On the ground layer.
    ground: vec3f,
    // How far the detail layer lifts it.
    lift_m: f32,
    displaced: vec3f,
}

fn grid_of(index: u32) -> vec2u {
    return vec2u(index % (BLOCK_CELLS + 1), index / (BLOCK_CELLS + 1));
}

// The mesh has every `stride`th vertex of the block.
fn sliding(block: Block, index: u32, stride: u32) -> Sliding {
    let grid = grid_of(index);
    let own = block.corner + vec2f(grid) * block.spacing_m;
    let onto = block.corner + vec2f(grid & vec2u(~(2u * stride - 1u))) * block.spacing_m;
    let distance_m = length(vec3f(own - frame.eye.xz, frame.lofted_m));
    let morph = saturate((distance_m - block.morph_m.x) / (block.morph_m.y - block.morph_m.x));
    // The level whose cell is the block's spacing.
    return Sliding(own, onto, morph, lod_at(block.spacing_m, vec4f(1.0 / GROUND_CELL_M, frame.ground_focus.yzw)));
}

// Unlike `mix`, exact at both ends.
fn slid(own: vec3f, onto: vec3f, morph: f32) -> vec3f {
    return select(own + (onto - own) * morph, onto, morph == 1.0) - frame.eye;
}

// `terrain/shockwave.rs` is its twin.
fn shockwave_lift(place: vec2f) -> f32 {
    var lift_m = 0.0;
    for (var i = 0; i < 2 * SHOCKWAVES && frame.shockwaves[i].w > 0.0; i += 2) {
        let wave = frame.shockwaves[i];
        let across = (distance(place, wave.xy) - wave.z) / frame.shockwaves[i + 1].x;
        let crest = saturate(1.0 - across * across);
        lift_m += wave.w * crest * crest;
    }
    return lift_m;
}

// How strongly the detail layer shows.
fn detail_fade(distance_m: f32) -> f32 {
    return saturate(3.0 - 3.0 * distance_m / frame.detail_m);
}

// The mesh takes as much of the detail layer as it can carry, and parallax makes up the rest.
fn detail_lift(point: vec3f) -> f32 {
    let distance_m = length(point);
    let lod = lod_at(select(1e9, distance_m, DETAIL == MESH), frame.detail_focus);
    var lift_m = sample_window(detail, lod, point.xz).z;
    if DETAIL == MESH {
        lift_m = mix(lift_m, sample_window(detail, level_above(lod), point.xz).z, lod.blend);
    }
    return lift_m * detail_fade(distance_m);
}

fn placed(block: Block, index: u32) -> Placed {
    let vertex = sliding(block, index, 1u);
    let own = vec3f(vertex.own.x, ground_at(vertex.lod, vertex.own), vertex.own.y);
    let onto = vec3f(vertex.onto.x, ground_at(vertex.lod, vertex.onto), vertex.onto.y);
    let ground = slid(own, onto, vertex.morph);
    var lift_m = 0.0;
    if DETAIL > NORMAL {
        lift_m = detail_lift(ground);
    }
    var displaced = ground + vec3f(0.0, lift_m + shockwave_lift(ground.xz), 0.0);
    if LEDGED {
        displaced += ledge_offset(ground);
    }
    return Placed(ground, lift_m, displaced);
}

fn clip_of(point: vec3f) -> vec4f {
    return frame.clip_from_eye * vec4f(point, 1.0);
}

