// The benchmark's unit of time: one trilinear sample and a depth write at every pixel.

@group(0) @binding(0) var image: texture_2d<f32>;
@group(0) @binding(1) var trilinear: sampler;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
}

@vertex
fn floor_vertex(@builtin(vertex_index) index: u32) -> Varyings {
    let corner = covering_corner(index);
    return Varyings(vec4f(corner, 0.5, 1.0), 1.4 * corner);
}

@fragment
fn floor_fragment(in: Varyings) -> @location(0) vec4f {
    return textureSample(image, trilinear, in.uv);
}
