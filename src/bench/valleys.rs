//! What the terrain `valleys` costs: to generate, to start in, to fly across, and to dam.

use std::sync::LazyLock;

use super::generator_speed::generator_speed;
use super::harness::Bench;
use super::report::Figure::{Ms, Ratio};
use super::rig::{BenchResult, Rig};
use super::times::Times;
use super::travel::fly;
use crate::game::Crossing;
use crate::render::Pass;
use crate::world::generator::{Generator, Landscape, Start};
use crate::world::{Layer, Manifest, Place, TILE_SIDE};

const ROUNDS: usize = 5;
static DRY_PASSES: LazyLock<Vec<Pass>> =
    LazyLock::new(|| Pass::ALL.iter().copied().filter(|&pass| pass != Pass::Water).collect());

pub fn all(bench: &mut Bench) -> BenchResult {
    let mut launches = <[Times; 2]>::default();
    let default_rig = launches[0].time(|| Rig::launched(&bench.gpu, Landscape::DEFAULT))?;
    let mut rig = launches[1].time(|| Rig::launched(&bench.gpu, Landscape::Valleys))?;
    drop(default_rig);
    let [default_ms, valleys_ms] = launches.map(|times| bench.gpu_ms + times.median_ms());
    let [default, valleys] = [Landscape::DEFAULT, Landscape::Valleys]
        .map(|terrain| generator_speed(&Generator::new(terrain, 1)).vector_per_s);
    let report = &mut bench.report;
    report
        .add(
            "valleys.tile_against_default",
            "A tile of valleys, against default",
            Ratio(default / valleys),
        )
        .within(2.0);
    report
        .add("valleys.launch_against_default", "  its first frame", Ratio(valleys_ms / default_ms))
        .within(1.5);

    rivers(bench, &mut rig)?;

    let flight = enter_provinces(&mut rig)?;
    let worst = Ratio(flight.percentile_ms(100) / flight.median_ms());
    bench.report.add(
        "valleys.flight_worst_against_median",
        "  flying at 100 m/s: the worst frame, against the median",
        worst,
    );
    Ok(())
}

/// A flight in which the coarsest windows have to move, which is when new provinces are made.
fn enter_provinces(rig: &mut Rig) -> BenchResult<Times> {
    let tile_m = TILE_SIDE as f64 * Layer::Ground.cell_m(Layer::Ground.levels() - 1);
    // A window moves once the eye is a sixteenth of a tile past the middle of one.
    rig.start =
        Start { place: Place::new((20.0 + 9.0 / 16.0) * tile_m - 300.0, 0.0), heading_deg: 90.0 };
    rig.hover(rig.beyond_start(-0.2 * tile_m, 0.0), 30.0);
    rig.prepare()?;
    fly(rig)
}

/// The view from the start: with its water not drawn, as it is, and with a lake rising behind a dam.
fn rivers(bench: &mut Bench, rig: &mut Rig) -> BenchResult {
    let Manifest { generator, .. } = rig.session.game.world().manifest().clone();
    let mut dammed = Rig::launched(&bench.gpu, Landscape::Valleys)?;
    let dam = Crossing::near(&generator, rig.start.place).dam(&generator, 2.5);
    let Place { x, z } = rig.start.place;
    dammed.run_script(&format!("{dam}set erosion on\nwait 240\nteleport {x} {z}"))?;
    dammed.prepare()?;

    let [mut dry_ms, mut untouched_ms, mut dammed_ms] = [0.0; 3];
    for _ in 0..ROUNDS {
        bench.floor.sample();
        rig.session.renderer().passes = &DRY_PASSES;
        dry_ms += rig.mean_frame_ms(1.0) / ROUNDS as f64;
        rig.session.renderer().passes = Pass::ALL;
        untouched_ms += rig.mean_frame_ms(1.0) / ROUNDS as f64;
        dammed_ms += dammed.mean_frame_ms(1.0) / ROUNDS as f64;
    }
    let report = &mut bench.report;
    report
        .add("valleys.river_ms", "  an untouched river in view adds", Ms(untouched_ms - dry_ms))
        .within(0.7);
    report.add("valleys.dammed_ms", "  a dammed one adds", Ms(dammed_ms - dry_ms)).within(2.0);
    Ok(())
}
