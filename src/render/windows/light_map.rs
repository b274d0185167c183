//! Shadows and ambient occlusion, baked for each level and refreshed where the ground changes.
//!
//! The top of the shadow over a place is the highest of the ground toward the sun, less the sun's rise
//! over that distance. That splits by distance, so each level marches a few of its own cells and takes
//! the rest from the level above: shadows reach the horizon at a fixed cost per texel. Hollowness is
//! summed over the levels in the same way. It dims the sky's light, and keeps grass green.

use bytemuck::{Pod, Zeroable};
use glam::{UVec2, Vec2, Vec3, Vec3Swizzles};
use wgpu::TextureFormat;

use super::relief::{Level, Relief};
use super::squares::Squares;
use super::stack::{DRAWN_CELLS, Stack};
use super::turns::Turns;
use super::window::{SURE_CELLS, Upload, WINDOW_SIDE, doubled, texel_of};
use crate::gpu::{
    Binding, Bindings, Gpu, PerDraw, Pipeline, Region, Shader, Texture, begin_pass, wgsl,
};
use crate::world::{CellRect, Layer};

const LEVELS: usize = Layer::Ground.levels() as usize;
const MARCH_CELLS: i64 = 40;
/// The top level has none above it, so it marches further and is drawn less far.
const TOP_MARCH_CELLS: i64 = 112;
const HOLLOW_CELLS: i64 = 8;
/// How far the lit ground extends from the eye.
pub const VIEW_M: f64 =
    (SURE_CELLS - TOP_MARCH_CELLS as f64) * Layer::Ground.cell_m(LEVELS as u8 - 1);
/// Half the angle over which a shadow fades: wider than the sun, as haze makes it.
const PENUMBRA_RAD: f32 = 0.02;
/// When the sun moves further than this, the whole map is baked at once, or its squares would show.
const SUN_JUMP_RAD: f32 = 0.03;
const FORMATS: [TextureFormat; 2] = [TextureFormat::Rgba8Unorm, TextureFormat::Rg32Float];

#[repr(C)]
#[derive(Clone, Copy, PartialEq, Pod, Zeroable)]
pub(super) struct Sunlight {
    pub toward: Vec2,
    pub rise: Vec2,
}

/// How soon a square that is out of date must be baked again.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Staleness {
    /// Its own ground has changed, or the sun has jumped. It waits for nothing but its [`Turns`].
    Wrong,
    /// The sun has crept on, or the level above has changed. It waits for an allowance.
    Aged,
}

/// Cells whose light the last refresh may have changed.
pub struct Relit {
    pub level: u8,
    pub rect: CellRect,
    pub staleness: Staleness,
}

pub struct LightMap {
    pub light: Texture,
    /// Cells from one texel to the next.
    stride: u32,
    sun: Sunlight,
    sun_buffer: wgpu::Buffer,
    pipeline: wgpu::RenderPipeline,
    levels: PerDraw<Level>,
    targets: Vec<[Texture; 2]>,
    sources: Vec<Bindings>,
    /// Toward the sun that the map is being baked for.
    to_sun: Vec3,
    is_behind_sun: bool,
    has_sun_jumped: bool,
    wrong: [Squares; LEVELS],
    aged: [Squares; LEVELS],
    /// Squares further off stay out of date until the eye nears them, which spreads the work of travelling.
    in_reach: [Squares; LEVELS],
    /// Aged squares are baked from coarse to fine, resuming here, so that a held brush starves no level.
    next_level: usize,
    turns: Turns,
    relit: Vec<Relit>,
}

