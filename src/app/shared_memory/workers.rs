//! Keeps each of lavapipe's rasterising threads on a core of its own.
//!
//! They wake while the game's thread is busy, so Linux often starts two on one core. It then leaves
//! them there while the other core stands idle, which costs about a tenth of the frame rate.

use std::fs;

use rustix::thread::{CpuSet, Pid, sched_getaffinity, sched_setaffinity};

/// Does nothing unless there is one such thread for each core that Loam may use.
pub fn give_each_a_core() {
    let Ok(allowed) = sched_getaffinity(None) else { return };
    let cores: Vec<usize> = (0..CpuSet::MAX_CPU).filter(|&core| allowed.is_set(core)).collect();
    let workers = workers();
    if workers.len() != cores.len() {
        return;
    }
    for (worker, core) in workers.into_iter().zip(cores) {
        let mut own = CpuSet::new();
        own.set(core);
        // A refusal costs only speed.
        let _ = sched_setaffinity(Some(worker), &own);
    }
}

fn workers() -> Vec<Pid> {
    let worker = |thread: fs::DirEntry| {
        let name = fs::read_to_string(thread.path().join("comm")).ok()?;
        let id = Pid::from_raw(thread.file_name().to_str()?.parse().ok()?)?;
        name.starts_with("llvmpipe-").then_some(id)
    };
    fs::read_dir("/proc/self/task").into_iter().flatten().flatten().filter_map(worker).collect()
}
