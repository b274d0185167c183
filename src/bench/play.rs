//! Four scenes of ordinary play, in real time: what a player gets, but for presenting the frames.

use std::time::Instant;

use glam::Vec2;

use super::harness::Bench;
use super::report::Figure::{Ms, Ratio};
use super::rig::{BenchResult, Rig, SIZE};
use super::times::Times;
use crate::game::{Command, Motion};
use crate::render::Quality;
use crate::ui::EXAMPLES;
use crate::world::generator::Landscape;

/// Enough for a 99th percentile that is not simply the worst frame.
const FRAMES: usize = 150;
const SLOW_FRAMES: usize = 24;
const FRAMES_PER_FLOOR: usize = 10;
const BREACH: &str = "blast -91548 14433\nblast -91548 14428\nwait 11";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Activity {
    /// Standing at the start, with the brush on the ground.
    Still,
    /// Backward, so that the new footprints are in view.
    Walk,
    /// Raising a hill from the air.
    Sculpt,
    /// Watching the lake of the example world `dam` pour through a breach.
    Flood,
}

impl Activity {
    const ALL: [Self; 4] = [Self::Still, Self::Walk, Self::Sculpt, Self::Flood];

    const fn name(self) -> &'static str {
        match self {
            Self::Still => "still",
            Self::Walk => "walk",
            Self::Sculpt => "sculpt",
            Self::Flood => "flood",
        }
    }

    const fn target_floors(self) -> f64 {
        match self {
            Self::Still | Self::Walk => 4.5,
            Self::Sculpt => 6.0,
            Self::Flood => 6.5,
        }
    }

    /// A rig in which this is under way.
    fn begin(self, bench: &Bench, quality: Quality) -> BenchResult<Rig> {
        let mut rig = match self {
            Self::Flood => {
                let dam = EXAMPLES.iter().find(|example| example.title() == "Dam");
                Rig::unpacked(
                    &bench.gpu,
                    dam.ok_or("the example `dam` is missing")?.files,
                    quality,
                )?
            }
            _ => Rig::new(&bench.gpu, Landscape::DEFAULT, quality.preset())?,
        };
        rig.pointer = Vec2::new(0.5, 0.625);
        match self {
            Self::Still => {}
            Self::Walk => {
                let game = &mut rig.session.game;
                game.apply(Command::Turn { heading_deg: -45.0, pitch_deg: 0.0 });
                game.apply(Command::Move(Motion { forward: -1.0, ..Motion::default() }));
            }
            Self::Sculpt => {
                rig.hover(rig.start.place, 15.0);
                rig.pointer.y = 0.78;
                rig.session.game.apply(Command::Size(50.0));
            }
            Self::Flood => rig.run_script(&format!("set erosion on\n{BREACH}"))?,
        }
        rig.warm()?;
        if self == Self::Sculpt {
            rig.session.game.apply(Command::Press(1.0));
        }
        Ok(rig)
    }
}

pub fn all(bench: &mut Bench) -> BenchResult {
    for activity in Activity::ALL {
        let mut rig = activity.begin(bench, Quality::Low)?;
        let (name, times) = (activity.name(), play(bench, &mut rig, FRAMES).frames);
        let label = format!("Play at low, {} × {}: {name}, mean", SIZE.x, SIZE.y);
        let report = &mut bench.report;
        report
            .add(format!("play.{name}.mean_ms"), label, Ms(times.mean_ms()))
            .within(activity.target_floors());
        report
            .add(
                format!("play.{name}.p99_against_median"),
                "  99th percentile against the median",
                Ratio(times.percentile_ms(99) / times.median_ms()),
            )
            .within(1.5);
    }
    Ok(())
}

/// With a GPU, the limit is the thread that runs the frame.
pub fn own_thread(bench: &mut Bench) -> BenchResult {
    for activity in Activity::ALL {
        let mut rig = activity.begin(bench, Quality::High)?;
        // A GPU's frames are this short, and each has that little of the game to run.
        rig.fixed_step_s = Some(1.0 / 60.0);
        let (name, played) = (activity.name(), play(bench, &mut rig, SLOW_FRAMES));
        bench
            .report
            .add(
                format!("high_thread_ms.{name}"),
                format!("The frame's thread at high, apart from waiting: {name}"),
                Ms(played.own_thread.mean_ms()),
            )
            .within(0.4);
    }
    Ok(())
}

struct Played {
    frames: Times,
    own_thread: Times,
}

/// Each frame lets the last one's time pass in the game, as the window does.
fn play(bench: &mut Bench, rig: &mut Rig, frames: usize) -> Played {
    let mut played = Played { frames: Times::default(), own_thread: Times::default() };
    let mut last_s = rig.frame_s;
    for frame in 0..frames {
        if frame % FRAMES_PER_FLOOR == 0 {
            bench.floor.sample();
        }
        let (started, busy_before_ms) = (Instant::now(), thread_busy_ms());
        rig.submit_frame(rig.fixed_step_s.unwrap_or(last_s));
        let submitted_ms = 1000.0 * started.elapsed().as_secs_f64();
        bench.gpu.wait();
        last_s = started.elapsed().as_secs_f64();
        played.frames.push(1000.0 * last_s);
        // A software adapter's threads take turns with this one, which the clock cannot tell apart.
        played.own_thread.push(match busy_before_ms.zip(thread_busy_ms()) {
            Some((before_ms, after_ms)) if bench.gpu.is_software() => after_ms - before_ms,
            _ => submitted_ms,
        });
    }
    played
}

/// How long this thread has been on a core. Only Linux says.
fn thread_busy_ms() -> Option<f64> {
    let text = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
    Some(text.split(' ').next()?.parse::<f64>().ok()? / 1e6)
}
