//! The sea, and water that lies on the land.

use super::clipmap::{
    BAKED_WATER_M, Batches, BlockFeatures, ClipmapBlock, MESHED_DEPTH_M, block_pipeline,
};
use super::context::{RenderContext, TRANSLUCENT};
use super::warm::WarmUp;
use super::windows::FILM_M;
use crate::game::Scene;
use crate::gpu::{Pipeline, Shader, wgsl};

/// The water that lies on a block.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Body {
    /// Sea that is too deep for surf.
    Deep,
    /// Sea whose shore may show.
    Shallow,
    /// The water layer.
    Flowing,
    /// The sea and the water layer.
    Estuary,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind {
    body: Body,
    /// The mesh takes every `stride`th vertex of a block. The sea can do with every second one while
    /// nothing disturbs its level or joins its edge.
    stride: u16,
}

impl Kind {
    pub const ALL: [Self; 6] = [
        Self { body: Body::Deep, stride: 2 },
        Self { body: Body::Shallow, stride: 2 },
        Self { body: Body::Deep, stride: 1 },
        Self { body: Body::Shallow, stride: 1 },
        Self { body: Body::Flowing, stride: 1 },
        Self { body: Body::Estuary, stride: 1 },
    ];

    fn of(block: &ClipmapBlock, sea_stride: u16) -> Option<Self> {
        let (body, stride) = match (block.has_sea, block.shows_water) {
            (false, false) => return None,
            (false, true) => (Body::Flowing, 1),
            (true, true) => (Body::Estuary, 1),
            (true, false) if block.is_offshore => (Body::Deep, sea_stride),
            (true, false) => (Body::Shallow, sea_stride),
        };
        Some(Self { body, stride })
    }
}

pub struct Water {
    /// For a stride of 1, and of 2.
    meshes: [Batches<Kind>; 2],
}

impl Water {
    pub fn new(context: &RenderContext) -> Self {
        Self { meshes: [1, 2].map(|stride| Batches::new(&context.gpu, stride)) }
    }

    pub fn prepare(&mut self, context: &RenderContext, scene: &Scene, blocks: &[ClipmapBlock]) {
        let is_calm = scene.shockwaves.is_empty()
            && !blocks.iter().any(|block| block.has_sea && block.shows_water);
        let sea_stride = if is_calm { 2 } else { 1 };
        for (stride, mesh) in (1..).zip(&mut self.meshes) {
            let kind_of = |block: &ClipmapBlock| {
                Kind::of(block, sea_stride).filter(|kind| kind.stride == stride)
            };
            mesh.prepare(&context.gpu, blocks, kind_of, |kind| pipeline(context, kind));
        }
    }

    pub fn warm(&mut self, context: &RenderContext, warm_up: &mut WarmUp) {
        for kind in Kind::ALL {
            let mesh = &mut self.meshes[usize::from(kind.stride - 1)];
            warm_up.draw(mesh.pipeline(kind, || pipeline(context, kind)));
        }
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass) {
        self.meshes.iter().for_each(|mesh| mesh.draw(pass));
    }

    pub fn triangles(&self) -> usize {
        self.meshes.iter().map(Batches::triangles).sum()
    }
}

fn pipeline(context: &RenderContext, kind: Kind) -> wgpu::RenderPipeline {
    let (module, groups) =
        (shader(context, kind).compile(&context.gpu), [&context.bindings.layout]);
    context.pipeline(Pipeline {
        blend: TRANSLUCENT,
        ..block_pipeline(&module, ["water_vertex", "water_fragment"], &groups)
    })
}

pub fn shader(context: &RenderContext, kind: Kind) -> Shader {
    let files: &[_] = if context.preset.is_rich {
        wgsl!("frame", "windows", "air", "cover", "clipmap", "materials", "water", "rich_water")
    } else {
        wgsl!("frame", "windows", "air", "cover", "clipmap", "materials", "water", "plain_water")
    };
    BlockFeatures { is_wet: kind.body >= Body::Flowing, ..BlockFeatures::NONE }
        .declare(context.shader("water", files))
        .pair("BAKED_WATER_M", BAKED_WATER_M)
        .pair("MESHED_DEPTH_M", MESHED_DEPTH_M)
        .constant("FILM_M", FILM_M)
        .constant("STRIDE", kind.stride)
        .constant("SEA", kind.body != Body::Flowing)
        .constant("DEEP", kind.body == Body::Deep)
}
