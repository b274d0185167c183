//! Roads and channels: a curve through some points, the heights of its bed, and the ground that joins
//! that bed to the land.

use glam::{DVec2, FloatExt};

use super::noise::smoothstep;
use crate::world::Place;

/// A road that is steeper than this is shown in red, and is hard to drive.
pub const STEEPEST_GRADE: f64 = 0.15;
/// A channel falls at least this much, so that its water always runs.
const LEAST_FALL: f64 = 0.004;
/// Cuts and embankments, at about 34° and 30°.
const CUT_SLOPE: f64 = 0.67;
const FILL_SLOPE: f64 = 0.58;
/// On a steep hillside they would never meet the ground, so past this distance they steepen at this rate.
const NATURAL_M: f64 = 14.0;
const STEEPENING_PER_M: f64 = 0.03;
const LONGEST_REACH_M: f64 = 120.0;
/// The top of a channel's bank.
const CREST_M: f64 = 1.5;
const STATION_M: f64 = 2.0;
/// A change of grade is eased over this many stations on each side.
const EASING: usize = 4;
/// Points that are closer together than this count as one.
const SAME_POINT_M: f64 = 0.5;
/// A channel's depth as a share of its width, and the least and the most that it can be.
const DEPTH_OVER_WIDTH: f64 = 0.25;
const SHALLOWEST_M: f64 = 0.6;
const DEEPEST_M: f64 = 3.0;
/// A longer leg bends no more than one of this length does.
const LONGEST_TANGENT_M: f64 = 60.0;
/// The path's own surface fades out over this distance from its bed.
const VERGE_M: f32 = 1.2;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PathKind {
    #[default]
    Road,
    Channel,
}

impl PathKind {
    pub const ALL: [Self; 2] = [Self::Road, Self::Channel];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Road => "road",
            Self::Channel => "channel",
        }
    }
}

/// A point of the centre line.
#[derive(Clone, Copy, Debug)]
pub struct Station {
    pub place: Place,
    pub bed_m: f64,
    /// The height of a channel's banks over its bed.
    bank_m: f64,
    /// How far to the side the ground can change.
    pub reach_m: f64,
}

#[derive(Debug)]
pub struct Path {
    pub kind: PathKind,
    pub half_width_m: f64,
    pub stations: Vec<Station>,
}

/// One stretch of a path, as a place beside it sees it. A hairpin has two.
#[derive(Clone, Copy)]
struct Nearest {
    /// From the edge of the bed, and negative on it.
    away_m: f64,
    bed_m: f64,
    bank_m: f64,
    reach_m: f64,
}

/// What a path makes of a place.
pub struct Earthwork {
    pub height_m: f64,
    /// The share of it that has the path's own surface.
    pub surfaced: f32,
}

impl Path {
    pub const MOST_POINTS: usize = 256;
    pub const LONGEST_M: f64 = 20_000.0;

    pub fn length_m(points: &[Place]) -> f64 {
        points.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
    }

    /// The bed meets the ground at each point, and has one grade from there to the next. A channel runs
    /// from its higher end. Nothing, if the points are all in one place, or the path is too long.
    pub fn through(
        kind: PathKind,
        points: &[Place],
        width_m: f64,
        mut ground_m: impl FnMut(Place) -> f64,
    ) -> Option<Self> {
        if Self::length_m(points) > Self::LONGEST_M {
            return None;
        }
        let mut points = points.to_vec();
        points.dedup_by(|next, kept| next.distance(*kept) < SAME_POINT_M);
        let &[first, .., last] = points.as_slice() else { return None };
        if kind == PathKind::Channel && ground_m(last) > ground_m(first) {
            points.reverse();
        }
        let depth_m = match kind {
            PathKind::Road => 0.0,
            PathKind::Channel => (DEPTH_OVER_WIDTH * width_m).clamp(SHALLOWEST_M, DEEPEST_M),
        };
        let legs: Vec<_> = (1..points.len()).map(|end| leg(&points, end)).collect();
        let mut heights_m: Vec<_> = points.iter().map(|&point| ground_m(point) - depth_m).collect();
        if kind == PathKind::Channel {
            // It comes out on the ground, and not in a pit, if the land falls enough.
            heights_m[legs.len()] += depth_m;
            for (nth, leg) in legs.iter().enumerate() {
                let highest_m = heights_m[nth] - LEAST_FALL * Self::length_m(leg);
                heights_m[nth + 1] = heights_m[nth + 1].min(highest_m);
            }
        }

        let (mut places, mut beds_m) = (vec![points[0]], vec![heights_m[0]]);
        for (leg, ends_m) in legs.iter().zip(heights_m.windows(2)) {
            let (length_m, mut along_m) = (Self::length_m(leg), 0.0);
            for pair in leg.windows(2) {
                along_m += pair[0].distance(pair[1]);
                places.push(pair[1]);
                beds_m.push(ends_m[0].lerp(ends_m[1], along_m / length_m));
            }
        }
        let station = |(nth, &place): (usize, &Place)| {
            let to_end = nth.min(places.len() - 1 - nth);
            let eased = &beds_m[nth - to_end.min(EASING)..=nth + to_end.min(EASING)];
            let bed_m = eased.iter().sum::<f64>() / eased.len() as f64;
            let off_m = (ground_m(place) - bed_m).abs() + depth_m;
            Station {
                place,
                bed_m,
                // Both ends are open, to let the water in and out.
                bank_m: depth_m * (to_end as f64 * STATION_M / width_m - 0.5).clamp(0.0, 1.0),
                reach_m: (2.0 * NATURAL_M + 3.0 * off_m).min(LONGEST_REACH_M),
            }
        };
        let stations = places.iter().enumerate().map(station).collect();
        Some(Self { kind, half_width_m: width_m / 2.0, stations })
    }

