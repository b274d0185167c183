//! How densely each species grows at a place. `shaders/woods.wgsl` finds the same woods for the
//! picture of far ground, from the same constants, and a test holds the two together.

use glam::{DVec2, FloatExt, Vec4};

use crate::formats::SurfacePoint;
use crate::gpu::Shader;
use crate::terrain::borders::Landform;
use crate::terrain::cover::{Cover, landform_of};
use crate::terrain::noise::smoothstep;
use crate::terrain::pattern::PATCHES;
use crate::world::generator::Landscape;
use crate::world::{Manifest, Material, PerSpecies, Place, Species};

/// The span of the noise that makes one region more wooded than another.
const REGIONS_M: f64 = 8192.0;
/// What the region's noise, a broad one and a fine one add to a place's liking for trees.
const WOOD_NOISES: [f32; 3] = [1.0, 0.85, 0.22];
/// Level ground is mostly meadow. A slope adds up to this much, which it reaches at `WOODED_SLOPE`.
const SLOPE_LIKING: f32 = 0.55;
const WOODED_SLOPE: f32 = 0.25;
/// The liking over which open ground turns to closed wood.
const WOOD_EDGE: f32 = 0.13;
/// A clearing takes this much from the liking, out to the first distance, and nothing beyond the second.
const CLEARING_DISLIKE: f32 = 2.0;
const CLEARING_M: [f32; 2] = [40.0, 290.0];
/// Trees thin out over this height below their line, and give way to pines over as much.
const BELT_M: f32 = 140.0;
/// No tree stands on ground steeper than the second of these.
const CLIFF_SLOPES: [f32; 2] = [0.75, 1.0];

/// Densities outside the woods.
const LONE_TREES: f32 = 0.006;
const MEADOW_BUSHES: f32 = 0.012;
const DESERT_BUSHES: f32 = 0.006;
const BANK_WILLOWS: f32 = 0.3;
const SHORE_PALMS: f32 = 0.45;

/// What a world's land bears by nature.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flora {
    /// Added to every place's liking for trees.
    pub wooded: f32,
    pub pines_above_m: f32,
    pub tree_line_m: f32,
    /// Nothing grows unless it is sown or watered.
    pub is_barren: bool,
    /// Plants die away from fresh water.
    pub is_arid: bool,
    has_palms: bool,
    pub sea_level_m: f32,
    /// The clearing's place within one span of the regions' noise, from 0 to 1. A shader knows places
    /// only within such a span, so the clearing recurs every `REGIONS_M`.
    clearing: Option<DVec2>,
}

/// The share of a place that is wood, and the share of that wood that is pines.
#[derive(Clone, Copy)]
pub struct Woodland {
    pub wood: f32,
    pub pines: f32,
}

impl Flora {
    pub fn of(manifest: &Manifest) -> Self {
        let terrain = manifest.import.is_none().then_some(manifest.generator.terrain);
        let is_draped = manifest.import.as_ref().is_some_and(|import| import.draped);
        let grass_line_m = manifest.climate.grass_below_m;
        let (wooded, tree_line_m, pines_above_m) = match terrain {
            Some(Landscape::Valleys) => (-0.42, grass_line_m, 0.45 * grass_line_m),
            Some(Landscape::Default) => (-0.45, grass_line_m, 0.35 * grass_line_m),
            Some(Landscape::Islands) => (-0.35, grass_line_m, grass_line_m),
            Some(Landscape::Snowfield) => (-0.45, 620.0 * manifest.generator.relief, -1e5),
            Some(Landscape::Dunes | Landscape::Flat) => (0.0, grass_line_m, grass_line_m),
            None => (-0.4, grass_line_m, 0.6 * grass_line_m),
        };
        Self {
            wooded,
            pines_above_m,
            tree_line_m,
            is_barren: is_draped || terrain == Some(Landscape::Flat),
            is_arid: matches!(terrain, Some(Landscape::Dunes | Landscape::Flat)),
            has_palms: terrain == Some(Landscape::Islands),
            sea_level_m: manifest.sea_level_m.map_or(f32::MIN, |level_m| level_m as f32),
            clearing: manifest.clearing.map(|at| (DVec2::new(at.x, at.z) / REGIONS_M).fract_gl()),
        }
    }

