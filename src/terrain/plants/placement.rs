//! Single trees, bushes, stones and logs.
//!
//! Each kind has a grid of candidates, jostled within their cells. A candidate has a fixed draw from 0
//! to 1, and is there if the density at its place is greater. So as a density rises, plants come up
//! one by one and none moves.

use std::collections::HashMap;
use std::f32::consts::TAU;

use glam::{DVec2, FloatExt, Vec2};

use super::Site;
use super::flora::footing;
use super::site::nearest_cell;
use crate::formats::SurfacePoint;
use crate::terrain::cover::Cover;
use crate::terrain::noise::{cell_draw, smoothstep};
use crate::world::{Cell, CellRect, Material, PerSpecies, Place, Species};

/// How many shapes there are of each kind.
pub const SHAPES: u8 = 3;
/// How far a candidate may lie from the middle of its cell, as a share of the cell.
const JOSTLE: f64 = 0.42;
/// A plant is full grown once the density has passed its draw by this share.
const GROWING_SHARE: f32 = 0.3;
const SMALLEST_SAPLING: f32 = 0.1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PlantKind {
    /// A tree or a bush.
    Woody(Species),
    Stone,
    /// Driftwood, or a fallen bough.
    Log,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plant {
    pub kind: PlantKind,
    pub place: Place,
    /// Of a log, its length.
    pub height_m: f32,
    pub shape: u8,
    pub turn_rad: f32,
    /// Two unrelated numbers from 0 to 1: one for its colour, and one for how far off it is drawn.
    pub tint: f32,
    pub rank: f32,
    /// The density of the trees around it, which shade its lower parts.
    pub crowding: f32,
    /// The ground there, as the site's coarse grid has it.
    pub ground_m: f32,
    pub slope: Vec2,
}

impl Plant {
    /// The radius of a tree's trunk.
    pub fn trunk_m(&self) -> Option<f32> {
        let share = match self.kind {
            PlantKind::Woody(Species::Oak | Species::Willow) => 0.034,
            PlantKind::Woody(Species::Pine | Species::Palm) => 0.018,
            PlantKind::Woody(Species::Birch) => 0.013,
            PlantKind::Woody(Species::Grass | Species::Bush)
            | PlantKind::Stone
            | PlantKind::Log => {
                return None;
            }
        };
        Some(share * self.height_m)
    }
}

#[derive(Clone, Copy)]
enum Grid {
    Trees,
    Bushes,
    Litter,
}

impl Grid {
    const fn cell_m(self) -> f64 {
        match self {
            Self::Trees => 6.4,
            Self::Bushes => 3.2,
            Self::Litter => 4.0,
        }
    }
}

/// What a site says of one of its samples.
#[derive(Clone, Copy)]
struct Habitat {
    point: SurfacePoint,
    bank: f32,
    densities: PerSpecies,
}

impl Habitat {
    fn trees(&self) -> f32 {
        Species::TREES.iter().map(|&tree| self.densities[tree as usize]).sum()
    }
}

struct Candidate {
    grid: Grid,
    cell: Cell,
}

/// What each of a candidate's fixed draws decides. Their order is part of every world's look.
#[derive(Clone, Copy)]
enum Draw {
    East,
    South,
    Presence,
    Species,
    Size,
    Shape,
    Turn,
    Tint,
    Rank,
}

impl Candidate {
    /// From 0 to 1.
    fn draw(&self, draw: Draw) -> f32 {
        let salt = 200 + 16 * self.grid as u32 + draw as u32;
        cell_draw(self.cell, salt)
    }

    fn place(&self) -> Place {
        let jostle =
            2.0 * DVec2::new(self.draw(Draw::East).into(), self.draw(Draw::South).into()) - 1.0;
        self.cell.place(self.grid.cell_m()) + (0.5 + JOSTLE * jostle) * self.grid.cell_m()
    }

    fn tree(&self, habitat: &Habitat) -> Option<(PlantKind, f32)> {
        let mut left = self.draw(Draw::Species) * habitat.trees();
        let species = Species::TREES.into_iter().find(|&tree| {
            left -= habitat.densities[tree as usize];
            left < 0.0
        })?;
        self.woody(species, habitat.trees(), habitat)
    }

    fn woody(&self, species: Species, density: f32, habitat: &Habitat) -> Option<(PlantKind, f32)> {
        let lead = density - self.draw(Draw::Presence);
        if lead <= 0.0 {
            return None;
        }
        let (least_m, most_m) = match species {
            Species::Grass | Species::Bush => (1.0, 2.4),
            Species::Pine => (13.0, 22.0),
            Species::Oak | Species::Birch => (11.0, 17.0),
            Species::Willow => (8.0, 12.0),
            Species::Palm => (7.0, 13.0),
        };
        let sown = habitat.point.plants[species as usize].max(0.0);
        let grown = (lead / (GROWING_SHARE * if sown > 0.0 { 1.0 } else { density })).min(1.0);
        let height_m =
            least_m.lerp(most_m, self.draw(Draw::Size)) * grown.sqrt().max(SMALLEST_SAPLING);
        Some((PlantKind::Woody(species), height_m))
    }

    fn litter(&self, habitat: &Habitat, sea_level_m: f32) -> Option<(PlantKind, f32)> {
        let (point, draw) = (&habitat.point, self.draw(Draw::Presence));
        let cover = Cover::of(point.climate, point.place, point.height_m, point.slope);
        let above_sea_m = point.height_m - sea_level_m;
        let strand = smoothstep(0.2, 0.5, above_sea_m) * (1.0 - smoothstep(1.0, 1.8, above_sea_m));
        let kept = 1.0 + point.plants[Species::Bush as usize].min(0.0);
        let unpainted = (1.0 - point.paint.iter().sum::<f32>()).max(habitat.bank);
        let room = kept * unpainted * footing(point);
        let stones = room * (0.012 + 0.1 * cover.share(Material::Soil) + 0.1 * habitat.bank);
        let logs = room * (0.035 * strand + 0.012 * habitat.bank + 0.015 * habitat.trees());
        if draw < stones * (1.0 - 0.8 * (cover.share(Material::Sand) + cover.share(Material::Snow)))
        {
            Some((PlantKind::Stone, 0.15.lerp(0.9, self.draw(Draw::Size).powi(3))))
        } else if 1.0 - draw < logs {
            Some((PlantKind::Log, 1.5.lerp(4.0, self.draw(Draw::Size))))
        } else {
            None
        }
    }
}

impl Site {
    /// Its trees, then its bushes, then its stones and logs.
    pub fn plants(&self) -> Vec<Plant> {
        let [first, last] = self.corners;
        let mut plants = Vec::new();
        let mut habitats = HashMap::new();
        for grid in [Grid::Trees, Grid::Bushes, Grid::Litter] {
            let [min, end] = self.corners.map(|corner| corner.on_grid(grid.cell_m()).0);
            for cell in (CellRect { min, end: end.offset(1, 1) }).cells() {
                let candidate = Candidate { grid, cell };
                let place = candidate.place();
                if (place - first).min_element() < 0.0 || (last - place).min_element() <= 0.0 {
                    continue;
                }
                let habitat = habitats.entry(nearest_cell(place));
                if let Some(habitat) = habitat.or_insert_with(|| self.habitat(place)) {
                    plants.extend(self.plant(&candidate, habitat));
                }
            }
        }
        plants
    }

    /// The density of each species that decides what stands at a place.
    pub fn densities(&self, place: Place) -> PerSpecies {
        self.habitat(place).map(|habitat| habitat.densities).unwrap_or_default()
    }

    fn habitat(&self, place: Place) -> Option<Habitat> {
        let (point, bank) = (self.point(place), self.bank(place)?);
        Some(Habitat { point, bank, densities: self.flora.densities(&point, bank) })
    }

    fn plant(&self, candidate: &Candidate, habitat: &Habitat) -> Option<Plant> {
        let (kind, height_m) = match candidate.grid {
            Grid::Trees => candidate.tree(habitat)?,
            Grid::Bushes => candidate.woody(
                Species::Bush,
                habitat.densities[Species::Bush as usize],
                habitat,
            )?,
            Grid::Litter if self.flora.is_barren => return None,
            Grid::Litter => candidate.litter(habitat, self.flora.sea_level_m)?,
        };
        let (point, place) = (&habitat.point, candidate.place());
        Some(Plant {
            kind,
            place,
            height_m,
            shape: (candidate.draw(Draw::Shape) * f32::from(SHAPES)) as u8 % SHAPES,
            turn_rad: TAU * candidate.draw(Draw::Turn),
            tint: candidate.draw(Draw::Tint),
            rank: candidate.draw(Draw::Rank),
            crowding: habitat.trees().min(1.0),
            ground_m: point.height_m + point.slope.dot((place - point.place).as_vec2()),
            slope: point.slope,
        })
    }
}
