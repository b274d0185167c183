//! Cards that are drawn together. A software adapter draws instances one at a time, so each card has
//! four vertices of its own.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec4};
use half::f16;

use crate::gpu::Gpu;

/// No batch has more.
const MOST_CARDS: u16 = 4096;

/// `shaders/card.wgsl` explains the members.
pub struct Card {
    pub place: Vec2,
    pub half_width_m: f32,
    pub height_m: f32,
    pub nearest_m: f32,
    pub farthest_m: f32,
    pub layer: u8,
    /// From 0 to 1. It also decides whether the picture is mirrored.
    pub phase: f32,
    pub traits: Vec4,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Corner {
    place: Vec2,
    size_and_reach: [f16; 4],
    numbers: [u8; 4],
    traits: [i8; 4],
}

pub const CORNERS: wgpu::VertexBufferLayout = wgpu::VertexBufferLayout {
    array_stride: size_of::<Corner>() as u64,
    step_mode: wgpu::VertexStepMode::Vertex,
    attributes: &wgpu::vertex_attr_array![0 => Float32x2, 1 => Float16x4, 2 => Uint8x4, 3 => Snorm8x4],
};

pub struct Batch {
    /// None, if it has no cards.
    pub corners: Option<wgpu::Buffer>,
    /// How far each card is drawn, the farthest first.
    farthest_m: Vec<f32>,
}

impl Batch {
    pub fn new(gpu: &Gpu, mut cards: Vec<Card>) -> Self {
        cards.sort_by(|a, b| b.farthest_m.total_cmp(&a.farthest_m));
        cards.truncate(MOST_CARDS.into());
        let corners: Vec<Corner> = cards.iter().flat_map(Card::corners).collect();
        let buffer = (!corners.is_empty()).then(|| gpu.vertices("cards", &corners));
        Self { corners: buffer, farthest_m: cards.iter().map(|card| card.farthest_m).collect() }
    }

    /// How many indices draw the cards that show from this far off.
    pub fn indices_at(&self, distance_m: f32) -> u32 {
        6 * self.farthest_m.partition_point(|&farthest_m| farthest_m > distance_m) as u32
    }
}

impl Card {
    fn corners(&self) -> [Corner; 4] {
        let phase = (255.0 * self.phase) as u8;
        [0, 1, 2, 3].map(|corner| Corner {
            place: self.place,
            size_and_reach: [self.half_width_m, self.height_m, self.nearest_m, self.farthest_m]
                .map(f16::from_f32),
            numbers: [self.layer, corner, phase & 1, phase],
            traits: (127.0 * self.traits).to_array().map(|value| value as i8),
        })
    }
}

/// The indices that every batch shares.
pub fn indices(gpu: &Gpu) -> wgpu::Buffer {
    let quad = |card: u16| [0, 1, 3, 0, 3, 2].map(|corner| 4 * card + corner);
    gpu.indices("cards", &Vec::from_iter((0..MOST_CARDS).flat_map(quad)))
}
