// The interface's own layer: rubbing part of it out, and laying it over a frame.

@group(0) @binding(0) var layer: texture_2d<f32>;

@fragment
fn erase() -> @location(0) vec4f {
    return vec4f(0.0);
}

@fragment
fn lay_over(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    return textureLoad(layer, vec2i(pixel.xy), 0);
}
