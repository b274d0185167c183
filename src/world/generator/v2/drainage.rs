//! Where each node of a province drains to, and the land that this drainage wears.
//!
//! A priority flood (Barnes, Lehman and Mulla 2014) from the sea gives each node a receiver. Heights
//! are then rebuilt from the outlets upward as the stream power law's steady state, in which a slope
//! goes as the inverse square root of the area above it. Draining that land again, a few times over,
//! lets the larger valleys capture the smaller.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::layout::{Bedrock, GRID_SIDE, NODE_SHIFT, ProvinceId, bedrock};
use super::nodes::{Heights, NODE_COUNT, Node, around, place_of};
use super::random::Random;
use crate::world::generator::parts::curves::{level_off, mix, nearest, ramp};
use crate::world::generator::parts::noise::{Batch, Point};

/// Nodes nearer the border than this keep their bedrock, since the next province reads them too.
const WORN_INSET: u8 = 3;
/// Rivers keep this many nodes from the border, so that their valleys stay inside it.
pub const DRAINED_INSET: u8 = 5;
/// From here inward, nothing of the bedrock's shape is left.
const FULLY_WORN_INSET: f32 = 7.0;
const ROUNDS: usize = 5;
/// In country of this relief, a node with nothing above it would stand at 45°.
const STEEP_RELIEF_M: f32 = 480.0;
const STEEPEST: f32 = 0.62;
const GENTLEST: f32 = 0.001_5;
/// The lowest that a province with no sea has its last lake.
const LOWEST_BASIN_M: f32 = 25.0;

pub struct Drainage {
    pub heights: Heights,
    /// How many nodes lie between each and the border, counting itself. Zero in other provinces.
    pub insets: Vec<u8>,
    /// The node that each drains to, or itself if it is an outlet or is not drained.
    pub receivers: Vec<Node>,
    /// The drained nodes, each after its receiver.
    pub order: Vec<Node>,
    /// How many nodes drain through each.
    pub areas: Vec<u32>,
    /// Where it all ends, if the province has no sea.
    pub basin: Option<Node>,
}

impl Drainage {
    pub fn of(seed: u64, province: ProvinceId, random: Random) -> Self {
        let rock = bedrock_of(seed, province);
        let mut drainage = Self {
            heights: Heights(rock.iter().map(|rock| rock.height_m).collect()),
            insets: insets(&rock, province),
            receivers: (0..NODE_COUNT).collect(),
            order: Vec::new(),
            areas: vec![1; NODE_COUNT],
            basin: None,
        };
        let outlets = drainage.find_outlets();
        // Chance in the choice of a receiver keeps valleys from running along the grid.
        let jitter: Vec<f32> = (0..NODE_COUNT).map(|node| random.signed(node)).collect();
        drainage.flood(&outlets, |node| rock[node].height_m + 14.0 * jitter[node]);
        let mut hardness = vec![1.0; NODE_COUNT];
        for round in 0..ROUNDS {
            if round > 0 {
                drainage.descend(&jitter);
            }
            drainage.wear(&rock, &hardness);
            if round + 1 < ROUNDS {
                drainage.harden_toward(&rock, &mut hardness);
            }
        }
        drainage.meet_borders(&rock);
        drainage
    }

    pub fn is_drained(&self, node: Node) -> bool {
        self.insets[node] >= DRAINED_INSET
    }

    /// The nodes that drain straight into one.
    pub fn donors(&self, node: Node) -> impl Iterator<Item = Node> {
        let beside = around(node).into_iter().map(|(beside, _)| beside);
        beside.filter(move |&beside| self.receivers[beside] == node)
    }

    /// The sea, or failing that the lowest node that is well inside the province.
    fn find_outlets(&mut self) -> Vec<Node> {
        let heights_m = &self.heights.0;
        let is_sea = |&node: &Node| self.is_drained(node) && heights_m[node] < 0.0;
        let sea: Vec<Node> = (0..NODE_COUNT).filter(is_sea).collect();
        if sea.iter().any(|&node| self.insets[node] > 2 * DRAINED_INSET) {
            return sea;
        }
        let inland = (0..NODE_COUNT).filter(|&node| self.insets[node] >= 30);
        let basin = inland.min_by_key(|&node| nearest(heights_m[node] * 16.0));
        let basin = basin.expect("a province is over 100 nodes wide");
        self.heights.0[basin] = (0.5 * heights_m[basin]).max(LOWEST_BASIN_M);
        self.basin = Some(basin);
        sea.into_iter().chain([basin]).collect()
    }

