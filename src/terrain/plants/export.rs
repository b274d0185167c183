//! The game's rules of materials and plants, in the form that an export takes them.

use glam::DVec2;

use super::{Flora, PlantKind, Site};
use crate::formats::{ExportedTree, LandRules};
use crate::terrain::Cover;
use crate::world::{CellRect, Layer, Place, Reader, WorldError};

pub const LAND_RULES: LandRules = LandRules {
    cover: |point| Cover::of_point(point).shares(),
    plants: |manifest, point| Flora::of(manifest).plant_share(point),
    trees,
};

fn trees(world: &Reader, corners: [Place; 2]) -> Result<Vec<ExportedTree>, WorldError> {
    let mut trees = Vec::new();
    for plant in Site::load(world, corners)?.plants() {
        if let PlantKind::Woody(species) = plant.kind
            && species.is_tree()
        {
            trees.push((species, plant));
        }
    }
    if trees.is_empty() {
        return Ok(Vec::new());
    }
    let half_m = (corners[1] - corners[0]) / 2.0;
    let cells = CellRect::around(corners[0] + half_m, half_m + DVec2::ONE, Layer::Ground.cell_m(0));
    let ground = world.read(Layer::Ground, 0, cells)?;
    let exported = trees.into_iter().map(|(species, plant)| ExportedTree {
        foot: plant.place.at_height(ground.between(0, Layer::Ground, plant.place)),
        species,
        height_m: plant.height_m,
    });
    Ok(exported.collect())
}
