//! The ground, with its materials and its light worked out for each pixel.

use std::cmp::Reverse;

use super::clipmap::{Batches, BlockFeatures, ClipmapBlock, UNGRAINED_M, ground_pipeline};
use super::context::RenderContext;
use super::marks::declare_searches;
use super::view::View;
use super::warm::WarmUp;
use crate::game::DetailMode;
use crate::gpu::{Shader, wgsl};

/// What a block's shader has to do. Greater kinds lie nearer, so they are drawn first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind {
    /// So near that the close texture would be blurred.
    pub is_underfoot: bool,
    pub is_near: bool,
    pub work: Work,
    pub detail: DetailMode,
    pub far: DetailMode,
}

/// Each includes those before it, since every further kind is another shader to compile.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Work {
    Plain,
    Ledges,
    /// Paint and wet banks.
    Stains,
    Marks,
}

impl Kind {
    pub fn all(detail: DetailMode, far: DetailMode) -> impl Iterator<Item = Self> {
        let works = [Work::Plain, Work::Ledges, Work::Stains, Work::Marks];
        let kind =
            move |is_underfoot, is_near, work| Self { is_underfoot, is_near, work, detail, far };
        // Near blocks are either fine, and so at least stained, or edge on, and so plain.
        let near = [Work::Plain, Work::Stains, Work::Marks].map(|work| kind(false, true, work));
        let underfoot = [Work::Stains, Work::Marks].map(|work| kind(true, true, work));
        works.map(|work| kind(false, false, work)).into_iter().chain(near).chain(underfoot)
    }

    fn of(block: &ClipmapBlock, view: &View) -> Self {
        let work = if block.is_marked {
            Work::Marks
        } else if block.is_fine || block.is_painted || block.has_water {
            Work::Stains
        } else if block.has_ledges {
            Work::Ledges
        } else {
            Work::Plain
        };
        Self {
            is_underfoot: block.is_fine && block.nearest_m < UNGRAINED_M[0],
            is_near: block.is_fine || block.is_edge_on,
            work,
            detail: view.detail,
            far: view.far,
        }
    }

    fn features(self) -> BlockFeatures {
        let is_lifted = self.work >= if self.is_near { Work::Stains } else { Work::Marks };
        BlockFeatures {
            detail: if is_lifted { self.detail } else { DetailMode::Off },
            has_ledges: self.work >= Work::Ledges,
            is_painted: self.work >= Work::Stains,
            is_wet: self.work >= Work::Stains,
        }
    }
}

pub struct Terrain {
    batches: Batches<Reverse<Kind>>,
}

impl Terrain {
    pub fn new(context: &RenderContext) -> Self {
        Self { batches: Batches::new(&context.gpu, 1) }
    }

    pub fn prepare(&mut self, context: &RenderContext, view: &View, blocks: &[ClipmapBlock]) {
        let kind_of =
            |block: &ClipmapBlock| block.shows_ground.then(|| Reverse(Kind::of(block, view)));
        self.batches
            .prepare(&context.gpu, blocks, kind_of, |Reverse(kind)| pipeline(context, kind));
    }

    pub fn warm(&mut self, context: &RenderContext, warm_up: &mut WarmUp) {
        for kind in Kind::all(warm_up.detail, warm_up.far) {
            warm_up.draw(self.batches.pipeline(Reverse(kind), || pipeline(context, kind)));
        }
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass) {
        self.batches.draw(pass);
    }

    pub fn triangles(&self) -> usize {
        self.batches.triangles()
    }
}

fn pipeline(context: &RenderContext, kind: Kind) -> wgpu::RenderPipeline {
    let (module, groups) =
        (shader(context, kind).compile(&context.gpu), [&context.bindings.layout]);
    let entries = if kind.is_near {
        ["near_vertex", "near_fragment"]
    } else {
        ["far_vertex", "far_fragment"]
    };
    context.pipeline(ground_pipeline(&module, entries, &groups))
}

pub fn shader(context: &RenderContext, kind: Kind) -> Shader {
    let files = wgsl!(
        "frame",
        "windows",
        "air",
        "cover",
        "clipmap",
        "parallax",
        "marks",
        "materials",
        "woods",
        "terrain"
    );
    let marks = if kind.work == Work::Marks { kind.detail } else { DetailMode::Off };
    let shader = kind.features().declare(context.shader("terrain", files));
    declare_searches(shader, &context.preset, marks, kind.far)
        .constant("UNDERFOOT", kind.is_underfoot)
}
