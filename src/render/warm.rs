//! Draws once with each pipeline, to a target that nobody sees. Some drivers compile a pipeline only
//! at its first draw, and that pause is better had at the start than in play.

use crate::game::DetailMode;
use crate::gpu::{Bindings, Gpu};

pub struct WarmUp<'a> {
    /// The modes that the pipelines are wanted for: that for marks, and that for far ground.
    pub detail: DetailMode,
    pub far: DetailMode,
    pass: wgpu::RenderPass<'a>,
}

impl<'a> WarmUp<'a> {
    /// `pass` is a pass of the scene.
    pub fn new(
        gpu: &Gpu,
        mut pass: wgpu::RenderPass<'a>,
        detail: DetailMode,
        far: DetailMode,
    ) -> Self {
        let zeros = gpu.buffer("warm-up", 256, wgpu::BufferUsages::VERTEX);
        pass.set_vertex_buffer(0, zeros.slice(..));
        pass.set_vertex_buffer(1, zeros.slice(..));
        Self { detail, far, pass }
    }

    /// Sets bind group 1 for the draws that follow.
    pub fn bind(&mut self, bindings: &Bindings) {
        self.pass.set_bind_group(1, &bindings.group, &[]);
    }

    pub fn draw(&mut self, pipeline: &wgpu::RenderPipeline) {
        self.pass.set_pipeline(pipeline);
        self.pass.draw(0..3, 0..1);
    }
}
