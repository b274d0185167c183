//! What the truck costs.

use std::time::Instant;

use super::harness::Bench;
use super::report::Figure::{Megabytes, Ms, Ratio};
use super::rig::{BenchResult, FRAME_S, Rig};
use super::times::Times;
use super::travel::peak_megabytes;
use crate::game::{CameraMode, Command, Motion};
use crate::render::Quality;
use crate::world::generator::Landscape;
use crate::world::world_bytes;

const SPEED_M_S: f64 = 20.0;
const FRAMES: usize = 150;
const FRAMES_PER_FLOOR: usize = 15;
const LONG_DRIVE_M: f64 = 20_000.0;

/// On sand, where every wheel leaves a rut.
pub fn against_walking(bench: &mut Bench) -> BenchResult {
    let mut rig = Rig::new(&bench.gpu, Landscape::Flat, Quality::Low.preset())?;
    rig.session.game.apply(Command::Move(Motion { forward: 1.0, ..Motion::default() }));
    rig.prepare()?;
    let walking = frames(bench, &mut rig, |_| {});
    start_driving(&mut rig)?;
    let driving = frames(bench, &mut rig, hold_speed);
    let (added, worst) = (
        driving.median_ms() - walking.median_ms(),
        driving.percentile_ms(99) / driving.median_ms(),
    );
    bench
        .report
        .add("driving.added_ms", "Driving at 20 m/s adds to walking", Ms(added))
        .within(1.0);
    bench
        .report
        .add(
            "driving.p99_against_median",
            "  its 99th percentile, against the median",
            Ratio(worst),
        )
        .within(1.5);
    Ok(())
}

/// What ruts take in memory and on disk. It draws one frame for each quarter of a second.
pub fn long_drive(bench: &mut Bench) -> BenchResult {
    let mut rig = Rig::new(&bench.gpu, Landscape::Flat, Quality::Low.preset())?;
    rig.resize(glam::UVec2::new(320, 240));
    start_driving(&mut rig)?;
    let (start, mut memory_mb) = (rig.session.game.player().place(), Vec::new());
    for reach_m in [LONG_DRIVE_M / 10.0, LONG_DRIVE_M] {
        while rig.session.game.player().place().distance(start) < reach_m {
            hold_speed(&mut rig);
            rig.frame(0.25);
            rig.session.game.settle()?;
        }
        memory_mb.extend(peak_megabytes());
    }
    rig.session.game.save()?;
    let disk_mb =
        world_bytes(rig.session.game.world().dir()) as f64 / 1e6 / (LONG_DRIVE_M / 1000.0);
    bench
        .report
        .add("driving.disk_mb_per_km", "A kilometre of track takes, on disk", Megabytes(disk_mb))
        .within(30.0);
    if let [early_mb, late_mb] = memory_mb[..] {
        bench
            .report
            .add(
                "driving.memory_growth",
                "  peak memory after 20 km, against 2 km",
                Ratio(late_mb / early_mb),
            )
            .within(1.1);
    }
    Ok(())
}

fn start_driving(rig: &mut Rig) -> BenchResult {
    rig.session.game.apply(Command::Drive(true));
    rig.session.game.apply(Command::Camera(CameraMode::Chase));
    rig.session.game.apply(Command::Move(Motion { forward: 1.0, ..Motion::default() }));
    rig.run_script("wait 7")?;
    rig.prepare()
}

fn hold_speed(rig: &mut Rig) {
    let short_m_s = SPEED_M_S - rig.session.game.player().velocity_m_s().length();
    rig.session.game.apply(Command::Move(Motion {
        forward: (0.6 + 0.4 * short_m_s).clamp(0.05, 1.0) as f32,
        ..Motion::default()
    }));
}

fn frames(bench: &mut Bench, rig: &mut Rig, steer: impl Fn(&mut Rig)) -> Times {
    let (mut times, mut elapsed_s) = (Times::default(), FRAME_S);
    for frame in 0..FRAMES {
        if frame % FRAMES_PER_FLOOR == 0 {
            bench.floor.sample();
        }
        steer(rig);
        let began = Instant::now();
        rig.frame(elapsed_s);
        elapsed_s = began.elapsed().as_secs_f64();
        times.push(1e3 * elapsed_s);
    }
    times
}
