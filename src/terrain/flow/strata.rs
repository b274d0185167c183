//! What the ground of one block is made of, as running water and gravity find it.

use glam::{FloatExt, Vec2};

use super::{BlockPos, GROUND_STEP_M};
use crate::terrain::Cover;
use crate::terrain::noise::{cell_noise, smoothstep};
use crate::world::{Cell, CellRect, Climate, Layer, Material, Patch};

/// Ground samples beyond a block's own that are worked along with it, so that its edge leaves no seam.
const APRON: i64 = 4;
/// Ground that stands this many codes above the untouched land was put there.
const FILL_CODES: i32 = 16;
/// Ground this far above or below the untouched land turns to rock, so sculpted mountains keep
/// their cliffs.
const BEDROCK_FROM_M: (f32, f32) = (24.0, 40.0);
/// Untouched land stands at its own slope, and at this much more.
const SPARE_SLOPE: f32 = 0.15;
/// Two octaves of noise make soft and hard patches, around which a stream wanders.
const BROAD_PATCHES: f32 = 0.9;
const FINE_PATCHES: f32 = 0.4;
const LEAST_SOFTNESS: f32 = 0.15;
/// The share of erosion that sown or grown plants hold back. Wild grass is a material of its own.
const ROOT_HOLD: f32 = 0.8;

#[derive(Clone, Copy, Debug, Default)]
pub struct Strength {
    /// How readily water lifts it, with sand as 1.
    pub erodibility: f32,
    /// The steepest slope that stands.
    pub repose: f32,
}

impl Strength {
    const fn of(material: Material) -> Self {
        let (erodibility, repose) = match material {
            Material::Sand => (1.0, 0.675),
            Material::Snow => (1.0, 0.84),
            Material::Soil => (0.7, 1.0),
            Material::Grass => (0.45, 1.28),
            Material::Rock => (0.01, 40.0),
        };
        Self { erodibility, repose }
    }

    fn blend(self, other: Self, share: f32) -> Self {
        // By the reciprocal, or a trace of rock would hold up a wall of sand.
        let repose = self.repose.recip().lerp(other.repose.recip(), share).recip();
        Self { erodibility: self.erodibility.lerp(other.erodibility, share), repose }
    }

    /// The mixture of these shares, and their sum.
    fn mix(share_of: impl Fn(Material) -> f32) -> (Self, f32) {
        Material::ALL.into_iter().fold((Self::of(Material::Soil), 0.0), |(mixed, sum), material| {
            let share = share_of(material);
            (mixed.blend(Self::of(material), share / (sum + share).max(1e-6)), sum + share)
        })
    }
}

#[derive(Clone, Copy)]
struct Column {
    untouched: i32,
    native: Strength,
    fill: Strength,
    /// The share of grass on the untouched land.
    turf: f32,
}

/// The material of each ground sample follows from the untouched land and from paint, not from
/// today's slope: a heap of sand does not turn to rock by being steep.
pub struct Strata {
    columns: Vec<Column>,
}

impl Strata {
    /// The ground samples that are worked for a block.
    pub const fn rect_of(block: BlockPos) -> CellRect {
        block.ground_cells().grown(APRON)
    }

    /// The cells of the plants layer over those.
    pub const fn plant_cells_of(block: BlockPos) -> CellRect {
        Self::rect_of(block).halved().halved().grown(1)
    }

    /// `untouched` holds the source's ground for one sample more each way than `paint` covers.
    pub fn new(climate: Climate, untouched: &Patch, paint: &Patch, plants: &Patch) -> Self {
        let cell_m = Layer::Ground.cell_m(0);
        let column = |cell: Cell| {
            let height_m = |dx, dz| untouched.at(0, cell.offset(dx, dz)) as f32 * GROUND_STEP_M;
            let slope =
                Vec2::new(height_m(1, 0) - height_m(-1, 0), height_m(0, 1) - height_m(0, -1))
                    / (2.0 * cell_m as f32);
            let cover = Cover::of(climate, cell.place(cell_m), height_m(0, 0), slope);
            let mut native = Strength::mix(|material| cover.share(material)).0;
            // Whatever is heaped on bare rock is scree.
            let mut fill = Strength::mix(|material| match material {
                Material::Rock => 0.0,
                Material::Grass => cover.share(material) + cover.share(Material::Rock),
                Material::Soil | Material::Sand | Material::Snow => cover.share(material),
            })
            .0;
            let weight =
                |material| paint.at(material as usize, cell) as f32 * Layer::Paint.step() as f32;
            let (painted, share) = Strength::mix(weight);
            let patchy =
                1.0 + BROAD_PATCHES * cell_noise(cell, 4) + FINE_PATCHES * cell_noise(cell, 3);
            let over = Cell::new((cell.x + 2) >> 2, (cell.z + 2) >> 2);
            let roots =
                (0..Layer::Plants.planes()).map(|plane| plants.at(plane, over)).fold(0, i32::max);
            let rooted = 1.0 - ROOT_HOLD * roots as f32 * Layer::Plants.step() as f32;
            let softness = patchy.max(LEAST_SOFTNESS) * rooted;
            for strength in [&mut native, &mut fill] {
                *strength = strength.blend(painted, share.min(1.0));
                strength.erodibility *= softness;
                strength.repose = strength.repose.max(slope.length() + SPARE_SLOPE);
            }
            let turf = cover.share(Material::Grass);
            Column { untouched: untouched.at(0, cell), native, fill, turf }
        };
        Self { columns: paint.rect.cells().map(column).collect() }
    }

    /// The strength of the sample at `index` among the rectangle's, when its height is `code`.
    pub fn strength(&self, index: usize, code: i32) -> Strength {
        let column = &self.columns[index];
        let loose = if code > column.untouched + FILL_CODES { column.fill } else { column.native };
        let thickness_m = (code - column.untouched).abs() as f32 * GROUND_STEP_M;
        if thickness_m < BEDROCK_FROM_M.0 {
            return loose;
        }
        loose.blend(
            Strength::of(Material::Rock),
            smoothstep(BEDROCK_FROM_M.0, BEDROCK_FROM_M.1, thickness_m),
        )
    }

    /// The share of grass on the untouched land at `index`.
    pub fn turf(&self, index: usize) -> f32 {
        self.columns[index].turf
    }

    /// The untouched land's code at `index`.
    pub fn untouched(&self, index: usize) -> i32 {
        self.columns[index].untouched
    }
}
