//! Draws models, the nearest first, so that they hide as much as they can of what comes after.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::{Quat, Vec3};

use super::art::{Art, ModelId, Vertex};
use super::context::RenderContext;
use super::warm::WarmUp;
use crate::gpu::{Pipeline, Shader, wgsl};

/// `shaders/models.wgsl` explains the members.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub struct Instance {
    pub foot: Vec3,
    pub scale: f32,
    pub turn: [f32; 4],
    pub height_m: f32,
    pub sway_m: f32,
    pub beat_m: f32,
    pub phase: f32,
    pub tint: f32,
    pub crowding: f32,
    pub gone: f32,
    pub takes_shadows: f32,
}

impl Instance {
    /// Something still, at its own size. `foot` is from the eye.
    pub fn rigid(foot: Vec3, turn: Quat) -> Self {
        Self { foot, scale: 1.0, turn: turn.to_array(), height_m: 1.0, tint: 0.5, ..Self::zeroed() }
    }
}

struct Draw {
    indices: Range<u32>,
    first_vertex: i32,
}

pub struct Models {
    pipeline: wgpu::RenderPipeline,
    buffer: wgpu::Buffer,
    draws: Vec<Draw>,
}

impl Models {
    pub fn new(context: &RenderContext, art: &Art) -> Self {
        let buffers = [
            Some(wgpu::VertexBufferLayout {
                array_stride: size_of::<Instance>() as u64,
                step_mode: wgpu::VertexStepMode::Instance,
                attributes: &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4],
            }),
            Some(wgpu::VertexBufferLayout {
                array_stride: size_of::<Vertex>() as u64,
                step_mode: wgpu::VertexStepMode::Vertex,
                attributes: &Vertex::ATTRIBUTES,
            }),
        ];
        let module = shader(context).compile(&context.gpu);
        let groups = [&context.bindings.layout, &art.bindings.layout];
        let pipeline = context.pipeline(Pipeline {
            vertex: "model_vertex",
            buffers: &buffers,
            ..Pipeline::new(&module, "model_fragment", &groups, &[])
        });
        let buffer =
            context.gpu.buffer("models", size_of::<Instance>(), wgpu::BufferUsages::VERTEX);
        Self { pipeline, buffer, draws: Vec::new() }
    }

    pub fn prepare(
        &mut self,
        context: &RenderContext,
        art: &Art,
        mut shown: Vec<(ModelId, Instance)>,
    ) {
        shown.sort_by(|a, b| a.1.foot.length_squared().total_cmp(&b.1.foot.length_squared()));
        let draw = |&(id, _): &(ModelId, Instance)| {
            let model = art.model(id);
            let quads =
                ((model.indices.end - model.leaves_from) / 6) as f32 * context.preset.plants.leaves;
            let end = model.leaves_from + 6 * quads as u32;
            Draw { indices: model.indices.start..end, first_vertex: model.first_vertex }
        };
        self.draws = shown.iter().map(draw).collect();
        let instances: Vec<_> = shown.into_iter().map(|(_, instance)| instance).collect();
        context.gpu.refill(&mut self.buffer, &instances);
    }

    pub fn warm(&self, warm_up: &mut WarmUp) {
        warm_up.draw(&self.pipeline);
    }

    pub fn draw(&self, art: &Art, pass: &mut wgpu::RenderPass) {
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(1, &art.bindings.group, &[]);
        pass.set_vertex_buffer(0, self.buffer.slice(..));
        pass.set_vertex_buffer(1, art.vertices.slice(..));
        pass.set_index_buffer(art.indices.slice(..), wgpu::IndexFormat::Uint16);
        for (nth, draw) in (0..).zip(&self.draws) {
            pass.draw_indexed(draw.indices.clone(), draw.first_vertex, nth..nth + 1);
        }
    }

    pub fn triangles(&self) -> usize {
        self.draws.iter().map(|draw| draw.indices.len() / 3).sum()
    }
}

pub fn shader(context: &RenderContext) -> Shader {
    context.shader("models", wgsl!("frame", "windows", "air", "foliage", "models"))
}
