//! From a chain of nodes to a river's line: smoothed, set winding where it is gentle, and given levels.

use glam::Vec2;

use super::course::{AxisPoint, SPRING_M3_S, Station, width_m};
use super::lakes::STREAM_AREA;
use super::nodes::Heights;
use super::random::Random;
use crate::world::generator::parts::curves::{cos_sin, mix, ramp};

/// About how many nodes drain to each spring.
const NODES_PER_SPRING: f32 = 3.6 * STREAM_AREA as f32;
const WIDEST_SWING_M: f32 = 60.0;
/// Between these slopes a river goes from meanders on a flood plain to a straight run down a V.
const WINDING_SLOPE: f32 = 0.004;
const STRAIGHT_SLOPE: f32 = 0.035;
/// No river is flatter than this.
pub const LEAST_SLOPE: f32 = 0.000_5;
/// Falls form on slopes steeper than this, about this far apart.
const FALLING_SLOPE: f32 = 0.018;
const FALL_SPACING_M: f32 = 650.0;
const FALL_LENGTH_M: f32 = 2.0;

/// A node that a river passes, and the nodes that drain through it.
#[derive(Clone, Copy)]
pub struct Waypoint {
    pub place: Vec2,
    pub area: f32,
}

/// A point of a river's line, with the point of its valley that it swings about.
#[derive(Clone, Copy)]
pub struct RoutePoint {
    pub place: Vec2,
    pub axis: AxisPoint,
    /// What its width will be, about.
    pub width_m: f32,
}

/// The line of a river through `waypoints`, of which there are at least two.
pub fn wind(waypoints: &[Waypoint], heights: &Heights, random: Random) -> Vec<RoutePoint> {
    let spline = Spline(waypoints);
    let end = (waypoints.len() - 1) as f32;
    let (mut points, mut at, mut phase) = (Vec::new(), 0.0_f32, random.share(0));
    loop {
        let (behind, here, ahead) = (spline.at(at - 0.05), spline.at(at), spline.at(at + 0.05));
        let (above, below) = (spline.at(at - 1.2).place, spline.at(at + 1.2).place);
        let slope =
            (heights.at(above).value - heights.at(below).value) / (above.distance(below) + 1.0);
        let winding = ramp(slope, STRAIGHT_SLOPE, WINDING_SLOPE);
        let width_m = width_m(SPRING_M3_S * (here.area / NODES_PER_SPRING).max(1.0));
        // Meanders are some twelve widths long (Leopold and Wolman 1960).
        let wavelength_m = 42.0 + 12.0 * width_m;
        let full_swing_m = (mix(0.05, 0.26, winding) * wavelength_m).min(WIDEST_SWING_M);
        let swing_m = full_swing_m
            * (0.62 + 0.38 * random.fork(1).wave(phase * 0.9))
            * ramp(at.min(end - at), 0.0, 0.7);

        // The second harmonic, along the valley, rounds each loop into a horseshoe.
        let forward = (ahead.place - behind.place).normalize_or(Vec2::X);
        let across = cos_sin(phase).1 + 0.5 * random.fork(2).wave(phase * 0.45);
        let along = -0.22 * winding * cos_sin(2.0 * phase).1;
        let place = here.place + (forward.perp() * across + forward * along) * swing_m;
        let floor_m = 0.5 * width_m + 1.3 * full_swing_m + winding * 2.0 * width_m;
        let axis = AxisPoint { place: here.place, level_m: heights.at(here.place).value, floor_m };
        points.push(RoutePoint { place, axis, width_m });
        if at >= end {
            return points;
        }

        let step_m = wavelength_m / mix(8.0, 15.0, winding);
        phase += step_m / wavelength_m * (1.0 + 0.4 * random.fork(3).wave(phase));
        at += step_m * 0.1 / ahead.place.distance(behind.place).max(4.0);
        if at > end - 0.03 {
            at = end;
        }
    }
}

/// How many points at each end of a river lie in the still water that it leaves or enters.
#[derive(Clone, Copy)]
pub struct StillEnds {
    pub at_head: usize,
    pub at_mouth: usize,
}

