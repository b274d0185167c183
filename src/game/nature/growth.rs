//! Which plots of land may be growing, and when each takes its next step.
//!
//! A plot's steps fall on ticks that its place and the world's clock decide, and a step of a plot where
//! nothing can change does nothing. So it does not matter which plots are awake, as long as those that
//! can change are, and growth goes on after a restart as it would have without one.

use std::collections::{HashSet, VecDeque};

use super::area::Area;
use super::context::NatureContext;
use crate::game::TICK_S;
use crate::terrain::plants::{GROWTH_STEP_S, Plot};
use crate::world::{Cell, CellRect, Layer, TileKey};

/// In cells of the plants layer.
const PLOT_SIDE: usize = 32;
const PLOT_M: f64 = PLOT_SIDE as f64 * Layer::Plants.cell_m(0);
const TICKS_PER_STEP: u64 = (GROWTH_STEP_S / TICK_S + 0.5) as u64;
/// How many times faster plants grow while time is hurried.
const HURRIED: u64 = 8;

#[derive(Default)]
pub struct Growth {
    awake: HashSet<Cell>,
    /// Those whose turn has come. Live play steps one in a tick, and so may fall behind.
    due: VecDeque<Cell>,
    examined: Option<Area>,
}

impl Growth {
    pub fn is_asleep(&self, area: Area) -> bool {
        self.examined == Some(area) && self.awake.is_empty() && self.due.is_empty()
    }

    /// Wakes the area's plots on which a change to these cells of a layer may bear.
    pub fn wake(&mut self, layer: Layer, rect: CellRect, area: Area) {
        let cells = rect.on_grid(layer.cell_m(0), Layer::Plants.cell_m(0));
        let cells = if layer == Layer::Water { cells.grown(Plot::APRON) } else { cells };
        if let Some(plots) = cells.on_grid(Layer::Plants.cell_m(0), PLOT_M).overlap(plots_of(area))
        {
            self.awake.extend(plots.cells());
        }
    }

    /// Steps the plots whose turn this tick is, and returns the cells that changed.
    pub fn tick(
        &mut self,
        context: &mut NatureContext,
        tick: u64,
        is_hurried: bool,
    ) -> Vec<CellRect> {
        self.examine(context);
        let period = if is_hurried { TICKS_PER_STEP / HURRIED } else { TICKS_PER_STEP };
        // The primes spread neighbouring plots over the period.
        let has_turn = |plot: &Cell| {
            (plot.x * 37 + plot.z * 101).rem_euclid(period as i64) as u64 == tick % period
        };
        for plot in self.awake.extract_if(has_turn) {
            if !self.due.contains(&plot) {
                self.due.push_back(plot);
            }
        }
        let steps = if context.waits() { self.due.len() } else { self.due.len().min(1) };
        let mut changed = Vec::new();
        for plot in self.due.drain(..steps).collect::<Vec<_>>() {
            let cells = CellRect::sized(
                Cell::new(plot.x * PLOT_SIDE as i64, plot.z * PLOT_SIDE as i64),
                PLOT_SIDE,
                PLOT_SIDE,
            );
            match step(context, cells) {
                None => self.due.push_back(plot),
                Some(false) => {}
                Some(true) => {
                    self.awake.insert(plot);
                    changed.push(cells);
                }
            }
        }
        changed
    }

    /// Wakes the plots that have come into the area with water or plants that are not the generator's.
    fn examine(&mut self, context: &NatureContext) {
        let area = context.area;
        let known = self.examined.replace(area);
        if known == Some(area) {
            return;
        }
        let near = plots_of(area);
        self.awake.retain(|&plot| near.contains(plot));
        self.due.retain(|&plot| near.contains(plot));
        for plot in
            near.cells().filter(|&plot| !known.is_some_and(|known| plots_of(known).contains(plot)))
        {
            let is_touched = |layer: Layer| {
                let cells = CellRect::sized(plot, 1, 1).grown(1).on_grid(PLOT_M, layer.cell_m(0));
                cells.tiles().any(|pos| !context.world.is_untouched(TileKey::new(layer, 0, pos)))
            };
            if is_touched(Layer::Water) || is_touched(Layer::Plants) {
                self.awake.insert(plot);
            }
        }
    }
}

fn plots_of(area: Area) -> CellRect {
    area.bounds().on_grid(Layer::Water.cell_m(0), PLOT_M)
}

/// Whether it changed anything, or nothing while its tiles are loading.
fn step(context: &mut NatureContext, cells: CellRect) -> Option<bool> {
    let mut is_here = true;
    for (layer, level) in Plot::LEVELS {
        is_here &= context.has(layer, level, cells.grown(Plot::APRON));
    }
    if !is_here {
        return None;
    }
    let Some(grown) = Plot::read(context.world, cells)?.grown() else { return Some(false) };
    if !context.may_write(Layer::Plants, cells) {
        return None;
    }
    context.world.write(Layer::Plants, &grown);
    Some(true)
}