impl LightMap {
    pub fn new(gpu: &Gpu, ground: &Relief, stride: u32) -> Self {
        let side = UVec2::splat(WINDOW_SIDE as u32 / stride);
        let textures =
            FORMATS.map(|format| Texture::layered(gpu, "light", format, side, LEVELS as u32, 1));
        let targets: Vec<_> = (0..LEVELS as u32)
            .map(|level| textures.each_ref().map(|texture| texture.layer(level)))
            .collect();
        let smooth = gpu.sampler(wgpu::AddressMode::Repeat, wgpu::FilterMode::Linear);
        let sun_buffer = gpu.buffer("sunlight", size_of::<Sunlight>(), wgpu::BufferUsages::UNIFORM);
        let source = |level: usize| {
            let (heights, [light, shadow_top]) =
                (ground.heights.layer(level as u32), &targets[(level + 1) % LEVELS]);
            let [heights, light, shadow_top] = [&heights, light, shadow_top].map(Binding::Texture);
            Bindings::new(
                gpu,
                "light",
                &[
                    heights,
                    light,
                    shadow_top,
                    Binding::Sampler(&smooth),
                    Binding::Uniform(&sun_buffer),
                ],
            )
        };
        let sources: Vec<_> = (0..LEVELS).map(source).collect();
        let levels = PerDraw::new(gpu);
        let module = shader(stride).compile(gpu);
        let pipeline =
            Pipeline::new(&module, "bake_light", &[&sources[0].layout, levels.layout()], &FORMATS)
                .build(gpu);
        let [light, _] = textures;
        Self {
            light,
            stride,
            sun: Sunlight::zeroed(),
            sun_buffer,
            pipeline,
            levels,
            targets,
            sources,
            to_sun: Vec3::ZERO,
            is_behind_sun: false,
            has_sun_jumped: false,
            wrong: Default::default(),
            aged: Default::default(),
            in_reach: Default::default(),
            next_level: LEVELS - 1,
            turns: Turns::default(),
            relit: Vec::new(),
        }
    }

    /// Bakes what the sun's moving or the ground's last refresh has outdated: every square that is
    /// wrong, and up to `allowance` that are aged.
    pub fn refresh(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        ground: &Relief,
        to_sun: Vec3,
        mut allowance: usize,
    ) {
        let stack = &ground.stack;
        self.relit.clear();
        self.turns.begin_frame();
        if allowance == usize::MAX {
            self.turns.suspend();
        }
        self.in_reach = std::array::from_fn(|level| squares_in_reach(stack, level));
        self.follow_sun(gpu, to_sun);
        for &Upload { level, rect } in ground.uploaded() {
            let level = usize::from(level);
            let march = if level + 1 == LEVELS { TOP_MARCH_CELLS } else { MARCH_CELLS };
            let shaded = rect.grown(HOLLOW_CELLS).union(self.downsun(rect, march));
            self.wrong[level].insert(&stack.windows[level], shaded);
        }
        if allowance == 0 || self.is_baked() {
            return;
        }

        self.levels.upload(gpu, Level::all(stack));
        let resume_at = self.next_level;
        self.next_level = LEVELS - 1;
        for level in (0..LEVELS).rev() {
            let open = self.in_reach[level].without(self.turns.waiting(level));
            let wrong = self.wrong[level].intersection(open);
            let waiting = self.aged[level].intersection(open).without(wrong);
            let mut aged = Squares::default();
            if level <= resume_at && allowance > 0 {
                aged = waiting.take_some(&mut allowance);
                if allowance == 0 {
                    self.next_level = level;
                }
            }
            self.bake(encoder, stack, level, wrong, aged);
        }
    }

    pub fn is_complete(&self) -> bool {
        self.is_baked() && !self.is_behind_sun
    }

    /// In the last refresh.
    pub fn has_sun_jumped(&self) -> bool {
        self.has_sun_jumped
    }

    pub fn relit(&self) -> &[Relit] {
        &self.relit
    }

    /// The squares of each level that can be drawn from where the eye is.
    pub fn in_reach(&self) -> &[Squares; LEVELS] {
        &self.in_reach
    }

    fn is_baked(&self) -> bool {
        let outdated = |level: usize| self.wrong[level].union(self.aged[level]);
        (0..LEVELS).all(|level| outdated(level).intersection(self.in_reach[level]).is_empty())
    }

