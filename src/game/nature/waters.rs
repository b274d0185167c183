//! Which water is awake, and so goes into a run.
//!
//! A block is *suspect* when something near it has changed, *awake* while it has moved in the last
//! few seconds, and otherwise asleep and free. A run holds the awake blocks and all the water that
//! touches them, so a lake is never stepped in part. It ends at a mere film, and at a held river.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use super::area::Area;
use super::context::NatureContext;
use super::rivers::Rivers;
use super::sources::Sources;
use crate::game::TICK_S;
use crate::terrain::flow::{BLOCK_SIDE, BlockPos, FILM_M, FlowBlock, WATER_PER_GROUND_CODE, codes};
use crate::world::{Cell, Layer, Patch, Source, WaterPlane};

/// Long enough that a slosh is not taken for rest as it turns.
const TICKS_TO_SLEEP: u32 = 180;
/// Further than water can go in a run.
const RUN_REACH_CELLS: i64 = 5;
/// Thinner water at rest does not draw the blocks beyond it into a run.
const JOINING_DEPTH_M: f32 = 0.005;
/// Of a flood that is larger than this, 105 hectares, only the part nearest the player moves.
const MOST_BLOCKS: usize = 4096;
/// Live play looks over this many suspects in a run.
const SUSPECTS_A_RUN: usize = 96;
/// Sleeping water wakes if it stands this deep over a sill and this much above the far side.
/// The step is just under the ground's own, and the step to dry ground just over a meniscus.
const WAKING_DEPTH_M: f32 = 0.005;
const WAKING_STEP_M: f32 = 0.003;
const WAKING_DRY_STEP_M: f32 = 0.007;
/// More sediment than the few ground codes' worth that a block can be left with as it falls asleep.
const WAKING_GROUND_CODES: i64 = 16;

/// How long a run is.
#[derive(Clone, Copy)]
pub struct RunLength {
    pub ticks: u32,
    /// How many times over the water lives through them.
    pub repeats: u32,
}

#[derive(Default)]
pub struct Waters {
    rivers: Rivers,
    suspects: BTreeSet<BlockPos>,
    /// With the ticks of calm after which each falls asleep.
    awake: BTreeMap<BlockPos, u32>,
    /// The blocks of the last run.
    stepped: BTreeSet<BlockPos>,
}

impl Waters {
    pub fn is_asleep(&self) -> bool {
        self.suspects.is_empty()
            && self.awake.is_empty()
            && self.stepped.is_empty()
            && self.rivers.released().next().is_none()
    }

    pub fn stepped(&self) -> &BTreeSet<BlockPos> {
        &self.stepped
    }

    pub fn suspect(&mut self, blocks: impl Iterator<Item = BlockPos>) {
        self.suspects.extend(blocks);
    }

    pub fn wake(&mut self, block: BlockPos) {
        self.awake.insert(block, TICKS_TO_SLEEP);
    }

    /// Has the river at a block, and beside it, simulated for a while.
    pub fn release_river(&mut self, source: &Source, area: Area, block: BlockPos) {
        self.rivers.disturb(source, area, block);
    }

    /// The blocks for a run, in order. Nothing if tiles are loading, so no time has passed.
    pub fn gather(
        &mut self,
        context: &mut NatureContext,
        sources: &Sources,
        erodes: bool,
        length: RunLength,
    ) -> Option<Vec<FlowBlock>> {
        let area = context.area;
        self.awake.retain(|&block, _| area.contains(block));
        self.examine_suspects(context, erodes);
        let blocks = self.read_joined(context, sources, length)?;

        let stepped: BTreeSet<BlockPos> =
            blocks.keys().copied().filter(|&block| area.contains(block)).collect();
        for block in Vec::from_iter(self.stepped.difference(&stepped).copied()) {
            if area.contains(block) {
                self.stop_currents(context, block)?;
            }
        }
        self.stepped = stepped;
        // A hurried run is capped, so that no block falls asleep after a single one.
        let ticks = (length.ticks * length.repeats).min(TICKS_TO_SLEEP / 2);
        self.rivers.pass_time(area, ticks);
        self.awake.retain(|_, left| {
            *left = left.saturating_sub(ticks);
            *left > 0
        });
        Some(blocks.into_values().collect())
    }

    fn examine_suspects(&mut self, context: &mut NatureContext, erodes: bool) {
        let mut allowance = if context.waits() { usize::MAX } else { SUSPECTS_A_RUN };
        let mut suspects = Vec::from_iter(std::mem::take(&mut self.suspects));
        suspects.retain(|block| context.area.contains(*block) && !self.awake.contains_key(block));
        suspects.sort_by_key(|&block| context.area.distance_squared(block));
        for block in suspects {
            let verdict = match context.is_dry(block.cells().grown(1)) {
                Some(true) => Some(false),
                Some(false) if allowance > 0 => {
                    allowance -= 1;
                    self.is_restless(context, block, erodes)
                }
                _ => None,
            };
            match verdict {
                Some(true) => self.wake(block),
                Some(false) => {}
                None => self.suspect([block].into_iter()),
            }
        }
    }