    /// As `Frame.clearing` in `shaders/frame.wgsl` takes it.
    pub fn clearing_uniform(&self) -> Vec4 {
        self.clearing.map_or(Vec4::ZERO, |at| at.as_vec2().extend(CLEARING_DISLIKE).extend(0.0))
    }

    /// As `Frame.flora` in `shaders/frame.wgsl` takes it.
    pub fn uniform(&self, is_shown: bool) -> Vec4 {
        let wooded = if self.is_barren { -100.0 } else { self.wooded };
        Vec4::new(wooded, self.pines_above_m, self.tree_line_m, f32::from(u8::from(is_shown)))
    }

    /// The woods that nature has at a point, less those under paint.
    pub fn woodland(&self, point: &SurfacePoint) -> Woodland {
        let land = landform_of(point.place, point.height_m, point.slope);
        self.woodland_on(point, land, Cover::natural(point.climate, land))
    }

    fn woodland_on(&self, point: &SurfacePoint, land: Landform, natural: Cover) -> Woodland {
        let in_regions = (point.place - Place::default()) / REGIONS_M;
        let region = 2.0 * PATCHES.sample(in_regions).y - 1.0;
        let cleared = self.clearing.map_or(0.0, |clearing| {
            let away_m = ((in_regions - clearing + 0.5).fract_gl() - 0.5).length() * REGIONS_M;
            CLEARING_DISLIKE * (1.0 - smoothstep(CLEARING_M[0], CLEARING_M[1], away_m as f32))
        });
        let [of_region, of_broad, of_fine] = WOOD_NOISES;
        let thinning = smoothstep(-BELT_M, BELT_M, land.height_m - self.tree_line_m);
        let liking = self.wooded
            + of_region * region
            + of_broad * land.broad.y
            + of_fine * land.fine.y
            + SLOPE_LIKING * (land.slope.length() / WOODED_SLOPE).min(1.0)
            - 3.0 * thinning * thinning
            - cleared;
        let above_m = land.height_m - self.pines_above_m + 3.0 * BELT_M * land.broad.w;
        let wood = smoothstep(0.0, WOOD_EDGE, liking) * rooting(point, natural);
        Woodland {
            wood: if self.is_barren { 0.0 } else { wood },
            pines: smoothstep(-BELT_M, BELT_M, above_m),
        }
    }

    /// From 0 to 1 for each species, as nature has it. `bank` is 1 beside generated water, and 0 away
    /// from it.
    pub fn natural(&self, point: &SurfacePoint, bank: f32) -> PerSpecies {
        if self.is_barren || point.height_m < self.sea_level_m {
            return PerSpecies::default();
        }
        let land = landform_of(point.place, point.height_m, point.slope);
        let cover = Cover::natural(point.climate, land);
        let Woodland { wood, pines } = self.woodland_on(point, land, cover);
        let (unpainted, grass) = (unpainted(point), cover.share(Material::Grass));
        let meadow = grass * rooting(point, cover) * (1.0 - wood);
        let edge = 4.0 * wood * (1.0 - wood);
        let thickets = smoothstep(0.1, 0.5, land.fine.z);

        let lone = if land.height_m < self.tree_line_m { LONE_TREES * meadow } else { 0.0 };
        let trees = wood + lone;
        // Birch is the pioneer, so it stands at the edges and in groves of its own.
        let birches = (0.5 * edge + smoothstep(0.1, 0.35, land.broad.z)).min(0.9);
        let beach = smoothstep(0.8, 1.8, land.height_m - self.sea_level_m)
            * (1.0 - smoothstep(8.0, 25.0, land.height_m - self.sea_level_m));
        let palms = if self.has_palms { beach * footing(point) * unpainted } else { 0.0 };
        let scrub = if self.is_arid { DESERT_BUSHES * unpainted * footing(point) } else { 0.0 };
        let broadleaves = trees * (1.0 - pines) * (1.0 - palms);
        Species::ALL.map(|species| match species {
            Species::Grass => cover.under(point.paint).share(Material::Grass),
            Species::Bush => {
                let open = MEADOW_BUSHES * meadow * (1.0 + 8.0 * bank) + scrub;
                (2.0 * open + grass * (0.3 * edge + 0.14 * wood)) * (0.2 + thickets)
            }
            Species::Pine => trees * pines,
            Species::Oak => broadleaves * (1.0 - birches),
            Species::Birch => broadleaves * birches,
            Species::Willow => BANK_WILLOWS * bank * meadow * (1.0 - pines) * thickets,
            Species::Palm => SHORE_PALMS * palms * (wood + thickets).min(1.0),
        })
    }

