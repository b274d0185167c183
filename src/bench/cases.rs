//! The list of cases, and running them.

use super::floor::Floor;
use super::harness::Bench;
use super::report::Report;
use super::rig::BenchResult;
use super::times::Times;
use super::{
    accuracy, crause, driving, editing, frames, plants, play, river, sound, storage, travel,
    valleys,
};
use crate::gpu::Gpu;

/// A part of the benchmark, in the order in which they run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Case {
    /// Launch, flight, and memory over 10 km
    Travel,
    /// Memory over 100 km (long)
    Journey,
    /// Each preset, and the passes of a frame
    Frames,
    /// Standing, walking, sculpting and a flood, in real time
    Play,
    /// The time of the frame's own thread at `high`, which is the limit with a GPU
    Thread,
    /// Dabs of 20 m and 200 m
    Dabs,
    /// A river with erosion
    River,
    /// The terrain `valleys`: its tiles, its launch, and a river left alone and dammed
    Valleys,
    /// What plants add to a frame
    Plants,
    /// The truck at 20 m/s, against walking
    Driving,
    /// Memory and disk over 20 km of ruts (long)
    Ruts,
    /// Mixing a loud scene
    Sound,
    /// The generator, the cache and the store
    Storage,
    /// Occlusion culling in a valley (long)
    Valley,
    /// A frame among 100,000 marks (long)
    Marks,
    /// The cost and the error of each detail mode (long)
    Accuracy,
    /// The six tests of Crause's report (long)
    Crause,
}

impl Case {
    pub const SHORT: [Self; 11] = [
        Self::Travel,
        Self::Frames,
        Self::Play,
        Self::Thread,
        Self::Dabs,
        Self::River,
        Self::Valleys,
        Self::Plants,
        Self::Driving,
        Self::Sound,
        Self::Storage,
    ];
}

/// `begin` hears of each case as it starts.
pub fn run(cases: &[Case], mut begin: impl FnMut(Case)) -> BenchResult<Report> {
    let mut starting = Times::default();
    let gpu = starting.time(Gpu::off_screen)?;
    let mut bench = Bench {
        floor: Floor::new(&gpu),
        gpu,
        gpu_ms: starting.median_ms(),
        report: Report::default(),
    };
    for &case in cases {
        begin(case);
        (0..5).for_each(|_| bench.floor.sample());
        match case {
            Case::Travel => travel::launch_and_fly(&mut bench),
            Case::Journey => travel::journey(&mut bench),
            Case::Frames => frames::presets(&mut bench),
            Case::Play => play::all(&mut bench),
            Case::Thread => play::own_thread(&mut bench),
            Case::Dabs => editing::dabs(&mut bench),
            Case::River => river::flowing(&mut bench),
            Case::Valleys => valleys::all(&mut bench),
            Case::Plants => plants::wooded_meadow(&mut bench),
            Case::Driving => driving::against_walking(&mut bench),
            Case::Ruts => driving::long_drive(&mut bench),
            Case::Sound => sound::mixing(&mut bench),
            Case::Storage => storage::all(&mut bench),
            Case::Valley => frames::occlusion_culling(&mut bench),
            Case::Marks => editing::many_marks(&mut bench),
            Case::Accuracy => accuracy::all(&mut bench),
            Case::Crause => crause::all(&mut bench),
        }?;
        bench.gpu.health()?;
    }
    bench.report.adapter = bench.gpu.name();
    bench.report.floor_ms = bench.floor.times.median_ms();
    Ok(bench.report)
}
