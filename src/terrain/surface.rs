//! The ground as the CPU sees it: heights between samples, and where a ray meets them.

use glam::{DVec2, DVec3, FloatExt, Vec3};

use crate::world::{Cell, Layer, Place, Tile, TileKey, TilePos, WaterPlane, World};

/// How far away the ground can be picked.
const PICK_REACH_M: f64 = 16_500.0;
/// Beyond this, the detail layer moves a picked point by less than a pixel or two.
const DETAIL_PICK_REACH_M: f64 = 60.0;

/// Heights from the tiles in memory. Where the finest level is missing, a coarser one answers.
#[derive(Clone, Copy)]
pub struct Surface<'w> {
    world: &'w World,
}

impl<'w> Surface<'w> {
    pub fn of(world: &'w World) -> Self {
        Self { world }
    }

    /// Nothing, if no level of the ground has loaded there.
    pub fn ground_m(self, place: Place) -> Option<f64> {
        self.layer_m(Layer::Ground, place)
    }

    pub fn detail_m(self, place: Place) -> f64 {
        self.layer_m(Layer::Detail, place).unwrap_or(0.0)
    }

    /// The depth of water over the ground, the sea's included.
    pub fn water_m(self, place: Place) -> f64 {
        let sea = self.world.manifest().sea_level_m.zip(self.ground_m(place));
        let sea_m = sea.map_or(0.0, |(level_m, ground_m)| (level_m - ground_m).max(0.0));
        sea_m + self.layer_m(Layer::Water, place).unwrap_or(0.0)
    }

    /// The height of the water, or of the ground where it is dry. Nothing, if no ground has loaded.
    pub fn top_y(self, place: Place) -> Option<f64> {
        Some(self.ground_m(place)? + self.water_m(place))
    }

    /// The velocity of the water east and south, where its finest level has loaded.
    pub fn current_m_s(self, place: Place) -> DVec2 {
        let cell = place.on_grid(Layer::Water.cell_m(0)).0;
        let tile = self.world.tile(TileKey::new(Layer::Water, 0, cell.tile()));
        let flow = |plane| tile.map_or(0, |tile| tile.plane(plane as usize)[cell.index_in_tile()]);
        DVec2::new(flow(WaterPlane::FlowEast).into(), flow(WaterPlane::FlowSouth).into())
            * Layer::Water.step()
    }

    /// The ground's rise for each metre east and south.
    pub fn slope(self, place: Place) -> Option<DVec2> {
        let cell_m = Layer::Ground.cell_m(0);
        let rise = |along: DVec2| {
            Some(self.ground_m(place + along * cell_m)? - self.ground_m(place + along * -cell_m)?)
        };
        Some(DVec2::new(rise(DVec2::X)?, rise(DVec2::Y)?) / (2.0 * cell_m))
    }

    /// The first plane of a layer, bilinear between its samples.
    pub fn layer_m(self, layer: Layer, place: Place) -> Option<f64> {
        Sampler::new(self.world, layer).finest(place, 0)
    }

    /// Where a ray first meets the ground.
    ///
    /// Sculpted ground has no greatest slope, so no step is safe for being far above it. The ray
    /// goes half a cell or a thousandth of its length at a time, which is about a pixel, and the
    /// step that ends under the ground is bisected.
    pub fn pick(self, eye: DVec3, direction: Vec3) -> Option<DVec3> {
        let direction = direction.as_dvec3().try_normalize()?;
        let mut ground = Sampler::new(self.world, Layer::Ground);
        let mut is_under = |distance_m: f64| {
            let point = eye + direction * distance_m;
            let place = Place::under(point);
            ground.along_path(place).is_some_and(|ground_m| {
                let is_close = distance_m < DETAIL_PICK_REACH_M && (point.y - ground_m).abs() < 0.5;
                point.y <= ground_m + if is_close { self.detail_m(place) } else { 0.0 }
            })
        };
        let (mut above_m, mut under_m) = (0.0, 0.0_f64);
        while !is_under(under_m) {
            if under_m > PICK_REACH_M {
                return None;
            }
            above_m = under_m;
            under_m += (under_m / 1000.0).max(Layer::Ground.cell_m(0) / 2.0);
        }
        while under_m - above_m > 1e-4 {
            let middle_m = (above_m + under_m) / 2.0;
            if is_under(middle_m) {
                under_m = middle_m;
            } else {
                above_m = middle_m;
            }
        }
        Some(eye + direction * under_m)
    }
}

/// Reads one layer, and remembers its last tile, since the next sample is nearly always in it.
struct Sampler<'w> {
    world: &'w World,
    layer: Layer,
    last: Option<(TileKey, Option<&'w Tile>)>,
    /// A tile of level 0, and the finest level that has loaded there.
    finest_over: Option<(TilePos, u8)>,
}

impl<'w> Sampler<'w> {
    fn new(world: &'w World, layer: Layer) -> Self {
        Self { world, layer, last: None, finest_over: None }
    }

    /// For places that follow each other: looks for the finest level only once in each tile.
    fn along_path(&mut self, place: Place) -> Option<f64> {
        let pos = place.on_grid(self.layer.cell_m(0)).0.tile();
        let level = match self.finest_over {
            Some((known, level)) if known == pos => level,
            _ => {
                let key = |up| TileKey::new(self.layer, up, TilePos::new(pos.x >> up, pos.z >> up));
                let levels = self.layer.levels();
                (0..levels).find(|&up| self.world.tile(key(up)).is_some()).unwrap_or(levels)
            }
        };
        self.finest_over = Some((pos, level));
        self.finest(place, level)
    }

    fn finest(&mut self, place: Place, from_level: u8) -> Option<f64> {
        (from_level..self.layer.levels()).find_map(|level| self.at(level, place))
    }

    fn at(&mut self, level: u8, place: Place) -> Option<f64> {
        let (cell, along) = place.on_grid(self.layer.cell_m(level));
        let mut row = |z| {
            let west = self.code(level, cell.offset(0, z))?;
            Some(west.lerp(self.code(level, cell.offset(1, z))?, along.x))
        };
        Some(row(0)?.lerp(row(1)?, along.y) * self.layer.step())
    }

    fn code(&mut self, level: u8, cell: Cell) -> Option<f64> {
        let key = TileKey::new(self.layer, level, cell.tile());
        let tile = match self.last {
            Some((last, tile)) if last == key => tile,
            _ => self.last.insert((key, self.world.tile(key).map(|tile| &**tile))).1,
        };
        Some(f64::from(tile?.codes()[cell.index_in_tile()]))
    }
}
