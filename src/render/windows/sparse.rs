//! The windows of paint, water and plants. Many worlds have none in view, so their textures are made
//! when the first tile arrives, and cleared a level at a time so that no frame stalls for it.

use glam::UVec2;
use half::slice::HalfFloatSliceExt;
use wgpu::TextureFormat;

use super::stack::{Stack, Viewpoint};
use super::wet_cells::WetCells;
use super::window::{Upload, WINDOW_SIDE, region_of};
use crate::gpu::{Gpu, Texture, clear_pass};
use crate::world::{Cell, CellRect, Layer, Species, Tile, World};

/// Thinner water than this is only a wet bank.
pub const FILM_M: f32 = 0.008;
/// The planes that one texture holds.
const CHANNELS: usize = 4;
/// From this level on, streams pass between the water's samples, and are drawn from their lines.
const FINEST_TRACED_LEVEL: u8 = 2;
/// The depth that is shown where a stream fills a cell.
const TRACED_DEPTH_M: f32 = 0.5;

/// The layers that are blank in most places.
#[derive(Clone, Copy)]
pub enum SparseLayer {
    Paint,
    Water,
    Plants,
}

impl SparseLayer {
    fn layer(self) -> Layer {
        match self {
            Self::Paint => Layer::Paint,
            Self::Water => Layer::Water,
            Self::Plants => Layer::Plants,
        }
    }

    fn formats(self) -> &'static [TextureFormat] {
        match self {
            Self::Paint => &[TextureFormat::Rgba8Unorm, TextureFormat::R8Unorm],
            Self::Water => &[TextureFormat::Rgba16Float],
            Self::Plants => &[TextureFormat::Rgba8Unorm],
        }
    }
}

pub struct SparseWindows {
    kind: SparseLayer,
    pub stack: Stack,
    /// The layer's planes in order: four in the first, and paint's fifth in the second. The planes of
    /// plants are reduced to four by [`plants_texel`].
    pub textures: Vec<Texture>,
    /// The full textures, while they are being cleared.
    preparing: Option<Preparing>,
    uploaded: Vec<Upload>,
    /// For each level, if the layer is water.
    wet: Vec<WetCells>,
    values: Vec<f32>,
    halves: Vec<half::f16>,
    bytes: Vec<u8>,
}

struct Preparing {
    textures: Vec<Texture>,
    cleared_levels: u8,
}

impl SparseWindows {
    pub fn new(gpu: &Gpu, kind: SparseLayer) -> Self {
        Self {
            kind,
            stack: Stack::new(kind.layer()),
            textures: textures(gpu, kind, 1),
            preparing: None,
            uploaded: Vec::new(),
            wet: Vec::new(),
            values: Vec::new(),
            halves: Vec::new(),
            bytes: Vec::new(),
        }
    }

    /// Returns whether the textures were replaced.
    pub fn refresh(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        world: &World,
        view: Viewpoint,
        allowance: &mut usize,
        is_hurried: bool,
    ) -> bool {
        let layer = self.stack.focus.layer;
        self.uploaded.clear();
        let mut is_new = false;
        if self.textures[0].size() == UVec2::ONE {
            if self.is_preparing()
                || self.stack.windows.iter().any(|window| window.has_content(world))
            {
                is_new = self.prepare(gpu, encoder, if is_hurried { usize::MAX } else { 1 });
            }
            if !is_new {
                self.stack.follow_blank(world, view);
                return false;
            }
        }
        self.stack.refresh(world, view, allowance, |level, rect, tile| {
            self.uploaded.push(Upload { level, rect });
            for (first, texture) in (0..).step_by(CHANNELS).zip(&self.textures) {
                let planes = first..layer.planes().min(first + CHANNELS);
                match self.kind {
                    SparseLayer::Paint => {
                        interleave(&mut self.bytes, rect, tile, planes, |code| code as u8);
                        texture.write(gpu, region_of(level, rect), &self.bytes);
                    }
                    SparseLayer::Plants => {
                        let texel =
                            |cell| tile.map_or([0; CHANNELS], |tile| plants_texel(tile, cell));
                        self.bytes.clear();
                        self.bytes.extend(rect.cells().flat_map(texel));
                        texture.write(gpu, region_of(level, rect), &self.bytes);
                    }
                    SparseLayer::Water => {
                        interleave(&mut self.values, rect, tile, planes, |code| {
                            code as f32 * layer.step() as f32
                        });
                        trace_rivers(&mut self.values, world, level, rect);
                        self.wet.resize_with(layer.levels().into(), WetCells::default);
                        let are_wet = self.values.iter().step_by(CHANNELS).map(|&m| m > FILM_M);
                        self.wet[usize::from(level)].set(rect, are_wet);
                        self.halves.resize(self.values.len(), half::f16::ZERO);
                        self.halves.convert_from_f32_slice(&self.values);
                        texture.write(gpu, region_of(level, rect), &self.halves);
                    }
                }
            }
        });
        is_new
    }

