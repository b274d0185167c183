//! The kinds of goal, and how near the world is to each.

use std::f64::consts::TAU;

use glam::DVec2;

use crate::game::script::words::{Fault, Words, name_in};
use crate::terrain::plants::Flora;
use crate::terrain::{Surface, point_at};
use crate::world::{CellRect, Layer, Place, PlayState, World};

const WIDEST_RADIUS_M: f64 = 150.0;
/// A mark is judged at this many points.
const SAMPLES: usize = 400;
/// Thinner water is only wet ground.
const STANDING_WATER_M: f64 = 0.04;
/// The share of a mark that must be dry, or at its height.
const NEARLY_ALL: f64 = 0.9;
/// A boulder or the truck has arrived when it is slower than this.
const STOPPED_M_S: f64 = 0.5;
/// The progress of one that is in its ring and still moving.
const ALMOST_ARRIVED: f64 = 0.9;
/// The slopes that choose materials are read this far around a mark.
const MARGIN_M: f64 = 4.0;

const USAGES: [&str; 6] = [
    "wet X Z RADIUS DEPTH SHARE",
    "dry X Z RADIUS",
    "green X Z RADIUS SHARE",
    "height X Z RADIUS LOW HIGH",
    "boulder X Z RADIUS",
    "truck X Z RADIUS",
];

#[derive(Clone, Debug, PartialEq)]
pub struct Goal {
    pub label: String,
    pub centre: Place,
    pub radius_m: f64,
    kind: Kind,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Wet { depth_m: f64, share: f64 },
    Dry,
    Green { share: f64 },
    Height { low_m: f64, high_m: f64 },
    Boulder,
    Truck,
}

/// What moves, and can be brought to a mark.
pub struct Movers {
    pub boulders: Vec<MovingBody>,
    pub truck: Option<MovingBody>,
}

#[derive(Clone, Copy)]
pub struct MovingBody {
    pub place: Place,
    pub speed_m_s: f64,
}

impl Goal {
    /// Reads the words after `want`.
    pub fn parse(words: &[String]) -> Result<Self, Fault> {
        let mut first = Words::new(words, "want \"LABEL\" KIND X Z RADIUS ...");
        let label = first.text("the label")?.to_owned();
        let usage = first.choice("kind of goal", &USAGES, name_in)?;
        let mut words = Words::new(&words[2..], usage);
        let (centre, radius_m) = (words.place()?, words.number("RADIUS", 1.0..=WIDEST_RADIUS_M)?);
        let kind = match name_in(usage) {
            "wet" => Kind::Wet {
                depth_m: words.number("DEPTH", 0.01..=100.0)?,
                share: words.number("SHARE", 0.01..=1.0)?,
            },
            "dry" => Kind::Dry,
            "green" => Kind::Green { share: words.number("SHARE", 0.01..=1.0)? },
            "height" => {
                let low_m = words.number("LOW", PlayState::HEIGHT_M)?;
                Kind::Height {
                    low_m,
                    high_m: words.number("HIGH", low_m..=*PlayState::HEIGHT_M.end())?,
                }
            }
            "boulder" => Kind::Boulder,
            "truck" => Kind::Truck,
            name => unreachable!("{name} is among the usages, and nothing reads it"),
        };
        words.end().map(|()| Self { label, centre, radius_m, kind })
    }

    /// The cells that it is judged by.
    pub fn cells(&self) -> [(Layer, CellRect); 4] {
        let reach_m = DVec2::splat(self.radius_m + MARGIN_M);
        [Layer::Ground, Layer::Water, Layer::Paint, Layer::Plants]
            .map(|layer| (layer, CellRect::around(self.centre, reach_m, layer.cell_m(0))))
    }

    /// The heights between which the ground must lie, if it is a goal of that kind.
    pub fn heights_m(&self) -> Option<[f64; 2]> {
        let Kind::Height { low_m, high_m } = self.kind else { return None };
        Some([low_m, high_m])
    }

    pub fn wants_the_truck(&self) -> bool {
        self.kind == Kind::Truck
    }

    /// What is still to do there, where the ring alone would not say.
    pub fn advice(&self, surface: Surface) -> Option<&'static str> {
        match self.kind {
            Kind::Height { low_m, high_m } => {
                let is_much = |is_wrong: &dyn Fn(f64) -> bool| {
                    let wrong =
                        self.share_of(|place| surface.ground_m(place).is_some_and(is_wrong));
                    wrong > (1.0 - NEARLY_ALL) / 2.0
                };
                match (is_much(&|m| m < low_m), is_much(&|m| m > high_m)) {
                    (true, true) => Some("too steep"),
                    (true, false) => Some("part is too low"),
                    (false, true) => Some("part is too high"),
                    (false, false) => None,
                }
            }
            Kind::Truck => Some("stop here"),
            Kind::Wet { .. } | Kind::Dry | Kind::Green { .. } | Kind::Boulder => None,
        }
    }

    /// From 0 to 1, which means that it is met.
    pub fn progress(&self, world: &World, movers: &Movers) -> f64 {
        let surface = Surface::of(world);
        let share = match self.kind {
            Kind::Wet { depth_m, share } => {
                self.share_of(|place| surface.water_m(place) >= depth_m) / share
            }
            Kind::Dry => {
                self.share_of(|place| surface.water_m(place) < STANDING_WATER_M) / NEARLY_ALL
            }
            Kind::Green { share } => {
                let flora = Flora::of(world.manifest());
                self.mean(|place| flora.plant_share(&point_at(world, place)).into()) / share
            }
            Kind::Height { low_m, high_m } => {
                let is_right =
                    |place| surface.ground_m(place).is_some_and(|m| (low_m..=high_m).contains(&m));
                self.share_of(is_right) / NEARLY_ALL
            }
            Kind::Boulder => {
                movers.boulders.iter().map(|&body| self.nearness(body)).fold(0.0, f64::max)
            }
            Kind::Truck => movers.truck.map_or(0.0, |body| self.nearness(body)),
        };
        share.min(1.0)
    }

    fn share_of(&self, is_counted: impl Fn(Place) -> bool) -> f64 {
        self.mean(|place| if is_counted(place) { 1.0 } else { 0.0 })
    }

    /// Over points that are spread evenly through the mark, on a golden-angle spiral.
    fn mean(&self, of: impl Fn(Place) -> f64) -> f64 {
        let golden_turn = TAU * (1.5 - 5.0_f64.sqrt() / 2.0);
        let point = |nth: usize| {
            let out_m = self.radius_m * ((nth as f64 + 0.5) / SAMPLES as f64).sqrt();
            self.centre + DVec2::from_angle(golden_turn * nth as f64) * out_m
        };
        (0..SAMPLES).map(point).map(of).sum::<f64>() / SAMPLES as f64
    }

    fn nearness(&self, MovingBody { place, speed_m_s }: MovingBody) -> f64 {
        let radii = place.distance(self.centre) / self.radius_m;
        if radii <= 1.0 && speed_m_s < STOPPED_M_S { 1.0 } else { ALMOST_ARRIVED / radii.max(1.0) }
    }
}
