//! The models of the plants that are near, of the trees that have fallen, and of the birds.

use glam::{Quat, Vec3};

use super::woods::model_reach_m;
use crate::game::{Bird, FallenTree};
use crate::render::art::{Art, ModelId};
use crate::render::models::Instance;
use crate::render::preset::PlantPreset;
use crate::render::view::View;
use crate::render::windows::Heights;
use crate::terrain::plants::{Plant, PlantKind};

/// How far the top of a tree sways in a gust, as a share of its height.
pub const TREE_SWAY: f32 = 0.022;
/// A model fades over this share beyond its reach, where its card is already whole.
pub const HANDOVER: f32 = 0.14;
/// How far its leaves flutter: a little, and more for each metre of its height.
const FLUTTER_M: f32 = 0.02;
const FLUTTER_PER_HEIGHT: f32 = 0.005;
/// How far a fallen tree sinks as it decays, as a share of its height.
const SINKING: f32 = 0.2;
/// How far the tips of a bird's wings move, for a size of 1.
const WINGBEAT_M: f32 = 0.35;
/// The windows' finest level is sure to hold the ground this near to the eye.
const HELD_M: f32 = 160.0;

pub struct Placer<'a> {
    pub art: &'a Art,
    pub preset: &'a PlantPreset,
    pub view: &'a View,
    pub heights: &'a Heights<'a>,
}

impl Placer<'_> {
    /// Nothing, if it is out of sight or too far off for a model.
    pub fn standing(&self, plant: &Plant) -> Option<(ModelId, Instance)> {
        let reach_m = model_reach_m(plant, self.preset);
        if self.view.offset_of(plant.place).length() > reach_m * (1.0 + HANDOVER) {
            return None;
        }
        let (id, mut instance) = self.upright(plant);
        let gone = ((instance.foot.length() / reach_m - 1.0) / HANDOVER).max(0.0);
        match plant.kind {
            PlantKind::Woody(_) => instance.gone = gone,
            // These have no cards, and shrink away.
            PlantKind::Stone | PlantKind::Log => instance.scale *= 1.0 - gone,
        }
        let middle = instance.foot + Vec3::Y * (plant.height_m / 2.0);
        (gone < 1.0 && self.view.sees(middle, plant.height_m)).then_some((id, instance))
    }

    pub fn fallen(&self, tree: &FallenTree) -> (ModelId, Instance) {
        let (id, upright) = self.upright(&tree.plant);
        let axis = Vec3::new(tree.toward.y, 0.0, -tree.toward.x);
        let turn = Quat::from_axis_angle(axis, tree.tilt_rad()) * Quat::from_array(upright.turn);
        let foot = upright.foot - Vec3::Y * (tree.decay() * SINKING * tree.plant.height_m);
        (
            id,
            Instance {
                foot,
                turn: turn.to_array(),
                sway_m: 0.0,
                beat_m: 0.0,
                gone: tree.decay(),
                ..upright
            },
        )
    }

    pub fn bird(&self, bird: &Bird) -> (ModelId, Instance) {
        let turn = Quat::from_rotation_y(-bird.heading_rad) * Quat::from_rotation_z(-bird.bank_rad);
        let rigid = Instance::rigid((bird.position - self.view.eye).as_vec3(), turn);
        (
            ModelId::Bird,
            Instance {
                scale: bird.size,
                beat_m: WINGBEAT_M * bird.size * bird.effort,
                phase: bird.phase,
                ..rigid
            },
        )
    }

    fn upright(&self, plant: &Plant) -> (ModelId, Instance) {
        let (id, offset) =
            (ModelId::Plant(plant.kind, plant.shape), self.view.offset_of(plant.place));
        let ground_m = if offset.length() < HELD_M {
            self.heights.ground_m(plant.place)
        } else {
            plant.ground_m
        };
        let foot = Vec3::new(offset.x, (f64::from(ground_m) - self.view.eye.y) as f32, offset.y);
        let (size_m, spun) = (self.art.model(id).size_m, Quat::from_rotation_y(plant.turn_rad));
        let lying = Quat::from_rotation_arc(
            Vec3::Y,
            Vec3::new(-plant.slope.x, 1.0, -plant.slope.y).normalize(),
        );
        let on_ground = Instance { takes_shadows: 1.0, ..Instance::rigid(foot, lying * spun) };
        let instance = match plant.kind {
            PlantKind::Woody(_) => Instance {
                scale: plant.height_m / size_m.y,
                sway_m: TREE_SWAY * plant.height_m,
                beat_m: FLUTTER_M + FLUTTER_PER_HEIGHT * plant.height_m,
                phase: plant.rank,
                tint: plant.tint,
                ..Instance::rigid(foot, spun)
            },
            PlantKind::Stone => Instance { scale: plant.height_m / size_m.y, ..on_ground },
            PlantKind::Log => Instance { scale: plant.height_m / (2.0 * size_m.x), ..on_ground },
        };
        (id, Instance { height_m: plant.height_m, crowding: plant.crowding, ..instance })
    }
}
