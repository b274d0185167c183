//! The dust of blasts and the spray of splashes: a plume, and a ring that runs out from it.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

use super::context::{RenderContext, TRANSLUCENT};
use super::view::View;
use super::warm::WarmUp;
use crate::game::{Scene, Spray};
use crate::gpu::{Pipeline, Shader, wgsl};
use crate::terrain::Shockwave;

/// The ring's mesh, in cells around it and across it.
const CELLS_AROUND: u32 = 48;
const CELLS_ACROSS: u32 = 4;
const PLUME_PUFFS: u32 = 14;
const RING_PUFFS: u32 = 36;

/// `shaders/bursts.wgsl` explains the members.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Burst {
    centre: Vec2,
    crest: Vec3,
    size_m: f32,
    life: f32,
    wetness: f32,
}

pub struct Bursts {
    bursts: Vec<Burst>,
    buffer: wgpu::Buffer,
    /// For rings and for puffs.
    pipelines: [wgpu::RenderPipeline; 2],
}

impl Bursts {
    pub fn new(context: &RenderContext) -> Self {
        let buffer = context.gpu.buffer("bursts", size_of::<Burst>(), wgpu::BufferUsages::VERTEX);
        Self { bursts: Vec::new(), buffer, pipelines: pipelines(context) }
    }

    pub fn prepare(&mut self, context: &RenderContext, scene: &Scene, view: &View) {
        let dust = scene.shockwaves.iter().map(|wave| {
            let crest = wave.crest();
            Burst {
                centre: view.offset_of(wave.centre),
                crest: Vec3::new(crest.radius_m, crest.half_width_m, crest.height_m),
                size_m: 9.0 * wave.height_m.sqrt(),
                life: wave.age_s / Shockwave::LIFE_S,
                wetness: 0.0,
            }
        });
        let spray = scene.sprays.iter().map(|&Spray { centre, age_s, size_m, is_dust }| {
            let radius_m = size_m * (0.2 + 0.7 * age_s.sqrt());
            Burst {
                centre: view.offset_of(centre),
                crest: Vec3::new(radius_m, 0.5 * radius_m, 0.0),
                size_m,
                life: age_s / Spray::LIFE_S,
                wetness: if is_dust { 0.0 } else { 1.0 },
            }
        });
        self.bursts.clear();
        self.bursts.extend(dust.chain(spray));
        context.gpu.refill(&mut self.buffer, &self.bursts);
    }

    pub fn warm(&self, warm_up: &mut WarmUp) {
        self.pipelines.iter().for_each(|pipeline| warm_up.draw(pipeline));
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass) {
        if self.bursts.is_empty() {
            return;
        }
        let quads = [CELLS_AROUND * CELLS_ACROSS, PLUME_PUFFS + RING_PUFFS];
        pass.set_vertex_buffer(0, self.buffer.slice(..));
        for (pipeline, quads) in self.pipelines.iter().zip(quads) {
            pass.set_pipeline(pipeline);
            pass.draw(0..6 * quads, 0..self.bursts.len() as u32);
        }
    }
}

fn pipelines(context: &RenderContext) -> [wgpu::RenderPipeline; 2] {
    let buffers = &[Some(wgpu::VertexBufferLayout {
        array_stride: size_of::<Burst>() as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![
            0 => Float32x2, 1 => Float32x3, 2 => Float32, 3 => Float32, 4 => Float32
        ],
    })];
    let (module, groups) = (shader(context).compile(&context.gpu), [&context.bindings.layout]);
    [["ring_vertex", "ring_fragment"], ["puff_vertex", "puff_fragment"]].map(
        |[vertex, fragment]| {
            let plain = Pipeline::new(&module, fragment, &groups, &[]);
            context.pipeline(Pipeline { vertex, buffers, blend: TRANSLUCENT, ..plain })
        },
    )
}

pub fn shader(context: &RenderContext) -> Shader {
    context
        .shader("bursts", wgsl!("frame", "windows", "air", "noise", "bursts"))
        .constant("CELLS_AROUND", CELLS_AROUND)
        .constant("CELLS_ACROSS", CELLS_ACROSS)
        .constant("PLUME_PUFFS", PLUME_PUFFS)
        .constant("RING_PUFFS", RING_PUFFS)
}
