//! The samples of each layer: ground, water, and the gravel that is painted along the water.

use std::sync::Arc;

use glam::{DVec2, Vec2};

use super::bins::Bounds;
use super::channel::Channel;
use super::course::SPRING_M3_S;
use super::hills;
use super::layout::{NODE_SHIFT, ProvinceId, membership};
use super::nodes::{Node, node_at};
use super::province::{Province, arm_bounds, reach_bounds, valley_bounds};
use super::valley::Valley;
use crate::world::generator::parts::curves::{mix, nearest, ramp};
use crate::world::generator::parts::grain::Grain;
use crate::world::generator::parts::lanes::{Lanes, lanes};
use crate::world::generator::parts::noise::{Batch, Lattice, Point};
use crate::world::generator::river::{ChannelCell, Reach};
use crate::world::{Cell, CellRect, Climate, Layer, Material, Place, Spring, WaterPlane};

const GRAVEL: [Lattice; 2] = Lattice::octaves(27, 9.0, 3.0);

/// Samples are made in squares, since those that lie close together are near the same rivers.
const LANES: usize = 64;
/// The dry fringe that counts as part of a channel.
const FRINGE_M: f32 = 1.5;
const GROUND_CODES_PER_M: f32 = 1.0 / Layer::Ground.step() as f32;
const WATER_CODES_PER_M: f32 = 1.0 / Layer::Water.step() as f32;

#[derive(Clone, Copy)]
pub struct Land {
    pub seed: u64,
    pub relief: f32,
}

/// A square of samples, as seen from one of the provinces that it lies in.
struct Square<'a, const N: usize> {
    batch: &'a Batch<N>,
    province: &'a Province,
    places: Lanes<Vec2, N>,
    bounds: Bounds,
    nodes: Vec<Node>,
    /// Those that lie in this province.
    samples: &'a [Sample],
}

#[derive(Clone, Copy)]
struct Sample {
    lane: usize,
    /// Among the cells of the rectangle that is being filled.
    index: usize,
}

impl Land {
    pub fn fill_ground(&self, level: u8, rect: CellRect, codes: &mut [i32]) {
        self.fill_ground_by::<LANES>(level, rect, codes);
    }

    /// Makes `N` samples at a time, which is a square number.
    pub fn fill_ground_by<const N: usize>(&self, level: u8, rect: CellRect, codes: &mut [i32]) {
        let relief = self.relief;
        self.each_square::<N>(level, rect, |square| {
            let mut surface = Lanes::zeroed();
            for &Sample { lane, .. } in square.samples {
                surface.set(lane, square.province.heights.at(square.places.at(lane)));
            }
            let grain = Grain::of(square.batch);
            let hills_m = hills::heights_m(square.batch, &surface, &grain);
            let valleys = square.valleys(&grain);
            let mut ground_m =
                lanes!(|i| valleys.at(i).ground_m(hills_m.at(i) * relief, grain.at(i), relief));
            if let Some(channels) = square.channels() {
                lanes!(ground_m, |i, valley_m| channels.at(i).ground_m(valley_m, relief));
            }
            for &Sample { lane, index } in square.samples {
                codes[index] = nearest(ground_m.at(lane) * GROUND_CODES_PER_M);
            }
        });
    }

    /// Writes over `codes`, which are all zero.
    pub fn fill_water(&self, level: u8, rect: CellRect, codes: &mut [i32]) {
        // A level of water has the cells of the ground's next level.
        self.each_channel(level + 1, rect, |index, channel| {
            if channel.depth_m <= 0.0 {
                return;
            }
            // The surface is rounded to a millimetre, which leaves a lake exactly level.
            let surface = nearest(channel.level_m(self.relief) * 1024.0);
            let bed = nearest(channel.bed_m(self.relief) * GROUND_CODES_PER_M).max(0);
            let depth = (surface - 4 * bed) * (WATER_CODES_PER_M / 1024.0) as i32;
            if depth > 0 {
                let flow = channel.flow_m_s() * WATER_CODES_PER_M;
                codes[WaterPlane::Depth as usize * rect.area() + index] = depth;
                codes[WaterPlane::FlowEast as usize * rect.area() + index] = flow.x as i32;
                codes[WaterPlane::FlowSouth as usize * rect.area() + index] = flow.y as i32;
            }
        });
    }

