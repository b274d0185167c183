//! What plants add to a frame.

use super::harness::Bench;
use super::report::Figure::Ms;
use super::rig::{BenchResult, Rig};
use crate::game::{Command, Switch};
use crate::render::Quality;
use crate::world::generator::Landscape;

const ROUNDS: usize = 4;

/// The start of `valleys` is a meadow among woods.
pub fn wooded_meadow(bench: &mut Bench) -> BenchResult {
    let mut rig = Rig::launched(&bench.gpu, Landscape::Valleys)?;
    for (quality, most_floors) in [(Quality::Low, 1.0), (Quality::High, 8.0)] {
        rig.use_preset(quality.preset());
        let mut added_ms = 0.0;
        for _ in 0..ROUNDS {
            bench.floor.sample();
            for (is_shown, sign) in [(false, -1.0), (true, 1.0)] {
                rig.session.game.apply(Command::Set(Switch::Plants, is_shown));
                rig.prepare()?;
                // The first frames after a switch still compile and bake.
                rig.mean_frame_ms(1.0);
                added_ms += sign * rig.mean_frame_ms(1.0) / ROUNDS as f64;
            }
        }
        let name = quality.name();
        let (key, label) =
            (format!("plants.{name}_ms"), format!("Plants in a wooded meadow add, at {name}"));
        bench.report.add(&key, &label, Ms(added_ms)).within(most_floors);
    }
    Ok(())
}
