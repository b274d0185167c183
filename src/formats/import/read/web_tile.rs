//! A web map's tile, whose path says where it lies: `11/385/803.png`, or `canyon-11-385-803.png`.

use std::path::{self, Path};

use super::stored::Metadata;
use crate::formats::geo;
use crate::formats::grid::GridSize;
use crate::formats::import::note::Note;
use crate::world::raster::Georeference;

const DEEPEST_ZOOM: u32 = 22;
const TILE_SIDES: [usize; 3] = [256, 512, 1024];
/// Some servers add a rim of the neighbours' pixels, up to this wide, on every side.
const WIDEST_RIM: usize = 4;

/// Where an image of encoded heights lies, if it has a tile's size and name.
pub fn place(file: &Path, size: GridSize, notes: &mut Vec<Note>) -> Option<Metadata> {
    let side = TILE_SIDES.into_iter().find(|&side| {
        (0..=WIDEST_RIM).any(|rim| size == GridSize::new(side + 2 * rim, side + 2 * rim))
    })?;
    let [zoom, x, y] = numbers_in(file)?;
    notes.push(Note::WebTile { zoom, x, y });
    let tile = geo::EQUATOR_M / f64::from(1 << zoom);
    let step = tile / side as f64;
    let rim = (size.columns - side) as f64 / 2.0;
    let from_centre =
        |index: u32| f64::from(index) * tile + (0.5 - rim) * step - geo::EQUATOR_M / 2.0;
    let placement = Georeference::north_up([from_centre(x), -from_centre(y)], [step; 2])?;
    Some(Metadata::on_map(placement, geo::web_mercator_keys()))
}

fn numbers_in(file: &Path) -> Option<[u32; 3]> {
    let stem = file.with_extension("").to_string_lossy().into_owned();
    let stem = stem.trim_end_matches("@2x");
    let mut fields = stem.rsplit(|c| path::is_separator(c) || c == '-' || c == '_');
    // A leading zero is a date's or a counter's.
    let mut number = || fields.next().filter(|f| !f.starts_with('0') || *f == "0")?.parse().ok();
    let (y, x, zoom): (u32, u32, u32) = (number()?, number()?, number()?);
    if zoom <= DEEPEST_ZOOM && x.max(y) < 1 << zoom { Some([zoom, x, y]) } else { None }
}
