//! All the plants in view: keeping them placed, and choosing those that a frame draws.

use std::collections::HashMap;

use glam::{DVec2, Vec3, Vec4};

use super::batch::Batch;
use super::cards::{self, Cards, Shown};
use super::meadow::{self, PATCH_M};
use super::near::{HANDOVER, Placer};
use super::shadows::{self, Shadows};
use super::square_cache::SquareCache;
use super::woods::{Stand, corners_of};
use crate::game::Scene;
use crate::gpu::Shader;
use crate::profile::scope;
use crate::render::art::{Art, ModelId};
use crate::render::context::RenderContext;
use crate::render::models::Instance;
use crate::render::tree_shadow_map::STAND_M;
use crate::render::view::View;
use crate::render::warm::WarmUp;
use crate::render::windows::{Heights, Span};
use crate::terrain::Surface;
use crate::terrain::plants::{Site, tuft_tiles};
use crate::world::{Cell, CellRect, Change, Layer, Place, TileKey, Urgency, World};

/// Tiles are asked for on behalf of this many of the squares that are due.
const SQUARES_AHEAD: usize = 12;
/// How far from an edit the trees, and the tufts, can be changed by it.
const STAND_MARGIN_M: f64 = 6.0;
const PATCH_MARGIN_M: f64 = 1.0;
/// With more squares than this due, as after a teleport, filling the view matters more than a smooth
/// frame, and the allowance is multiplied.
const BACKLOG: usize = 24;
const BACKLOG_HASTE: usize = 4;
/// How far a patch's tufts can reach below and above the ground at its corners.
const TUFTS_BELOW_M: f32 = 0.3;
const TUFTS_ABOVE_M: f32 = 0.7;

pub struct Vegetation {
    stands: SquareCache<Stand>,
    patches: SquareCache<Batch>,
    shadows: Shadows,
    trees: Cards,
    tufts: Cards,
    wanted: Vec<TileKey>,
}

impl Vegetation {
    pub fn new(context: &RenderContext, art: &Art) -> Self {
        Self {
            stands: SquareCache::new(STAND_M),
            patches: SquareCache::new(PATCH_M as f64),
            shadows: Shadows::new(context, art),
            trees: Cards::new(context, art, "tree_vertex"),
            tufts: Cards::new(context, art, "tuft_vertex"),
            wanted: Vec::new(),
        }
    }

    pub fn note_change(&mut self, change: &Change) {
        match change.layer {
            Layer::Ground | Layer::Paint | Layer::Plants if change.level == 0 => {
                self.stands.note_change(change, STAND_MARGIN_M);
                self.patches.note_change(change, PATCH_MARGIN_M);
            }
            Layer::Ground | Layer::Paint | Layer::Plants | Layer::Detail | Layer::Water => {}
        }
    }

    pub fn wanted_tiles(&self) -> impl Iterator<Item = (TileKey, Urgency)> {
        self.wanted.iter().map(|&key| (key, Urgency::View))
    }

    pub fn is_complete(&self) -> bool {
        self.stands.due().is_empty() && self.patches.due().is_empty() && self.shadows.is_current()
    }

    /// Places up to `allowance` stands, twice as many patches of grass, and brings the shadows along.
    /// Returns the stands whose shadows were drawn.
    pub fn refresh(
        &mut self,
        context: &RenderContext,
        encoder: &mut wgpu::CommandEncoder,
        art: &Art,
        world: &World,
        scene: &Scene,
        allowance: usize,
    ) -> Vec<Cell> {
        scope!("place plants");
        let (gpu, preset, eye) =
            (&context.gpu, &context.preset.plants, Place::under(scene.camera.eye));
        let height_m =
            Surface::of(world).ground_m(eye).map_or(0.0, |ground_m| scene.camera.eye.y - ground_m);
        // From high enough, none are drawn. The margin is for ground that rises beside the eye.
        let reach_m = |drawn_m: f32| {
            let is_in_reach = scene.shows_plants && height_m < 1.5 * f64::from(drawn_m);
            is_in_reach.then_some(f64::from(drawn_m))
        };
        let hurried = |due: &[Cell]| {
            allowance.saturating_mul(if due.len() > BACKLOG { BACKLOG_HASTE } else { 1 })
        };
        let old_hashes: HashMap<Cell, u64> =
            self.stands.stale().map(|(square, stand)| (square, stand.shadow_hash())).collect();
        let new_stands = self.stands.refresh(
            eye,
            reach_m(preset.cards_m),
            hurried(self.stands.due()),
            |stand| Stand::new(gpu, art, preset, world, stand),
        );
        self.patches.refresh(
            eye,
            reach_m(preset.tufts_m),
            hurried(self.patches.due()).saturating_mul(2),
            |patch| meadow::grow(gpu, preset, world, patch),
        );

        self.wanted.clear();
        for &stand in self.stands.due().iter().take(SQUARES_AHEAD) {
            self.wanted.extend(Site::tiles(world, corners_of(stand)));
        }
        // The tiles under the grass stay in memory, since a walker soon needs them again.
        if reach_m(preset.tufts_m).is_some() {
            let half_m = DVec2::splat(f64::from(preset.tufts_m) + PATCH_M as f64);
            self.wanted.extend(tuft_tiles(CellRect::around(eye, half_m, 1.0)));
        }
        self.wanted.sort_unstable();
        self.wanted.dedup();

        for square in new_stands {
            if self.stands.get(square).map(Stand::shadow_hash) != old_hashes.get(&square).copied() {
                self.shadows.note_new_trees(square);
            }
        }
        self.shadows.refresh(context, encoder, art, &self.stands, eye, allowance)
    }

