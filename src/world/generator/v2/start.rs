//! Where play begins: on the bank of a fair-sized river, near a place where a dam would hold.

use std::ops::Range;

use glam::{DVec2, Vec2};

use super::course::{Course, Station};
use super::land::{Land, origin_of};
use super::layout::ProvinceId;
use super::province::Hydrology;
use crate::world::generator::Start;
use crate::world::generator::parts::curves::{cos_sin, ramp};
use crate::world::{CellRect, Layer, Place};

/// How wide the river is at the start.
const WIDTHS_M: Range<f32> = 6.5..15.0;
/// The river's slope upstream of the start. It is steep enough that the lake behind a dam stays
/// small and fills soon, and gentle enough not to be rapids.
const SLOPES: Range<f32> = 0.012..0.04;
/// How high above the sea the river may be there.
const LEVELS_M: Range<f32> = 10.0..600.0;
/// How far from the water's edge the player stands.
const STAND_BACK_M: f32 = 9.0;
/// A dam this much higher than the water should reach the valley's sides within this far of the river.
const DAM_HEIGHT_M: f64 = 3.0;
const DAM_REACH_M: f32 = 48.0;
/// Stations from one candidate to the next, and the most candidates that are looked at closely.
const SPACING: usize = 7;
const MOST_CANDIDATES: usize = 48;
const HEADINGS: usize = 24;

/// A place, and how good a start it is.
struct Candidate {
    start: Start,
    score: f64,
}

/// Tries the provinces along a row until one has such a place. Nearly always the first does.
pub fn choose_start(seed: u64) -> Start {
    let land = Land { seed, relief: 1.0 };
    let in_province = |column: i32| {
        let id = ProvinceId { column, row: 0 };
        let courses = Hydrology::of(seed, id).network.courses;
        let stretches: Vec<&[Station]> = courses.iter().flat_map(stretches).collect();
        let stretches = stretches.iter().step_by(stretches.len() / MOST_CANDIDATES + 1);
        let banks = stretches.flat_map(|stretch| [-1.0, 1.0].map(|side| (stretch, side)));
        let candidates =
            banks.filter_map(|(stretch, side)| score_bank(&land, origin_of(id), stretch, side));
        candidates.max_by(|a, b| a.score.total_cmp(&b.score))
    };
    (0..).find_map(in_province).expect("the row of provinces is endless").start
}

/// Stretches of a river, in the middle of each of which a player might start.
fn stretches(course: &Course) -> impl Iterator<Item = &[Station]> {
    course.stations.windows(4 * SPACING + 1).step_by(SPACING).filter(|stretch| {
        let (first, middle, last) = (stretch[0], stretch[2 * SPACING], stretch[stretch.len() - 1]);
        let slope = (first.level_m - middle.level_m) / first.place.distance(middle.place);
        let is_even = |pair: &[Station]| {
            let drop_m = pair[0].level_m - pair[1].level_m;
            drop_m > 0.0 && drop_m < 0.08 * pair[0].place.distance(pair[1].place)
        };
        WIDTHS_M.contains(&(2.0 * middle.half_width_m))
            && SLOPES.contains(&slope)
            && LEVELS_M.contains(&last.level_m)
            && stretch.windows(2).all(is_even)
    })
}

/// The bank on one side of the middle of a stretch, if it will do at all.
fn score_bank(land: &Land, origin: Place, stretch: &[Station], side: f32) -> Option<Candidate> {
    let middle = stretch[2 * SPACING];
    let upstream = (stretch[2 * SPACING - 2].place - stretch[2 * SPACING + 2].place).normalize();
    let outward = upstream.perp() * side;
    let stand = (middle.place + outward * (middle.half_width_m + STAND_BACK_M)).round();
    let height_m = |place: Vec2| ground_m(land, origin + place.as_dvec2());
    let (own_m, level_m) = (height_m(stand), f64::from(middle.level_m));
    let tilt = |way: Vec2| (height_m(stand + 2.0 * way) - height_m(stand - 2.0 * way)).abs() / 4.0;
    if own_m < level_m + 0.7 || tilt(Vec2::X) + tilt(Vec2::Y) > 0.17 {
        return None;
    }
    let holds = |way: Vec2| height_m(middle.place + way * DAM_REACH_M) > level_m + DAM_HEIGHT_M;
    let dam = if holds(outward) && holds(-outward) { 1.0 } else { 0.0 };

    // The player looks up the river, and a little across it.
    let wanted = (upstream - 0.55 * outward).normalize();
    let way_of = |heading: usize| {
        let (cos, sin) = cos_sin(heading as f32 / HEADINGS as f32);
        Vec2::new(sin, -cos)
    };
    let heading =
        (0..HEADINGS).max_by(|&a, &b| way_of(a).dot(wanted).total_cmp(&way_of(b).dot(wanted)))?;
    let way = way_of(heading);
    let skyline = |distances_m: &[f32]| {
        let rise = |&m: &f32| ((height_m(stand + way * m) - own_m) / f64::from(m)) as f32;
        distances_m.iter().map(rise).fold(0.0, f32::max)
    };
    let near = skyline(&[30.0, 70.0, 130.0, 220.0, 350.0]);
    let far = skyline(&[600.0, 1_000.0, 1_500.0, 2_200.0, 3_000.0, 4_200.0, 6_000.0]);
    // The morning sun is in the south-east, and should light the view rather than fill it.
    let lighting = -way.dot(Vec2::new(0.8, 0.6));
    let view = 6.0 * (far - near).min(0.16) + ramp(near, 0.2, 0.05) + 0.25 * lighting.min(0.4);
    let start =
        Start { place: origin + stand.as_dvec2(), heading_deg: (heading * 360 / HEADINGS) as f64 };
    Some(Candidate { start, score: 3.0 * dam + f64::from(view + 0.05 * middle.half_width_m) })
}

fn ground_m(land: &Land, place: Place) -> f64 {
    let (cell, mut code) = ((place + DVec2::splat(0.25)).on_grid(Layer::Ground.cell_m(0)).0, [0]);
    land.fill_ground_by::<1>(0, CellRect::sized(cell, 1, 1), &mut code);
    f64::from(code[0]) * Layer::Ground.step()
}
