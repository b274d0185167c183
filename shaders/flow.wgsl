// One step of the shallow-water equations. `terrain/flow/solver.rs` gives the method.
//
// Cells are 1 m wide, so a depth is also a volume and a difference of heights is also a slope.

// Depth, sediment, bed, and the inflow of each step or SEA.
@group(0) @binding(0) var cells: texture_2d<i32>;
// Velocity east and south, then the water that crossed those two faces in the last step.
@group(0) @binding(1) var faces: texture_2d<i32>;
@group(0) @binding(2) var<uniform> step_s: f32;
// The sediment that crossed the east and south faces.
@group(1) @binding(0) var silt: texture_2d<i32>;

// A puddle stops spreading at this depth, or level ground would never be done with it.
const MENISCUS_M = 0.006;
// Thinner water is given this depth's friction, so that slopes drain in seconds.
const THINNEST_SHEET_M = 0.03;
const MANNING_N = 0.011;
// Steep beds are rough ones. This holds torrents and waterfalls near a Froude number of 1.4.
const FRICTION_PER_SLOPE = 0.5;
// Water much slower than CALM_M_S loses this share of its speed each second, so lakes come to rest.
const CALMING_PER_S = 0.25;
const CALM_M_S = 0.25;
// Pressure looks this share of a step ahead, which damps waves a few cells long and no others.
const FORESIGHT = 0.25;

struct Slot {
    @builtin(position) position: vec4f,
    // The slots of the three by three blocks around this one.
    @location(0) @interpolate(flat) north: vec3i,
    @location(1) @interpolate(flat) level: vec3i,
    @location(2) @interpolate(flat) south: vec3i,
}

fn corner_of(slot: i32) -> vec2i {
    return vec2i(slot & (SLOTS_ACROSS - 1), slot >> firstTrailingBit(u32(SLOTS_ACROSS))) * BLOCK_SIDE;
}

@vertex
fn cover_slot(
    @builtin(vertex_index) vertex: u32,
    @location(0) north: vec3i,
    @location(1) level: vec3i,
    @location(2) south: vec3i,
) -> Slot {
    let corner = vec2i((vec2u(0x32u, 0x2Cu) >> vec2u(vertex)) & vec2u(1u));
    let across = vec2f(corner_of(level.y) + corner * BLOCK_SIDE) / vec2f(textureDimensions(cells));
    return Slot(vec4f(across.x * 2.0 - 1.0, 1.0 - across.y * 2.0, 0.0, 1.0), north, level, south);
}

// The texel of the cell that lies `east` and `south` of this one, each from -1 to 1.
fn beside(slot: Slot, east: i32, south: i32) -> vec2i {
    let cell = (vec2i(slot.position.xy) & vec2i(BLOCK_SIDE - 1)) + vec2i(east, south);
    let row = select(select(slot.level, slot.north, cell.y < 0), slot.south, cell.y >= BLOCK_SIDE);
    let block = select(select(row.y, row.x, cell.x < 0), row.z, cell.x >= BLOCK_SIDE);
    return corner_of(block) + (cell & vec2i(BLOCK_SIDE - 1));
}

// A cell's east and south faces, as the x and y of each member.
struct Sides {
    near_m: vec2f,
    far_m: vec2f,
    near_sediment: vec2f,
    far_sediment: vec2f,
    bed_fall_m: vec2f,
    surface_fall_m: vec2f,
}

fn sides_of(slot: Slot) -> Sides {
    let here = textureLoad(cells, vec2i(slot.position.xy), 0);
    let east = textureLoad(cells, beside(slot, 1, 0), 0);
    let south = textureLoad(cells, beside(slot, 0, 1), 0);
    let far = vec2i(east.x, south.x);
    // Differences are taken in integers, so a level lake has no slope at all, however high it lies.
    let bed_fall_m = vec2f(here.z - vec2i(east.z, south.z)) * GROUND_STEP_M;
    return Sides(
        vec2f(f32(here.x) * WATER_STEP),
        vec2f(far) * WATER_STEP,
        vec2f(f32(here.y)),
        vec2f(vec2i(east.y, south.y)),
        bed_fall_m,
        bed_fall_m + vec2f(here.x - far) * WATER_STEP,
    );
}

// How deep the upstream water stands over the higher of the two beds.
fn depth_over_sill(sides: Sides, onward: vec2<bool>) -> vec2f {
    let climb_m = select(sides.bed_fall_m, -sides.bed_fall_m, onward);
    return select(sides.far_m, sides.near_m, onward) - max(climb_m, vec2f(0.0));
}

struct Crossing {
    @location(0) face: vec4i,
    @location(1) sediment: vec2i,
}

