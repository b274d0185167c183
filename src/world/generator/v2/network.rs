//! A province's rivers, laid out one at a time from the largest down, and then given their discharge.
//!
//! A river ends at the first water that it meets, so no two ever cross, and it takes its last level
//! from that water, so none ever climbs.

use std::cmp::Reverse;

use glam::Vec2;

use super::course::{AxisPoint, Course, Junction, Mouth, Origin, SPRING_M3_S};
use super::drainage::{DRAINED_INSET, Drainage};
use super::lakes::{Lakes, SHORE_NOISE_M, has_stream};
use super::layout::NODE_M;
use super::nodes::{NODE_COUNT, Node, around, nine_around, node_at, place_of};
use super::random::Random;
use super::route::{self, RoutePoint, StillEnds, Waypoint};

/// Two rivers join once less land than this lies between them.
const PARTING_M: f32 = 14.0;
/// Within this of a lake's outline, a river has the lake's level.
const BACKWATER_M: f32 = SHORE_NOISE_M + 10.0;
const AXIS_STEP_M: f32 = 44.0;
/// A river with this many nodes above it builds a delta, which is this long.
const DELTA_AREA: u32 = 1_500;
const DELTA_M: f32 = 380.0;
/// The share of a river that each side arm of its delta takes.
const DELTA_SHARE: f32 = 0.27;

pub struct Network {
    /// Each comes after the one that it flows into.
    pub courses: Vec<Course>,
    /// Where water wells up: the heads of streams, and the middles of lakes that no stream feeds.
    pub springs: Vec<Vec2>,
}

impl Network {
    pub fn of(drainage: &Drainage, lakes: &mut Lakes, random: Random) -> Self {
        let chains = chains(drainage, lakes);
        let mut builder = NetworkBuilder {
            drainage,
            lakes,
            courses: Vec::new(),
            by_node: vec![Vec::new(); NODE_COUNT],
        };
        for chain in chains {
            builder.add(&chain, random.fork(chain[0] as u64));
        }
        let mut network = Self { courses: builder.courses, springs: Vec::new() };
        network.share_out_water(lakes);
        for (nth, course) in network.courses.iter_mut().enumerate() {
            course.shape_channel(random.fork(nth as u64).fork(1));
        }
        network
    }

    fn share_out_water(&mut self, lakes: &Lakes) {
        let mut lake_inflows_m3_s = vec![0.0; lakes.all.len()];
        // Until a course's turn comes, its stations hold only what joins it at each.
        for nth in (0..self.courses.len()).rev() {
            let course = &self.courses[nth];
            let first_m3_s = match course.origin {
                Origin::Fork(_) => continue,
                Origin::Lake(lake) if lake_inflows_m3_s[lake] > 0.0 => lake_inflows_m3_s[lake],
                Origin::Lake(lake) => {
                    self.springs.push(lakes.all[lake].arms[0].from);
                    SPRING_M3_S
                }
                Origin::Spring => {
                    self.springs.push(course.stations[0].place);
                    SPRING_M3_S
                }
            };
            let last_m3_s = self.accumulate_discharge(nth, first_m3_s);
            match self.courses[nth].mouth {
                Mouth::Sea => {}
                Mouth::Lake(lake) => lake_inflows_m3_s[lake] += last_m3_s,
                Mouth::River(Junction { course, station }) => {
                    self.courses[course].stations[station].discharge_m3_s += last_m3_s;
                }
            }
        }
        for nth in 0..self.courses.len() {
            if let Origin::Fork(Junction { course, station }) = self.courses[nth].origin {
                let trunk = &mut self.courses[course].stations;
                let taken_m3_s = DELTA_SHARE * trunk[station].discharge_m3_s;
                for below in &mut trunk[station + 1..] {
                    below.discharge_m3_s -= taken_m3_s;
                }
                self.accumulate_discharge(nth, taken_m3_s);
            }
        }
    }

    /// Adds up a course's discharge from its head down, and returns what reaches its mouth.
    fn accumulate_discharge(&mut self, course: usize, mut discharge_m3_s: f32) -> f32 {
        for station in &mut self.courses[course].stations {
            discharge_m3_s += station.discharge_m3_s;
            station.discharge_m3_s = discharge_m3_s;
        }
        discharge_m3_s
    }
}

/// The nodes of each river from its head to where it joins larger water, the largest river first.
fn chains(drainage: &Drainage, lakes: &Lakes) -> Vec<Vec<Node>> {
    let main_donor = |node: Node| {
        let streams = drainage.donors(node).filter(|&donor| has_stream(drainage, donor));
        streams.max_by_key(|&donor| drainage.areas[donor])
    };
    let mut chains = Vec::new();
    for &node in drainage.order.iter().filter(|&&node| has_stream(drainage, node)) {
        let receiver = drainage.receivers[node];
        let ends_here = if lakes.at[receiver].is_some() {
            lakes.at[node].is_none()
        } else {
            drainage.receivers[receiver] == receiver || main_donor(receiver) != Some(node)
        };
        if receiver == node || !ends_here {
            continue;
        }
        let (mut chain, mut head) = (vec![receiver, node], node);
        while lakes.at[head].is_none()
            && let Some(donor) = main_donor(head)
        {
            chain.push(donor);
            head = donor;
        }
        // A trickle of a node or two is not worth a channel, unless a lake depends on it.
        if chain.len() > 3 || lakes.at[head].is_some() {
            chain.reverse();
            chains.push(chain);
        }
    }
    chains.sort_by_key(|chain| Reverse(drainage.areas[chain[chain.len() - 2]]));
    chains
}