    /// The grade from each station to the next.
    pub fn grades(&self) -> impl Iterator<Item = f64> {
        let grade = |pair: &[Station]| {
            (pair[1].bed_m - pair[0].bed_m).abs() / pair[0].place.distance(pair[1].place)
        };
        self.stations.windows(2).map(grade)
    }

    /// The segments that can change the ground within `radius_m` of a place, each by its first station.
    pub fn segments_near(&self, place: Place, radius_m: f64) -> Vec<usize> {
        let is_near = |&nth: &usize| {
            let station = self.stations[nth];
            station.place.distance(place)
                < radius_m + self.half_width_m + station.reach_m + 2.0 * STATION_M
        };
        (0..self.stations.len() - 1).filter(is_near).collect()
    }

    /// `segments` are from [`Self::segments_near`].
    pub fn earthwork(&self, segments: &[usize], place: Place, ground_m: f64) -> Earthwork {
        let (mut sum_m, mut weights, mut least_m) = (0.0, 0.0, f64::MAX);
        self.for_each_stretch(segments, place, |near| {
            let change_m = near.height_m(ground_m) - ground_m;
            let fading = 1.0 - f64::from(smoothstep(0.7, 1.0, (near.away_m / near.reach_m) as f32));
            // Between the legs of a hairpin, the nearer one decides.
            let weight = fading / (near.away_m.max(0.0) + 0.01).powi(2);
            sum_m += weight * fading * change_m;
            weights += weight;
            least_m = least_m.min(near.away_m);
        });
        let change_m = if weights > 0.0 { sum_m / weights } else { 0.0 };
        Earthwork {
            height_m: ground_m + change_m,
            surfaced: 1.0 - smoothstep(0.0, VERGE_M, least_m.min(VERGE_M.into()) as f32),
        }
    }

    /// Visits the places along the path that are nearer to `place` than those before and after them.
    fn for_each_stretch(&self, segments: &[usize], place: Place, mut visit: impl FnMut(Nearest)) {
        let measure = |nth: usize| {
            let (from, to) = (self.stations[nth].place, self.stations[nth + 1].place);
            let (line, offset) = (to - from, place - from);
            let along = (offset.dot(line) / line.length_squared().max(1e-9)).clamp(0.0, 1.0);
            ((offset - line * along).length_squared(), along)
        };
        for run in segments.chunk_by(|&a, &b| a + 1 == b) {
            let (mut before, mut here) = (f64::MAX, measure(run[0]));
            for (at, &nth) in run.iter().enumerate() {
                let next = run.get(at + 1).map_or((f64::MAX, 0.0), |&next| measure(next));
                if here.0 < before && here.0 <= next.0 {
                    let (from, to, along) = (self.stations[nth], self.stations[nth + 1], here.1);
                    visit(Nearest {
                        away_m: here.0.sqrt() - self.half_width_m,
                        bed_m: from.bed_m.lerp(to.bed_m, along),
                        bank_m: from.bank_m.lerp(to.bank_m, along),
                        reach_m: from.reach_m.lerp(to.reach_m, along),
                    });
                }
                (before, here) = (here.0, next);
            }
        }
    }
}

impl Nearest {
    /// The ground, cut down to a slope from the bed or filled up to one.
    fn height_m(self, ground_m: f64) -> f64 {
        let rise_m = |slope: f64, run_m: f64| {
            slope * run_m.max(0.0) + STEEPENING_PER_M * (run_m - NATURAL_M).max(0.0).powi(2)
        };
        let highest_m = self.bed_m + rise_m(CUT_SLOPE, self.away_m);
        let shoulder_m = self.bank_m / CUT_SLOPE + CREST_M * self.bank_m.min(1.0);
        let lowest_m = self.bed_m + self.bank_m - rise_m(FILL_SLOPE, self.away_m - shoulder_m);
        ground_m.max(lowest_m).min(highest_m)
    }
}

/// Places from the point before `end` to that one, on a Hermite curve. Its direction at each point
/// halves the corner there, and its speed suits the leg's own length, so it never loops.
fn leg(points: &[Place], end: usize) -> Vec<Place> {
    let way = |from: usize| (points[from + 1] - points[from]).normalize();
    let tangent = |at: usize| {
        let (before, after) = (way(at.saturating_sub(1)), way(at.min(points.len() - 2)));
        (before + after).normalize_or(after.perp())
    };
    let (from, chord) = (points[end - 1], points[end] - points[end - 1]);
    let tangent_m = chord.length().min(LONGEST_TANGENT_M);
    let [out, back] = [end - 1, end].map(|at| tangent(at) * tangent_m);
    let steps = (chord.length() / STATION_M).ceil().max(2.0) as usize;
    let offset = |t: f64| -> DVec2 {
        // A straight line, and what the two tangents add to it.
        let straight = chord.normalize() * tangent_m;
        chord * t + (out - straight) * t * (1.0 - t).powi(2) - (back - straight) * t * t * (1.0 - t)
    };
    (0..=steps).map(|step| from + offset(step as f64 / steps as f64)).collect()
}
