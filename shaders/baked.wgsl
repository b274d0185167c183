// What a texel of the colour map holds, for the pass that bakes it and the one that reads it.
//
// Red, green and blue are the square root of the light that the ground gives off, as a share of the
// most that any ground could. So the map stays right while the day's light changes its strength and
// its hue. Alpha names the leading material.

fn most_light() -> vec3f {
    return 1.1 * (frame.sunlight + frame.skylight);
}

// Filtering between two materials passes through those between them, so the likely neighbours are
// adjacent: snow, rock, soil, grass and sand. Each takes four bits of this number, from the lowest.
const BAKED_ORDER = SNOW | (ROCK << 4u) | (SOIL << 8u) | (GRASS << 12u) | (SAND << 16u);

// A quarter for each step along that order.
fn baked_alpha(cover: Cover) -> f32 {
    // For grass, soil, sand and snow, as in `Cover`.
    let alphas = vec4f(0.75, 0.5, 1.0, 0.0);
    let most = greatest(cover.soft);
    let soft = greatest(select(vec4f(0.0), alphas, cover.soft == vec4f(most)));
    return select(soft, 0.25, cover.rock > most);
}

fn baked_material(alpha: f32) -> i32 {
    return (i32(BAKED_ORDER) >> (4u * u32(4.0 * alpha + 0.5))) & 15;
}
