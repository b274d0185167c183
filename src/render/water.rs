//! The sea, and water that lies on the land.

use super::DetailMode;
use super::blocks::{self, Batches};
use super::clipmap::Block;
use super::frame::{Stage, TRANSLUCENT};
use super::terrain;
use crate::gpu::{Pipeline, Shader, wgsl};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Sea,
    /// The water layer.
    Flowing,
    /// Both.
    Estuary,
}

pub struct Water {
    batches: Batches<Kind>,
}

impl Water {
    pub fn new(stage: &Stage) -> Self {
        Self { batches: Batches::new(&stage.gpu) }
    }

    pub fn prepare(&mut self, stage: &Stage, blocks: &[Block]) {
        let kind_of = |block: &Block| match (block.has_sea, block.has_water) {
            (true, true) => Some(Kind::Estuary),
            (true, false) => Some(Kind::Sea),
            (false, is_wet) => is_wet.then_some(Kind::Flowing),
        };
        self.batches.prepare(stage, blocks, kind_of, |kind| {
            let (module, groups) =
                (shader(stage, kind).compile(&stage.gpu), [&stage.bindings.layout]);
            stage.pipeline(Pipeline {
                blend: TRANSLUCENT,
                ..blocks::pipeline(&module, ["water_vertex", "water_fragment"], &groups)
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
    let work = if kind == Kind::Sea { terrain::Work::Plain } else { terrain::Work::Stains };
    let block =
        terrain::Kind { is_near: false, work, detail: DetailMode::Off, far: DetailMode::Off };
    let body = wgsl!("frame", "windows", "air", "cover", "clipmap", "materials", "water");
    block.describe(stage.shader("water", body)).constant("SEA", kind != Kind::Flowing)
}
