//! The textures that the scene is drawn into, and the pass that brings it to the caller's target.

use glam::UVec2;

use super::frame::Stage;
use super::preset::Edges;
use crate::gpu::{
    Binding, Bindings, DEPTH_FORMAT, Pipeline, Shader, Sheet, begin_pass, begin_scene, wgsl,
};

pub struct Targets {
    /// The scene's size.
    pub size: UVec2,
    pub depth: Sheet,
    multisampled: Option<Sheet>,
    /// Absent when the scene goes straight to the caller's target.
    between: Option<(Sheet, Bindings)>,
}

#[derive(Default)]
pub struct Resolve {
    pub targets: Option<Targets>,
    pipeline: Option<wgpu::RenderPipeline>,
}

impl Resolve {
    /// Begins the scene's pass, at `size` pixels, for a target of `full` pixels.
    pub fn begin<'e>(
        &mut self,
        stage: &Stage,
        encoder: &'e mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
        size: UVec2,
        full: UVec2,
    ) -> wgpu::RenderPass<'e> {
        let is_indirect = size != full || stage.preset.edges == Edges::Filtered;
        self.targets
            .take_if(|targets| targets.size != size || targets.between.is_some() != is_indirect);
        let targets = self.targets.get_or_insert_with(|| Targets::new(stage, size, is_indirect));
        let scene = targets.between.as_ref().map_or(target, |(sheet, _)| &sheet.view);
        begin_scene(
            encoder,
            scene,
            targets.multisampled.as_ref().map(|sheet| &sheet.view),
            &targets.depth.view,
        )
    }

    pub fn finish(
        &mut self,
        stage: &Stage,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
    ) {
        let Some((_, bindings)) =
            self.targets.as_ref().and_then(|targets| targets.between.as_ref())
        else {
            return;
        };
        let mut pass = begin_pass(encoder, "resolve", [target]);
        pass.set_pipeline(self.pipeline.get_or_insert_with(|| {
            let module = shader(stage.preset.edges).compile(&stage.gpu);
            Pipeline {
                vertex: "resolve_vertex",
                ..Pipeline::new(&module, "resolve_fragment", &[&bindings.layout], &[stage.format])
            }
            .build(&stage.gpu)
        }));
        pass.set_bind_group(0, &bindings.group, &[]);
        pass.draw(0..3, 0..1);
    }
}

impl Targets {
    fn new(stage: &Stage, size: UVec2, is_indirect: bool) -> Self {
        let gpu = &stage.gpu;
        let between = is_indirect.then(|| {
            let sheet = Sheet::new(gpu, "scene", stage.format, size);
            let smooth = gpu.sampler(wgpu::AddressMode::ClampToEdge, wgpu::FilterMode::Linear);
            let bindings =
                Bindings::new(gpu, "scene", &[Binding::Texture(&sheet), Binding::Sampler(&smooth)]);
            (sheet, bindings)
        });
        let attachment = |format| Sheet::multisampled(gpu, "scene", format, size, stage.samples);
        Self {
            size,
            depth: attachment(DEPTH_FORMAT),
            multisampled: (stage.samples > 1).then(|| attachment(stage.format)),
            between,
        }
    }
}

pub fn shader(edges: Edges) -> Shader {
    Shader::new("resolve", wgsl!("cover_target", "resolve"))
        .constant("SMOOTH_EDGES", edges == Edges::Filtered)
}
