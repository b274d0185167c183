//! Draws batches of cards.

use glam::Vec2;

use super::batch::{self, Batch, CORNERS};
use super::near::{HANDOVER, TREE_SWAY};
use crate::game::DetailMode;
use crate::gpu::{Pipeline, Shader, wgsl};
use crate::render::art::{Art, IMAGE_SIDE, Image};
use crate::render::clipmap::BlockFeatures;
use crate::render::context::RenderContext;
use crate::render::warm::WarmUp;

/// A batch in view.
pub struct Shown<'a> {
    pub batch: &'a Batch,
    /// From the eye.
    pub corner: Vec2,
    pub distance_m: f32,
}

struct Draw {
    vertices: wgpu::Buffer,
    indices: u32,
}

pub struct Cards {
    pipeline: wgpu::RenderPipeline,
    indices: wgpu::Buffer,
    /// Where each batch lies, from the eye.
    corners: wgpu::Buffer,
    draws: Vec<Draw>,
}

impl Cards {
    /// `vertex` names the shader's function for this kind of card.
    pub fn new(context: &RenderContext, art: &Art, vertex: &str) -> Self {
        let batches = wgpu::VertexBufferLayout {
            array_stride: size_of::<Vec2>() as u64,
            step_mode: wgpu::VertexStepMode::Instance,
            attributes: &wgpu::vertex_attr_array![4 => Float32x2],
        };
        let (gpu, groups) = (&context.gpu, [&context.bindings.layout, &art.bindings.layout]);
        let module = shader(context).compile(gpu);
        let pipeline = context.pipeline(Pipeline {
            vertex,
            buffers: &[Some(CORNERS), Some(batches)],
            ..Pipeline::new(&module, "card_fragment", &groups, &[])
        });
        let corners = gpu.buffer("batches", size_of::<Vec2>(), wgpu::BufferUsages::VERTEX);
        Self { pipeline, indices: batch::indices(gpu), corners, draws: Vec::new() }
    }

    pub fn prepare(&mut self, context: &RenderContext, mut shown: Vec<Shown>) {
        shown.sort_by(|a, b| {
            let order = |each: &Shown| [each.distance_m, each.corner.x, each.corner.y];
            order(a).partial_cmp(&order(b)).unwrap_or(std::cmp::Ordering::Equal)
        });
        self.draws.clear();
        let mut corners = Vec::new();
        for Shown { batch, corner, distance_m } in shown {
            if let (Some(buffer), indices @ 1..) = (&batch.corners, batch.indices_at(distance_m)) {
                self.draws.push(Draw { vertices: buffer.clone(), indices });
                corners.push(corner);
            }
        }
        context.gpu.refill(&mut self.corners, &corners);
    }

    pub fn warm(&self, warm_up: &mut WarmUp) {
        warm_up.draw(&self.pipeline);
    }

    pub fn draw(&self, art: &Art, pass: &mut wgpu::RenderPass) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(1, &art.bindings.group, &[]);
        pass.set_vertex_buffer(1, self.corners.slice(..));
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint16);
        for (nth, draw) in (0..).zip(&self.draws) {
            pass.set_vertex_buffer(0, draw.vertices.slice(..));
            pass.draw_indexed(0..draw.indices, 0, nth..nth + 1);
        }
    }

    pub fn triangles(&self) -> usize {
        self.draws.iter().map(|draw| draw.indices as usize / 3).sum()
    }
}

pub fn shader(context: &RenderContext) -> Shader {
    let files = wgsl!("frame", "windows", "air", "cover", "materials", "foliage", "card", "cards");
    BlockFeatures::all(DetailMode::Off)
        .declare(context.shader("cards", files))
        .constant("IMAGE_SIDE", IMAGE_SIDE as f32)
        .constant("LAST_GREY_IMAGE", Image::TallGrass as u32)
        .constant("HANDOVER", HANDOVER)
        .constant("TREE_SWAY", TREE_SWAY)
}
