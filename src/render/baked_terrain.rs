//! The ground, drawn from its [baked colour](super::colour_map).

use std::cmp::Reverse;

use super::clipmap::{
    Batches, BlockFeatures, ClipmapBlock, STEEP_FAR_M, STEEP_FROM, ground_pipeline,
};
use super::colour_map::ColourMap;
use super::context::RenderContext;
use super::marks::{declare_searches, searches_far_ground};
use super::view::View;
use super::warm::WarmUp;
use super::windows::Windows;
use crate::game::DetailMode;
use crate::gpu::{Shader, wgsl};

/// What a block's pixels add to the baked colour. Each kind is a shader, and greater kinds tend to
/// lie nearer, so they are drawn first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Shading {
    /// Only grain.
    Far,
    /// The same beside water, which darkens it.
    FarBank,
    /// Textures from the side, since a map that is laid from above is stretched on a cliff.
    FarSteep,
    /// The material's close texture.
    Near,
    NearSteep,
    /// Marks of the detail layer, too.
    Marked,
    MarkedSteep,
    /// The close texture alone, over a colour that the vertices look up.
    Even,
    MarkedEven,
}

impl Shading {
    pub const ALL: [Self; 9] = [
        Self::Far,
        Self::FarBank,
        Self::FarSteep,
        Self::Near,
        Self::NearSteep,
        Self::Marked,
        Self::MarkedSteep,
        Self::Even,
        Self::MarkedEven,
    ];

    fn of(block: &ClipmapBlock, has_finest_level: bool) -> Self {
        let is_steep = block.is_steep || block.has_ledges;
        if block.is_even && !is_steep {
            if block.is_marked { Self::MarkedEven } else { Self::Even }
        } else if has_finest_level && block.is_marked {
            if is_steep { Self::MarkedSteep } else { Self::Marked }
        } else if block.is_fine || block.has_ledges {
            if is_steep { Self::NearSteep } else { Self::Near }
        } else if is_steep {
            Self::FarSteep
        } else if block.has_water {
            Self::FarBank
        } else {
            Self::Far
        }
    }

    fn is_marked(self) -> bool {
        matches!(self, Self::Marked | Self::MarkedSteep | Self::MarkedEven)
    }

    fn is_steep(self) -> bool {
        matches!(self, Self::FarSteep | Self::NearSteep | Self::MarkedSteep)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind {
    pub shading: Shading,
    pub detail: DetailMode,
    pub far: DetailMode,
}

pub struct BakedTerrain {
    pub colour: ColourMap,
    batches: Batches<Reverse<Kind>>,
}

impl BakedTerrain {
    pub fn new(context: &RenderContext) -> Self {
        Self { colour: ColourMap::new(context), batches: Batches::new(&context.gpu, 1) }
    }

    pub fn prepare(
        &mut self,
        context: &RenderContext,
        view: &View,
        windows: &Windows,
        blocks: &[ClipmapBlock],
    ) {
        let has_finest_level = windows.ground.stack.focus.finest == 0;
        let kind_of = |block: &ClipmapBlock| {
            let shading = Shading::of(block, has_finest_level);
            let kind = Kind { shading, detail: view.detail, far: view.far };
            block.shows_ground.then_some(Reverse(kind))
        };
        let build = |Reverse(kind)| pipeline(context, &self.colour, kind);
        self.batches.prepare(&context.gpu, blocks, kind_of, build);
    }

    pub fn warm(&mut self, context: &RenderContext, warm_up: &mut WarmUp) {
        warm_up.bind(&self.colour.bindings);
        for shading in Shading::ALL {
            let kind = Kind { shading, detail: warm_up.detail, far: warm_up.far };
            let build = || pipeline(context, &self.colour, kind);
            warm_up.draw(self.batches.pipeline(Reverse(kind), build));
        }
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass) {
        pass.set_bind_group(1, &self.colour.bindings.group, &[]);
        self.batches.draw(pass);
    }

    pub fn triangles(&self) -> usize {
        self.batches.triangles()
    }
}

fn pipeline(context: &RenderContext, colour: &ColourMap, kind: Kind) -> wgpu::RenderPipeline {
    let module = shader(context, kind).compile(&context.gpu);
    let groups = [&context.bindings.layout, &colour.bindings.layout];
    let entries = if kind.shading <= Shading::FarBank && !searches_far_ground(kind.far) {
        ["plain_vertex", "plain_fragment"]
    } else {
        ["detailed_vertex", "detailed_fragment"]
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
        "baked",
        "baked_terrain"
    );
    let (is_near, is_steep) = (kind.shading >= Shading::Near, kind.shading.is_steep());
    let features = BlockFeatures {
        detail: if is_near { kind.detail } else { DetailMode::Off },
        has_ledges: is_near && is_steep,
        is_painted: is_near && is_steep,
        is_wet: kind.shading != Shading::Far,
    };
    let marks = if kind.shading.is_marked() { kind.detail } else { DetailMode::Off };
    let shader = features.declare(context.shader("baked terrain", files));
    declare_searches(shader, &context.preset, marks, kind.far)
        .constant("NEAR", is_near)
        .constant("EVEN", kind.shading >= Shading::Even)
        .constant("STEEP", is_steep)
        .pair("STEEP_FROM", STEEP_FROM)
        .constant("STEEP_FAR_M", STEEP_FAR_M)
}
