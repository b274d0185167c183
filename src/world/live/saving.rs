//! Checkpoints of an open world, written one at a time on a thread of their own.
//!
//! A checkpoint starts from a snapshot, which shares the unsaved tiles with the cache. An edit copies
//! a shared tile before changing it, so play goes on while the snapshot is written. Afterwards each
//! tile counts as saved, unless it has changed in the meantime.
//!
//! The caller chooses the moments, since only it knows when the tiles hold one whole tick.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use super::World;
use super::saver::{Destination, RunningCheckpoint, SaveFailure};
use crate::world::error::IoContext;
use crate::world::mutex::locked;
use crate::world::store::{ChangedTile, Snapshot};
use crate::world::{PlayState, Tile, TileKey, WorldError, manage};

/// After a save fails, a full cache does not ask for another checkpoint until this has passed.
const RETRY_AFTER: Duration = Duration::from_secs(2);

impl World {
    /// Sets what the next checkpoint keeps besides tiles.
    pub fn set_play(&mut self, play: PlayState) {
        // If a state that is out of range were saved, the world could not be opened again.
        match play.validate() {
            Ok(()) => {
                self.manifest.format = self.manifest.format.max(play.format());
                self.manifest.play = play;
            }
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
            || !locked(&self.store.spill).is_empty()
    }

    /// Whether unsaved tiles crowd the cache, so that a checkpoint should not wait for its time.
    pub fn needs_checkpoint(&self) -> bool {
        let may_try = self.saver.failure.as_ref().is_none_or(|f| f.at.elapsed() > RETRY_AFTER);
        self.cache.unsaved_bytes > self.cache.budget_bytes / 2 && !self.is_saving() && may_try
    }

    /// Whether editing must pause: saving fails, and unsaved tiles fill the cache's budget.
    pub fn is_full(&self) -> bool {
        self.saver.failure.is_some() && self.cache.unsaved_bytes >= self.cache.budget_bytes
    }

    /// Whether unsaved tiles exceed the cache's budget, and a running checkpoint will free it.
    pub(super) fn is_waiting_for_checkpoint(&self) -> bool {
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
            self.start(self.snapshot(), Destination::Folder);
        }
    }

    /// Makes room in the cache without a checkpoint, for when the tiles hold only part of a change.
    /// The unsaved tiles go to a temporary file in the background, and the next checkpoint saves them.
    pub fn spill(&mut self) {
        if !self.is_saving() {
            self.start(self.snapshot(), Destination::Spill);
        }
    }

    /// Blocks until the world as it is now would survive a power cut.
    pub fn save(&mut self) -> Result<(), WorldError> {
        self.saver.queued = None;
        self.finish_checkpoint();
        self.refresh_above_substitutes_waiting();
        if !self.has_unsaved() {
            return Ok(());
        }
        let snapshot = self.snapshot();
        let result = self.store.write_checkpoint(&snapshot);
        self.record(&snapshot, Destination::Folder, &result);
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

    fn start(&mut self, snapshot: Snapshot, destination: Destination) {
        let snapshot = Arc::new(snapshot);
        let (store, shared) = (self.store.clone(), snapshot.clone());
        let builder = std::thread::Builder::new().name("loam-saver".into());
        let write = move || match destination {
            Destination::Folder => store.write_checkpoint(&shared),
            Destination::Spill => store.spill_tiles(&shared.tiles),
        };
        match builder.spawn(write).context("save", self.dir()) {
            Ok(thread) => {
                self.saver.running = Some(RunningCheckpoint { snapshot, destination, thread })
            }
            Err(error) => self.record(&snapshot, destination, &Err(error)),
        }
    }

    pub(super) fn finish_checkpoint_if_done(&mut self) {
        if self.saver.running.as_ref().is_some_and(|running| running.thread.is_finished()) {
            self.finish_checkpoint();
        }
    }

    /// Waits for the running checkpoint, and starts the queued one.
    pub(super) fn finish_checkpoint(&mut self) {
        let Some(RunningCheckpoint { snapshot, destination, thread }) = self.saver.running.take()
        else {
            return;
        };
        let result = thread.join().unwrap_or(Err(WorldError::SaverStopped));
        self.record(&snapshot, destination, &result);
        if let Some(mut next) = self.saver.queued.take() {
            // What the last checkpoint saved may now leave memory, so it must not be written again.
            next.tiles.retain(|changed| self.state(changed.key) == super::TileState::Unsaved);
            self.start(next, Destination::Folder);
        }
    }

    fn record(
        &mut self,
        snapshot: &Snapshot,
        destination: Destination,
        result: &Result<(), WorldError>,
    ) {
        if let Err(error) = result {
            self.saver.failure = Some(SaveFailure::now(error));
            return;
        }
        for changed in &snapshot.tiles {
            self.cache.mark_saved(changed.key, &changed.tile);
        }
        if destination == Destination::Folder {
            self.saver.failure = None;
            self.saver.saved_manifest = snapshot.manifest.clone();
            if self.saver.unsaved_thumbnail == snapshot.thumbnail {
                self.saver.unsaved_thumbnail = None;
            }
        }
    }
}
