//! The stands of trees and bushes around the eye.

use glam::Vec4;

use super::batch::{Batch, Card};
use crate::gpu::Gpu;
use crate::render::art::{Art, ModelId};
use crate::render::preset::PlantPreset;
use crate::render::tree_shadow_map::STAND_M;
use crate::render::windows::Span;
use crate::terrain::plants::{Plant, PlantKind, Site};
use crate::world::{Cell, Place, World};

/// The height of the tree that a preset's distances are for.
const TALL_M: f32 = 16.0;
/// The most of its card's reach that a tree loses by standing in a wood.
const WOOD_THINNING: f32 = 0.55;

pub struct Stand {
    pub plants: Vec<Plant>,
    pub cards: Batch,
    /// The lowest ground and the highest crown.
    pub heights_m: Span,
}

pub fn corners_of(stand: Cell) -> [Place; 2] {
    [stand, stand.offset(1, 1)].map(|corner| corner.place(STAND_M))
}

/// How far a plant is drawn as a model.
pub fn model_reach_m(plant: &Plant, preset: &PlantPreset) -> f32 {
    let share = match plant.kind {
        PlantKind::Woody(_) => (plant.height_m / TALL_M).clamp(0.4, 1.1),
        PlantKind::Stone => 0.6 + 2.0 * plant.height_m,
        PlantKind::Log => 1.5,
    };
    preset.models_m * share * (0.9 + 0.2 * plant.rank)
}

impl Stand {
    /// Changes when its shadows would: when a plant comes or goes, or grows by a quarter of a metre.
    pub fn shadow_hash(&self) -> u64 {
        let woody = self.plants.iter().filter(|plant| matches!(plant.kind, PlantKind::Woody(_)));
        let shape = |plant: &Plant| {
            plant.place.x.to_bits().wrapping_mul(2 * (4.0 * plant.height_m) as u64 + 1)
        };
        woody.map(shape).fold(0, u64::wrapping_add)
    }

    /// Nothing, while a tile is missing.
    pub fn new(
        gpu: &Gpu,
        art: &Art,
        preset: &PlantPreset,
        world: &World,
        stand: Cell,
    ) -> Option<Self> {
        let corners = corners_of(stand);
        let plants = Site::read(world, corners)?.plants();
        let card = |plant: &Plant| {
            let model = art.model(ModelId::Plant(plant.kind, plant.shape));
            let stature = (plant.height_m / TALL_M).clamp(0.08, 1.0).powf(0.7);
            // Trees in a wood drop out sooner, since their neighbours cover for them.
            let thinning = 1.0 - WOOD_THINNING * plant.crowding * plant.rank;
            Card {
                place: (plant.place - corners[0]).as_vec2(),
                half_width_m: model.size_m.x * plant.height_m / model.size_m.y,
                height_m: plant.height_m,
                nearest_m: model_reach_m(plant, preset),
                farthest_m: preset.cards_m * stature * thinning * (1.0 - 0.15 * plant.tint),
                layer: model.impostor,
                phase: plant.rank,
                traits: Vec4::new(
                    plant.tint,
                    plant.crowding,
                    plant.slope.x / 2.0,
                    plant.slope.y / 2.0,
                ),
            }
        };
        let woody = plants.iter().filter(|plant| matches!(plant.kind, PlantKind::Woody(_)));
        let span =
            |plant: &Plant| Span { low: plant.ground_m, high: plant.ground_m + plant.height_m };
        let heights_m = plants.iter().map(span).fold(Span::EMPTY, Span::union);
        Some(Self { cards: Batch::new(gpu, woody.map(card).collect()), plants, heights_m })
    }
}
