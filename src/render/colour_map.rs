//! The ground's lit colour, baked into a window for each level, so that a frame only has to look it up.
//!
//! Lit ground changes only with an edit or the hour. So the materials, their relief, the shadows and
//! the sky's light are worked out once for each cell, as virtual texturing does (Chen 2015), and kept
//! in eight bits a channel, which is the one format that a software adapter samples quickly.
//!
//! A square of the map is *wrong* when its ground, its paint or its own shadows have changed. It is
//! baked before any frame shows it, whatever that costs, unless it has only just been baked and
//! [takes turns](Turns). A square is *aged* when only the sun has crept on or a distant edit has touched
//! its light, and then it waits for an allowance. Each frame's allowance goes to the aged squares on
//! screen, and then to what a turn of the head would show.

use bytemuck::{Pod, Zeroable};
use glam::{DVec2, UVec2, Vec2, Vec4};

use super::clipmap::{BlockFeatures, ClipmapBlock};
use super::context::RenderContext;
use super::marks::searches_far_ground;
use super::tree_shadow_map::STAND_M;
use super::view::{PERIOD_M, View};
use super::windows::{Squares, Staleness, Turns, WINDOW_SIDE, Windows, texel_of};
use crate::game::DetailMode;
use crate::gpu::{Binding, Bindings, Pipeline, Shader, Texture, begin_pass, wgsl};
use crate::profile::scope;
use crate::world::{Cell, CellRect, Layer, Place, TILE_SIDE};

const LEVELS: usize = Layer::Ground.levels() as usize;
const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;
/// How many cells around a changed one are shaded differently for it: the reach of a slope.
const SLOPE_CELLS: i64 = 2;
/// How many cells beyond a block its pixels may read, by filtering, fraying and parallax.
const READ_CELLS: i64 = 6;
/// From this level on, water is baked into the map, and only deep water has a mesh as well.
const FINEST_WET_LEVEL: u8 = 2;
/// The level of the ground whose cell is the plants' finest.
const PLANTS_FROM_LEVEL: u8 = 2;
/// The levels that show the shadows of single trees.
const SHADOWED_LEVELS: u8 = 2;

/// A row of squares to bake. `shaders/colour_map.wgsl` explains the members.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Run {
    texels: Vec4,
    first_m: Vec2,
    first_on_drape: Vec2,
    level: f32,
    has_paint: f32,
    has_water: f32,
    has_plants: f32,
}

const RUNS: [Option<wgpu::VertexBufferLayout>; 1] = [Some(wgpu::VertexBufferLayout {
    array_stride: size_of::<Run>() as u64,
    step_mode: wgpu::VertexStepMode::Instance,
    attributes: &wgpu::vertex_attr_array![0 => Float32x4, 1 => Float32x4, 2 => Float32x4],
})];

pub struct ColourMap {
    /// The map, for the passes that read it.
    pub bindings: Bindings,
    targets: Vec<Texture>,
    pipeline: wgpu::RenderPipeline,
    runs: wgpu::Buffer,
    wrong: [Squares; LEVELS],
    aged: [Squares; LEVELS],
    /// Aged squares that have been baked since the last time that none was left waiting. They go
    /// last, so that those which age again and again starve no others.
    served: [Squares; LEVELS],
    turns: Turns,
    shows_aged: bool,
    rain: bool,
    shows_plants: bool,
}

impl ColourMap {
    pub fn new(context: &RenderContext) -> Self {
        let (gpu, side) = (&context.gpu, UVec2::splat(WINDOW_SIDE as u32));
        let map = Texture::layered(gpu, "colour", FORMAT, side, LEVELS as u32, 1);
        let (module, groups) = (shader(context).compile(gpu), [&context.bindings.layout]);
        let pipeline = Pipeline {
            vertex: "bake_vertex",
            buffers: &RUNS,
            ..Pipeline::new(&module, "bake_fragment", &groups, &[FORMAT])
        };
        Self {
            bindings: Bindings::new(gpu, "colour", &[Binding::Texture(&map)]),
            targets: (0..LEVELS as u32).map(|level| map.layer(level)).collect(),
            pipeline: pipeline.build(gpu),
            runs: gpu.buffer("runs", size_of::<Run>(), wgpu::BufferUsages::VERTEX),
            wrong: [Squares::ALL; LEVELS],
            aged: Default::default(),
            served: Default::default(),
            turns: Turns::default(),
            shows_aged: false,
            rain: context.daylight.rain,
            shows_plants: true,
        }
    }

