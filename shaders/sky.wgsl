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
    let wisps = smoothstep(0.0, 0.5, clouds.z) * 0.12;
    if RICH {
        let uv = repeating(place, 8.0 * CLOUDS_PER_M) + 9.0 * frame.cloud_drift;
        clouds += unpacked(textureSample(textures, texture_sampler, uv, CLOUDS)) * vec4f(0.35, 0.35, 0.0, 0.13);
    }
    let thickness = cloud_thickness(clouds);
    // A cloud is lit on the side toward the sun, and dark where it is thick.
    let lit = saturate(0.8 - 0.22 * dot(clouds.xy, frame.to_light.xz) - 2.4 * thickness);
    let colour = frame.skylight * 0.9 + frame.sunlight * (0.07 + lit * (0.55 + 3.0 * glow));
    let cover = max(smoothstep(0.0, 0.11, thickness), wisps) * smoothstep(0.01, 0.12, ray.y);
    return mix(clear, mix(horizon, colour, saturate(0.4 + 2.5 * ray.y)), cover);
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
