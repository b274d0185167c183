//! Running water lifting and dropping sediment.
//!
//! Water can carry a share of its depth that grows with the square of its speed, and it works the
//! bed toward that load. The two trade in *units* of one ground code over one water cell. A unit
//! is a whole number of sediment codes, so the sum of ground and sediment never changes.

use glam::Vec2;

use super::{BlockPos, Channel, GROUND_STEP_M, Strata, WATER_PER_GROUND_CODE, codes, value_of};
use crate::terrain::noise::{cell_draw, smoothstep};
use crate::world::{Cell, CellRect, Layer, Material, Patch, WaterPlane};

/// Slower water carries nothing.
const STIRRING_M_S: f32 = 0.45;
/// The share of its depth that water carries, for each m²/s² beyond that. It is far more than a
/// real river's, so that a flood cuts its gorge in a minute.
const LOAD_PER_SPEED_SQUARED: f32 = 0.07;
const HEAVIEST_LOAD: f32 = 0.45;
/// A sheet of rain is too thin to cut. Erosion sets in between these depths.
const CUTTING_DEPTHS_M: (f32, f32) = (0.01, 0.06);
/// Water deeper than this carries no more for it.
const DEEPEST_STIRRED_M: f32 = 2.0;
/// Seconds that water takes to pick up its load from sand, and to drop what it cannot carry.
const LIFTING_S: f32 = 0.8;
const SETTLING_S: f32 = 1.5;
/// A current wears humps and fills hollows by this share for each metre that it runs, which keeps
/// a bed from breaking up into pits and slots.
const PLANING_PER_M: f32 = 0.12;
const DEEPEST_PLANING_M: f32 = 0.5;
const MOST_PLANING: f32 = 0.4;
/// A bank counts toward a hollow only up to this far above the water.
const BANK_ABOVE_WATER_M: f32 = 0.3;
/// No cell is cut farther than this below all its neighbours, since nothing would carry the sand out.
const DEEPEST_PIT_M: f32 = 0.05;
/// At this depth below the untouched land the ground is twice as hard, so gorges find a floor.
const BEDROCK_M: f32 = 5.0;
/// Seconds in which a brisk current tears the grass from its bed.
const STRIPPING_S: f32 = 16.0;

const DEPTH: usize = WaterPlane::Depth as usize;
const SEDIMENT: usize = WaterPlane::Sediment as usize;

/// One block's water and the ground under it.
pub struct Riverbed<'a> {
    pub block: BlockPos,
    /// Covers [`Riverbed::water_rect`].
    pub water: &'a mut Patch,
    /// Covers the strata's rectangle.
    pub ground: &'a mut Patch,
    pub strata: &'a Strata,
    /// A generated river has long since carried off all that it can, so its own bed does not wear.
    pub channel: Option<&'a Channel>,
    /// The sea's level as a ground code.
    pub sea: Option<i32>,
}