    /// Marks what the windows' last refresh has outdated.
    pub fn note_refresh(&mut self, context: &RenderContext, windows: &Windows) {
        let window = |level: u8| &windows.ground.stack.windows[usize::from(level)];
        for upload in windows.ground.uploaded().iter().chain(windows.paint.uploaded()) {
            let shaded = upload.rect.grown(SLOPE_CELLS);
            self.wrong[usize::from(upload.level)].insert(window(upload.level), shaded);
        }
        for upload in windows.water.uploaded() {
            // A level of water has the cells of the ground's next level.
            let level = upload.level + 1;
            if level < FINEST_WET_LEVEL {
                continue;
            }
            // Water that runs is uploaded again and again, so only a whole new tile is urgent.
            let is_new = upload.rect.width().min(upload.rect.height()) == TILE_SIDE;
            let squares = if is_new { &mut self.wrong } else { &mut self.aged };
            squares[usize::from(level)].insert(window(level), upload.rect);
        }
        for upload in windows.plants.uploaded() {
            let coarsest = upload.level + PLANTS_FROM_LEVEL;
            let levels = if upload.level == 0 { 0..=coarsest } else { coarsest..=coarsest };
            self.age(windows, levels, upload.rect.grown(1), Layer::Plants.cell_m(upload.level));
        }
        for relit in windows.light.relit() {
            let squares = match relit.staleness {
                Staleness::Wrong => &mut self.wrong,
                Staleness::Aged => &mut self.aged,
            };
            squares[usize::from(relit.level)].insert(window(relit.level), relit.rect);
        }
        if self.rain != context.daylight.rain || windows.light.has_sun_jumped() {
            self.rain = context.daylight.rain;
            self.outdate_all();
        }
    }

    /// Marks what the trees have outdated, by new shadows on these stands or by being switched.
    pub fn note_trees(&mut self, windows: &Windows, stands: &[Cell], shows_plants: bool) {
        for &stand in stands {
            self.age(windows, 0..SHADOWED_LEVELS, CellRect::sized(stand, 1, 1), STAND_M);
        }
        if std::mem::replace(&mut self.shows_plants, shows_plants) != shows_plants {
            self.outdate_all();
        }
    }

    fn outdate_all(&mut self) {
        self.wrong = [Squares::ALL; LEVELS];
        self.turns.suspend();
    }

    /// Marks the ground under `rect`, whose cells are `cell_m` wide, as aged on each of these levels.
    fn age(
        &mut self,
        windows: &Windows,
        levels: impl Iterator<Item = u8>,
        rect: CellRect,
        cell_m: f64,
    ) {
        for level in levels {
            let cells = rect.on_grid(cell_m, Layer::Ground.cell_m(level));
            let cells = CellRect { end: cells.end.offset(-1, -1), ..cells };
            let level = usize::from(level);
            self.aged[level].insert(&windows.ground.stack.windows[level], cells);
        }
    }

    /// Has the next frame bake every aged square that it shows.
    pub fn catch_up(&mut self) {
        for (wrong, aged) in self.wrong.iter_mut().zip(&mut self.aged) {
            *wrong = wrong.union(std::mem::take(aged));
        }
        self.turns.suspend();
        self.shows_aged = false;
    }

    /// Whether the last frame showed no square that is out of date.
    pub fn is_current(&self) -> bool {
        !self.shows_aged
    }

    /// Bakes the wrong squares that `blocks` show, and up to `allowance` others.
    pub fn bake(
        &mut self,
        context: &RenderContext,
        encoder: &mut wgpu::CommandEncoder,
        view: &View,
        windows: &Windows,
        blocks: &[ClipmapBlock],
        allowance: usize,
    ) {
        scope!("bake colour");
        let chosen =
            self.choose(squares_shown(view, windows, blocks), windows.light.in_reach(), allowance);
        let mut runs = Vec::new();
        let mut draws = Vec::new();
        for (level, squares) in (0..).zip(chosen).filter(|(_, squares)| !squares.is_empty()) {
            let first = runs.len() as u32;
            for cells in squares.runs(&windows.ground.stack.windows[usize::from(level)]) {
                runs.push(Run::new(context, windows, level, cells));
            }
            draws.push((&self.targets[usize::from(level)], first..runs.len() as u32));
        }
        context.gpu.refill(&mut self.runs, &runs);
        for (target, runs) in draws {
            let mut pass = begin_pass(encoder, "colour", [&target.view]);
            pass.set_pipeline(&self.pipeline);
            pass.set_bind_group(0, &context.bindings.group, &[]);
            pass.set_vertex_buffer(0, self.runs.slice(..));
            pass.draw(0..6, runs);
        }
    }