    /// Grows the drainage from the outlets, always at its lowest edge.
    fn flood(&mut self, outlets: &[Node], height_m: impl Fn(Node) -> f32) {
        let mut is_reached = vec![false; NODE_COUNT];
        let mut edge = BinaryHeap::new();
        for &outlet in outlets {
            is_reached[outlet] = true;
            edge.push(Reverse((i32::MIN, outlet as u32)));
        }
        while let Some(Reverse((_, node))) = edge.pop() {
            self.order.push(node as Node);
            for (beside, _) in around(node as Node) {
                if self.is_drained(beside) && !is_reached[beside] {
                    is_reached[beside] = true;
                    self.receivers[beside] = node as Node;
                    edge.push(Reverse((nearest(height_m(beside) * 16.0), beside as u32)));
                }
            }
        }
    }

    /// Sends each node's water down its steepest side, with each side's slope scaled at random.
    fn descend(&mut self, jitter: &[f32]) {
        let heights_m = &self.heights.0;
        for &node in &self.order {
            if self.receivers[node] == node {
                continue;
            }
            let mut steepest = 0.0;
            for (side, (beside, distance_m)) in around(node).into_iter().enumerate() {
                let favour = 1.0 + 0.45 * jitter[(node * 8 + side) % NODE_COUNT];
                let slope = (heights_m[node] - heights_m[beside]) * favour / distance_m;
                if slope > steepest && self.insets[beside] >= DRAINED_INSET {
                    (steepest, self.receivers[node]) = (slope, beside);
                }
            }
        }
        self.sort_by_receivers();
    }

    /// Takes the nodes off the tips of the tree until only its roots are left.
    fn sort_by_receivers(&mut self) {
        let mut donors = vec![0_u8; NODE_COUNT];
        for &node in self.order.iter().filter(|&&node| self.receivers[node] != node) {
            donors[self.receivers[node]] += 1;
        }
        self.order.retain(|&node| donors[node] == 0);
        let mut next = 0;
        while let Some(&node) = self.order.get(next) {
            let receiver = self.receivers[node];
            if receiver != node {
                donors[receiver] -= 1;
                if donors[receiver] == 0 {
                    self.order.push(receiver);
                }
            }
            next += 1;
        }
        self.order.reverse();
    }

    /// Gives each node the height at which its slope suits the area that drains through it.
    fn wear(&mut self, rock: &[Bedrock], hardness: &[f32]) {
        self.areas.fill(1);
        for &node in self.order.iter().rev().filter(|&&node| self.receivers[node] != node) {
            self.areas[self.receivers[node]] += self.areas[node];
        }
        for &node in self.order.iter().filter(|&&node| self.receivers[node] != node) {
            let (receiver, width) = (self.receivers[node], (self.areas[node] as f32 + 3.0).sqrt());
            // The largest rivers run on their own sediment, and so lie flatter still.
            let slope = hardness[node] * rock[node].relief_m
                / (STEEP_RELIEF_M * width * (1.0 + width / 30.0));
            let rise_m =
                slope.clamp(GENTLEST, STEEPEST) * place_of(node).distance(place_of(receiver));
            self.heights.0[node] = self.heights.0[receiver].max(0.0) + rise_m;
        }
    }

    /// Makes the rock harder where the worn land lies below the bedrock over a kilometre or two, and
    /// softer where it lies above. The mountains then stand where the bedrock has them, and no step
    /// is left along the border.
    fn harden_toward(&self, rock: &[Bedrock], hardness: &mut [f32]) {
        let mut shortfalls = vec![0.0; NODE_COUNT];
        for &node in &self.order {
            let scale_m = 0.5 * rock[node].relief_m + 40.0;
            // The border counts for more, to make up for the nodes beyond it that count for nothing.
            let weight = mix(2.0, 0.6, ramp(self.insets[node].into(), 5.0, 22.0));
            shortfalls[node] = weight * (rock[node].height_m - self.heights.0[node]) / scale_m;
        }
        for _ in 0..2 {
            blur_and_transpose(&mut shortfalls);
        }
        for (hardness, shortfall) in hardness.iter_mut().zip(shortfalls) {
            *hardness = (*hardness * (1.0 + level_off(shortfall, 0.6))).clamp(0.45, 2.2);
        }
    }

