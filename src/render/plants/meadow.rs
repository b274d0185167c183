//! The patches of grass around the eye.

use super::batch::{Batch, Card};
use crate::gpu::Gpu;
use crate::render::art::Image;
use crate::render::preset::PlantPreset;
use crate::terrain::plants::{Tuft, TuftKind, tufts_in};
use crate::world::{Cell, CellRect, World};

pub const PATCH_M: i64 = 8;

pub fn metres_of(patch: Cell) -> CellRect {
    CellRect::sized(
        Cell::new(patch.x * PATCH_M, patch.z * PATCH_M),
        PATCH_M as usize,
        PATCH_M as usize,
    )
}

/// Nothing, while a tile is missing.
pub fn grow(gpu: &Gpu, preset: &PlantPreset, world: &World, patch: Cell) -> Option<Batch> {
    let card = |tuft: Tuft| {
        let (image, breadth) = match tuft.kind {
            TuftKind::Grass => (Image::Grass, 0.95),
            TuftKind::TallGrass => (Image::TallGrass, 0.6),
            TuftKind::Daisies => (Image::Daisies, 0.55),
            TuftKind::Buttercups => (Image::Buttercups, 0.55),
            TuftKind::Cornflowers => (Image::Cornflowers, 0.5),
            TuftKind::Fern => (Image::Fern, 0.65),
            TuftKind::Reeds => (Image::Reeds, 0.36),
        };
        // Ranks are spread evenly, so the tufts thin out as the square of the distance, and about as
        // many cover each pixel. The large factors below draw further random numbers from the rank.
        let thinned_m = preset.all_tufts_m * (tuft.height_m / 0.3).max(1.0) / tuft.rank.sqrt();
        let farthest_m = thinned_m.min(preset.tufts_m * (0.7 + 0.3 * (97.0 * tuft.rank).fract()));
        Card {
            place: (tuft.place - metres_of(patch).min.place(1.0)).as_vec2(),
            half_width_m: breadth * tuft.height_m,
            height_m: tuft.height_m,
            nearest_m: 0.0,
            farthest_m,
            layer: image as u8,
            phase: (251.0 * tuft.rank).fract(),
            traits: tuft.tint,
        }
    };
    Some(Batch::new(gpu, tufts_in(world, metres_of(patch))?.into_iter().map(card).collect()))
}
