// Rain, the jets of springs and the clods of blasts: soft specks whose place follows from the clock alone.

struct Source {
    @location(0) position: vec3f,
    @location(1) kind: u32,
    // A spring's height, or the age of a blast.
    @location(2) amount: f32,
}

struct Speck {
    position: vec3f,
    // From its middle to one end.
    streak: vec3f,
    radius_m: f32,
    albedo: vec3f,
    opacity: f32,
}

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) corner: vec2f,
    @location(1) colour: vec4f,
}

const RAIN_BOX_M = 16.0;
const GRAVITY_M_S2 = 9.8;

fn raindrop(random: vec4f) -> Speck {
    let fallen = vec3f(0.0625, -0.5, 0.0) * frame.clock_s;
    let position = (fract(random.xyz + fallen - frame.eye / RAIN_BOX_M) - 0.5) * RAIN_BOX_M;
    return Speck(position, vec3f(-0.02, 0.16, 0.0), 0.006, vec3f(1.2), 0.6 * saturate(length(position) - 0.7));
}

fn jet_drop(source: Source, random: vec4f) -> Speck {
    let rise_m_s = sqrt(2.0 * GRAVITY_M_S2 * source.amount) * (0.8 + 0.2 * random.y);
    let life = fract(random.w + frame.clock_s);
    let age_s = life * 2.0 * rise_m_s / GRAVITY_M_S2;
    let velocity = vec3f(0.16 * random.x, 1.0, 0.16 * random.z) * rise_m_s;
    let position = source.position + (velocity - vec3f(0.0, 0.5 * GRAVITY_M_S2 * age_s, 0.0)) * age_s;
    return Speck(position, vec3f(0.0, 0.09 * source.amount, 0.0), 0.045 * source.amount, vec3f(0.8, 0.9, 0.95), 0.45 * (1.0 - life * life));
}

fn clod(source: Source, random: vec4f) -> Speck {
    let age_s = source.amount;
    let velocity = vec3f(9.0 * random.x, 10.0 + 5.0 * random.y, 9.0 * random.z);
    let position = source.position + (velocity - vec3f(0.0, 0.5 * GRAVITY_M_S2 * age_s, 0.0)) * age_s;
    let radius_m = 0.11 + 0.07 * random.w;
    return Speck(position, vec3f(0.0, radius_m, 0.0), radius_m, vec3f(0.07, 0.05, 0.035), 3.0 * saturate(BLAST_S - age_s));
}

@vertex
fn droplet_vertex(source: Source, @builtin(vertex_index) index: u32, @builtin(instance_index) instance: u32) -> Varyings {
    let id = vec2i(i32(index / 6u), select(0, i32(instance), source.kind == RAIN));
    let random = vec4f(lattice_value(id, 1u), lattice_value(id.yx, 2u), lattice_value(-id, 3u), lattice_value(id + 7777, 4u));
    var speck = raindrop(random);
    if source.kind == SPRING {
        speck = jet_drop(source, random);
    } else if source.kind == BLAST {
        speck = clod(source, random);
    }
    // Bit n of each number is a coordinate of the nth corner of two triangles.
    let corner = vec2f((vec2u(0x32u, 0x2Cu) >> vec2u(index % 6u)) & vec2u(1u)) * 2.0 - 1.0;
    let side = normalize(cross(speck.position, speck.streak) + 1e-6);
    let along = normalize(cross(side, speck.position)) * length(speck.streak);
    // Nothing is drawn thinner than a pixel. It is fainter instead.
    let radius_m = max(speck.radius_m, length(speck.position) * frame.pixel_rad);
    let point = speck.position + side * corner.x * radius_m + along * corner.y;
    let haze = haze_to(speck.position);
    let colour = speck.albedo * daylight(vec3f(0.0, 1.0, 0.0), 1.0, 1.0) * haze.a + haze.rgb;
    return Varyings(frame.clip_from_eye * vec4f(point, 1.0), corner, vec4f(colour, speck.opacity * speck.radius_m / radius_m));
}

@fragment
fn droplet_fragment(in: Varyings) -> @location(0) vec4f {
    let inside = saturate(1.0 - dot(in.corner, in.corner));
    return vec4f(displayed(in.colour.rgb, in.clip.xy), saturate(in.colour.a * inside * inside));
}