    /// Writes over `codes`, which are all zero. Beds and bars are gravel, and rapids are rockier.
    pub fn fill_paint(&self, level: u8, rect: CellRect, codes: &mut [i32]) {
        self.each_square::<LANES>(level, rect, |square| {
            let Some(channels) = square.channels() else { return };
            let patches = square.batch.fractal(&GRAVEL, 0.6);
            for &Sample { lane, index } in square.samples {
                let (channel, patch) = (channels.at(lane), patches.at(lane));
                let bare = ramp(channel.edge_m() - channel.bar_m() + patch, 1.3, 0.0);
                let rock = mix(0.2, 0.5, ramp(channel.slope(1.0), 0.02, 0.4));
                let sand =
                    (1.0 - rock) * mix(0.25, 0.55, ramp(channel.edge_m() + patch, -1.0, 1.5));
                let shares = [
                    (Material::Rock, rock),
                    (Material::Sand, sand),
                    (Material::Soil, 1.0 - rock - sand),
                ];
                for (material, share) in shares {
                    codes[material as usize * rect.area() + index] = (255.0 * bare * share) as i32;
                }
            }
        });
    }

    /// For each of these cells of the water's finest level, its part in a channel.
    pub fn channel_cells(&self, rect: CellRect) -> Vec<Option<ChannelCell>> {
        let mut cells = vec![None; rect.area()];
        self.each_channel(1, rect, |index, channel| {
            if channel.edge_m() < FRINGE_M {
                let (slope, is_reservoir) = (channel.slope(self.relief), channel.is_reservoir());
                cells[index] = Some(ChannelCell { slope, is_reservoir });
            }
        });
        cells
    }

    /// The springs among these cells of the water's finest level.
    pub fn springs(&self, rect: CellRect) -> Vec<Spring> {
        let mut springs = Vec::new();
        for id in ProvinceId::between(point_of(1, rect.min), point_of(1, rect.end)) {
            for place in &Province::get(self.seed, id).springs {
                let place = origin_of(id) + place.round().as_dvec2();
                if rect.contains(place.on_grid(Layer::Water.cell_m(0)).0) {
                    springs.push(Spring { x: place.x, z: place.z, rate_m3_s: SPRING_M3_S.into() });
                }
            }
        }
        springs
    }

    /// Visits the reaches between two corners, and some beside them, in the provinces that are cached.
    pub fn each_known_reach(&self, first: Place, last: Place, mut visit: impl FnMut(Reach)) {
        let point = |place: Place| point_of(0, place.on_grid(Layer::Ground.cell_m(0)).0);
        for id in ProvinceId::between(point(first), point(last)) {
            let Some(province) = Province::known(self.seed, id) else { continue };
            let origin = origin_of(id);
            let bounds = Bounds { min: (first - origin).as_vec2(), max: (last - origin).as_vec2() };
            for first in province.reaches.under(bounds.nodes()) {
                let [from, to] = [first, first + 1].map(|nth| province.stations[nth as usize]);
                visit(Reach {
                    from: origin + from.place.as_dvec2(),
                    to: origin + to.place.as_dvec2(),
                    width_m: 2.0 * from.half_width_m,
                });
            }
        }
    }

    /// The lines of sand, grass and snow. They move with the relief, so the map keeps its colours.
    pub fn climate(&self) -> Climate {
        let [sand_below_m, grass_below_m, snow_above_m] =
            [2.0, 820.0, 1_040.0].map(|line_m| line_m * self.relief);
        Climate { sand_below_m, grass_below_m, snow_above_m }
    }

    fn each_channel(&self, level: u8, rect: CellRect, mut visit: impl FnMut(usize, Channel)) {
        self.each_square::<LANES>(level, rect, |square| {
            if let Some(channels) = square.channels() {
                for &Sample { lane, index } in square.samples {
                    visit(index, channels.at(lane));
                }
            }
        });
    }