    /// Whether any of these cells of a level holds more than a film of water.
    pub fn is_wet_in(&self, level: u8, rect: CellRect) -> bool {
        self.wet.get(usize::from(level)).is_some_and(|wet| wet.any_in(rect))
    }

    pub fn is_preparing(&self) -> bool {
        self.preparing.is_some()
    }

    /// The level and cells of each upload of the last refresh.
    pub fn uploaded(&self) -> &[Upload] {
        &self.uploaded
    }

    /// Clears up to `levels` more of the full textures, and returns whether they are now in use.
    fn prepare(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, levels: usize) -> bool {
        let all = self.stack.focus.layer.levels();
        let preparing = self.preparing.get_or_insert_with(|| Preparing {
            textures: textures(gpu, self.kind, WINDOW_SIDE as u32),
            cleared_levels: 0,
        });
        // Uploads land before a frame's passes, so they must wait for the frame after the last clear.
        if preparing.cleared_levels == all {
            self.textures = std::mem::take(&mut preparing.textures);
            self.preparing = None;
            return true;
        }
        for level in (preparing.cleared_levels..all).take(levels) {
            for texture in &preparing.textures {
                clear_pass(encoder, "window", &texture.layer(level.into()).view);
            }
            preparing.cleared_levels = level + 1;
        }
        false
    }
}

/// How far grass is sown and cleared, then how far trees are.
fn plants_texel(tile: &Tile, cell: Cell) -> [u8; CHANNELS] {
    let code = |species: Species| tile.plane(species as usize)[cell.index_in_tile()];
    let sown_trees = Species::TREES.into_iter().map(|tree| code(tree).max(0)).sum();
    let wild_trees = [Species::Pine, Species::Oak].into_iter().map(code).fold(0, i32::min);
    let grass = code(Species::Grass);
    [grass, -grass, sown_trees, -wild_trees].map(|code| (2 * code).clamp(0, 255) as u8)
}

/// Deepens the texels of water that a generated river passes through.
fn trace_rivers(texels: &mut [f32], world: &World, level: u8, rect: CellRect) {
    let generator = world.source().rivers().filter(|_| level >= FINEST_TRACED_LEVEL);
    let cover =
        generator.and_then(|generator| generator.river_cover(Layer::Water.cell_m(level), rect));
    for (texel, share) in texels.chunks_exact_mut(CHANNELS).zip(cover.into_iter().flatten()) {
        // A lone sample that lands in a stream would show as a bead, so its depth and flow are dropped.
        if share > 0.0 && texel[1..3] != [0.0; 2] {
            texel[..3].fill(0.0);
        }
        texel[0] = texel[0].max(TRACED_DEPTH_M * share);
    }
}

fn textures(gpu: &Gpu, kind: SparseLayer, side: u32) -> Vec<Texture> {
    let layer = kind.layer();
    kind.formats()
        .iter()
        .map(|&format| {
            Texture::layered(
                gpu,
                layer.name(),
                format,
                UVec2::splat(side),
                layer.levels().into(),
                1,
            )
        })
        .collect()
}

fn interleave<T: Copy + Default>(
    texels: &mut Vec<T>,
    rect: CellRect,
    tile: Option<&Tile>,
    planes: std::ops::Range<usize>,
    value: impl Fn(i32) -> T,
) {
    let channels = planes.len();
    texels.clear();
    texels.resize(rect.area() * channels, T::default());
    let Some(tile) = tile else { return };
    for (channel, plane) in planes.enumerate() {
        for (row, start) in texels.chunks_exact_mut(rect.width() * channels).zip(rect.row_starts())
        {
            for (texel, &code) in
                row.chunks_exact_mut(channels).zip(&tile.plane(plane)[start.index_in_tile()..])
            {
                texel[channel] = value(code);
            }
        }
    }
}
