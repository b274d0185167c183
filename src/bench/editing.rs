//! What it costs to change the ground, and to draw it afterwards.

use glam::DVec2;

use super::harness::Bench;
use super::report::Figure::{Ms, Ratio};
use super::rig::{BenchResult, FRAME_S, Rig};
use super::times::Times;
use crate::game::Command;
use crate::render::{Allowance, Quality};
use crate::session::{Frame, Target};
use crate::terrain::lattice_value;
use crate::world::generator::Landscape;

pub fn dabs(bench: &mut Bench) -> BenchResult {
    let mut rig = Rig::new(&bench.gpu, Landscape::DEFAULT, Quality::Low.preset())?;
    for (size_m, target) in [(20, 0.15), (200, 1.0)] {
        let times = time_dabs(bench, &mut rig, size_m)?;
        bench
            .report
            .add(
                format!("dab_ms.{size_m}"),
                format!("A {size_m} m dab, with its PD-maps and levels"),
                Ms(times.median_ms()),
            )
            .within(target);
        bench.report.add(
            format!("dab_p99_ms.{size_m}"),
            "  99th percentile",
            Ms(times.percentile_ms(99)),
        );
    }
    Ok(())
}

/// From the command until the tiles, the windows and their PD-maps all hold the result. Shadows follow
/// within each frame's own allowance.
pub fn time_dabs(bench: &mut Bench, rig: &mut Rig, size_m: u32) -> BenchResult<Times> {
    rig.run_script(&format!("tool raise\nsize {size_m}\nstrength 1"))?;
    rig.prepare()?;
    let place = rig.beyond_start(30.0, 0.0);
    let mut dab = |opposite| -> BenchResult {
        rig.session.game.apply(Command::Dab { place, opposite });
        rig.session.game.settle()?;
        rig.session.upload_changes(Allowance { tiles: 0, light_squares: 0, colour_squares: 0 });
        bench.gpu.wait();
        Ok(())
    };
    dab(false)?;
    let mut times = Times::default();
    for round in 0..(4000 / size_m).clamp(7, 100) {
        times.time(|| dab(round % 2 == 0))?;
    }
    Ok(times)
}

/// Boot prints cover a field of 160 m around the player, so every near pixel has parallax.
pub fn many_marks(bench: &mut Bench) -> BenchResult {
    const ACROSS: i32 = 317;
    let trodden = || -> BenchResult<Rig> {
        let mut rig = Rig::new(&bench.gpu, Landscape::DEFAULT, Quality::Low.preset())?;
        rig.lay_trail()?;
        Ok(rig)
    };
    let (mut untouched, mut rig) = (trodden()?, trodden()?);
    rig.run_script("layer detail\nstamp boot")?;
    for row in 0..ACROSS {
        for column in 0..ACROSS {
            let jitter =
                DVec2::from([0, 1].map(|salt| f64::from(lattice_value(column, row, salt))));
            let place = rig.start.place
                + (DVec2::new(column.into(), row.into()) + 0.3 * jitter - f64::from(ACROSS / 2))
                    * 0.5;
            rig.session.game.apply(Command::Rotation(180.0 * lattice_value(column, row, 2)));
            rig.session.game.apply(Command::Dab { place, opposite: false });
        }
        rig.session.game.settle()?;
        rig.session.frame(Frame::scripted(Target::None));
    }
    rig.session.game.save()?;
    rig.prepare()?;
    untouched.prepare()?;
    // In turns, so that both meet the same load on the machine.
    let (mut fresh, mut marked) = (Times::default(), Times::default());
    for _ in 0..60 {
        fresh.time(|| untouched.frame(FRAME_S));
        marked.time(|| rig.frame(FRAME_S));
    }
    bench
        .report
        .add(
            "many_marks_against_fresh",
            "Frame among 100,000 marks against a fresh world",
            Ratio(marked.median_ms() / fresh.median_ms()),
        )
        .within(1.05);
    Ok(())
}
