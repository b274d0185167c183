//! Keeps the map of the trees' shadows up to date, a stand at a time.

use bytemuck::{Pod, Zeroable};
use glam::{DVec2, UVec2, Vec2, Vec3};

use super::batch::{self, CORNERS};
use super::square_cache::SquareCache;
use super::woods::Stand;
use crate::gpu::{Pipeline, Region, Shader, begin_pass, wgsl};
use crate::render::art::{Art, IMAGE_SIDE};
use crate::render::context::RenderContext;
use crate::render::tree_shadow_map::{FORMAT, STAND_M, STANDS};
use crate::world::{Cell, CellRect, Place};

const LONGEST_SHADOW_M: f32 = 60.0;
/// A square is drawn again once the sun has moved this far, which moves a shadow by about a texel.
const SUN_STEP_RAD: f32 = 0.004;
/// A square lets the sun move one step more for each of these distances from the eye.
const PATIENCE_M: f32 = 50.0;
/// After a jump of the sun, every square is drawn at once.
const SUN_JUMP_RAD: f32 = 0.05;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Caster {
    /// A stand's corner, from that of the square that it casts on.
    corner: Vec2,
    to_light: Vec3,
}

/// What a square of the map shows.
#[derive(Clone, Copy)]
struct Drawn {
    stand: Cell,
    to_light: Vec3,
    /// A stand that casts on it has changed since.
    has_old_trees: bool,
}

pub struct Shadows {
    pipeline: wgpu::RenderPipeline,
    indices: wgpu::Buffer,
    casters: wgpu::Buffer,
    drawn: [Option<Drawn>; (STANDS * STANDS) as usize],
    is_current: bool,
}

impl Shadows {
    pub fn new(context: &RenderContext, art: &Art) -> Self {
        let casters = wgpu::VertexBufferLayout {
            array_stride: size_of::<Caster>() as u64,
            step_mode: wgpu::VertexStepMode::Instance,
            attributes: &wgpu::vertex_attr_array![4 => Float32x2, 5 => Float32x3],
        };
        // Each crown takes its share of the light that the others have left.
        let over = wgpu::BlendComponent {
            src_factor: wgpu::BlendFactor::One,
            dst_factor: wgpu::BlendFactor::OneMinusSrc,
            operation: wgpu::BlendOperation::Add,
        };
        let (gpu, groups) = (&context.gpu, [&art.bindings.layout]);
        let module = shader(context).compile(gpu);
        let pipeline = Pipeline {
            vertex: "shadow_vertex",
            buffers: &[Some(CORNERS), Some(casters)],
            blend: Some(wgpu::BlendState { color: over, alpha: over }),
            ..Pipeline::new(&module, "shadow_fragment", &groups, &[FORMAT])
        };
        Self {
            pipeline: pipeline.build(gpu),
            indices: batch::indices(gpu),
            casters: gpu.buffer("casters", size_of::<Caster>(), wgpu::BufferUsages::VERTEX),
            drawn: [None; _],
            is_current: false,
        }
    }

    pub fn is_current(&self) -> bool {
        self.is_current
    }

    pub fn note_new_trees(&mut self, stand: Cell) {
        for drawn in self.drawn.iter_mut().flatten() {
            drawn.has_old_trees |= casting_on(drawn.stand, drawn.to_light).contains(stand);
        }
    }

