//! What a river adds to a frame: its flow, its erosion, and drawing both.

use glam::DVec2;

use super::harness::Bench;
use super::report::Figure::{Ms, Ratio};
use super::rig::{BenchResult, Rig};
use crate::render::Quality;
use crate::world::generator::Landscape;
use crate::world::{CellRect, Layer, Place, WaterPlane};

/// A bed 270 m long that ends in the sea, seen from its bank.
const BED: &str = "set footprints off
    tool flatten\nsize 60\nhardness 0.6\nstrength 1
    height 8.8\ndab -122 0\nheight 7.6\ndab 130 0
    tool ramp\nsize 50\nramp -122 0 130 0
    tool flatten\nsize 30\nheight -1\ndab 145 0
    teleport 0 22\nlook 60 -12";
/// Half the side of the square round it.
const AREA_REACH_M: f64 = 151.5;
const ROUNDS: usize = 4;

pub fn flowing(bench: &mut Bench) -> BenchResult {
    let mut dry = Rig::new(&bench.gpu, Landscape::Flat, Quality::Low.preset())?;
    let mut wet = Rig::new(&bench.gpu, Landscape::Flat, Quality::Low.preset())?;
    let pours: String = (-6..=6).map(|nth| format!("pour {} 0 300\n", 20 * nth)).collect();
    dry.run_script(BED)?;
    wet.run_script(&format!("{BED}\n{pours}spring -125 0 30\nset erosion on\nwait 15"))?;
    dry.prepare()?;
    wet.prepare()?;

    let [mut dry_ms, mut paused_ms, mut flowing_ms] = [0.0; 3];
    for _ in 0..ROUNDS {
        bench.floor.sample();
        dry_ms += dry.mean_frame_ms(1.0) / ROUNDS as f64;
        flowing_ms += wet.mean_frame_ms(1.0) / ROUNDS as f64;
        wet.prepare()?;
        paused_ms += wet.mean_frame_ms(0.0) / ROUNDS as f64;
    }
    let report = &mut bench.report;
    report.add("river.added_ms", "A river with erosion adds", Ms(flowing_ms - dry_ms)).within(1.5);
    report.add("river.drawing_ms", "  of which drawing it", Ms(paused_ms - dry_ms));
    report.add("river.wet_share", "  its share of the 304 m round it", Ratio(wet_share(&mut wet)));
    Ok(())
}

/// The share of the area that is under more than 2 cm of water.
fn wet_share(rig: &mut Rig) -> f64 {
    let cells = CellRect::around(Place::new(7.5, 23.5), DVec2::splat(AREA_REACH_M), 1.0);
    let water = rig.session.game.world_mut().read_waiting(Layer::Water, 0, cells);
    let is_wet = |code: &&i32| f64::from(**code) * Layer::Water.step() > 0.02;
    water.plane(WaterPlane::Depth as usize).iter().filter(is_wet).count() as f64
        / cells.area() as f64
}
