//! Times the generator for the benchmark.

use std::hint::black_box;
use std::time::Instant;

use super::{Generator, LANES};
use crate::world::{CellRect, Layer, Place, TILE_SIDE};

/// Samples a second on one core.
#[derive(Clone, Copy, Debug)]
pub struct Speed {
    /// In batches, as the game generates them.
    pub vector_per_s: f64,
    /// One at a time, through the same code.
    pub scalar_per_s: f64,
}

impl Generator {
    /// Times a tile of each level round the start, both ways. Takes about a second.
    pub fn measure_speed(&self) -> Speed {
        let start = self.start().place;
        Speed {
            vector_per_s: self.samples_per_s::<LANES>(start),
            scalar_per_s: self.samples_per_s::<1>(start),
        }
    }

    /// The median over the levels.
    fn samples_per_s<const N: usize>(&self, centre: Place) -> f64 {
        let half = TILE_SIDE as i64 / 2;
        let mut codes = vec![0; TILE_SIDE * TILE_SIDE];
        let time = |level| {
            let middle = centre.on_grid(Layer::Ground.cell_m(level)).0;
            let rect = CellRect::sized(middle.offset(-half, -half), TILE_SIDE, TILE_SIDE);
            let began = Instant::now();
            self.fill_by::<N>(level, rect, black_box(&mut codes));
            rect.area() as f64 / began.elapsed().as_secs_f64()
        };
        let mut rates: Vec<f64> = (0..Layer::Ground.levels()).map(time).collect();
        rates.sort_by(f64::total_cmp);
        rates[rates.len() / 2]
    }
}
