//! Chooses what a file does not say: the sea, the climate, the land around, and where to start.

use glam::DVec2;

use super::opening_view::opening_view;
use crate::formats::grid::{Grid, Span, rounded};
use crate::world::generator::{Generator, Landscape, Start};
use crate::world::{Climate, Manifest, Place, PlayState};

/// Land this high stays clear of a sea at zero, even where it dips between samples.
const CLEAR_OF_SEA_M: f64 = 2.0;
/// A line of the climate that no ground lies below.
const BELOW_ALL_M: f64 = -40_000.0;

/// Everything of the manifest but the import itself.
pub fn manifest(heights: &Grid, span_m: Span, cell_m: DVec2, asked_sea_m: Option<f64>) -> Manifest {
    let sea_level_m = asked_sea_m.or((span_m.low >= CLEAR_OF_SEA_M).then_some(0.0));
    let player = opening_view(heights, cell_m, sea_level_m);
    let start = Start { place: Place::new(player.x, player.z), heading_deg: player.heading_deg };
    Manifest {
        sea_level_m,
        climate: climate(span_m, sea_level_m),
        play: PlayState { player, ..PlayState::starting_at(start) },
        ..Manifest::starting_at(surroundings(span_m), start)
    }
}

/// Lower than the import, so that the import is what stands out.
fn surroundings(span_m: Span) -> Generator {
    const SPAN_AT_RELIEF_1_M: f64 = 3000.0;
    const LEAST_RELIEF: f64 = 0.25;
    const MOST_RELIEF: f64 = 0.6;
    let relief = rounded(span_m.length() / SPAN_AT_RELIEF_1_M, 2);
    let relief = relief.clamp(LEAST_RELIEF, MOST_RELIEF) as f32;
    Generator { relief, ..Generator::new(Landscape::DEFAULT, 1) }
}

/// Lines near those of temperate mountains, raised where they would cover most of the import.
fn climate(span_m: Span, sea_level_m: Option<f64>) -> Climate {
    const BEACH_M: f64 = 2.0;
    const TREE_LINE_M: f64 = 1300.0;
    const SNOW_LINE_M: f64 = 2700.0;
    /// The lines lie at least these shares of the way up the import's heights.
    const TREE_LINE_SHARE: f64 = 0.4;
    const SNOW_LINE_SHARE: f64 = 0.65;
    /// A smaller span counts as this much, so that no line crosses gentle country, however high.
    const LEAST_SPAN_M: f64 = 1000.0;
    let at_share = |share: f64| span_m.low + share * span_m.length().max(LEAST_SPAN_M);
    let shore_m = sea_level_m.or((span_m.low.abs() < CLEAR_OF_SEA_M).then_some(0.0));
    let line = |height_m: f64| height_m.round() as f32;
    Climate {
        sand_below_m: line(shore_m.map_or(BELOW_ALL_M, |shore_m| shore_m + BEACH_M)),
        grass_below_m: line(at_share(TREE_LINE_SHARE).max(TREE_LINE_M)),
        snow_above_m: line(at_share(SNOW_LINE_SHARE).max(SNOW_LINE_M)),
    }
}
