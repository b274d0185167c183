//! Which province a place belongs to, and the land as it was before any river cut it.
//!
//! Provinces are squares laid like bricks, and bent by noise. Their borders are divides or sea.

use bytemuck::{Pod, Zeroable};

use crate::world::generator::parts::curves::{at_least, level_off, mix, nearest, ramp};
use crate::world::generator::parts::lanes::{Lanes, lanes};
use crate::world::generator::parts::noise::{Batch, Lattice, Point};

/// Nodes are 2 to this power of the ground's finest cells apart.
pub const NODE_SHIFT: u32 = 8;
pub const NODE_M: f32 = 128.0;
/// Nodes along a province's side before it is bent: 24.6 km.
const SIDE: i32 = 192;
/// The most nodes by which a border is moved.
const BEND: i32 = 26;
/// A province's grid holds all of its nodes, and those beside them that its surface is drawn from.
pub const GRID_SIDE: usize = (SIDE + 2 * (BEND + 3)) as usize;
/// Bent places are counted in this many parts of a node.
const PARTS: i32 = 16;

const BENDS_EAST: [Lattice; 4] = Lattice::octaves(20, 11_000.0, 2.2);
const BENDS_SOUTH: [Lattice; 4] = Lattice::octaves(21, 11_000.0, 2.2);
const CONTINENTS: [Lattice; 4] = Lattice::octaves(22, 34_000.0, 2.7);
const RANGES: [Lattice; 2] = Lattice::octaves(23, 13_000.0, 2.4);
const RIDGES: [Lattice; 4] = Lattice::octaves(24, 3_400.0, 2.1);

/// How high the hills stand in the lowest country and in the highest.
const LOWEST_RELIEF_M: f32 = 150.0;
const HIGHEST_RELIEF_M: f32 = 1_600.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub struct ProvinceId {
    pub column: i32,
    pub row: i32,
}

impl ProvinceId {
    /// The north-west node of its grid, in the ground's finest cells.
    pub fn origin(self) -> Point {
        let x = self.column * SIDE - (self.row & 1) * SIDE / 2 - BEND - 3;
        let z = self.row * SIDE - BEND - 3;
        Point { x: x << NODE_SHIFT, z: z << NODE_SHIFT }
    }

    /// Every province whose grid holds a place between these corners.
    pub fn between(first: Point, last: Point) -> impl Iterator<Item = Self> {
        let span = |from: i32, to: i32, shift: i32| {
            let index = |at: i32, by: i32| ((at >> NODE_SHIFT) + shift + by).div_euclid(SIDE);
            index(from, -BEND)..=index(to, BEND)
        };
        span(first.z, last.z, 0).flat_map(move |row| {
            span(first.x, last.x, (row & 1) * SIDE / 2).map(move |column| Self { column, row })
        })
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Membership {
    pub province: ProvinceId,
    /// From 0 on the border to 1 in the middle.
    inwardness: f32,
}

/// The province of each of a batch's points, which are nodes.
pub fn membership<const N: usize>(nodes: &Batch<N>) -> Lanes<Membership, N> {
    const WHOLE: i32 = SIDE * PARTS;
    let (east, south) = (nodes.fractal(&BENDS_EAST, 0.44), nodes.fractal(&BENDS_SOUTH, 0.44));
    lanes!(|i| {
        let bent = |at: i32, noise: f32| {
            let bend = level_off(1.6 * noise, 1.0) * (BEND * PARTS) as f32;
            (at >> NODE_SHIFT) * PARTS + nearest(bend)
        };
        let south = bent(nodes.points.at(i).z, south.at(i));
        let row = south.div_euclid(WHOLE);
        let east = bent(nodes.points.at(i).x, east.at(i)) + (row & 1) * WHOLE / 2;
        let inward = |at: i32| (WHOLE / 2 - (at.rem_euclid(WHOLE) - WHOLE / 2).abs()) as f32;
        let (across, down) = (inward(east), inward(south));
        // This is near the lesser of the two, and has no crease from the corners to the middle.
        let inwardness = across * down / (across + down + 1.0) * (4.0 / WHOLE as f32);
        Membership { province: ProvinceId { column: east.div_euclid(WHOLE), row }, inwardness }
    })
}

/// A node before erosion.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Bedrock {
    pub height_m: f32,
    /// How high the hills of this country stand, which decides how steep its rivers are.
    pub relief_m: f32,
    pub province: ProvinceId,
}

pub fn bedrock<const N: usize>(nodes: &Batch<N>) -> Lanes<Bedrock, N> {
    let (members, continents) = (membership(nodes), nodes.fractal(&CONTINENTS, 0.42));
    let (ranges, ridges) = (nodes.fractal(&RANGES, 0.4), nodes.ridged(&RIDGES, 0.58));
    lanes!(|i| {
        let Membership { province, inwardness } = members.at(i);
        let divide = ramp(inwardness, 0.75, -0.1);
        let land = continents.at(i) + 0.24;
        let range = ramp(ranges.at(i) + 0.12 * divide, -0.3, 0.65);
        let relief_m = mix(LOWEST_RELIEF_M, HIGHEST_RELIEF_M, range) * ramp(land, -0.12, 0.4);
        let hills_m = relief_m * (0.5 + 0.26 * divide + 0.3 * ridges.at(i));
        let height_m = level_off(land * 260.0, 90.0) + at_least(hills_m, 0.0);
        Bedrock { height_m, relief_m, province }
    })
}
