//! The lowest and highest value in each small square of a window, which tell the renderer where it
//! can skip work.

use super::window::WINDOW_SIDE;
use crate::world::{Cell, CellRect, Layer, Tile};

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
        // Water's other planes are flow, which is not a height.
        let planes = if layer == Layer::Paint { layer.planes() } else { 1 };
        for square in squares(rect).cells() {
            let cells = CellRect::sized(
                Cell::new(square.x * SQUARE, square.z * SQUARE),
                SQUARE as usize,
                SQUARE as usize,
            );
            self.0[index_of(square)] = tile.map_or(Span::ZERO, |tile| {
                let (mut low, mut high) =
                    ([i32::MAX; SQUARE as usize], [i32::MIN; SQUARE as usize]);
                for plane in 0..planes {
                    for start in cells.row_starts() {
                        let row = &tile.plane(plane)[start.index_in_tile()..][..SQUARE as usize];
                        low = std::array::from_fn(|i| low[i].min(row[i]));
                        high = std::array::from_fn(|i| high[i].max(row[i]));
                    }
                }
                let value = |code: i32| code as f32 * layer.step() as f32;
                Span {
                    low: value(low.into_iter().fold(i32::MAX, i32::min)),
                    high: value(high.into_iter().fold(i32::MIN, i32::max)),
                }
            });
        }
    }

    pub fn over(&self, rect: CellRect) -> Span {
        if self.is_bare() {
            return Span::ZERO;
        }
        squares(rect).cells().map(|square| self.0[index_of(square)]).fold(Span::EMPTY, Span::union)
    }
}

fn squares(rect: CellRect) -> CellRect {
    let square = |cell: Cell| Cell::new(cell.x.div_euclid(SQUARE), cell.z.div_euclid(SQUARE));
    CellRect { min: square(rect.min), end: square(rect.end.offset(-1, -1)).offset(1, 1) }
}

fn index_of(square: Cell) -> usize {
    (square.z.rem_euclid(SQUARES) * SQUARES + square.x.rem_euclid(SQUARES)) as usize
}