    /// A sun that creeps is followed in whole sweeps of the map, so that no square is left behind.
    fn follow_sun(&mut self, gpu: &Gpu, to_sun: Vec3) {
        self.is_behind_sun = to_sun != self.to_sun;
        self.has_sun_jumped = to_sun.distance(self.to_sun) > SUN_JUMP_RAD;
        if self.has_sun_jumped {
            self.wrong = [Squares::ALL; LEVELS];
            self.turns.suspend();
        } else if self.is_behind_sun && self.is_baked() {
            self.aged = [Squares::ALL; LEVELS];
        } else {
            return;
        }
        let elevation = to_sun.y.asin().clamp(1.2 * PENUMBRA_RAD, 1.5);
        let rise = Vec2::new(elevation - PENUMBRA_RAD, elevation + PENUMBRA_RAD).map(f32::tan);
        self.sun = Sunlight { toward: to_sun.xz().normalize_or(Vec2::X), rise };
        self.to_sun = to_sun;
        self.is_behind_sun = false;
        gpu.queue.write_buffer(&self.sun_buffer, 0, bytemuck::bytes_of(&self.sun));
    }

    fn bake(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        stack: &Stack,
        level: usize,
        wrong: Squares,
        aged: Squares,
    ) {
        let baked = wrong.union(aged);
        if baked.is_empty() {
            return;
        }
        self.turns.note_baked(level, baked);
        self.wrong[level] = self.wrong[level].without(baked);
        self.aged[level] = self.aged[level].without(baked);
        let views = self.targets[level].each_ref().map(|texture| &texture.view);
        let mut pass = begin_pass(encoder, "light", views);
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &self.sources[level].group, &[]);
        self.levels.bind(&mut pass, 1, level);
        for (squares, staleness) in [(wrong, Staleness::Wrong), (aged, Staleness::Aged)] {
            for run in squares.runs(&stack.windows[level]) {
                let size = UVec2::new(run.width() as u32, run.height() as u32);
                Region::new(texel_of(run.min) / self.stride, size / self.stride).cover(&mut pass);
                // A cell is lit from the texel at or before it, and from the next.
                let stride = i64::from(self.stride);
                let rect = CellRect { min: run.min.offset(1 - stride, 1 - stride), end: run.end };
                self.relit.push(Relit { level: level as u8, rect, staleness });
                if level > 0 {
                    let below = doubled(run.grown(stride));
                    let shaded = below.union(self.downsun(below, MARCH_CELLS));
                    self.aged[level - 1].insert(&stack.windows[level - 1], shaded);
                }
            }
        }
    }

    /// The cells that see `rect` when they look `cells` toward the sun.
    fn downsun(&self, rect: CellRect, cells: i64) -> CellRect {
        let by = (self.sun.toward * -cells as f32).round().as_i64vec2();
        CellRect { min: rect.min.offset(by.x, by.y), end: rect.end.offset(by.x, by.y) }.grown(1)
    }
}

fn squares_in_reach(stack: &Stack, level: usize) -> Squares {
    if level < usize::from(stack.focus.finest) {
        return Squares::default();
    }
    let drawn = if level + 1 == LEVELS { SURE_CELLS - TOP_MARCH_CELLS as f64 } else { DRAWN_CELLS };
    Squares::within(&stack.windows[level], drawn + HOLLOW_CELLS as f64)
}

pub(super) fn shader(stride: u32) -> Shader {
    Shader::new("light map", wgsl!("cover_target", "level", "light_map"))
        .constant("WINDOW_SIDE", WINDOW_SIDE)
        .constant("TWO_BYTE_STEP_M", 0.0)
        .constant("STRIDE", stride)
        .constant("MARCH_CELLS", MARCH_CELLS)
        .constant("TOP_MARCH_CELLS", TOP_MARCH_CELLS)
        .constant("HOLLOW_CELLS", HOLLOW_CELLS)
}
