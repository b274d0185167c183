//! The lowest and highest value in each small square of a window, which tell the renderer where it
//! can skip work.

use super::window::{WINDOW_SIDE, cells_of, squares_of};
use crate::world::{Cell, CellRect, Layer, TILE_SIDE, Tile};

const SQUARE: i64 = 16;
const SQUARES: i64 = WINDOW_SIDE as i64 / SQUARE;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub low: f32,
    pub high: f32,
}

impl Span {
    pub const ZERO: Self = Self::of(0.0);
    pub const EMPTY: Self = Self { low: f32::INFINITY, high: f32::NEG_INFINITY };

    pub const fn of(value: f32) -> Self {
        Self { low: value, high: value }
    }

    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn grown(self, by: f32) -> Self {
        Self { low: self.low - by, high: self.high + by }
    }

    /// The largest distance from zero.
    pub fn magnitude(self) -> f32 {
        self.high.max(-self.low).max(0.0)
    }
}

/// Empty until the first tile arrives.
#[derive(Default)]
pub struct Spans(Vec<Span>);

impl Spans {
    pub fn is_bare(&self) -> bool {
        self.0.is_empty()
    }

    /// Measures the squares that hold `rect`, which lies within the tile.
    pub fn measure(&mut self, layer: Layer, rect: CellRect, tile: Option<&Tile>) {
        self.0.resize((SQUARES * SQUARES) as usize, Span::ZERO);
        let planes = match layer {
            Layer::Paint | Layer::Plants => layer.planes(),
            // Water's other planes are flow, which is not a height.
            Layer::Ground | Layer::Detail | Layer::Water => 1,
        };
        for square in squares_of(rect, SQUARE).cells() {
            let cells = cells_of(square, SQUARE);
            self.0[index_of(square)] = tile.map_or(Span::ZERO, |tile| {
                let (mut low, mut high) = (i32::MAX, i32::MIN);
                for plane in 0..planes {
                    let codes = &tile.plane(plane)[cells.min.index_in_tile()..];
                    for row in codes.chunks(TILE_SIDE).take(SQUARE as usize) {
                        for &code in &row[..SQUARE as usize] {
                            (low, high) = (low.min(code), high.max(code));
                        }
                    }
                }
                let value = |code: i32| code as f32 * layer.step() as f32;
                Span { low: value(low), high: value(high) }
            });
        }
    }

    pub fn over(&self, rect: CellRect) -> Span {
        if self.is_bare() {
            return Span::ZERO;
        }
        let (squares, mut span) = (squares_of(rect, SQUARE), Span::EMPTY);
        for z in squares.min.z..squares.end.z {
            for x in squares.min.x..squares.end.x {
                span = span.union(self.0[index_of(Cell::new(x, z))]);
            }
        }
        span
    }
}

fn index_of(square: Cell) -> usize {
    (square.z.rem_euclid(SQUARES) * SQUARES + square.x.rem_euclid(SQUARES)) as usize
}
