// The sky: the atmosphere's map, the sun or the moon, stars and clouds.

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) ray: vec3f,
}

// Larger than life, or it would be a handful of pixels.
const DISC_RAD = 0.011;
// Bends the layer of clouds down to the horizon, as the Earth's curve does.
const CLOUD_CURVE = 0.07;

@vertex
fn sky_vertex(@builtin(vertex_index) index: u32) -> Varyings {
    let corner = covering_corner(index);
    return Varyings(vec4f(corner, 0.0, 1.0), frame.forward + corner.x * frame.right + corner.y * frame.up);
}

fn stars(ray: vec3f) -> f32 {
    let at = ray.xz / (1.0 + abs(ray.y)) * 110.0;
    let cell = vec2i(floor(at));
    let centre = 0.5 + 0.3 * vec2f(lattice_value(cell, 1u), lattice_value(cell, 2u));
    let size = max(lattice_value(cell, 3u), 0.0);
    let brightness = size * size * size * size;
    return brightness * brightness * brightness * saturate(1.0 - distance(fract(at), centre) * 6.0) * saturate(6.0 * ray.y);
}

fn with_clouds(clear: vec3f, ray: vec3f, horizon: vec3f, glow: f32) -> vec3f {
    let place = ray.xz * (CLOUD_HEIGHT_M / (max(ray.y, 0.0) + CLOUD_CURVE));
    var clouds = clouds_at(place, 0.0);
    if RICH {
        let uv = repeating(place, 4.0 * CLOUDS_PER_M) + 5.0 * frame.cloud_drift;
        let billows = unpacked(textureSampleLevel(textures, smooth_repeat, uv, CLOUDS, 0.0)).z;
        clouds += billows * vec4f(0.0, 0.0, 0.5, 0.09) * saturate(5.0 * ray.y - 0.4);
    }
    let thickness = cloud_thickness(clouds);
    // A flat cloud passes for a heap if its near edge, which is its top in the picture, is bright and
    // its far edge dark. It is also lit on the side toward the sun, and dark where it is thick.
    let lit = saturate(0.72 + dot(clouds.xy, 0.4 * ray.xz - 0.2 * frame.to_light.xz) + 0.7 * clouds.z - 2.0 * thickness);
    let colour = frame.skylight * 1.1 + frame.sunlight * (0.08 + lit * lit * (0.85 + 3.0 * glow));
    let cover = smoothstep(0.0, 0.07, thickness) * smoothstep(0.01, 0.1, ray.y);
    return mix(clear, mix(horizon, colour, saturate(0.35 + 2.8 * ray.y)), cover);
}

@fragment
fn sky_fragment(in: Varyings) -> @location(0) vec4f {
    let ray = normalize(in.ray);
    let air = sky_light(ray);
    let from_light = distance(ray, frame.to_light);
    let glow = 0.004 / (0.01 + from_light * from_light);
    let disc = 30.0 * saturate((DISC_RAD - from_light) / frame.pixel_rad + 0.5);
    let glare = (0.0003 / (0.0001 + from_light * from_light) + 0.15 * glow) * (1.0 - 0.85 * frame.night);
    var clear = air + frame.sunlight * (disc + glare) * saturate(60.0 * ray.y);
    if STARRY {
        clear += frame.night * stars(ray);
    }
    let light = mix(with_clouds(clear, ray, air, glow), 2.0 * deep_water(), frame.submerged);
    return vec4f(displayed(light, in.clip.xy), 1.0);
}
