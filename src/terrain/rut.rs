//! What a wheel does to soft ground: how far it sinks, and the tread and the berms that it leaves.

use glam::DVec2;

use super::cover::Cover;
use super::noise::smoothstep;
use crate::world::{CellRect, Layer, Material, Patch, Place};

pub const WHEEL_RADIUS_M: f64 = 0.45;
pub const WHEEL_WIDTH_M: f64 = 0.32;
/// Each pass takes a rut this share of the way to its limit, which is this many times Bekker's sinkage.
pub const SHARE_OF_A_PASS: f64 = 0.45;
const LIMIT_OVER_SINKAGE: f64 = 1.5;
pub const DEEPEST_RUT_M: f64 = 0.42;
/// From the middle of the track to the outer foot of a berm.
const BERM_M: f64 = 0.47;
/// A berm begins this share of the way from the tyre's side to there.
const BERM_GAP: f64 = 0.04;
/// The tread's lugs repeat over this length, and a fresh pass presses them about this much deeper than the grooves.
const LUG_M: f64 = 0.17;
const LUG_RELIEF_M: f64 = 0.022;

/// Ruts move the detail layer by this many codes at a time, 2 mm. Finer steps are not seen, and would
/// nearly triple a track's size on disk.
const LEAST_QUANTUM: i32 = 128;

/// A soil by Bekker's law: at a sinkage of z metres it bears `stiffness_kpa` × z to the `exponent`.
#[derive(Clone, Copy)]
struct Soil {
    stiffness_kpa: f64,
    exponent: f64,
    /// The coefficient of friction under a tyre.
    grip: f64,
}

impl Soil {
    const MUD: Self = Self { stiffness_kpa: 260.0, exponent: 0.8, grip: 0.5 };

    /// Dry sand's figures are the usual measured ones. The others are chosen to look right.
    const fn of(material: Material) -> Self {
        let (stiffness_kpa, exponent, grip) = match material {
            Material::Grass => (22_000.0, 0.9, 0.85),
            Material::Soil => (3_000.0, 0.9, 0.9),
            Material::Rock => (f64::INFINITY, 1.0, 1.05),
            Material::Sand => (1_530.0, 1.1, 0.62),
            Material::Snow => (1_100.0, 1.6, 0.45),
        };
        Self { stiffness_kpa, exponent, grip }
    }

    /// Of a rigid wheel (Bekker 1956).
    fn sinkage_m(self, load_n: f64) -> f64 {
        let bearing = (3.0 - self.exponent)
            * WHEEL_WIDTH_M
            * self.stiffness_kpa
            * (2.0 * WHEEL_RADIUS_M).sqrt();
        (3.0 * load_n / 1000.0 / bearing).powf(2.0 / (2.0 * self.exponent + 1.0))
    }
}

/// How the ground at a place bears a wheel.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bearing {
    /// The depth that passes of this wheel tend toward.
    pub limit_m: f64,
    pub grip: f64,
}

impl Bearing {
    /// Wet soil and wet turf are mud.
    pub fn of(cover: Cover, is_wet: bool, load_n: f64) -> Self {
        let mut sum = Self::default();
        for material in Material::ALL {
            let is_mud = is_wet && matches!(material, Material::Soil | Material::Grass);
            let (soil, share) = (
                if is_mud { Soil::MUD } else { Soil::of(material) },
                f64::from(cover.share(material)),
            );
            sum.limit_m += share * LIMIT_OVER_SINKAGE * soil.sinkage_m(load_n);
            sum.grip += share * soil.grip;
        }
        Self { limit_m: sum.limit_m.min(DEEPEST_RUT_M), ..sum }
    }
}

/// A line across a wheel's track. Two strips that share one have no sample in common, and none between.
#[derive(Clone, Copy, Debug)]
pub struct Crossline {
    pub centre: Place,
    /// Along the track, and of unit length.
    pub forward: DVec2,
    pub along_m: f64,
    pub limit_m: f64,
}

/// One pass of a wheel over a short piece of ground.
#[derive(Clone, Copy, Debug)]
pub struct Strip {
    pub ends: [Crossline; 2],
    /// Of the way to the limit.
    pub share: f64,
}

impl Strip {
    /// On the detail layer.
    pub fn cells(&self) -> CellRect {
        let [from, to] = self.ends.map(|end| {
            CellRect::around(end.centre, end.forward.perp().abs() * BERM_M, Layer::Detail.cell_m(0))
        });
        from.union(to)
    }

    /// Presses the tread, and heaps what that displaces on both sides. Codes move by whole `quantum`s.
    pub fn press(&self, detail: &mut Patch, quantum: i32) {
        let ([from, to], step_m) = (self.ends, Layer::Detail.step());
        let quantum = quantum.max(LEAST_QUANTUM);
        let whole = |metres: f64| (metres / step_m / f64::from(quantum)).round() as i32 * quantum;
        let (mut berms, mut displaced) = (Vec::new(), 0.0);
        for (at, cell) in detail.rect.cells().enumerate() {
            let place = cell.place(Layer::Detail.cell_m(0));
            let [past_m, short_m] =
                [(place - from.centre).dot(from.forward), -(place - to.centre).dot(to.forward)];
            if past_m < 0.0 || short_m <= 0.0 {
                continue;
            }
            let t = past_m / (past_m + short_m);
            let middle = from.centre + (to.centre - from.centre) * t;
            let aside_m = (place - middle).dot(from.forward.lerp(to.forward, t).perp());
            let [along_m, limit_m] = [[from.along_m, to.along_m], [from.limit_m, to.limit_m]]
                .map(|[a, b]| a + (b - a) * t);
            let out = (aside_m.abs() - WHEEL_WIDTH_M / 2.0) / (BERM_M - WHEEL_WIDTH_M / 2.0);
            if out < BERM_GAP {
                let floor_m = -tread_m(limit_m, along_m, aside_m);
                let pressed = whole(
                    self.share
                        * (f64::from(detail.codes[at]) * step_m - floor_m).max(0.0)
                        * under_tyre(aside_m),
                );
                detail.codes[at] -= pressed;
                displaced += f64::from(pressed) * step_m;
            } else if out < 1.0 {
                // Steep toward the rut, and crumbling away outward.
                let lumps = 1.0 + 0.25 * f64::from(super::cell_noise(cell, 3));
                berms.push((at, (out - BERM_GAP) * (1.0 - out).powi(3) * lumps));
            }
        }
        let weights: f64 = berms.iter().map(|&(_, weight)| weight).sum();
        let highest = Layer::Detail.codes().end() / quantum * quantum;
        for (at, weight) in berms {
            detail.codes[at] =
                (detail.codes[at] + whole(displaced * weight / weights)).min(highest);
        }
    }
}

/// 1 under the tyre, falling to 0 at its shoulders.
fn under_tyre(aside_m: f64) -> f64 {
    let half_m = WHEEL_WIDTH_M as f32 / 2.0;
    f64::from(1.0 - smoothstep(half_m - 0.035, half_m + 0.016, aside_m.abs() as f32))
}

/// The depth of a full rut: chevrons of lugs, whose two halves alternate.
fn tread_m(limit_m: f64, along_m: f64, aside_m: f64) -> f64 {
    let phase = (along_m + 0.7 * aside_m.abs()) / LUG_M + if aside_m < 0.0 { 0.5 } else { 0.0 };
    let groove = smoothstep(0.2, 0.32, (phase.rem_euclid(1.0) - 0.5).abs() as f32);
    limit_m - f64::from(groove) * (2.0 * LUG_RELIEF_M).min(0.45 * limit_m)
}
