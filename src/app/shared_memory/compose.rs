//! Stretches the scene to the window's size, and lays the interface over it, on the CPU. That takes
//! a fraction of the time that a software adapter's shaders do, or a general resizer.

use glam::UVec2;

use crate::gpu::Region;

/// A picture whose pixels have alpha in their highest byte.
#[derive(Clone, Copy)]
pub struct Pixels<'a> {
    pub values: &'a [u32],
    pub size: UVec2,
    /// From one row to the next.
    pub stride: usize,
}

impl<'a> Pixels<'a> {
    fn row(self, y: usize) -> &'a [u32] {
        &self.values[y * self.stride..][..self.size.x as usize]
    }
}

/// Where a pixel of the window lies between two of the scene's.
#[derive(Clone, Copy)]
struct Between {
    before: usize,
    after: usize,
    /// The share of the way to `after`, in 256ths.
    weight: u16,
}

/// Two channels are scaled at once, each in 16 bits of its own.
const EVEN_BYTES: u32 = 0x00FF_00FF;

/// `window` has the interface's size, and nothing between its rows.
pub fn compose(scene: Pixels, interface: Pixels, covered: &[Region], window: &mut [u32]) {
    let rows = window.chunks_exact_mut(interface.size.x as usize);
    if scene.size == interface.size {
        rows.enumerate().for_each(|(y, row)| row.copy_from_slice(scene.row(y)));
    } else {
        stretch(scene, interface.size, rows);
    }
    for region in covered {
        let (left, width) = (region.min.x as usize, region.size.x as usize);
        for y in (region.min.y..region.min.y + region.size.y).map(|y| y as usize) {
            let below = &mut window[y * interface.size.x as usize + left..][..width];
            for (below, &above) in below.iter_mut().zip(&interface.row(y)[left..]) {
                *below = laid_over(above, *below);
            }
        }
    }
}

/// Bilinear. Each of the scene's rows is widened once, and the window's are mixed from two of those.
fn stretch<'a>(scene: Pixels, size: UVec2, rows: impl Iterator<Item = &'a mut [u32]>) {
    let columns: Vec<Between> = samples(scene.size.x, size.x).collect();
    let widened = |y: usize| -> Vec<u32> {
        let row = scene.row(y);
        columns.iter().map(|at| mixed(row[at.before], row[at.after], at.weight)).collect()
    };
    let (mut upper, mut lower, mut lower_y) = (widened(0), widened(0), 0);
    for (row, at) in rows.zip(samples(scene.size.y, size.y)) {
        while lower_y <= at.before {
            lower_y += 1;
            upper = std::mem::replace(&mut lower, widened(lower_y.min(at.after)));
        }
        // Byte by byte, which the compiler turns into vector instructions.
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(row);
        let [upper, lower]: [&[u8]; 2] = [&upper, &lower].map(|row| bytemuck::cast_slice(row));
        let rest = 256 - at.weight;
        for (byte, (&upper, &lower)) in bytes.iter_mut().zip(upper.iter().zip(lower)) {
            let parts =
                [u16::from(upper).wrapping_mul(rest), u16::from(lower).wrapping_mul(at.weight)];
            *byte = (parts[0].wrapping_add(parts[1]).wrapping_add(128) >> 8) as u8;
        }
    }
}

/// For each of `to` pixels along a line that `from` pixels span.
fn samples(from: u32, to: u32) -> impl Iterator<Item = Between> {
    (0..to).map(move |nth| {
        let place = ((nth as f32 + 0.5) * from as f32 / to as f32 - 0.5).max(0.0);
        let before = place as usize;
        let after = (before + 1).min(from as usize - 1);
        Between { before, after, weight: (256.0 * place.fract()) as u16 }
    })
}

#[inline]
fn mixed(from: u32, to: u32, weight: u16) -> u32 {
    let weight = u32::from(weight);
    let channels = |shift: u32| {
        let [from, to] = [(from >> shift) & EVEN_BYTES, (to >> shift) & EVEN_BYTES];
        (((from * (256 - weight) + to * weight + 0x0080_0080) >> 8) & EVEN_BYTES) << shift
    };
    channels(0) | channels(8)
}

/// `above` has premultiplied alpha.
fn laid_over(above: u32, below: u32) -> u32 {
    let shows = 255 - (above >> 24);
    let blended = |shift: u32| {
        // Blinn's exact division by 255.
        let product = ((below >> shift) & EVEN_BYTES) * shows + 0x0080_0080;
        let dimmed = ((product + ((product >> 8) & EVEN_BYTES)) >> 8) & EVEN_BYTES;
        let sum = dimmed + ((above >> shift) & EVEN_BYTES);
        let overflowed = (sum >> 8) & EVEN_BYTES;
        ((sum | (overflowed * 0xFF)) & EVEN_BYTES) << shift
    };
    blended(0) | blended(8)
}

#[cfg(test)]
mod tests {
    use super::*;

    const RED: u32 = 0xFFFF_0000;
    const BLUE: u32 = 0xFF00_00FF;
    const PADDING: u32 = 0xFF00_FF00;

    #[test]
    fn blending_matches_the_formula_in_every_channel() {
        for alpha in (0..=255).step_by(5) {
            for code in (0..=255_u8).step_by(3) {
                let (above, below) = ([code, alpha / 2, 0, alpha], [200, code, 255 - code, 255]);
                let expected = [0, 1, 2, 3].map(|i| {
                    let dimmed = f32::from(below[i]) * f32::from(255 - alpha) / 255.0;
                    above[i].saturating_add(dimmed.round() as u8)
                });
                let blended = laid_over(u32::from_le_bytes(above), u32::from_le_bytes(below));
                assert_eq!(blended.to_le_bytes(), expected);
            }
        }
    }

    #[test]
    fn a_stretched_slope_is_even_up_to_the_outermost_samples() {
        let values = [0, 40, 80, 100, 140, 180];
        let scene = Pixels { values: &values, size: UVec2::new(3, 2), stride: 3 };
        let interface = Pixels { values: &[], size: UVec2::new(6, 4), stride: 6 };
        let mut window = [0; 6 * 4];
        compose(scene, interface, &[], &mut window);
        let expected = [0, 25, 75, 100].map(|down| [0, 10, 30, 50, 70, 80].map(|code| code + down));
        assert_eq!(window, expected.as_flattened());
    }

    #[test]
    fn the_scene_fills_the_window_under_the_covered_parts_of_the_interface() {
        let size = UVec2::new(6, 4);
        let interface = Pixels { values: &[BLUE; 8 * 4], size, stride: 8 };
        let covered = [Region::new(UVec2::new(4, 1), UVec2::new(2, 2))];
        for scene_size in [size / 2, size] {
            let value = |i| if i % 8 < scene_size.x { RED } else { PADDING };
            let values: Vec<u32> = (0..8 * scene_size.y).map(value).collect();
            let scene = Pixels { values: &values, size: scene_size, stride: 8 };
            let mut window = [0; 6 * 4];
            compose(scene, interface, &covered, &mut window);
            let mut expected = [RED; 6 * 4];
            [10, 11, 16, 17].into_iter().for_each(|i| expected[i] = BLUE);
            assert_eq!(window, expected);
        }
    }
}