    /// Chooses the cards in view, and returns the models.
    pub fn prepare(
        &mut self,
        context: &RenderContext,
        art: &Art,
        scene: &Scene,
        view: &View,
        heights: &Heights,
    ) -> Vec<(ModelId, Instance)> {
        let (preset, eye) = (&context.preset.plants, Place::under(view.eye));
        let placer = Placer { art, preset, view, heights };
        // A square of ground, with the heights that its plants span.
        let shown = |batch, square: Cell, side_m: f64, Span { low: low_m, high: high_m }| {
            let corner = view.offset_of(square.place(side_m));
            let low = Vec3::new(corner.x, low_m - view.eye.y as f32, corner.y);
            let size = Vec3::new(side_m as f32, high_m - low_m, side_m as f32);
            let distance_m = Vec3::ZERO.clamp(low, low + size).length();
            let is_seen = view.sees(low + size / 2.0, 0.53 * size.length());
            is_seen.then_some(Shown { batch, corner, distance_m })
        };

        // Stones and logs are models for up to three times as far as trees.
        let models_m = 3.0 * preset.models_m * (1.0 + HANDOVER);
        let (mut models, mut trees, mut tufts) = (Vec::new(), Vec::new(), Vec::new());
        for (square, stand) in self.stands.iter().filter(|(_, stand)| !stand.plants.is_empty()) {
            trees.extend(shown(&stand.cards, square, STAND_M, stand.heights_m));
            if (self.stands.distance_m(square, eye) as f32) < models_m {
                models.extend(stand.plants.iter().filter_map(|plant| placer.standing(plant)));
            }
        }
        for (square, batch) in self.patches.iter() {
            let corners = [(0, 0), (1, 0), (0, 1), (1, 1)].map(|(dx, dz)| square.offset(dx, dz));
            let grounds_m =
                Vec4::from(corners.map(|corner| heights.ground_m(corner.place(PATCH_M as f64))));
            let heights_m = Span {
                low: grounds_m.min_element() - TUFTS_BELOW_M,
                high: grounds_m.max_element() + TUFTS_ABOVE_M,
            };
            tufts.extend(shown(batch, square, PATCH_M as f64, heights_m));
        }
        self.trees.prepare(context, trees);
        self.tufts.prepare(context, tufts);
        if scene.shows_plants {
            models.extend(scene.fallen_trees.iter().map(|tree| placer.fallen(tree)));
            models.extend(scene.birds.iter().map(|bird| placer.bird(bird)));
        }
        models
    }

    pub fn warm(&self, warm_up: &mut WarmUp) {
        self.trees.warm(warm_up);
        self.tufts.warm(warm_up);
    }

    pub fn draw_grass(&self, art: &Art, pass: &mut wgpu::RenderPass) {
        self.tufts.draw(art, pass);
    }

    pub fn draw_trees(&self, art: &Art, pass: &mut wgpu::RenderPass) {
        self.trees.draw(art, pass);
    }

    pub fn triangles(&self) -> usize {
        self.trees.triangles() + self.tufts.triangles()
    }
}

pub fn shaders(context: &RenderContext) -> [Shader; 2] {
    [cards::shader(context), shadows::shader(context)]
}
