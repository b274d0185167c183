//! What every pass of the scene shares: bind group 0, the targets' formats and the shaders' constants.

use glam::UVec2;

use super::atmosphere::{Daylight, SKY_SIDE};
use super::clipmap::{BLOCK_CELLS, CLOSE_UP_M, OPAQUE_M, PARALLAX_M, UNGRAINED_M};
use super::drape::Drape;
use super::frame::{Frame, SHOCKWAVES};
use super::view::View;
use super::windows::{CONE_CELLS, WINDOW_SIDE, Windows};
use super::{Preset, textures, tree_shadow_map};
use crate::game::{DetailMode, Scene};
use crate::gpu::{
    Binding, Bindings, Gpu, Pipeline, Region, Shader, ShaderFile, Texture, reversed_depth,
};
use crate::terrain;
use crate::world::Layer;

/// What the passes of one renderer are built for.
pub struct RenderContext {
    pub gpu: Gpu,
    pub preset: Preset,
    pub format: wgpu::TextureFormat,
    pub samples: u32,
    pub bindings: Bindings,
    pub daylight: Daylight,
    shared: Shared,
}

struct Shared {
    uniform: wgpu::Buffer,
    smooth: wgpu::Sampler,
    point: wgpu::Sampler,
    mipmapped: wgpu::Sampler,
    textures: Texture,
    grain: Texture,
    sky: Texture,
    tree_shadows: Texture,
    drape: Drape,
}

impl RenderContext {
    pub fn new(
        gpu: &Gpu,
        preset: Preset,
        format: wgpu::TextureFormat,
        windows: &Windows,
        drape: Drape,
    ) -> Self {
        let repeating = |filter| gpu.sampler(wgpu::AddressMode::Repeat, filter);
        let shared = Shared {
            uniform: gpu.buffer("frame", size_of::<Frame>(), wgpu::BufferUsages::UNIFORM),
            smooth: repeating(wgpu::FilterMode::Linear),
            point: repeating(wgpu::FilterMode::Nearest),
            mipmapped: texture_sampler(gpu, preset.is_anisotropic),
            textures: textures::upload(gpu),
            grain: textures::upload_grain(gpu),
            sky: Texture::new(
                gpu,
                "sky",
                wgpu::TextureFormat::Rgba16Float,
                UVec2::splat(SKY_SIDE as u32),
            ),
            tree_shadows: tree_shadow_map::texture(gpu, preset.plants.shadow_px),
            drape,
        };
        let (bindings, daylight) = (shared.bind(gpu, windows), shared.light(gpu, 12.0, false));
        Self {
            gpu: gpu.clone(),
            preset,
            format,
            samples: preset.edges.samples(),
            bindings,
            daylight,
            shared,
        }
    }

    pub fn drape(&self) -> &Drape {
        &self.shared.drape
    }

    pub fn tree_shadows(&self) -> &Texture {
        &self.shared.tree_shadows
    }

    pub fn rebind(&mut self, windows: &Windows) {
        self.bindings = self.shared.bind(&self.gpu, windows);
    }

    pub fn set_hour(&mut self, scene: &Scene) {
        if scene.rain != self.daylight.rain || !self.daylight.creep_to(scene.time_h) {
            self.daylight = self.shared.light(&self.gpu, scene.time_h, scene.rain);
        }
    }

    pub fn upload(&self, scene: &Scene, view: &View, windows: &Windows) {
        let drape = self.shared.drape.placement(view);
        let frame = Frame::new(scene, view, &self.daylight, windows, drape);
        self.gpu.queue.write_buffer(&self.shared.uniform, 0, bytemuck::bytes_of(&frame));
    }

    /// A shader whose `files` begin with `frame.wgsl`, with the constants that the shared files need.
    pub fn shader(&self, label: &'static str, files: &'static [ShaderFile]) -> Shader {
        let modes = DetailMode::ALL.iter().fold(Shader::new(label, files), |shader, &mode| {
            shader.constant(&mode.name().to_uppercase(), mode as u8)
        });
        textures::describe(modes)
            .constant("WINDOW_SIDE", WINDOW_SIDE)
            .constant("CONE_CELLS", CONE_CELLS)
            .constant("LEDGE_DEPTH_M", terrain::LEDGE_DEPTH_M)
            .constant("LEDGES_M", terrain::LEDGES_M)
            .constant("GROUND_CELL_M", Layer::Ground.cell_m(0))
            .constant("LIGHT_STRIDE", self.preset.light_stride)
            .constant("BLOCK_CELLS", BLOCK_CELLS)
            .constant("CLOSE_UP_M", CLOSE_UP_M)
            .constant("GRAINED_UP_TO_M", UNGRAINED_M[0])
            .constant("GRAINED_FROM_M", UNGRAINED_M[1])
            .constant("OPAQUE_M", OPAQUE_M)
            .constant("PARALLAX_M", PARALLAX_M)
            .constant("SHOCKWAVES", SHOCKWAVES)
            .constant("SKY_SIDE", SKY_SIDE as f32)
            .constant("TREE_SHADOWS_M", tree_shadow_map::SPAN_M)
            .constant("CARDS_M", self.preset.plants.cards_m)
            .constant("RICH", self.preset.is_rich)
            .constant("DRAPED", self.shared.drape.is_present())
            .constant("ANISOTROPIC", self.preset.is_anisotropic)
    }

    /// A pipeline for the scene's targets and reversed depth. A translucent one leaves depth alone.
    pub fn pipeline(&self, pipeline: Pipeline) -> wgpu::RenderPipeline {
        let depth = reversed_depth(pipeline.blend.is_none());
        Pipeline { depth: Some(depth), samples: self.samples, targets: &[self.format], ..pipeline }
            .build(&self.gpu)
    }
}

impl Shared {
    fn bind(&self, gpu: &Gpu, windows: &Windows) -> Bindings {
        let first = [
            Binding::Uniform(&self.uniform),
            Binding::Sampler(&self.smooth),
            Binding::PointSampler(&self.point),
            Binding::Sampler(&self.mipmapped),
        ];
        let textures = [
            &self.textures,
            &self.sky,
            &self.drape.texture,
            &windows.ground.heights,
            &windows.ground.slopes,
            &windows.light.light,
            &windows.detail.slopes,
            &windows.paint.textures[0],
            &windows.paint.textures[1],
            &windows.water.textures[0],
            &self.grain,
            &windows.plants.textures[0],
            &self.tree_shadows,
        ];
        Bindings::new(gpu, "frame", &[&first[..], &textures.map(Binding::Texture)].concat())
    }

    fn light(&self, gpu: &Gpu, time_h: f64, rain: bool) -> Daylight {
        let daylight = Daylight::new(time_h, rain);
        let texels: Vec<_> = daylight
            .sky
            .iter()
            .map(|light| light.extend(1.0).to_array().map(half::f16::from_f32))
            .collect();
        self.sky.write(gpu, Region::sized(self.sky.size()), &texels);
        daylight
    }
}

fn texture_sampler(gpu: &Gpu, is_anisotropic: bool) -> wgpu::Sampler {
    if !is_anisotropic {
        return gpu.mipmapped_sampler(wgpu::MipmapFilterMode::Nearest, 1);
    }
    // Tests come this way on lavapipe, whose anisotropic filter takes minutes over one frame.
    let anisotropy = if gpu.is_software() { 1 } else { 8 };
    gpu.mipmapped_sampler(wgpu::MipmapFilterMode::Linear, anisotropy)
}

/// Colour is blended, and the target stays opaque.
pub const TRANSLUCENT: Option<wgpu::BlendState> = Some(wgpu::BlendState::ALPHA_BLENDING);