    /// Cuts a rectangle of a level of the ground into squares, and those by province.
    fn each_square<const N: usize>(
        &self,
        level: u8,
        rect: CellRect,
        mut visit: impl FnMut(&Square<N>),
    ) {
        let side = N.isqrt();
        let (mut batch, mut owners) = (Batch::<N>::new(self.seed), Owners::<N>::new(self.seed));
        let (mut held, mut samples) = (None::<(ProvinceId, Arc<Province>)>, Vec::new());
        let columns = (rect.min.x..rect.end.x).step_by(side);
        let rows = (rect.min.z..rect.end.z).step_by(side);
        for first in rows.flat_map(|z| columns.clone().map(move |x| Cell::new(x, z))) {
            // Lanes past the rectangle's edge repeat its last samples.
            let cell = |lane: usize| {
                let cell = first.offset((lane % side) as i64, (lane / side) as i64);
                Cell::new(cell.x.min(rect.end.x - 1), cell.z.min(rect.end.z - 1))
            };
            for lane in 0..N {
                batch.points.set(lane, point_of(level, cell(lane)));
            }
            let mut pending = owners.of(&batch);
            while let Some(id) = pending.iter().find_map(|&id| id) {
                samples.clear();
                for (lane, owner) in pending.iter_mut().enumerate() {
                    if *owner == Some(id) {
                        samples.push(Sample { lane, index: rect.index_of(cell(lane)) });
                        *owner = None;
                    }
                }
                held = held.filter(|held| held.0 == id);
                let province = &held.get_or_insert_with(|| (id, Province::get(self.seed, id))).1;
                visit(&Square::new(&batch, province, &samples));
            }
        }
    }
}

impl<'a, const N: usize> Square<'a, N> {
    fn new(batch: &'a Batch<N>, province: &'a Province, samples: &'a [Sample]) -> Self {
        let places = lanes!(|i| province.local(batch.points.at(i)));
        let bounds = Bounds { min: places.at(0), max: places.at(N - 1) };
        let mut nodes = vec![node_at(bounds.min)];
        if nodes[0] != node_at(bounds.max) {
            nodes = samples.iter().map(|&Sample { lane, .. }| node_at(places.at(lane))).collect();
            nodes.sort_unstable();
            nodes.dedup();
        }
        Self { batch, province, places, bounds, nodes, samples }
    }

    fn valleys(&self, grain: &Lanes<Grain, N>) -> Lanes<Valley, N> {
        let near = self.province.valley_bins.under(self.nodes.iter().copied());
        let pieces = near.iter().map(|&nth| &self.province.valleys[nth as usize]);
        let pieces = pieces.filter(|piece| valley_bounds(piece).touches(self.bounds));
        Valley::around(&self.places, grain, pieces)
    }

    /// Nothing, if no water is near.
    fn channels(&self) -> Option<Lanes<Channel, N>> {
        let Province { stations, arms, .. } = self.province;
        let mut reaches = self.province.reaches.under(self.nodes.iter().copied());
        reaches.retain(|&first| reach_bounds(stations, first as usize).touches(self.bounds));
        let mut near_arms = self.province.arm_bins.under(self.nodes.iter().copied());
        near_arms.retain(|&nth| arm_bounds(&arms[nth as usize]).touches(self.bounds));
        if reaches.is_empty() && near_arms.is_empty() {
            return None;
        }
        let reaches =
            reaches.iter().map(|&first| [first, first + 1].map(|nth| stations[nth as usize]));
        let arms = near_arms.iter().map(|&nth| &arms[nth as usize]);
        Some(Channel::around(self.batch, &self.places, reaches, arms))
    }
}

/// Finds the provinces of a square's samples. A sample belongs with the node to its north-west.
struct Owners<const N: usize> {
    nodes: Batch<N>,
    /// The last node that held a whole square, since the next square is nearly always in it too.
    last: Option<([i32; 2], ProvinceId)>,
}

impl<const N: usize> Owners<N> {
    fn new(seed: u64) -> Self {
        Self { nodes: Batch::new(seed), last: None }
    }

    fn of(&mut self, batch: &Batch<N>) -> [Option<ProvinceId>; N] {
        let node = |lane: usize| {
            let Point { x, z } = batch.points.at(lane);
            [x, z].map(|at| at >> NODE_SHIFT << NODE_SHIFT)
        };
        let is_one_node = node(0) == node(N - 1);
        if let Some((last, id)) = self.last
            && is_one_node
            && last == node(0)
        {
            return [Some(id); N];
        }
        for lane in 0..N {
            let [x, z] = node(lane);
            self.nodes.points.set(lane, Point { x, z });
        }
        let members = membership(&self.nodes);
        self.last = Some((node(0), members.at(0).province));
        std::array::from_fn(|lane| Some(members.at(lane).province))
    }
}

fn point_of(level: u8, cell: Cell) -> Point {
    Point { x: (cell.x << level) as i32, z: (cell.z << level) as i32 }
}

/// The place from which a province counts its own.
pub fn origin_of(id: ProvinceId) -> Place {
    let Point { x, z } = id.origin();
    Place::default() + DVec2::new(x.into(), z.into()) * Layer::Ground.cell_m(0)
}