    /// The same with the changes that the plants layer holds.
    pub fn densities(&self, point: &SurfacePoint, bank: f32) -> PerSpecies {
        let natural = self.natural(point, bank);
        let most = if point.height_m < self.sea_level_m { 0.0 } else { footing(point) };
        std::array::from_fn(|nth| match point.plants[nth] {
            sown @ 0.0.. => natural[nth].lerp(most.max(natural[nth]), sown),
            cleared => natural[nth] * (1.0 + cleared),
        })
    }

    /// The share of the ground that plants cover, as `probe` and exports give it.
    pub fn plant_share(&self, point: &SurfacePoint) -> f32 {
        let densities = self.densities(point, 0.0);
        let trees: f32 = Species::TREES.iter().map(|&tree| densities[tree as usize]).sum();
        let low = [Species::Grass, Species::Bush].map(|species| densities[species as usize]);
        1.0 - (1.0 - trees.min(1.0)) * (1.0 - low[0]) * (1.0 - low[1])
    }

    /// The tree that comes up at this height, by fresh water or away from it.
    pub fn tree_at(&self, height_m: f32, is_by_water: bool) -> Species {
        if self.is_arid || self.has_palms {
            Species::Palm
        } else if height_m > self.pines_above_m {
            Species::Pine
        } else if is_by_water {
            Species::Willow
        } else {
            Species::Oak
        }
    }
}

/// 1 on gentle ground, and 0 on a cliff.
pub fn footing(point: &SurfacePoint) -> f32 {
    1.0 - smoothstep(CLIFF_SLOPES[0], CLIFF_SLOPES[1], point.slope.length())
}

/// The share of a point that has no paint but grass.
fn unpainted(point: &SurfacePoint) -> f32 {
    (1.0 - point.paint.iter().sum::<f32>() + point.paint[Material::Grass as usize]).max(0.0)
}

/// The share of a point in which a tree can take root by itself.
fn rooting(point: &SurfacePoint, natural: Cover) -> f32 {
    let earth = 1.0 - natural.share(Material::Rock) - natural.share(Material::Sand);
    earth * footing(point) * unpainted(point)
}

/// Gives the constants to a shader that includes `woods.wgsl`.
pub fn declare_woods(shader: Shader) -> Shader {
    let ([region, broad, fine], [gentle, steep]) = (WOOD_NOISES, CLIFF_SLOPES);
    shader
        .constant("REGIONS_M", REGIONS_M)
        .constant("WOOD_NOISES", format_args!("vec3f({region:?}, {broad:?}, {fine:?})"))
        .constant("SLOPE_LIKING", SLOPE_LIKING)
        .constant("WOODED_SLOPE", WOODED_SLOPE)
        .constant("WOOD_EDGE", WOOD_EDGE)
        .constant("BELT_M", BELT_M)
        .constant("CLEARING_M", format_args!("vec2f({:?}, {:?})", CLEARING_M[0], CLEARING_M[1]))
        .constant("CLIFF_SLOPES", format_args!("vec2f({gentle:?}, {steep:?})"))
}
