//! Draws blocks of the clipmap: one small grid, instanced, with one draw for each kind of block.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;

use super::block::{BLOCK_CELLS, ClipmapBlock, Instance};
use crate::gpu::{Gpu, Pipeline};

const INSTANCES: [Option<wgpu::VertexBufferLayout>; 1] = [Some(wgpu::VertexBufferLayout {
    array_stride: size_of::<Instance>() as u64,
    step_mode: wgpu::VertexStepMode::Instance,
    attributes: &wgpu::vertex_attr_array![0 => Float32x2, 1 => Float32, 2 => Float32x2],
})];

/// A `Kind` says all that a pipeline depends on. Each is built when it is first drawn.
pub struct Batches<Kind> {
    indices: wgpu::Buffer,
    index_count: u32,
    buffer: wgpu::Buffer,
    pipelines: HashMap<Kind, wgpu::RenderPipeline>,
    sorted: Vec<(Kind, usize)>,
    instances: Vec<Instance>,
    draws: Vec<(Kind, Range<u32>)>,
}

impl<Kind: Copy + Ord + Hash> Batches<Kind> {
    /// The grid takes every `stride`th vertex of a block.
    pub fn new(gpu: &Gpu, stride: u16) -> Self {
        let side = BLOCK_CELLS as u16;
        let (east, south) = (stride, stride * (side + 1));
        let cells =
            (0..side / stride).flat_map(|z| (0..side / stride).map(move |x| z * south + x * east));
        let quad = |at| [at, at + south, at + south + east, at, at + south + east, at + east];
        let grid: Vec<u16> = cells.flat_map(quad).collect();
        let buffer = gpu.buffer("blocks", size_of::<Instance>(), wgpu::BufferUsages::VERTEX);
        Self {
            indices: gpu.indices("block", &grid),
            index_count: grid.len() as u32,
            buffer,
            pipelines: HashMap::new(),
            sorted: Vec::new(),
            instances: Vec::new(),
            draws: Vec::new(),
        }
    }

    /// The pipeline for a kind, which `build` makes the first time.
    pub fn pipeline(
        &mut self,
        kind: Kind,
        build: impl FnOnce() -> wgpu::RenderPipeline,
    ) -> &wgpu::RenderPipeline {
        self.pipelines.entry(kind).or_insert_with(build)
    }

    /// Takes the blocks that have a kind. They are drawn in the order of their kinds, then as given.
    pub fn prepare(
        &mut self,
        gpu: &Gpu,
        blocks: &[ClipmapBlock],
        kind_of: impl Fn(&ClipmapBlock) -> Option<Kind>,
        build: impl Fn(Kind) -> wgpu::RenderPipeline,
    ) {
        self.sorted.clear();
        self.sorted
            .extend(blocks.iter().enumerate().filter_map(|(i, block)| Some((kind_of(block)?, i))));
        self.sorted.sort_unstable();
        self.instances.clear();
        self.draws.clear();
        for batch in self.sorted.chunk_by(|a, b| a.0 == b.0) {
            let (kind, first) = (batch[0].0, self.instances.len() as u32);
            self.instances.extend(batch.iter().map(|&(_, i)| blocks[i].instance));
            self.draws.push((kind, first..self.instances.len() as u32));
        }
        for &(kind, _) in &self.draws {
            self.pipelines.entry(kind).or_insert_with(|| build(kind));
        }
        gpu.refill(&mut self.buffer, &self.instances);
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass) {
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint16);
        pass.set_vertex_buffer(0, self.buffer.slice(..));
        for (kind, instances) in &self.draws {
            pass.set_pipeline(&self.pipelines[kind]);
            pass.draw_indexed(0..self.index_count, 0, instances.clone());
        }
    }

    pub fn triangles(&self) -> usize {
        self.instances.len() * self.index_count as usize / 3
    }
}

/// A pipeline whose vertex stage takes a `Block`.
pub fn block_pipeline<'a>(
    module: &'a wgpu::ShaderModule,
    entries: [&'a str; 2],
    groups: &'a [&'a wgpu::BindGroupLayout],
) -> Pipeline<'a> {
    Pipeline {
        vertex: entries[0],
        buffers: &INSTANCES,
        ..Pipeline::new(module, entries[1], groups, &[])
    }
}

/// As [`block_pipeline`], for the ground itself, which is never seen from below.
pub fn ground_pipeline<'a>(
    module: &'a wgpu::ShaderModule,
    entries: [&'a str; 2],
    groups: &'a [&'a wgpu::BindGroupLayout],
) -> Pipeline<'a> {
    Pipeline { cull: Some(wgpu::Face::Back), ..block_pipeline(module, entries, groups) }
}
