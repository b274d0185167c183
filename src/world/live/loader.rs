//! The threads that read and generate tiles, the most urgent first.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Condvar, Mutex, PoisonError};

use crossbeam_channel::{Receiver, Sender};

use crate::world::mutex::locked;
use crate::world::store::{Loaded, ShardId, Store};
use crate::world::{Tile, TileKey};

/// How soon a tile is needed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Urgency {
    /// An edit or the player's footing waits for it.
    Now,
    /// It is in view, and a coarser level is drawn meanwhile.
    View,
    /// It may be needed soon. Loaded only while the budget has room.
    Ahead,
}

pub struct Arrival {
    pub key: TileKey,
    pub loaded: Loaded,
}

pub struct Loader {
    shared: Arc<Shared>,
    arrivals: Receiver<Arrival>,
}

struct Shared {
    store: Arc<Store>,
    queue: Mutex<Queue>,
    has_work: Condvar,
    arrivals: Sender<Arrival>,
}

#[derive(Default)]
struct Queue {
    by_urgency: [VecDeque<TileKey>; Urgency::Ahead as usize + 1],
    /// The index is read in idle moments, so that untouched tiles need no request.
    unread_shards: Vec<ShardId>,
    closed: bool,
}

impl Queue {
    fn pop(&mut self) -> Option<TileKey> {
        self.by_urgency.iter_mut().find_map(VecDeque::pop_front)
    }
}

impl Loader {
    pub fn start(store: Arc<Store>) -> Self {
        let (sender, arrivals) = crossbeam_channel::unbounded();
        let queue = Queue { unread_shards: store.shard_set().iter().collect(), ..Queue::default() };
        let shared = Arc::new(Shared {
            store,
            queue: Mutex::new(queue),
            has_work: Condvar::new(),
            arrivals: sender,
        });
        let cores = std::thread::available_parallelism().map_or(2, usize::from);
        for _ in 0..cores.clamp(2, 8) {
            let shared = shared.clone();
            let worker = std::thread::Builder::new().name("loam-loader".into());
            // With fewer threads the world only loads more slowly.
            let _ = worker.spawn(move || shared.work());
        }
        Self { shared, arrivals }
    }

    pub fn request(&self, key: TileKey, urgency: Urgency) {
        locked(&self.shared.queue).by_urgency[urgency as usize].push_back(key);
        self.shared.has_work.notify_one();
    }

    /// Takes a request back. False if a thread has already begun it, so that it will still arrive.
    pub fn cancel(&self, key: TileKey, urgency: Urgency) -> bool {
        let queue = &mut locked(&self.shared.queue).by_urgency[urgency as usize];
        queue.iter().position(|&queued| queued == key).and_then(|at| queue.remove(at)).is_some()
    }

    pub fn try_take(&self) -> Option<Arrival> {
        self.arrivals.try_recv().ok()
    }

    /// The next tile, loaded on this thread rather than waited for if any is still queued.
    /// At least one request must be open.
    pub fn take(&self) -> Arrival {
        self.try_take().unwrap_or_else(|| {
            let queued = locked(&self.shared.queue).pop();
            match queued {
                Some(key) => self.shared.load(key),
                None => self.arrivals.recv().expect("the loader itself holds a sender"),
            }
        })
    }
}

impl Drop for Loader {
    fn drop(&mut self) {
        locked(&self.shared.queue).closed = true;
        self.shared.has_work.notify_all();
    }
}

impl Shared {
    fn work(&self) {
        lower_priority();
        let mut queue = locked(&self.queue);
        while !queue.closed {
            if let Some(key) = queue.pop() {
                drop(queue);
                // Nobody is listening once the world has closed.
                let _ = self.arrivals.send(self.load(key));
            } else if let Some(id) = queue.unread_shards.pop() {
                drop(queue);
                // Whoever needs this shard will meet the same panic, and report it.
                let _ = catch_unwind(AssertUnwindSafe(|| self.store.shard(id)));
            } else {
                queue = self.has_work.wait(queue).unwrap_or_else(PoisonError::into_inner);
                continue;
            }
            queue = locked(&self.queue);
        }
    }

    /// Always gives a tile, since somebody may be waiting for it.
    fn load(&self, key: TileKey) -> Arrival {
        let attempt = || catch_unwind(AssertUnwindSafe(|| self.store.load(key)));
        let loaded = attempt().or_else(|_| attempt()).unwrap_or_else(|_| {
            self.store.note_unloadable(key);
            Loaded::Clean(Tile::zeroed(key.layer))
        });
        Arrival { key, loaded }
    }
}

/// Lets the frame's thread run before this one. Only Linux keeps a niceness for each thread.
fn lower_priority() {
    // At the usual priority the world loads just the same.
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(5);
}