impl Riverbed<'_> {
    /// A block's cells, and those whose faces bound it to the west and north.
    pub const fn water_rect(block: BlockPos) -> CellRect {
        CellRect { min: block.cells().min.offset(-1, -1), end: block.cells().end }
    }

    /// Whether there is any sediment in `water`, or a current that could lift some.
    pub fn is_stirred(water: &Patch) -> bool {
        let plane = |plane: WaterPlane| water.plane(plane as usize).iter();
        let flows = plane(WaterPlane::FlowEast).zip(plane(WaterPlane::FlowSouth));
        let (deep, fast) = (codes(CUTTING_DEPTHS_M.0), codes(STIRRING_M_S));
        let cuts = |(&depth, (east, south)): (&i32, (&i32, &i32))| {
            depth > deep && east.abs() + south.abs() > fast
        };
        plane(WaterPlane::Depth).zip(flows).any(cuts)
            || plane(WaterPlane::Sediment).map(|&code| i64::from(code)).sum::<i64>()
                >= WATER_PER_GROUND_CODE.into()
    }

    /// Works the bed for `seconds`, and returns whether it changed. Less than a unit is lifted
    /// or dropped at random, in proportion. `seed` decides how.
    pub fn erode(&mut self, seconds: f32, seed: u32) -> bool {
        let units = |cell: Cell| {
            let lift = self.lift_m(cell, seconds) / GROUND_STEP_M;
            if lift == 0.0 {
                return None;
            }
            let dither = cell_draw(cell, seed);
            let dropped = (dither - lift).floor() as i32;
            (dropped != 0).then_some((cell, dropped))
        };
        let wishes: Vec<_> = self.block.cells().cells().filter_map(units).collect();
        let mut has_changed = false;
        for (cell, wished) in wishes {
            let dropped = if wished > 0 { self.gather(cell, wished) } else { wished };
            self.trade(cell, dropped);
            has_changed |= dropped != 0;
        }
        has_changed
    }

    /// Turns grass to soil in `paint`, which covers the block's ground, where the current has run
    /// over it for `seconds`. Returns whether any did.
    pub fn strip_turf(&self, paint: &mut Patch, seconds: f32) -> bool {
        let rect = self.water.rect;
        let tearing = |cell: Cell| {
            if self.is_in_channel(cell) {
                return 0.0;
            }
            let at = |plane: WaterPlane| value_of(self.water.at(plane as usize, cell));
            let speed_m_s = Vec2::new(at(WaterPlane::FlowEast), at(WaterPlane::FlowSouth)).length();
            smoothstep(STIRRING_M_S, 3.0 * STIRRING_M_S, speed_m_s) * bite(at(WaterPlane::Depth))
        };
        let tearing: Vec<f32> = rect.cells().map(tearing).collect();
        let (full, area) = (*Layer::Paint.codes().end(), paint.rect.area());
        let mut has_changed = false;
        for (index, sample) in paint.rect.cells().enumerate() {
            let cell = |dx: i64, dz: i64| Cell::new((sample.x - dx) >> 1, (sample.z - dz) >> 1);
            let cells = [cell(0, 0), cell(1, 0), cell(0, 1), cell(1, 1)];
            let share = cells.map(|cell| tearing[rect.index_of(cell)]).iter().sum::<f32>() / 4.0;
            let torn = (share * seconds / STRIPPING_S * full as f32) as i32;
            if torn > 0 {
                let at = |material: Material| material as usize * area + index;
                let painted: i32 = Material::ALL.iter().map(|&each| paint.codes[at(each)]).sum();
                let turf = self.strata.turf(self.ground.rect.index_of(sample));
                let wild = ((turf * full as f32) as i32 - painted).clamp(0, torn);
                let sown = paint.codes[at(Material::Grass)].min(torn);
                paint.codes[at(Material::Grass)] -= sown;
                paint.codes[at(Material::Soil)] += sown + wild;
                has_changed |= sown + wild > 0;
            }
        }
        has_changed
    }

    /// Brings sediment to `cell` from the nearest of its block until it holds `units`, so that
    /// thin mud settles too. Returns how many it can drop.
    fn gather(&mut self, cell: Cell, units: i32) -> i32 {
        let (wanted, block) = (units.saturating_mul(WATER_PER_GROUND_CODE), self.block.cells());
        for reach in [1, 3, 15] {
            let near = CellRect::sized(cell, 1, 1).grown(reach).overlap(block).unwrap_or(block);
            for other in near.cells() {
                let lacking = wanted - *self.sediment(cell);
                if lacking <= 0 {
                    return units;
                }
                let taken = lacking.min(*self.sediment(other));
                *self.sediment(other) -= taken;
                *self.sediment(cell) += taken;
            }
        }
        units.min(*self.sediment(cell) / WATER_PER_GROUND_CODE)
    }

    /// The metres of ground that the water of `cell` would lift, or drop if negative.
    fn lift_m(&self, cell: Cell, seconds: f32) -> f32 {
        let depth_m = value_of(self.water.at(DEPTH, cell));
        let carried_m = value_of(self.water.at(SEDIMENT, cell));
        if depth_m < CUTTING_DEPTHS_M.0 && carried_m == 0.0 {
            return 0.0;
        }
        let index = self.ground.rect.index_of(sample_under(cell));
        let bed = self.ground.codes[index];
        if self.sea.is_some_and(|sea| bed < sea) {
            return -carried_m;
        }
        let row = 2 * self.ground.rect.width();
        let around_m = [index - 2, index + 2, index - row, index + row]
            .map(|beside| (self.ground.codes[beside] - bed) as f32 * GROUND_STEP_M);
        let hump_m =
            -around_m.iter().map(|rise_m| rise_m.min(depth_m + BANK_ABOVE_WATER_M)).sum::<f32>()
                / 4.0;

        let speed_m_s = self.speed_m_s(cell);
        let bite = bite(depth_m);
        let stirring = (speed_m_s.powi(2) - STIRRING_M_S.powi(2)).max(0.0);
        let load = (LOAD_PER_SPEED_SQUARED * stirring).min(HEAVIEST_LOAD);
        let spare_m = load * depth_m.min(DEEPEST_STIRRED_M) - carried_m;
        let lag_s = if spare_m > 0.0 { LIFTING_S } else { SETTLING_S };
        let planing = (PLANING_PER_M * stirring.sqrt() * depth_m.min(DEEPEST_PLANING_M) * seconds)
            .min(MOST_PLANING);
        let wish_m = spare_m * (seconds / lag_s).min(1.0) + planing * bite * hump_m;
        if wish_m <= 0.0 {
            return wish_m.max(-carried_m);
        }
        let dug_m = (self.strata.untouched(index) - bed).max(0) as f32 * GROUND_STEP_M;
        let erodibility = self.strata.strength(index, bed).erodibility;
        let outfall_m = -around_m.into_iter().fold(f32::MAX, f32::min) + DEEPEST_PIT_M;
        let mut most_m = outfall_m / 2.0;
        if self.is_in_channel(cell) {
            most_m = most_m.min((bed - self.strata.untouched(index)) as f32 * GROUND_STEP_M);
        }
        (wish_m * bite * erodibility / (1.0 + (dug_m / BEDROCK_M).powi(2))).min(most_m).max(0.0)
    }

    fn is_in_channel(&self, cell: Cell) -> bool {
        let cells = self.block.cells();
        cells.contains(cell)
            && self.channel.is_some_and(|channel| channel.has(cells.index_of(cell)))
    }

    fn speed_m_s(&self, cell: Cell) -> f32 {
        let mean = |plane: WaterPlane, before: Cell| {
            let at = |cell| value_of(self.water.at(plane as usize, cell));
            (at(before) + at(cell)) / 2.0
        };
        let east = mean(WaterPlane::FlowEast, cell.offset(-1, 0));
        Vec2::new(east, mean(WaterPlane::FlowSouth, cell.offset(0, -1))).length()
    }

    fn sediment(&mut self, cell: Cell) -> &mut i32 {
        let index = self.water.rect.index_of(cell);
        &mut self.water.plane_mut(SEDIMENT)[index]
    }

    /// Moves units from the water to the ground, or back if negative.
    ///
    /// The sample under the cell moves by all of them, its four sides by half and its corners by a
    /// quarter, which is bilinear and so leaves no 1 m steps. The centre's own code says whose turn
    /// it is for an odd one, so nothing needs remembering, and a drop exactly undoes a lift.
    fn trade(&mut self, cell: Cell, units: i32) {
        const TURNS: [(i64, i64, i32, i32); 9] = [
            (0, 0, 1, 0),
            (-1, 0, 2, 0),
            (1, 0, 2, 1),
            (0, -1, 2, 0),
            (0, 1, 2, 1),
            (-1, -1, 4, 0),
            (1, 1, 4, 1),
            (1, -1, 4, 2),
            (-1, 1, 4, 3),
        ];
        let centre = sample_under(cell);
        let before = self.ground.at(0, centre);
        for (dx, dz, every, turn) in TURNS {
            let taken = |code: i32| (code + turn).div_euclid(every);
            let index = self.ground.rect.index_of(centre.offset(dx, dz));
            self.ground.codes[index] += taken(before + units) - taken(before);
        }
        *self.sediment(cell) -= units * WATER_PER_GROUND_CODE;
    }
}

/// How well water of this depth cuts, from 0 to 1.
fn bite(depth_m: f32) -> f32 {
    smoothstep(CUTTING_DEPTHS_M.0, CUTTING_DEPTHS_M.1, depth_m)
}

/// The ground sample at the middle of a water cell.
const fn sample_under(cell: Cell) -> Cell {
    Cell::new(cell.x * 2, cell.z * 2)
}
