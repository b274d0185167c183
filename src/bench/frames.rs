//! What a frame costs, and where the time goes.

use super::harness::Bench;
use super::report::Figure::{Ms, Number, Ratio};
use super::rig::{BenchResult, Rig};
use super::times::Times;
use crate::game::{Command, DetailMode};
use crate::render::{Pass, Preset, Quality};
use crate::world::generator::Landscape;

const TARGETS: [(Quality, f64); 3] =
    [(Quality::Low, 4.5), (Quality::Medium, 9.0), (Quality::High, 16.0)];

pub fn presets(bench: &mut Bench) -> BenchResult {
    let mut rig = Rig::new(&bench.gpu, Landscape::DEFAULT, Quality::Low.preset())?;
    rig.lay_trail()?;
    for (quality, target) in TARGETS {
        let name = quality.name();
        if quality != Quality::Low {
            rig.use_preset(quality.preset());
        }
        let times = bench.frames(&mut rig, 2.5)?;
        let report = &mut bench.report;
        report
            .add(format!("frame_ms.{name}"), format!("Frame at {name}"), Ms(times.median_ms()))
            .within(target);
        report.add(
            format!("frame_p99_ms.{name}"),
            "  99th percentile",
            Ms(times.percentile_ms(99)),
        );
        report.add(
            format!("triangles.{name}"),
            "  triangles",
            Number(rig.session.renderer().stats().triangles as f64),
        );
        step_times(bench, &mut rig, name);
        if quality == Quality::Low {
            breakdown(bench, &mut rig)?;
        }
    }
    Ok(())
}

/// By the GPU's own timestamps, where it has them.
fn step_times(bench: &mut Bench, rig: &mut Rig, quality: &str) {
    const FRAMES: usize = 8;
    let mut steps: Vec<(&str, Times)> = Vec::new();
    rig.session.renderer().set_timed(true);
    for _ in 0..FRAMES {
        rig.frame(rig.frame_s);
        for (nth, step) in rig.session.renderer().step_times().iter().enumerate() {
            if nth == steps.len() {
                steps.push((step.name, Times::default()));
            }
            steps[nth].1.push(step.ms.into());
        }
    }
    rig.session.renderer().set_timed(false);
    for (name, times) in steps {
        let (key, label) = (format!("gpu_ms.{quality}.{name}"), format!("  on the GPU: {name}"));
        bench.report.add(key, label, Ms(times.median_ms()));
    }
}

fn breakdown(bench: &mut Bench, rig: &mut Rig) -> BenchResult {
    let distances_m = rig.session.renderer().read_distances_m()?;
    let ground = distances_m.iter().filter(|distance| distance.is_finite()).count() as f64
        / distances_m.len() as f64;
    bench.report.add(
        "ground_percent",
        "  percent of the picture that is ground",
        Number((100.0 * ground).round()),
    );

    // One more pass each time, and last the HUD.
    const STEPS: usize = Pass::ALL.len() + 2;
    let steps: [_; STEPS] = bench.in_turns(rig, 6.0, |rig, step| {
        rig.session.renderer().passes = &Pass::ALL[..step.min(Pass::ALL.len())];
        rig.shows_hud = step == STEPS - 1;
    })?;
    let names =
        ["setup"].into_iter().chain(Pass::ALL.iter().map(|pass| pass.name())).chain(["hud"]);
    let mut before_ms = 0.0;
    for (name, times) in names.zip(steps) {
        // A difference of medians would drown in the machine's noise.
        let best_ms = times.percentile_ms(0);
        bench.report.add(
            format!("low_pass_ms.{name}"),
            format!("  {name}"),
            Ms((best_ms - before_ms).max(0.0)),
        );
        before_ms = best_ms.max(before_ms);
    }

    let [off, default] = bench.in_turns(rig, 3.0, |rig, setting| {
        rig.session.game.apply(Command::Detail([Some(DetailMode::Off), None][setting]))
    })?;
    bench
        .report
        .add(
            "detail_against_off",
            "  default detail mode against off",
            Ratio(default.median_ms() / off.median_ms()),
        )
        .within(1.15);
    Ok(())
}

/// From the lowest ground near the highest, looking at the slope.
pub fn occlusion_culling(bench: &mut Bench) -> BenchResult {
    let mut rig = Rig::new(&bench.gpu, Landscape::DEFAULT, Quality::Low.preset())?;
    let hollowness = |ahead_m: f64, right_m: f64| {
        let height = |dx: f64, dz: f64| rig.ground_m(rig.beyond_start(ahead_m + dx, right_m + dz));
        height(400.0, 0.0).min(height(0.0, 400.0)).min(height(0.0, -400.0)) - height(0.0, 0.0)
    };
    let grid = (5..40).flat_map(|ahead| {
        (-20..20).map(move |right| (200.0 * f64::from(ahead), 200.0 * f64::from(right)))
    });
    let (ahead_m, right_m) = grid
        .max_by(|a, b| hollowness(a.0, a.1).total_cmp(&hollowness(b.0, b.1)))
        .unwrap_or_default();
    let place = rig.beyond_start(ahead_m, right_m);
    rig.run_script(&format!(
        "teleport {} {}\nlook {} 10",
        place.x, place.z, rig.start.heading_deg
    ))?;
    for (name, culls_hidden) in [("off", false), ("on", true)] {
        rig.use_preset(Preset { culls_hidden, ..Quality::Low.preset() });
        let times = bench.frames(&mut rig, 3.0)?;
        bench.report.add(
            format!("valley.{name}.ms"),
            format!("In a valley at low, occlusion culling {name}"),
            Ms(times.median_ms()),
        );
        bench.report.add(
            format!("valley.{name}.triangles"),
            "  triangles",
            Number(rig.session.renderer().stats().triangles as f64),
        );
    }
    Ok(())
}
