//! The places that the player has changed, as far as the stored tiles tell.

use std::collections::BTreeMap;

use glam::DVec2;

use crate::world::{Layer, Place, Reader, TILE_SIDE, TilePos};

const SPREAD_M: f64 = 512.0;

/// The corners of an area, least first.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area(pub [Place; 2]);

impl Area {
    fn of(layer: Layer, pos: TilePos) -> Self {
        Self([pos.cells().min, pos.cells().end].map(|cell| cell.place(layer.cell_m(0))))
    }

    pub fn centre(self) -> Place {
        self.0[0] + (self.0[1] - self.0[0]) / 2.0
    }

    fn with(self, Self([least, most]): Self) -> Self {
        let beyond = |corner: Place, other: Place, pick: fn(DVec2, DVec2) -> DVec2| {
            corner + pick(other - corner, DVec2::ZERO)
        };
        Self([beyond(self.0[0], least, DVec2::min), beyond(self.0[1], most, DVec2::max)])
    }
}

pub struct Marks {
    pub shaped: Vec<Area>,
    /// The detail layer, which is mostly footprints and boulders' tracks.
    pub tracks: Vec<Place>,
}

impl Marks {
    /// What lies within about `spacing_m` is one mark.
    pub fn of(world: &Reader, spacing_m: f64) -> Self {
        let tiles = |layer| world.stored(layer).into_iter().map(move |pos| Area::of(layer, pos));
        let widest_tile_m = TILE_SIDE as f64 * Layer::Water.cell_m(0);
        let sculpted: Vec<Area> = tiles(Layer::Ground).chain(tiles(Layer::Paint)).collect();
        // Water and plants spread far from the work that caused them, and would pull its mark away.
        let near_work = by_square(sculpted.iter().copied(), SPREAD_M);
        let is_apart = |area: &Area| {
            let square = area.centre().on_grid(SPREAD_M).0;
            neighbourhood([square.z, square.x]).all(|square| !near_work.contains_key(&square))
        };
        let spread = tiles(Layer::Water).chain(tiles(Layer::Plants)).filter(is_apart);
        let shaped = sculpted.into_iter().chain(spread);
        let tracks = by_square(tiles(Layer::Detail), spacing_m / 2.0);
        Self {
            shaped: joined(by_square(shaped, spacing_m.max(widest_tile_m))),
            tracks: tracks.into_values().map(Area::centre).collect(),
        }
    }
}

fn by_square(areas: impl Iterator<Item = Area>, side_m: f64) -> BTreeMap<[i64; 2], Area> {
    let mut squares = BTreeMap::new();
    for area in areas {
        let square = area.centre().on_grid(side_m).0;
        let known = squares.entry([square.z, square.x]).or_insert(area);
        *known = area.with(*known);
    }
    squares
}

/// A square, and the eight around it.
fn neighbourhood([z, x]: [i64; 2]) -> impl Iterator<Item = [i64; 2]> {
    (0..9).map(move |at| [z + at / 3 - 1, x + at % 3 - 1])
}

/// One area for each group of squares that touch.
fn joined(mut squares: BTreeMap<[i64; 2], Area>) -> Vec<Area> {
    let mut groups = Vec::new();
    while let Some((first, mut group)) = squares.pop_first() {
        let mut edge = vec![first];
        while let Some(reached) = edge.pop() {
            for square in neighbourhood(reached) {
                if let Some(area) = squares.remove(&square) {
                    group = group.with(area);
                    edge.push(square);
                }
            }
        }
        groups.push(group);
    }
    groups
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tiles_that_touch_are_one_place_and_a_far_one_is_another() {
        let area = |x, z, side| Area([Place::new(x, z), Place::new(x + side, z + side)]);
        let tiles = [(-128.0, -128.0), (0.0, 0.0), (128.0, 128.0), (2048.0, 1024.0)];
        let squares = by_square(tiles.into_iter().map(|(x, z)| area(x, z, 128.0)), 256.0);
        assert_eq!(joined(squares), [area(-128.0, -128.0, 384.0), area(2048.0, 1024.0, 128.0)]);
    }
}