    /// Reads the blocks that must move, and every block that their water touches or could reach in a
    /// run, the nearest first.
    fn read_joined(
        &mut self,
        context: &mut NatureContext,
        sources: &Sources,
        length: RunLength,
    ) -> Option<BTreeMap<BlockPos, FlowBlock>> {
        let (area, source) = (context.area, context.world.source().clone());
        let reach = if length.repeats > 1 { BLOCK_SIDE as i64 } else { RUN_REACH_CELLS };
        let moving = self.awake.keys().copied().chain(self.rivers.released());
        let mut found: BTreeSet<BlockPos> = moving.chain(sources.blocks()).collect();
        let seeds = found.clone();
        let by_distance = |pos: BlockPos| Reverse((area.distance_squared(pos), pos));
        let mut edge: BinaryHeap<_> = found.iter().copied().map(by_distance).collect();
        let (mut blocks, mut is_whole) = (BTreeMap::new(), true);
        while let Some(Reverse((_, pos))) = edge.pop() {
            let channel = self.rivers.channel(&source, pos);
            if !area.contains(pos) || blocks.len() >= MOST_BLOCKS {
                blocks.extend(channel.map(|channel| (pos, FlowBlock::boundary(channel))));
                continue;
            }
            // Every tile is asked for, even once one is missing, so that they all load together.
            let (water, bed) =
                (context.read(Layer::Water, 0, pos.cells()), context.bed(pos.cells()));
            let Some((water, bed)) = water.zip(bed) else {
                is_whole = false;
                continue;
            };
            let mut block = FlowBlock::new(water, bed.codes);
            if let Some(channel) = &channel {
                let is_changed =
                    || !channel.is_as_generated(&block.water) || channel.has_other_bed(&block.bed);
                block.is_held = self.rivers.holds(pos, is_changed);
            }
            block.channel = channel;
            sources.feed(&mut block, f64::from(length.ticks) * TICK_S);

            let least_m = if seeds.contains(&pos) { FILM_M } else { JOINING_DEPTH_M };
            let reached = block.wet_cells(least_m).map(|wet| wet.grown(reach));
            let mut next = Vec::from_iter(reached.into_iter().flat_map(BlockPos::over));
            if block.channel.is_some() && !block.is_held {
                let is_river = |&pos: &BlockPos| self.rivers.channel(&source, pos).is_some();
                next.extend(pos.neighbourhood().into_iter().filter(is_river));
            }
            edge.extend(next.into_iter().filter(|&pos| found.insert(pos)).map(by_distance));
            blocks.insert(pos, block);
        }
        is_whole.then_some(blocks)
    }

    /// Stops a block's last currents, which is what marks it as asleep on disk. A river runs on.
    fn stop_currents(&mut self, context: &mut NatureContext, block: BlockPos) -> Option<()> {
        let mut water = context.read(Layer::Water, 0, block.cells())?;
        let channel = self.rivers.channel(context.world.source(), block);
        for plane in [WaterPlane::FlowEast, WaterPlane::FlowSouth] {
            for (index, code) in water.plane_mut(plane as usize).iter_mut().enumerate() {
                if !channel.as_ref().is_some_and(|channel| channel.has(index)) {
                    *code = 0;
                }
            }
        }
        if !context.may_write(Layer::Water, block.cells()) {
            return None;
        }
        context.world.write(Layer::Water, &water);
        Some(())
    }

    /// Whether a block's water would move if it were stepped. Unknown while its tiles are loading.
    fn is_restless(
        &mut self,
        context: &mut NatureContext,
        block: BlockPos,
        erodes: bool,
    ) -> Option<bool> {
        let (cells, source) = (block.cells().grown(1), context.world.source().clone());
        if let Some(channel) = self.rivers.channel(&source, block) {
            let (water, bed) =
                (context.read(Layer::Water, 0, block.cells()), context.bed(block.cells()));
            if !channel.is_as_generated(&water?) || channel.has_other_bed(&bed?.codes) {
                return Some(true);
            }
        }
        let mut water = context.read(Layer::Water, 0, cells)?;
        if water.codes.iter().all(|&code| code == 0) {
            return Some(false);
        }
        // What is left to judge is the water on the land.
        for pos in block.neighbourhood() {
            let Some(channel) = self.rivers.channel(&source, pos) else { continue };
            let shared = pos.cells().overlap(cells).into_iter().flat_map(|rect| rect.cells());
            for cell in shared.filter(|&cell| channel.has(pos.cells().index_of(cell))) {
                for plane in 0..Layer::Water.planes() {
                    water.plane_mut(plane)[cells.index_of(cell)] = 0;
                }
            }
        }
        let own = |plane: WaterPlane| {
            let water = &water;
            block.cells().cells().map(move |cell| i64::from(water.at(plane as usize, cell)))
        };
        let flows =
            own(WaterPlane::FlowEast).chain(own(WaterPlane::FlowSouth)).any(|code| code != 0);
        let is_muddy = own(WaterPlane::Sediment).sum::<i64>()
            > WAKING_GROUND_CODES * i64::from(WATER_PER_GROUND_CODE);
        Some(
            flows || (erodes && is_muddy) || is_uneven(&water, &context.bed(cells)?, context.sea()),
        )
    }
}

fn is_uneven(water: &Patch, ground: &Patch, sea: Option<i32>) -> bool {
    let bed = |cell| {
        i64::from(ground.at(0, cell).max(sea.unwrap_or(i32::MIN)))
            * i64::from(WATER_PER_GROUND_CODE)
    };
    let depth = |cell| i64::from(water.at(WaterPlane::Depth as usize, cell));
    let over = |codes_above: i64, least_m| codes_above > i64::from(codes(least_m));
    let spills = |from: Cell, to: Cell| {
        let surface = bed(from) + depth(from);
        let step_m = if over(depth(to), FILM_M) { WAKING_STEP_M } else { WAKING_DRY_STEP_M };
        over(surface - bed(from).max(bed(to)), WAKING_DEPTH_M)
            && over(surface - bed(to) - depth(to), step_m)
    };
    water.rect.cells().filter(|&cell| depth(cell) > 0).any(|cell| {
        let sides = [(1, 0), (-1, 0), (0, 1), (0, -1)].map(|(dx, dz)| cell.offset(dx, dz));
        sea.is_some_and(|sea| ground.at(0, cell) < sea)
            || sides.into_iter().any(|next| water.rect.contains(next) && spills(cell, next))
    })
}
