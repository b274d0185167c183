//! The view that an import opens on: from the air, across the land that was imported.
//!
//! From a corner, a square spans a right angle, which is about what the window shows. So the player
//! hovers over the south-west corner and looks down along the diagonal, with the morning sun to one
//! side. Of an import that is too large to see at once, one part is chosen. It should be hilly, and
//! rise away from the eye, since high ground in front would hide the rest.

use glam::DVec2;

use crate::formats::grid::{Grid, mean, rounded};
use crate::world::{PlayState, SavedPlayer};

/// The far corner of a square this wide is about as far as the haze lets one see.
const WIDEST_VIEW_M: f64 = 6000.0;
/// The eye's height over the land's mean, as a share of the diagonal.
const HEIGHT_PER_DIAGONAL: f64 = 0.18;
/// The least height of the eye over the highest land, likewise.
const CLEARANCE_PER_DIAGONAL: f64 = 0.03;
/// The eye looks at the land this share of the way along the diagonal.
const AIM_ALONG_DIAGONAL: f64 = 0.42;
/// The smallest import is still seen from above a person's head.
const SHORTEST_DIAGONAL_M: f64 = 30.0;
/// How many parts are compared along each side of the import, and how many heights along each part.
const PARTS_A_SIDE: usize = 25;
const HEIGHTS_A_SIDE: usize = 33;

/// A rectangle of the import, and the heights of what can be seen there: land, or the sea over it.
struct Part {
    north_west_m: DVec2,
    mean_m: f64,
    top_m: f64,
    /// The mean distance of a height from the mean.
    relief_m: f64,
    /// The height at the bottom of the view.
    foreground_m: f64,
}

pub fn opening_view(heights: &Grid, cell_m: DVec2, sea_level_m: Option<f64>) -> SavedPlayer {
    let extent_m = heights.size.last_sample() * cell_m;
    let side_m = extent_m.min(DVec2::splat(WIDEST_VIEW_M));
    let surface_m = |at_m: DVec2| {
        let ground_m = heights.between(at_m.x / cell_m.x, at_m.y / cell_m.y);
        sea_level_m.map_or(ground_m, |sea_m| ground_m.max(sea_m))
    };
    let spare_m = extent_m - side_m;
    let mut part = Part::measure(spare_m / 2.0, side_m, surface_m);
    if spare_m != DVec2::ZERO {
        for share in lattice(PARTS_A_SIDE) {
            let other = Part::measure(spare_m * share, side_m, surface_m);
            if other.score() > part.score() {
                part = other;
            }
        }
    }

    let diagonal_m = side_m.length().max(SHORTEST_DIAGONAL_M);
    let eye_m = (part.mean_m + HEIGHT_PER_DIAGONAL * diagonal_m)
        .max(part.top_m + CLEARANCE_PER_DIAGONAL * diagonal_m)
        .min(*PlayState::HEIGHT_M.end());
    // It stands a little inside the corner, so that a player who lands does so on the import.
    let eye = part.north_west_m + side_m * DVec2::new(0.01, 0.99);
    let pitch = (part.mean_m - eye_m).atan2(AIM_ALONG_DIAGONAL * diagonal_m);
    SavedPlayer {
        x: rounded(eye.x, 3),
        z: rounded(eye.y, 3),
        flying_y: Some(rounded(eye_m, 1)),
        heading_deg: side_m.x.atan2(side_m.y).to_degrees().round(),
        pitch_deg: pitch.to_degrees().round(),
    }
}

impl Part {
    fn score(&self) -> f64 {
        self.relief_m + 0.5 * (self.mean_m - self.foreground_m)
    }

    fn measure(north_west_m: DVec2, side_m: DVec2, surface_m: impl Fn(DVec2) -> f64) -> Self {
        let heights_m: Vec<f64> =
            lattice(HEIGHTS_A_SIDE).map(|share| surface_m(north_west_m + side_m * share)).collect();
        let mean_m = mean(heights_m.iter().copied());
        Self {
            north_west_m,
            mean_m,
            foreground_m: surface_m(north_west_m + side_m * DVec2::new(0.2, 0.8)),
            top_m: heights_m.iter().copied().fold(f64::MIN, f64::max),
            relief_m: mean(heights_m.iter().map(|height_m| (height_m - mean_m).abs())),
        }
    }
}

/// Points spread evenly over the unit square, its edges included.
fn lattice(side: usize) -> impl Iterator<Item = DVec2> {
    let last = (side - 1) as f64;
    (0..side * side).map(move |i| DVec2::new((i % side) as f64, (i / side) as f64) / last)
}
