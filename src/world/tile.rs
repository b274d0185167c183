//! Rectangles of codes: the fixed tile, and the patch of any size.

use super::{Cell, CellRect, Layer, TILE_SIDE, TilePos};

const TILE_AREA: usize = TILE_SIDE * TILE_SIDE;

/// 256 × 256 samples of a layer: plane after plane, each row by row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tile {
    codes: Box<[i32]>,
}

impl Tile {
    pub fn zeroed(layer: Layer) -> Self {
        Self { codes: vec![0; layer.planes() * TILE_AREA].into() }
    }

    pub fn codes(&self) -> &[i32] {
        &self.codes
    }

    pub fn codes_mut(&mut self) -> &mut [i32] {
        &mut self.codes
    }

    pub fn plane(&self, plane: usize) -> &[i32] {
        &self.codes[plane * TILE_AREA..][..TILE_AREA]
    }

    pub fn plane_mut(&mut self, plane: usize) -> &mut [i32] {
        &mut self.codes[plane * TILE_AREA..][..TILE_AREA]
    }
}

/// A rectangle of a layer's samples, across any tile borders: plane after plane, each row by row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Patch {
    pub rect: CellRect,
    pub codes: Vec<i32>,
}

impl Patch {
    pub fn zeroed(layer: Layer, rect: CellRect) -> Self {
        Self { rect, codes: vec![0; layer.planes() * rect.area()] }
    }

    pub fn plane(&self, plane: usize) -> &[i32] {
        &self.codes[plane * self.rect.area()..][..self.rect.area()]
    }

    pub fn plane_mut(&mut self, plane: usize) -> &mut [i32] {
        let area = self.rect.area();
        &mut self.codes[plane * area..][..area]
    }

    pub fn at(&self, plane: usize, cell: Cell) -> i32 {
        self.plane(plane)[self.rect.index_of(cell)]
    }

    /// Takes the samples that this patch shares with the tile at `pos`.
    pub fn copy_from(&mut self, pos: TilePos, tile: &Tile) {
        let rect = self.rect;
        let Some(shared) = rect.overlap(pos.cells()) else { return };
        for plane in 0..tile.codes.len() / TILE_AREA {
            for start in shared.row_starts() {
                let row = &tile.plane(plane)[start.index_in_tile()..][..shared.width()];
                self.plane_mut(plane)[rect.index_of(start)..][..row.len()].copy_from_slice(row);
            }
        }
    }
}
