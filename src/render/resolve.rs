//! The textures that the scene is drawn into, and the pass that brings it to the caller's target.

use glam::UVec2;

use super::context::RenderContext;
use super::preset::Edges;
use crate::gpu::{
    Binding, Bindings, DEPTH_FORMAT, Pipeline, SceneStart, Shader, Texture, begin_scene,
    clear_pass, wgsl,
};

/// The scene's size in a target of `size` pixels.
pub fn scaled_size(size: UVec2, render_scale: f32) -> UVec2 {
    (size.as_vec2() * render_scale).round().as_uvec2().max(UVec2::ONE)
}

pub struct Targets {
    /// The scene's size.
    pub size: UVec2,
    pub depth: Texture,
    multisampled: Option<Texture>,
    /// Absent when the scene goes straight to the caller's target.
    between: Option<Between>,
}

/// The scene before it is stretched or filtered, and the bindings that read it.
struct Between {
    texture: Texture,
    bindings: Bindings,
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
        context: &RenderContext,
        encoder: &'e mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
        size: UVec2,
        full: UVec2,
        start: SceneStart,
    ) -> wgpu::RenderPass<'e> {
        let is_indirect = size != full || context.preset.edges == Edges::Filtered;
        self.targets
            .take_if(|targets| targets.size != size || targets.between.is_some() != is_indirect);
        let targets = self.targets.get_or_insert_with(|| Targets::new(context, size, is_indirect));
        let scene = targets.between.as_ref().map_or(target, |between| &between.texture.view);
        begin_scene(
            encoder,
            scene,
            targets.multisampled.as_ref().map(|texture| &texture.view),
            &targets.depth.view,
            start,
        )
    }

    pub fn finish(
        &mut self,
        context: &RenderContext,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
    ) {
        let Some(Between { bindings, .. }) =
            self.targets.as_ref().and_then(|targets| targets.between.as_ref())
        else {
            return;
        };
        let mut pass = clear_pass(encoder, "resolve", target);
        pass.set_pipeline(self.pipeline.get_or_insert_with(|| {
            let module = shader(context.preset.edges).compile(&context.gpu);
            Pipeline {
                vertex: "resolve_vertex",
                ..Pipeline::new(&module, "resolve_fragment", &[&bindings.layout], &[context.format])
            }
            .build(&context.gpu)
        }));
        pass.set_bind_group(0, &bindings.group, &[]);
        pass.draw(0..3, 0..1);
    }
}

impl Targets {
    fn new(context: &RenderContext, size: UVec2, is_indirect: bool) -> Self {
        let gpu = &context.gpu;
        let between = is_indirect.then(|| {
            let texture = Texture::new(gpu, "scene", context.format, size);
            let smooth = gpu.sampler(wgpu::AddressMode::ClampToEdge, wgpu::FilterMode::Linear);
            let bindings = Bindings::new(
                gpu,
                "scene",
                &[Binding::Texture(&texture), Binding::Sampler(&smooth)],
            );
            Between { texture, bindings }
        });
        let attachment =
            |format| Texture::multisampled(gpu, "scene", format, size, context.samples);
        Self {
            size,
            depth: attachment(DEPTH_FORMAT),
            multisampled: (context.samples > 1).then(|| attachment(context.format)),
            between,
        }
    }
}

pub fn shader(edges: Edges) -> Shader {
    Shader::new("resolve", wgsl!("cover_target", "resolve"))
        .constant("SMOOTH_EDGES", edges == Edges::Filtered)
}