    /// Draws every square that shows another place or another sun, and up to `allowance` that are only
    /// behind. Returns their stands.
    pub fn refresh(
        &mut self,
        context: &RenderContext,
        encoder: &mut wgpu::CommandEncoder,
        art: &Art,
        stands: &SquareCache<Stand>,
        eye: Place,
        allowance: usize,
    ) -> Vec<Cell> {
        let to_light = context.daylight.to_light;
        let first =
            (eye + DVec2::splat(STAND_M / 2.0)).on_grid(STAND_M).0.offset(-STANDS / 2, -STANDS / 2);
        let (mut due, mut behind) = (Vec::new(), Vec::new());
        for stand in CellRect::sized(first, STANDS as usize, STANDS as usize).cells() {
            let held = self.drawn[slot_of(stand)].filter(|drawn| drawn.stand == stand);
            let sun_moved = held.map_or(f32::MAX, |drawn| drawn.to_light.distance(to_light));
            let has_old_trees = held.is_some_and(|drawn| drawn.has_old_trees);
            // Far shadows are small in the picture, and can wait longer.
            let patience = 1.0 + stands.distance_m(stand, eye) as f32 / PATIENCE_M;
            if sun_moved > SUN_JUMP_RAD {
                due.push(stand);
            } else if has_old_trees || sun_moved > SUN_STEP_RAD * patience {
                behind.push(stand);
            }
        }
        behind.sort_by_key(|&stand| stands.distance_m(stand, eye) as u64);
        self.is_current = behind.len() <= allowance;
        due.extend(behind.into_iter().take(allowance));
        if !due.is_empty() {
            self.draw(context, encoder, art, stands, &due);
        }
        due
    }

    fn draw(
        &mut self,
        context: &RenderContext,
        encoder: &mut wgpu::CommandEncoder,
        art: &Art,
        stands: &SquareCache<Stand>,
        due: &[Cell],
    ) {
        let (to_light, side_px) = (context.daylight.to_light, context.preset.plants.shadow_px);
        let origin_px = |stand: Cell| {
            UVec2::new(stand.x.rem_euclid(STANDS) as u32, stand.z.rem_euclid(STANDS) as u32)
                * side_px
        };
        let (mut casters, mut draws) = (Vec::new(), Vec::new());
        let nothing = vec![0_u8; (side_px * side_px) as usize];
        for &stand in due {
            self.drawn[slot_of(stand)] = Some(Drawn { stand, to_light, has_old_trees: false });
            context.tree_shadows().write(
                &context.gpu,
                Region::new(origin_px(stand), UVec2::splat(side_px)),
                &nothing,
            );
            for casting in casting_on(stand, to_light).cells() {
                let Some(Stand { cards, .. }) = stands.get(casting) else { continue };
                let Some(buffer) = &cards.corners else { continue };
                let corner = (casting.place(STAND_M) - stand.place(STAND_M)).as_vec2();
                casters.push(Caster { corner, to_light });
                draws.push((origin_px(stand).as_vec2(), buffer, cards.indices_at(0.0)));
            }
        }
        context.gpu.refill(&mut self.casters, &casters);
        let mut pass = begin_pass(encoder, "tree shadows", [&context.tree_shadows().view]);
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &art.bindings.group, &[]);
        pass.set_vertex_buffer(1, self.casters.slice(..));
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint16);
        for (nth, (origin_px, buffer, indices)) in (0..).zip(draws) {
            pass.set_viewport(origin_px.x, origin_px.y, side_px as f32, side_px as f32, 0.0, 1.0);
            pass.set_vertex_buffer(0, buffer.slice(..));
            pass.draw_indexed(0..indices, 0, nth..nth + 1);
        }
    }
}

fn slot_of(stand: Cell) -> usize {
    (stand.z.rem_euclid(STANDS) * STANDS + stand.x.rem_euclid(STANDS)) as usize
}

/// The stands whose trees can shade this one: itself and its eight neighbours, less those on a side that
/// faces well away from the sun.
fn casting_on(stand: Cell, to_light: Vec3) -> CellRect {
    let reaches = |toward: f32| i64::from(toward > -0.55);
    CellRect {
        min: stand.offset(-reaches(-to_light.x), -reaches(-to_light.z)),
        end: stand.offset(1 + reaches(to_light.x), 1 + reaches(to_light.z)),
    }
}

pub fn shader(context: &RenderContext) -> Shader {
    Shader::new("tree shadows", wgsl!("card", "tree_shadows"))
        .constant("STAND_M", STAND_M)
        .constant("TEXEL_M", STAND_M / f64::from(context.preset.plants.shadow_px))
        .constant("IMAGE_SIDE", IMAGE_SIDE as f32)
        .constant("LONGEST_SHADOW_M", LONGEST_SHADOW_M)
}
