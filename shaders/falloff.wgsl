// A round brush's weight at `radius`, where 1 is its rim: a Gaussian less its tangent at the rim, so
// that it meets untouched ground with no step and no crease. Hardness widens the flat top.
fn falloff(radius: f32, hardness: f32) -> f32 {
    let top = 0.95 * hardness;
    let r = max(radius - top, 0.0) / (1.0 - top);
    let rim = exp(-4.0);
    let weight = (exp(-4.0 * r * r) - rim * (5.0 - 4.0 * r * r)) / (1.0 - 5.0 * rim);
    return select(select(saturate(weight), 1.0, r == 0.0), 0.0, r >= 1.0);
}

