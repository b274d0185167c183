//! Which stretches of the generated rivers are simulated.
//!
//! An untouched river is held as it was generated, and costs nothing. A block of it is *released* to
//! the solver when it or a block beside it is disturbed. So the released stretch grows as a lake backs
//! up or a bed runs dry, and always ends in held river, which gives and takes the discharge. A block
//! that has been like the generated river for a while is held again.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use super::area::Area;
use crate::terrain::flow::{BlockPos, Channel};
use crate::world::Source;

/// Long enough that the trough between two waves is not taken for calm.
const TICKS_TO_HOLD: u32 = 360;
/// No block is held again within this many of a disturbed one. The thin end of a rising lake comes and
/// goes with its waves, and holding it would lose its water.
const WAITING_BLOCKS: i64 = 4;
/// Beyond this many, the channels that are not released are forgotten.
const MOST_KNOWN: usize = 4096;

#[derive(Default)]
pub struct Rivers {
    known: HashMap<BlockPos, Option<Arc<Channel>>>,
    /// With the ticks after which each is held again. At zero, the next run puts its water back.
    released: BTreeMap<BlockPos, u32>,
}

impl Rivers {
    pub fn channel(&mut self, source: &Source, block: BlockPos) -> Option<Arc<Channel>> {
        let generator = source.rivers()?;
        self.known
            .entry(block)
            .or_insert_with(|| Channel::of(generator, block).map(Arc::new))
            .clone()
    }

    /// Those that must be in the next run.
    pub fn released(&self) -> impl Iterator<Item = BlockPos> {
        self.released.keys().copied()
    }

    /// Whether a block's channel is held in the next run. One that has been held so far is released
    /// here if `is_changed` says that it is no longer as generated.
    pub fn holds(&mut self, block: BlockPos, is_changed: impl FnOnce() -> bool) -> bool {
        match self.released.get(&block) {
            Some(&ticks_left) => ticks_left == 0,
            None if is_changed() => {
                self.released.insert(block, TICKS_TO_HOLD);
                false
            }
            None => true,
        }
    }

    /// Releases a block and the river beside it.
    pub fn disturb(&mut self, source: &Source, area: Area, block: BlockPos) {
        for block in block.neighbourhood() {
            if area.contains(block) && self.channel(source, block).is_some() {
                self.released.insert(block, TICKS_TO_HOLD);
            }
        }
        for dz in -WAITING_BLOCKS..=WAITING_BLOCKS {
            let row = block.offset(-WAITING_BLOCKS, dz)..=block.offset(WAITING_BLOCKS, dz);
            self.released.range_mut(row).for_each(|(_, ticks_left)| *ticks_left = TICKS_TO_HOLD);
        }
    }

    /// Call it once a run of `ticks` has been gathered.
    pub fn pass_time(&mut self, area: Area, ticks: u32) {
        self.released.retain(|&block, ticks_left| {
            let was_put_back = *ticks_left == 0;
            *ticks_left = ticks_left.saturating_sub(ticks);
            !was_put_back && area.contains(block)
        });
        if self.known.len() > MOST_KNOWN + self.released.len() {
            self.known.retain(|block, _| self.released.contains_key(block));
        }
    }
}
