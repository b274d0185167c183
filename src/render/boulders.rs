//! Boulders, and the shadows that they drop on the ground.

use bytemuck::{Pod, Zeroable};
use glam::{DVec3, Vec3};

use super::context::{RenderContext, TRANSLUCENT};
use super::view::View;
use super::warm::WarmUp;
use crate::game::Scene;
use crate::gpu::{Pipeline, Shader, wgsl};
use crate::terrain::lattice_value;

/// The stone's mesh is a cube with this many cells along an edge, pressed into shape.
const FACE_CELLS: u16 = 8;
const STONE_INDICES: u32 = 36 * (FACE_CELLS as u32).pow(2);
const FACETS: i32 = 22;
/// A shadow is draped on a grid with this many cells along a side.
const SHADOW_CELLS: u32 = 6;
/// Boulders are drawn while their radius spans this many pixels, and their shadows while it spans this many.
const LEAST_PX: f32 = 0.5;
const LEAST_SHADOWED_PX: f32 = 2.0;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Vertex {
    position: Vec3,
    normal: Vec3,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Instance {
    centre: Vec3,
    radius_m: f32,
    turn: [f32; 4],
}

pub struct Boulders {
    /// The largest on screen first.
    instances: Vec<Instance>,
    shadowed: usize,
    buffer: wgpu::Buffer,
    resources: Resources,
}

/// The one stone that every boulder is a copy of, and the pipelines.
struct Resources {
    vertices: wgpu::Buffer,
    indices: wgpu::Buffer,
    shadow: wgpu::RenderPipeline,
    stone: wgpu::RenderPipeline,
}

impl Boulders {
    pub fn new(context: &RenderContext) -> Self {
        let buffer =
            context.gpu.buffer("boulders", size_of::<Instance>(), wgpu::BufferUsages::VERTEX);
        Self { instances: Vec::new(), shadowed: 0, buffer, resources: Resources::new(context) }
    }

    pub fn prepare(&mut self, context: &RenderContext, scene: &Scene, view: &View) {
        let radius_px =
            |each: &Instance| each.radius_m / (each.centre.length() * view.pixel_rad as f32);
        let instances = scene.boulders.iter().map(|boulder| Instance {
            centre: (DVec3::from(boulder.centre) - view.eye).as_vec3(),
            radius_m: boulder.radius_m,
            turn: boulder.turn,
        });
        self.instances.clear();
        self.instances.extend(instances.filter(|each| radius_px(each) > LEAST_PX));
        self.instances.sort_unstable_by(|a, b| radius_px(b).total_cmp(&radius_px(a)));
        self.shadowed = self.instances.partition_point(|each| radius_px(each) > LEAST_SHADOWED_PX);
        context.gpu.refill(&mut self.buffer, &self.instances);
    }

    pub fn warm(&self, warm_up: &mut WarmUp) {
        warm_up.draw(&self.resources.shadow);
        warm_up.draw(&self.resources.stone);
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass) {
        if self.instances.is_empty() {
            return;
        }
        let resources = &self.resources;
        pass.set_vertex_buffer(0, self.buffer.slice(..));
        pass.set_pipeline(&resources.shadow);
        pass.draw(0..6 * SHADOW_CELLS.pow(2), 0..self.shadowed as u32);
        pass.set_pipeline(&resources.stone);
        pass.set_vertex_buffer(1, resources.vertices.slice(..));
        pass.set_index_buffer(resources.indices.slice(..), wgpu::IndexFormat::Uint16);
        pass.draw_indexed(0..STONE_INDICES, 0, 0..self.instances.len() as u32);
    }
}

impl Resources {
    fn new(context: &RenderContext) -> Self {
        let gpu = &context.gpu;
        let vertices = gpu.vertices("stone", &stone_vertices());
        let indices = gpu.indices("stone", &stone_indices());
        let buffers = [
            Some(wgpu::VertexBufferLayout {
                array_stride: size_of::<Instance>() as u64,
                step_mode: wgpu::VertexStepMode::Instance,
                attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32, 2 => Float32x4],
            }),
            Some(wgpu::VertexBufferLayout {
                array_stride: size_of::<Vertex>() as u64,
                step_mode: wgpu::VertexStepMode::Vertex,
                attributes: &wgpu::vertex_attr_array![3 => Float32x3, 4 => Float32x3],
            }),
        ];
        let (module, groups) = (shader(context).compile(gpu), [&context.bindings.layout]);
        let shadow = context.pipeline(Pipeline {
            vertex: "shadow_vertex",
            buffers: &buffers[..1],
            blend: TRANSLUCENT,
            ..Pipeline::new(&module, "shadow_fragment", &groups, &[])
        });
        let stone = context.pipeline(Pipeline {
            vertex: "stone_vertex",
            buffers: &buffers,
            cull: Some(wgpu::Face::Back),
            ..Pipeline::new(&module, "stone_fragment", &groups, &[])
        });
        Self { vertices, indices, shadow, stone }
    }
}

/// A ball of radius 1 with facets struck off it, and the edges between them worn round.
fn stone_vertices() -> Vec<Vertex> {
    const SHARPNESS: i32 = 36;
    let facet = |nth: i32| {
        // A golden spiral spreads the facets evenly, and then each is jostled.
        let (y, angle) = (1.0 - (2 * nth + 1) as f32 / FACETS as f32, 2.399_963 * nth as f32);
        let even = (glam::Vec2::from_angle(angle) * (1.0 - y * y).sqrt()).extend(y);
        let [a, b, c, depth] = [0, 1, 2, 3].map(|draw| lattice_value(nth, draw, 7));
        (even + 0.3 * Vec3::new(a, b, c)).normalize() / (0.88 + 0.1 * depth)
    };
    let facets: Vec<Vec3> = (0..FACETS).map(facet).collect();
    let vertex = |way: Vec3| {
        let pulls = facets.iter().map(|facet| (facet, facet.dot(way).max(0.0).powi(SHARPNESS)));
        let (normal, sum) = pulls.fold((Vec3::ZERO, 0.0), |(normal, sum), (facet, pull)| {
            (normal + facet * pull, sum + pull)
        });
        Vertex { position: way / sum.powf(1.0 / SHARPNESS as f32), normal: normal.normalize() }
    };
    let across = |step: u16| 2.0 * f32::from(step) / f32::from(FACE_CELLS) - 1.0;
    let face = |face: usize| {
        let [out, right, up] = [0, 1, 2].map(|turn| Vec3::AXES[(face + turn) % 3]);
        let side = if face < 3 { 1.0 } else { -1.0 };
        let row = move |v| {
            (0..=FACE_CELLS).map(move |u| (out + right * across(u)) * side + up * across(v))
        };
        (0..=FACE_CELLS).flat_map(row)
    };
    (0..6).flat_map(face).map(|on_cube| vertex(on_cube.normalize())).collect()
}

fn stone_indices() -> Vec<u16> {
    let row = FACE_CELLS + 1;
    let corners =
        (0..6 * row * row).filter(|at| at % row < FACE_CELLS && at / row % row < FACE_CELLS);
    corners.flat_map(|at| [at, at + 1, at + row + 1, at, at + row + 1, at + row]).collect()
}

pub fn shader(context: &RenderContext) -> Shader {
    context
        .shader("boulders", wgsl!("frame", "windows", "air", "boulders"))
        .constant("SHADOW_CELLS", SHADOW_CELLS)
}
