//! The windows of every layer, and the maps derived from them.

use glam::{DVec3, Vec3, Vec3Swizzles};

use super::light_map::{self, LightMap};
use super::relief::{self, Relief, ReliefKind};
use super::sparse::{SparseLayer, SparseWindows};
use super::stack::Viewpoint;
use super::window::SURE_CELLS;
use crate::gpu::{Gpu, Shader};
use crate::world::{Change, Layer, Place, TileKey, Urgency, World};

/// Tiles are asked for this long before the eye needs them.
const LOOK_AHEAD_S: f64 = 1.5;

/// How much one refresh may do besides showing edits, which never wait.
#[derive(Clone, Copy)]
pub struct Allowance {
    pub tiles: usize,
    /// Aged squares of the light map. With none, the map is not baked at all.
    pub light_squares: usize,
    /// Squares of the colour map that are aged, or not on screen.
    pub colour_squares: usize,
}

impl Allowance {
    pub const UNLIMITED: Self =
        Self { tiles: usize::MAX, light_squares: usize::MAX, colour_squares: usize::MAX };

    pub fn times(self, factor: usize) -> Self {
        Self {
            tiles: self.tiles.saturating_mul(factor),
            light_squares: self.light_squares.saturating_mul(factor),
            colour_squares: self.colour_squares.saturating_mul(factor),
        }
    }
}

pub struct Windows {
    pub ground: Relief,
    pub detail: Relief,
    pub paint: SparseWindows,
    pub water: SparseWindows,
    pub plants: SparseWindows,
    pub light: LightMap,
    has_new_textures: bool,
}

impl Windows {
    /// The light map has a texel for every `light_stride` cells.
    pub fn new(gpu: &Gpu, light_stride: u32, ground: ReliefKind) -> Self {
        let ground = Relief::new(gpu, ground);
        Self {
            light: LightMap::new(gpu, &ground, light_stride),
            ground,
            detail: Relief::new(gpu, ReliefKind::Detail),
            paint: SparseWindows::new(gpu, SparseLayer::Paint),
            water: SparseWindows::new(gpu, SparseLayer::Water),
            plants: SparseWindows::new(gpu, SparseLayer::Plants),
            has_new_textures: false,
        }
    }

    /// Cones cost far more than slopes, so the detail's map has them only on request.
    pub fn keep_cones(&mut self, gpu: &Gpu, wanted: bool) {
        let kind = if wanted { ReliefKind::DetailWithCones } else { ReliefKind::Detail };
        if kind != self.detail.kind {
            self.detail = Relief::new(gpu, kind);
            self.has_new_textures = true;
        }
    }

    pub fn note_change(&mut self, change: &Change) {
        let stack = match change.layer {
            Layer::Ground => &mut self.ground.stack,
            Layer::Detail => &mut self.detail.stack,
            Layer::Paint => &mut self.paint.stack,
            Layer::Water => &mut self.water.stack,
            Layer::Plants => &mut self.plants.stack,
        };
        stack.windows[usize::from(change.level)].note_change(change.rect);
    }

    /// The tiles that the windows need now and soon, the most pressing first.
    pub fn wanted_tiles(&self, eye: DVec3, velocity_m_s: DVec3) -> Vec<(TileKey, Urgency)> {
        let view = self.viewpoint(eye, velocity_m_s);
        let mut wanted = Vec::from_iter(self.ground.stack.wanted_tiles(view));
        wanted.extend(self.water.stack.missing_tiles(view));
        wanted.extend(self.paint.stack.missing_tiles(view));
        wanted.extend(self.plants.stack.missing_tiles(view));
        wanted.extend(self.detail.stack.wanted_tiles(view));
        wanted
    }

    fn viewpoint(&self, eye: DVec3, velocity_m_s: DVec3) -> Viewpoint {
        let place = Place::under(eye);
        let ahead = (place + velocity_m_s.xz() * LOOK_AHEAD_S).in_reach();
        Viewpoint { eye: place, ahead, clearance_m: self.clearance_m(eye) }
    }

    /// Moves the windows to the eye, and uploads what has arrived or changed.
    pub fn refresh(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        world: &World,
        eye: DVec3,
        velocity_m_s: DVec3,
        tiles: usize,
    ) {
        let view = self.viewpoint(eye, velocity_m_s);
        // While whole levels are missing there is little to keep smooth, and much to wait for.
        let is_behind = self.ground.stack.focus.radius_m(self.ground.stack.focus.finest)
            > 4.0 * view.clearance_m.max(SURE_CELLS / 6.0);
        let is_hurried = tiles == usize::MAX;
        let mut tiles = tiles.saturating_mul(if is_behind { 16 } else { 1 });
        self.ground.refresh(gpu, encoder, world, view, &mut tiles);
        let mut tiles = tiles.saturating_add(2);
        for sparse in [&mut self.water, &mut self.paint, &mut self.plants] {
            self.has_new_textures |=
                sparse.refresh(gpu, encoder, world, view, &mut tiles, is_hurried);
        }
        self.detail.refresh(gpu, encoder, world, view, &mut tiles);
    }

    /// Call it after each [`Self::refresh`].
    pub fn relight(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        to_sun: Vec3,
        squares: usize,
    ) {
        self.light.refresh(gpu, encoder, &self.ground, to_sun, squares);
    }

    /// Whether a texture has been replaced since the last call.
    pub fn take_new_textures(&mut self) -> bool {
        std::mem::take(&mut self.has_new_textures)
    }

    pub fn has_every_tile(&self) -> bool {
        [
            &self.ground.stack,
            &self.detail.stack,
            &self.paint.stack,
            &self.water.stack,
            &self.plants.stack,
        ]
        .iter()
        .all(|stack| stack.is_complete())
    }

    pub fn is_complete(&self) -> bool {
        self.has_every_tile() && self.light.is_complete()
    }

    /// Whether a window waits for its texture rather than for a tile.
    pub fn is_preparing(&self) -> bool {
        self.water.is_preparing() || self.paint.is_preparing() || self.plants.is_preparing()
    }

    /// About how near the nearest ground is, from above, judged by the levels that have arrived.
    fn clearance_m(&self, eye: DVec3) -> f64 {
        let stack = &self.ground.stack;
        let levels = stack.focus.finest..Layer::Ground.levels();
        let within = |level| {
            let radius_m = SURE_CELLS / 2.0 * Layer::Ground.cell_m(level);
            let highest_m = stack.span(level, Place::under(eye), radius_m).high;
            (eye.y - f64::from(highest_m)).min(radius_m)
        };
        if stack.focus.reach_m > 0.0 { levels.map(within).fold(0.0, f64::max) } else { 0.0 }
    }
}

pub fn shaders(light_stride: u32) -> [Shader; 3] {
    [
        relief::shader(ReliefKind::Ground),
        relief::shader(ReliefKind::DetailWithCones),
        light_map::shader(light_stride),
    ]
}