struct NetworkBuilder<'a> {
    drainage: &'a Drainage,
    lakes: &'a mut Lakes,
    courses: Vec<Course>,
    /// The stations so far, under the node to their north-west.
    by_node: Vec<Vec<LaidStation>>,
}

/// A station of a river that is already laid out, which a later river may join.
#[derive(Clone, Copy)]
struct LaidStation {
    at: Junction,
    place: Vec2,
    width_m: f32,
}

impl NetworkBuilder<'_> {
    fn add(&mut self, chain: &[Node], random: Random) {
        let source = self.lakes.at[chain[0]].map(usize::from);
        let mut points =
            route::wind(&self.waypoints(chain, random), &self.drainage.heights, random);
        let mouth = self.end_at_first_water(&mut points, chain, source);
        let lakes = &self.lakes.all;
        let is_in =
            |lake: usize, point: &RoutePoint| lakes[lake].distance_m(point.place) < BACKWATER_M;
        let leaving = source.and_then(|lake| points.iter().rposition(|point| is_in(lake, point)));
        let (last_m, arriving) = match mouth {
            Mouth::Sea => (0.0, 2),
            Mouth::Lake(lake) => {
                let dry = points.iter().position(|point| is_in(lake, point)).unwrap_or(0);
                (self.lakes.all[lake].level_m, points.len() - dry)
            }
            Mouth::River(at) => (self.courses[at.course].stations[at.station].level_m, 2),
        };
        let first_m = source.map(|lake| self.lakes.all[lake].rise_above(last_m));
        let still = StillEnds { at_head: leaving.map_or(0, |last| last + 1), at_mouth: arriving };
        if mouth == Mouth::Sea {
            build_out_to_sea(&mut points);
        }
        route::descend(&mut points, first_m, last_m, still);
        self.push(source.map_or(Origin::Spring, Origin::Lake), mouth, &points, random);
        if mouth == Mouth::Sea && self.drainage.areas[chain[chain.len() - 2]] >= DELTA_AREA {
            self.add_delta(points[points.len() - 1], random);
        }
    }

    /// A chain's nodes, and some of those after it, so that it is sure to meet what it flows into.
    fn waypoints(&self, chain: &[Node], random: Random) -> Vec<Waypoint> {
        let drainage = self.drainage;
        let (last, area) = (chain[chain.len() - 1], drainage.areas[chain[chain.len() - 2]]);
        let waypoint = |node: Node| {
            let nudge = Vec2::new(random.fork(7).signed(node), random.fork(8).signed(node));
            let place = place_of(node) + 16.0 * nudge;
            Waypoint { place, area: drainage.areas[node].min(area) as f32 }
        };
        let mut waypoints: Vec<Waypoint> = chain.iter().map(|&node| waypoint(node)).collect();
        if self.lakes.at[last].is_some() {
            return waypoints;
        }
        let mut node = last;
        for _ in 0..2 {
            let beside = around(node).into_iter().map(|(beside, _)| beside);
            let deeper = beside
                .filter(|&beside| drainage.heights.0[beside] < drainage.heights.0[node])
                .filter(|&beside| drainage.insets[beside] >= DRAINED_INSET)
                .min_by(|&a, &b| drainage.heights.0[a].total_cmp(&drainage.heights.0[b]));
            let receiver = drainage.receivers[node];
            let Some(next) = (if receiver == node { deeper } else { Some(receiver) }) else {
                break;
            };
            waypoints.push(Waypoint { area: area as f32, ..waypoint(next) });
            node = next;
        }
        let index = chain.len() - 1;
        waypoints[index].area = area as f32;
        waypoints
    }

    /// Cuts a line short where it first meets a lake or another river, and leads it in.
    fn end_at_first_water(
        &self,
        points: &mut Vec<RoutePoint>,
        chain: &[Node],
        source: Option<usize>,
    ) -> Mouth {
        for nth in 1..points.len() {
            let place = points[nth].place;
            let mut lakes =
                nine_around(node_at(place + NODE_M / 2.0)).filter_map(|node| self.lakes.at[node]);
            let entered = lakes.find(|&lake| {
                Some(lake.into()) != source
                    && self.lakes.all[usize::from(lake)].distance_m(place) < -SHORE_NOISE_M - 4.0
            });
            if let Some(lake) = entered {
                points.truncate(nth + 1);
                return Mouth::Lake(lake.into());
            }
            if let Some(laid) = self.nearest(place, PARTING_M + points[nth].width_m / 2.0) {
                points.truncate(nth + 1);
                return self.lead_into(points, laid);
            }
        }
        let last = chain[chain.len() - 1];
        match self.lakes.at[last] {
            Some(lake) => Mouth::Lake(lake.into()),
            None if self.drainage.receivers[last] == last => Mouth::Sea,
            None => match self.nearest(points[points.len() - 1].place, NODE_M) {
                Some(laid) => self.lead_into(points, laid),
                None => Mouth::Sea,
            },
        }
    }

    /// Adds a point on the bank of the river that is joined, and one in its middle.
    fn lead_into(&self, points: &mut Vec<RoutePoint>, laid: LaidStation) -> Mouth {
        let last = points[points.len() - 1];
        let way = laid.place - last.place;
        let bank = laid.place - way * (0.5 * laid.width_m / (way.length() + 0.01)).min(0.5);
        for place in [bank, laid.place] {
            if place.distance(points[points.len() - 1].place) > 0.05 {
                points.push(RoutePoint { place, axis: AxisPoint { place, ..last.axis }, ..last });
            }
        }
        Mouth::River(laid.at)
    }

    /// The nearest station whose water lies within `reach_m` of a place.
    fn nearest(&self, place: Vec2, reach_m: f32) -> Option<LaidStation> {
        let near = nine_around(node_at(place));
        let gap_m = |laid: &LaidStation| laid.place.distance(place) - laid.width_m / 2.0;
        let laid = near.flat_map(|node| &self.by_node[node]).filter(|laid| gap_m(laid) < reach_m);
        laid.min_by(|a, b| gap_m(a).total_cmp(&gap_m(b))).copied()
    }

    /// Gives the last course, which ends at `tip`, an arm to each side where there is room for one.
    fn add_delta(&mut self, tip: RoutePoint, random: Random) {
        let course = self.courses.len() - 1;
        let trunk = &self.courses[course].stations;
        let is_apex = |nth: &usize| trunk[*nth].place.distance(tip.place) > DELTA_M;
        let Some(station) = (0..trunk.len()).rev().find(is_apex) else { return };
        let apex = trunk[station];
        let way = tip.place - apex.place;
        for (side, random) in [(-1.0, random.fork(5)), (1.0, random.fork(6))] {
            let aside = way.perp() * side * (0.6 + 0.2 * random.share(0));
            let waypoints = [Vec2::ZERO, 0.3 * way + 0.55 * aside, 0.85 * way + aside]
                .map(|offset| Waypoint { place: apex.place + offset, area: DELTA_AREA as f32 });
            let mut points = route::wind(&waypoints, &self.drainage.heights, random);
            let is_clear = |point: &RoutePoint| {
                let is_parting = point.place.distance(apex.place) < 90.0;
                self.drainage.is_drained(node_at(point.place))
                    && point.axis.level_m < apex.level_m + 5.0
                    && (is_parting || self.nearest(point.place, 2.0 * PARTING_M).is_none())
            };
            if points[points.len() - 1].axis.level_m < 0.0 && points.iter().all(is_clear) {
                let count = (points.len() - 2) as f32;
                for (nth, point) in points.iter_mut().enumerate() {
                    point.axis.level_m = apex.level_m * (1.0 - nth as f32 / count).max(0.0);
                }
                self.push(Origin::Fork(Junction { course, station }), Mouth::Sea, &points, random);
            }
        }
    }

    fn push(&mut self, origin: Origin, mouth: Mouth, points: &[RoutePoint], random: Random) {
        let stations = route::stations(points, random.fork(9));
        for (nth, station) in stations.iter().enumerate() {
            let at = Junction { course: self.courses.len(), station: nth };
            let width_m = points[nth * points.len() / stations.len()].width_m;
            self.by_node[node_at(station.place)].push(LaidStation {
                at,
                place: station.place,
                width_m,
            });
        }
        let mut axis = vec![points[0].axis];
        for (nth, point) in points.iter().enumerate().skip(1) {
            let from_last_m = point.axis.place.distance(axis[axis.len() - 1].place);
            if from_last_m > AXIS_STEP_M || nth == points.len() - 1 && from_last_m > 1.0 {
                axis.push(point.axis);
            }
        }
        self.courses.push(Course { origin, mouth, stations, axis });
    }
}

/// Keeps a river above the sea until its mouth, so that it runs out on land of its own making.
fn build_out_to_sea(points: &mut [RoutePoint]) {
    const SLOPE: f32 = 0.002_5;
    let mut to_mouth_m = 0.0;
    for nth in (0..points.len() - 1).rev() {
        to_mouth_m += points[nth].place.distance(points[nth + 1].place);
        let level_m = &mut points[nth].axis.level_m;
        *level_m = level_m.max((SLOPE * to_mouth_m).min(1.0));
    }
}
