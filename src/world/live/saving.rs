//! Checkpoints of an open world, written one at a time on a thread of their own.
//!
//! The caller chooses the moments, since only it knows when the tiles hold one whole tick.

use std::path::Path;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::World;
use crate::world::error::Doing;
use crate::world::store::{ChangedTile, Snapshot};
use crate::world::{Manifest, PlayState, Tile, TileKey, WorldError, manage};

/// How long a crowded cache waits before it asks to try a failing disk again.
const RETRY_AFTER: Duration = Duration::from_secs(2);

pub struct Saver {
    saved_manifest: Manifest,
    unsaved_thumbnail: Option<Arc<[u8]>>,
    running: Option<Running>,
    /// The latest moment that was asked for while a checkpoint ran.
    queued: Option<Snapshot>,
    failure: Option<Failure>,
    has_refused_play: bool,
}

struct Running {
    snapshot: Arc<Snapshot>,
    thread: JoinHandle<Result<(), WorldError>>,
}

struct Failure {
    message: String,
    at: Instant,
}

impl Saver {
    pub fn new(saved_manifest: Manifest, failure: Option<WorldError>) -> Self {
        Self {
            saved_manifest,
            unsaved_thumbnail: None,
            running: None,
            queued: None,
            failure: failure.as_ref().map(Failure::now),
            has_refused_play: false,
        }
    }
}

impl Drop for Saver {
    fn drop(&mut self) {
        // Whoever cares about the outcome calls `save`.
        let _ = self.running.take().map(|running| running.thread.join());
    }
}

impl Failure {
    fn now(error: &WorldError) -> Self {
        Self { message: error.to_string(), at: Instant::now() }
    }
}

impl World {
    /// Sets what the next checkpoint keeps besides tiles.
    pub fn set_play(&mut self, play: PlayState) {
        // Saved, a state that is out of range would keep the whole world from opening.
        match play.validate() {
            Ok(()) => self.manifest.play = play,
            Err(_) if self.saver.has_refused_play => {}
            Err(reason) => {
                self.saver.has_refused_play = true;
                self.store.warn(format!("the player's place is not being saved: {reason}"));
            }
        }
    }

    /// Sets the PNG picture that the next checkpoint keeps for the list of worlds.
    pub fn set_thumbnail(&mut self, png: Vec<u8>) {
        self.saver.unsaved_thumbnail = Some(png.into());
    }

    pub fn has_unsaved(&self) -> bool {
        self.cache.unsaved_bytes > 0
            || self.manifest != self.saver.saved_manifest
            || self.saver.unsaved_thumbnail.is_some()
            || self.saver.failure.is_some()
            || self.store.has_damage()
    }

    /// Whether unsaved tiles crowd the cache, so that a checkpoint should not wait for its time.
    pub fn needs_checkpoint(&self) -> bool {
        let may_try = self.saver.failure.as_ref().is_none_or(|f| f.at.elapsed() > RETRY_AFTER);
        self.cache.unsaved_bytes > self.cache.budget_bytes / 2 && !self.is_saving() && may_try
    }

    /// Whether editing must pause: saving fails, and unsaved tiles have spent the budget.
    pub fn is_full(&self) -> bool {
        self.saver.failure.is_some() && self.cache.unsaved_bytes >= self.cache.budget_bytes
    }

    /// Whether unsaved tiles have spent the budget, and a running checkpoint will free it.
    pub(super) fn is_backed_up(&self) -> bool {
        self.is_saving() && self.cache.unsaved_bytes > self.cache.budget_bytes
    }

    pub fn is_saving(&self) -> bool {
        self.saver.running.is_some()
    }

    /// Why the last checkpoint failed. It stays until one succeeds.
    pub fn save_failure(&self) -> Option<&str> {
        self.saver.failure.as_ref().map(|failure| failure.message.as_str())
    }

    /// Saves the world as it is now, in the background.
    pub fn checkpoint(&mut self) {
        if self.is_saving() {
            self.saver.queued = Some(self.snapshot());
        } else if self.has_unsaved() {
            self.start(self.snapshot());
        }
    }

    /// Blocks until the world as it is now would survive a power cut.
    pub fn save(&mut self) -> Result<(), WorldError> {
        self.saver.queued = None;
        self.finish_checkpoint();
        self.refresh_above_mended_waiting();
        if !self.has_unsaved() {
            return Ok(());
        }
        let snapshot = self.snapshot();
        let result = self.store.write_checkpoint(&snapshot);
        self.record(&snapshot, &result);
        result
    }

    /// Blocks while it writes the world as it is now, unsaved changes included, to a new folder.
    pub fn save_copy(&mut self, dir: &Path) -> Result<(), WorldError> {
        self.saver.queued = None;
        self.finish_checkpoint();
        manage::copy_with_changes(&self.store, &self.snapshot(), dir)
    }

    fn snapshot(&self) -> Snapshot {
        let changed = |(key, tile): (TileKey, &Arc<Tile>)| ChangedTile {
            key,
            tile: tile.clone(),
            untouched_checksum: self.untouched_checksums.get(&key).copied(),
        };
        let mut tiles: Vec<_> = self.cache.unsaved().map(changed).collect();
        tiles.sort_by_key(|changed| changed.key);
        let thumbnail = self.saver.unsaved_thumbnail.clone();
        Snapshot { manifest: self.manifest.clone(), tiles, thumbnail }
    }

    fn start(&mut self, snapshot: Snapshot) {
        let snapshot = Arc::new(snapshot);
        let (store, shared) = (self.store.clone(), snapshot.clone());
        let builder = std::thread::Builder::new().name("loam-saver".into());
        match builder.spawn(move || store.write_checkpoint(&shared)).doing("save", self.dir()) {
            Ok(thread) => self.saver.running = Some(Running { snapshot, thread }),
            Err(error) => self.record(&snapshot, &Err(error)),
        }
    }

    pub(super) fn finish_checkpoint_if_done(&mut self) {
        if self.saver.running.as_ref().is_some_and(|running| running.thread.is_finished()) {
            self.finish_checkpoint();
        }
    }

    /// Waits for the running checkpoint, and starts the queued one.
    pub(super) fn finish_checkpoint(&mut self) {
        let Some(Running { snapshot, thread }) = self.saver.running.take() else { return };
        let result = thread.join().unwrap_or(Err(WorldError::SaverStopped));
        self.record(&snapshot, &result);
        if let Some(mut next) = self.saver.queued.take() {
            // What the last checkpoint saved may now leave memory, so it must not be written again.
            next.tiles.retain(|changed| self.state(changed.key) == super::TileState::Unsaved);
            self.start(next);
        }
    }

    fn record(&mut self, snapshot: &Snapshot, result: &Result<(), WorldError>) {
        self.saver.failure = result.as_ref().err().map(Failure::now);
        if result.is_ok() {
            for changed in &snapshot.tiles {
                self.cache.mark_saved(changed.key, &changed.tile);
            }
            self.saver.saved_manifest = snapshot.manifest.clone();
            if self.saver.unsaved_thumbnail == snapshot.thumbnail {
                self.saver.unsaved_thumbnail = None;
            }
        }
    }
}