    /// Picks this frame's squares, and counts them as baked.
    fn choose(
        &mut self,
        shown: [Squares; LEVELS],
        in_reach: &[Squares; LEVELS],
        mut allowance: usize,
    ) -> [Squares; LEVELS] {
        let mut chosen = [Squares::default(); LEVELS];
        self.shows_aged = false;
        self.turns.begin_frame();
        let open: [Squares; LEVELS] =
            std::array::from_fn(|level| in_reach[level].without(self.turns.waiting(level)));
        // First what is on screen.
        for level in 0..LEVELS {
            let shown = shown[level].intersection(in_reach[level]);
            let outdated = self.wrong[level].union(self.aged[level]).intersection(shown);
            let due = outdated.intersection(open[level]);
            let wrong = due.intersection(self.wrong[level]);
            let aged = due.without(wrong).without(self.served[level]).take_some(&mut allowance);
            self.served[level] = self.served[level].union(aged);
            chosen[level] = wrong.union(aged);
            self.shows_aged |= chosen[level] != outdated;
        }
        if allowance > 0 {
            self.served = Default::default();
        }
        // Then, with what is left of the allowance, what is not.
        for level in 0..LEVELS {
            let outdated = self.wrong[level].union(self.aged[level]).without(chosen[level]);
            let ahead = outdated.intersection(open[level]).take_some(&mut allowance);
            chosen[level] = chosen[level].union(ahead);
            self.turns.note_baked(level, chosen[level]);
            self.wrong[level] = self.wrong[level].without(chosen[level]);
            self.aged[level] = self.aged[level].without(chosen[level]);
        }
        chosen
    }
}

impl Run {
    fn new(context: &RenderContext, windows: &Windows, level: u8, cells: CellRect) -> Self {
        let size = Vec2::new(cells.width() as f32, cells.height() as f32);
        let first = cells.min.place(Layer::Ground.cell_m(level));
        let has_paint = windows.paint.stack.windows[usize::from(level)].holds(cells.min.tile());
        // A level of water has the cells of the ground's next level.
        let has_water = level >= FINEST_WET_LEVEL
            && windows.water.stack.windows[usize::from(level - 1)].holds(cells.min.tile());
        let plants_level = level.saturating_sub(PLANTS_FROM_LEVEL);
        let has_plants =
            windows.plants.stack.windows.get(usize::from(plants_level)).is_some_and(|window| {
                window.holds(first.on_grid(Layer::Plants.cell_m(plants_level)).0.tile())
            });
        Self {
            texels: (texel_of(cells.min).as_vec2(), size).into(),
            first_m: (first - Place::default()).rem_euclid(DVec2::splat(PERIOD_M)).as_vec2(),
            first_on_drape: context.drape().uv_at(first),
            level: level.into(),
            has_paint: f32::from(u8::from(has_paint)),
            has_water: f32::from(u8::from(has_water)),
            has_plants: f32::from(u8::from(has_plants)),
        }
    }
}

/// The squares of each level that the pixels of these blocks can read.
fn squares_shown(view: &View, windows: &Windows, blocks: &[ClipmapBlock]) -> [Squares; LEVELS] {
    if searches_far_ground(view.far) {
        return [Squares::ALL; LEVELS];
    }
    let stack = &windows.ground.stack;
    let mut shown = [Squares::default(); LEVELS];
    for block in blocks.iter().filter(|block| block.shows_ground) {
        let half_m = DVec2::splat(f64::from(block.side_m()) / 2.0);
        let centre = view.anchor + (block.instance.corner.as_dvec2() + half_m);
        // Toward the edge of a level, pixels begin to take the one above.
        let finest = stack.focus.level_at(block.nearest_m.into());
        let coarsest = stack.focus.level_at(1.5 * f64::from(block.furthest_m));
        for level in finest..=coarsest {
            let cells = CellRect::around(centre, half_m, Layer::Ground.cell_m(level));
            let level = usize::from(level);
            shown[level].insert(&stack.windows[level], cells.grown(READ_CELLS));
        }
    }
    shown
}

pub fn shader(context: &RenderContext) -> Shader {
    let files =
        wgsl!("frame", "windows", "air", "cover", "materials", "woods", "baked", "colour_map");
    BlockFeatures::all(DetailMode::Off)
        .declare(context.shader("colour map", files))
        .constant("PLANT_LEVELS", Layer::Plants.levels())
}