fn cross_at(sides: Sides, wanted_m_s: vec2f) -> Crossing {
    let onward = wanted_m_s > vec2f(0.0);
    let depth_m = depth_over_sill(sides, onward);
    let wets = select(sides.near_m, sides.far_m, onward) > vec2f(FILM_M);
    let spills = select(-sides.surface_fall_m, sides.surface_fall_m, onward) > vec2f(MENISCUS_M);
    let fastest_m_s = vec2f(MOST_CELLS_A_STEP / step_s);
    let open = (depth_m > vec2f(FILM_M)) & (wets | spills);
    let velocity = select(vec2f(0.0), clamp(wanted_m_s, -fastest_m_s, fastest_m_s), open);

    let water_m = velocity * step_s * depth_m;
    let share = water_m / max(select(sides.far_m, sides.near_m, onward), vec2f(FILM_M));
    let sediment = share * select(sides.far_sediment, sides.near_sediment, onward);
    return Crossing(vec4i(vec4f(velocity, water_m) / WATER_STEP), vec2i(sediment));
}

fn face_beside(slot: Slot, east: i32, south: i32) -> vec4f {
    return vec4f(textureLoad(faces, beside(slot, east, south), 0)) * WATER_STEP;
}

// Recovers the last step's crossings, which are not saved, from its velocities.
@fragment
fn resume(slot: Slot) -> Crossing {
    return cross_at(sides_of(slot), face_beside(slot, 0, 0).xy);
}

// Solves speed + drag * speed^2 = `free_m_s` for the share of it that is left.
fn left_by_friction(free_m_s: vec2f, depth_m: vec2f, bed_fall_m: vec2f) -> vec2f {
    let sheet_m = max(depth_m, vec2f(THINNEST_SHEET_M));
    let manning = GRAVITY * MANNING_N * MANNING_N * pow(sheet_m, vec2f(-1.0 / 3.0));
    let drag = step_s * (manning + FRICTION_PER_SLOPE * abs(bed_fall_m)) / sheet_m;
    let calming = step_s * CALMING_PER_S / (1.0 + free_m_s * free_m_s / (CALM_M_S * CALM_M_S));
    return 2.0 / ((1.0 + sqrt(1.0 + 4.0 * drag * free_m_s)) * (1.0 + calming));
}

@fragment
fn accelerate(slot: Slot) -> Crossing {
    let sides = sides_of(slot);
    let here = vec4f(textureLoad(faces, vec2i(slot.position.xy), 0)) * WATER_STEP;
    let west = face_beside(slot, -1, 0);
    let east = face_beside(slot, 1, 0);
    let north = face_beside(slot, 0, -1);
    let south = face_beside(slot, 0, 1);
    let north_east = face_beside(slot, 1, -1);
    let south_west = face_beside(slot, -1, 1);

    // Water that enters the space around a face brings its velocity with it.
    let none = vec2f(0.0);
    let from_west = max(vec2f(west.z + here.z, west.z + south_west.z), none);
    let from_east = max(-vec2f(here.z + east.z, here.z + south.z), none);
    let from_north = max(vec2f(north.w + north_east.w, north.w + here.w), none);
    let from_south = max(-vec2f(here.w + east.w, here.w + south.w), none);
    let entering = from_west + from_east + from_north + from_south;
    let brought = from_west * west.xy + from_east * east.xy + from_north * north.xy + from_south * south.xy;
    let held = max(sides.near_m + sides.far_m, entering + FILM_M);
    let carried = here.xy + (brought - entering * here.xy) / held;

    let rise_here = west.z - here.z + north.w - here.w;
    let rise_beyond = vec2f(here.z - east.z + north_east.w - east.w, south_west.z - south.z + here.w - south.w);
    let fall_m = sides.surface_fall_m + FORESIGHT * (rise_here - rise_beyond);
    // Where water is too deep for the step, its waves are slowed rather than left to blow up.
    let deepest_m = max(max(sides.near_m, sides.far_m), vec2f(FILM_M));
    let pull = min(vec2f(GRAVITY * step_s), WAVE_CELLS_A_STEP * WAVE_CELLS_A_STEP / (deepest_m * step_s));
    let free = carried + pull * fall_m;

    let sideways = 0.25 * vec2f(here.y + east.y + north.y + north_east.y, here.x + south.x + west.x + south_west.x);
    let free_m_s = sqrt(free * free + sideways * sideways);
    let depth_m = depth_over_sill(sides, free > none);
    return cross_at(sides, free * left_by_friction(free_m_s, depth_m, sides.bed_fall_m));
}

// What crossed a face leaves one cell and enters the next as the same integer.
@fragment
fn transport(slot: Slot) -> @location(0) vec4i {
    let here = vec2i(slot.position.xy);
    let west = beside(slot, -1, 0);
    let north = beside(slot, 0, -1);
    let cell = textureLoad(cells, here, 0);
    let water_out = textureLoad(faces, here, 0).zw;
    let water_in = textureLoad(faces, west, 0).z + textureLoad(faces, north, 0).w;
    let sediment_out = textureLoad(silt, here, 0).xy;
    let sediment_in = textureLoad(silt, west, 0).x + textureLoad(silt, north, 0).y;
    let depth = select(cell.x + cell.w + water_in - water_out.x - water_out.y, 0, cell.w == SEA);
    return vec4i(depth, cell.y + sediment_in - sediment_out.x - sediment_out.y, cell.zw);
}
