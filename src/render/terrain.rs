//! The ground.

use std::cmp::Reverse;

use super::DetailMode;
use super::blocks::{self, Batches};
use super::clipmap::Block;
use super::frame::Stage;
use super::view::View;
use crate::gpu::{Pipeline, Shader, wgsl};

/// What a block's shader has to do. Kinds that have more to do lie nearer, so they are drawn first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind {
    pub detail: DetailMode,
    pub has_ledges: bool,
    /// Painted or wet.
    pub is_stained: bool,
    pub far: DetailMode,
}

impl Kind {
    /// It places the vertices of any block rightly.
    pub fn full(view: &View) -> Self {
        Self { detail: view.detail, has_ledges: true, is_stained: true, far: view.far }
    }

    fn of(block: &Block, view: &View) -> Self {
        let is_stained = block.is_painted || block.has_water;
        Self {
            detail: if block.is_marked { view.detail } else { DetailMode::Off },
            // Ledges cost little, and every further kind is another pause while it compiles.
            has_ledges: block.has_ledges || block.is_marked || is_stained,
            is_stained,
            far: view.far,
        }
    }

    /// Declares what `clipmap.wgsl` and `cover.wgsl` ask about a block.
    pub fn describe(self, shader: Shader) -> Shader {
        shader
            .constant("DETAIL", self.detail as u8)
            .constant("LEDGED", self.has_ledges)
            .constant("PAINTED", self.is_stained)
            .constant("WET", self.is_stained)
    }
}

pub struct Terrain {
    batches: Batches<Reverse<Kind>>,
}

impl Terrain {
    pub fn new(stage: &Stage) -> Self {
        Self { batches: Batches::new(&stage.gpu) }
    }

    pub fn prepare(&mut self, stage: &Stage, view: &View, blocks: &[Block]) {
        let kind_of = |block: &Block| block.shows_ground.then(|| Reverse(Kind::of(block, view)));
        self.batches.prepare(stage, blocks, kind_of, |Reverse(kind)| {
            let (module, groups) =
                (shader(stage, kind).compile(&stage.gpu), [&stage.bindings.layout]);
            stage.pipeline(Pipeline {
                cull: Some(wgpu::Face::Back),
                ..blocks::pipeline(&module, ["terrain_vertex", "terrain_fragment"], &groups)
            })
        });
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass) {
        self.batches.draw(pass);
    }

    pub fn triangles(&self) -> usize {
        self.batches.triangles()
    }
}

pub fn shader(stage: &Stage, kind: Kind) -> Shader {
    let body =
        wgsl!("frame", "windows", "air", "cover", "clipmap", "parallax", "materials", "terrain");
    let shadow_steps = match kind.detail {
        DetailMode::Relief | DetailMode::Cone | DetailMode::Mesh => 6,
        DetailMode::Iterative | DetailMode::Binary if stage.preset.is_rich => 2,
        _ => 0,
    };
    kind.describe(stage.shader("terrain", body))
        .constant(
            "FAR",
            if kind.far == DetailMode::Mesh { DetailMode::Normal } else { kind.far } as u8,
        )
        .constant("ITERATIONS", stage.preset.iterations)
        .constant("SHADOW_STEPS", shadow_steps)
        // A search must bracket the ground where it is roughest, and that is about half a cell.
        .constant("MESH_ERROR_RAD", 0.5 / stage.preset.ring_cells[1])
}