/// Changes the valley's levels as little as it can, so that they fall all the way from no higher
/// than `first_m` to exactly `last_m`.
pub fn descend(points: &mut [RoutePoint], first_m: Option<f32>, last_m: f32, still: StillEnds) {
    let free = still.at_head.min(points.len())..points.len().saturating_sub(still.at_mouth);
    let step_m =
        |points: &[RoutePoint], nth: usize| points[nth].place.distance(points[nth - 1].place);
    for nth in 0..free.end {
        let ground_m = points[nth].axis.level_m;
        points[nth].axis.level_m = if nth < free.start {
            first_m.unwrap_or(ground_m)
        } else if nth == 0 {
            ground_m
        } else {
            let (above_m, step_m) = (points[nth - 1].axis.level_m, step_m(points, nth));
            ground_m.clamp(above_m - 0.6 * step_m, above_m - LEAST_SLOPE * step_m)
        };
    }
    let mut to_mouth_m = 0.0;
    for nth in (free.start.min(free.end)..points.len()).rev() {
        if nth >= free.end {
            points[nth].axis.level_m = last_m;
            continue;
        }
        let step_m = step_m(points, nth + 1);
        to_mouth_m += step_m;
        // A river that would arrive too high comes down in rapids, which ease off toward its mouth.
        let highest_m = last_m + to_mouth_m * (0.02 + 0.003 * to_mouth_m);
        let lowest_m = points[nth + 1].axis.level_m + LEAST_SLOPE * step_m;
        let level_m = points[nth].axis.level_m.min(highest_m).max(lowest_m);
        points[nth].axis.level_m = level_m.min(first_m.unwrap_or(f32::MAX));
    }
}

/// The river's stations. Here and there it drops over a fall into a gorge, which shallows downstream.
pub fn stations(points: &[RoutePoint], random: Random) -> Vec<Station> {
    let last_m = points[points.len() - 1].axis.level_m;
    let mut stations = vec![station(points[0].place, points[0].axis.level_m)];
    let mut gorge_m = 0.0_f32;
    for (nth, pair) in points.windows(2).enumerate() {
        let (from, to) = (pair[0], pair[1]);
        let (length_m, drop_m) =
            (from.place.distance(to.place), from.axis.level_m - to.axis.level_m);
        gorge_m = (gorge_m - 0.7 * drop_m).max(0.0);
        let fall_m = (1.0 + 30.0 * drop_m / length_m).min(5.0) * (0.6 + random.fork(1).share(nth));
        let may_fall = gorge_m == 0.0
            && drop_m > FALLING_SLOPE * length_m
            && length_m > 2.0 * FALL_LENGTH_M
            && to.axis.level_m - last_m > 1.6 * fall_m;
        if may_fall && random.share(nth) < length_m / FALL_SPACING_M {
            let brink = to.place.lerp(from.place, FALL_LENGTH_M / length_m);
            stations.push(station(brink, to.axis.level_m));
            gorge_m = fall_m;
        }
        stations.push(station(to.place, to.axis.level_m - gorge_m));
    }
    stations
}

fn station(place: Vec2, level_m: f32) -> Station {
    Station { place, level_m, ..Station::default() }
}

/// The cubic B-spline of some waypoints, from 0 at the first to their count less one at the last.
struct Spline<'a>(&'a [Waypoint]);

impl Spline<'_> {
    fn at(&self, at: f32) -> Waypoint {
        let last = self.0.len() - 1;
        let at = at.clamp(0.0, last as f32);
        let first = (at as usize).min(last - 1);
        let (from, to) = (self.0[first], self.0[first + 1]);
        // Past each end the line runs straight on, so that the spline meets the end itself.
        let before = if first > 0 { self.0[first - 1].place } else { 2.0 * from.place - to.place };
        let after = self.0.get(first + 2).map_or(2.0 * to.place - from.place, |next| next.place);
        let t = at - first as f32;
        let s = 1.0 - t;
        let inner = |t: f32| t * t * (3.0 * t - 6.0) + 4.0;
        let sum = before * (s * s * s)
            + from.place * inner(t)
            + to.place * inner(s)
            + after * (t * t * t);
        Waypoint { place: sum / 6.0, area: mix(from.area, to.area, t * t * t) }
    }
}