    /// Eases the worn land into the bedrock of the border, where both sides must agree.
    fn meet_borders(&mut self, rock: &[Bedrock]) {
        let mut changes_m = vec![0.0; NODE_COUNT];
        for &node in &self.order {
            changes_m[node] = self.heights.0[node] - rock[node].height_m;
        }
        for inset in (WORN_INSET..DRAINED_INSET).rev() {
            for node in (0..NODE_COUNT).filter(|&node| self.insets[node] == inset) {
                let inner =
                    around(node).into_iter().filter(|&(inner, _)| self.insets[inner] > inset);
                let (sum_m, count) = inner
                    .fold((0.0, 0.001), |(sum, n), (inner, _)| (sum + changes_m[inner], n + 1.0));
                changes_m[node] = sum_m / count;
            }
        }
        for node in (0..NODE_COUNT).filter(|&node| self.insets[node] >= WORN_INSET) {
            // Valleys that have a stream reach nearer to the border than the ridges between them.
            let reach = mix(FULLY_WORN_INSET, 5.0, ramp(self.areas[node] as f32, 4.0, 60.0));
            let worn = ramp(self.insets[node].into(), f32::from(WORN_INSET) - 2.0, reach);
            self.heights.0[node] = rock[node].height_m + changes_m[node] * worn;
        }
    }
}

/// Averages along the rows, and turns them into columns.
fn blur_and_transpose(values: &mut Vec<f32>) {
    const REACH: usize = 6;
    let mut turned = vec![0.0; NODE_COUNT];
    for (row, values) in values.chunks_exact(GRID_SIDE).enumerate() {
        let mut sum: f32 = values[..2 * REACH].iter().sum();
        for column in REACH..GRID_SIDE - REACH {
            sum += values[column + REACH];
            turned[column * GRID_SIDE + row] = sum / (2 * REACH + 1) as f32;
            sum -= values[column - REACH];
        }
    }
    *values = turned;
}

fn bedrock_of(seed: u64, province: ProvinceId) -> Vec<Bedrock> {
    const N: usize = 64;
    let (origin, mut batch) = (province.origin(), Batch::<N>::new(seed));
    let mut all = Vec::with_capacity(NODE_COUNT + N);
    for first in (0..NODE_COUNT).step_by(N) {
        for i in 0..N {
            let (x, z) = (((first + i) % GRID_SIDE) as i32, ((first + i) / GRID_SIDE) as i32);
            let point = Point {
                x: origin.x.wrapping_add(x << NODE_SHIFT),
                z: origin.z.wrapping_add(z << NODE_SHIFT),
            };
            batch.points.set(i, point);
        }
        let rock = bedrock(&batch);
        all.extend((0..N).map(|i| rock.at(i)));
    }
    all.truncate(NODE_COUNT);
    all
}

/// The distance transform of Rosenfeld and Pfaltz (1966): one sweep down the grid, and one back.
fn insets(rock: &[Bedrock], province: ProvinceId) -> Vec<u8> {
    let mut insets = vec![0_u8; NODE_COUNT];
    let inner = GRID_SIDE + 1..NODE_COUNT - GRID_SIDE - 1;
    let own = || inner.clone().filter(|&node| rock[node].province == province);
    for node in own() {
        let earlier = [node - 1, node - GRID_SIDE - 1, node - GRID_SIDE, node - GRID_SIDE + 1];
        insets[node] = earlier.iter().fold(u8::MAX, |least, &at| least.min(insets[at])) + 1;
    }
    for node in own().rev() {
        let later = [node + 1, node + GRID_SIDE + 1, node + GRID_SIDE, node + GRID_SIDE - 1];
        insets[node] = later.iter().fold(insets[node], |least, &at| least.min(insets[at] + 1));
    }
    insets
}
