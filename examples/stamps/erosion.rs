//! Rain and rockfall, which turn plain solids into landforms.
//!
//! Streams cut by the stream power law: a pixel sinks toward the one it drains to, faster the more
//! land drains through it. Their banks then collapse to a steepest slope, which widens each cut
//! into a valley and leaves sharp crests between. Repeating this on ever finer grids makes the
//! large valleys first and their branches afterwards.

use glam::ivec2;

use crate::noise::{fractal, random};
use crate::relief::Relief;

const ROUNDS: u32 = 24;

/// How hard the weather works on one landform.
#[derive(Clone, Copy)]
pub struct Weather {
    /// How fast streams cut; 1 carves a mountain deeply.
    pub rain: f32,
    /// The steepest slope that stands.
    pub repose: f32,
    /// How much soil creeps each round, from 0 to 1, which rounds the crests.
    pub creep: f32,
}

impl Weather {
    /// Wears `land`, doubling it until its longer side has `side` pixels.
    pub fn wear(self, mut land: Relief, side: usize) -> Relief {
        let (mut rain, mut steepest) = (self.rain, self.repose);
        loop {
            roughen(&mut land);
            let repose = land.clone().map(|p, _| steepest * (1.0 + 0.2 * fractal(p * 9.0, 3, 5)));
            for round in 0..ROUNDS {
                cut_streams(&mut land, rain, round);
                collapse_banks(&mut land, &repose);
                creep(&mut land, self.creep);
            }
            if land.width.max(land.height) >= side {
                creep(&mut land, 0.5);
                return land;
            }
            land = land.doubled();
            // Small faces stand steeper than large ones.
            (rain, steepest) = (rain * 0.9, steepest * 1.2);
        }
    }
}

fn inner_pixels(land: &Relief) -> impl DoubleEndedIterator<Item = usize> + Clone + use<> {
    let width = land.width;
    (1..land.height - 1).flat_map(move |y| y * width + 1..(y + 1) * width - 1)
}

/// Streams on a perfectly smooth slope would run side by side and never join.
fn roughen(land: &mut Relief) {
    let (width, size, h) = (land.width, 6.0 * land.pitch(), land.heights.clone());
    for i in inner_pixels(land) {
        let rise = (h[i + 1] - h[i - 1]).hypot(h[i + width] - h[i - width]) / 2.0;
        let grain = fractal(land.place(i) / size, 2, width as u32);
        land.heights[i] = (h[i] + 0.7 * rise * grain).max(0.0);
    }
}

fn cut_streams(land: &mut Relief, rain: f32, round: u32) {
    let mut downhill: Vec<usize> = inner_pixels(land).filter(|&i| land.heights[i] > 0.0).collect();
    downhill.sort_unstable_by(|&a, &b| land.heights[b].total_cmp(&land.heights[a]));
    let outlets: Vec<usize> = downhill.iter().map(|&pixel| outlet(land, pixel, round)).collect();
    let mut drained = vec![1.0_f32; land.heights.len()];
    for (&pixel, &outlet) in downhill.iter().zip(&outlets) {
        drained[outlet] += drained[pixel];
    }
    for (&pixel, &outlet) in downhill.iter().zip(&outlets).rev() {
        let power = 0.012 * rain * (drained[pixel].sqrt() - 1.0);
        land.heights[pixel] = (land.heights[pixel] + power * land.heights[outlet]) / (1.0 + power);
    }
}

/// A lower neighbour, by lot with the steeper favoured, so that streams do not follow the grid.
fn outlet(land: &Relief, pixel: usize, round: u32) -> usize {
    let width = land.width as isize;
    let steps = [-1, 1, -width, width, -width - 1, -width + 1, width - 1, width + 1];
    let mut total = 0.0;
    let lots: [f32; 8] = std::array::from_fn(|way| {
        let drop = land.heights[pixel] - land.heights[pixel.wrapping_add_signed(steps[way])];
        total += drop.max(0.0).powi(2) * if way < 4 { 1.0 } else { 0.5 };
        total
    });
    let drawn = total * random(ivec2(pixel as i32, 0), round);
    lots.iter()
        .position(|&lot| lot > drawn)
        .map_or(pixel, |way| pixel.wrapping_add_signed(steps[way]))
}

/// Sweeps the eikonal equation there and back, which limits slopes alike in every direction.
fn collapse_banks(land: &mut Relief, repose: &Relief) {
    let (width, pitch, pixels) = (land.width, land.pitch(), inner_pixels(land));
    let h = &mut land.heights;
    for i in pixels.clone().chain(pixels.rev()) {
        let (a, b) = (h[i - 1].min(h[i + 1]), h[i - width].min(h[i + width]));
        let rise = repose.heights[i] * pitch;
        let highest = if (a - b).abs() >= rise {
            a.min(b) + rise
        } else {
            (a + b + (2.0 * rise * rise - (a - b).powi(2)).sqrt()) / 2.0
        };
        h[i] = h[i].min(highest);
    }
}

fn creep(land: &mut Relief, share: f32) {
    let (width, h) = (land.width, land.heights.clone());
    for i in inner_pixels(land) {
        let around = (h[i - 1] + h[i + 1] + h[i - width] + h[i + width]) / 4.0;
        land.heights[i] += share * (around - h[i]);
    }
}
