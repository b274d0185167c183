//! Edits that the CPU makes in one go: water poured and drained, craters, and weathering.

mod crater;
mod dose;
mod weather;

pub use dose::{Dose, Reach};

use super::ledger::{Ledger, Plane};
use crate::terrain::Outline;
use crate::world::{Cell, CellRect, Layer, Patch, World};

#[derive(Clone, Copy, Debug)]
pub enum Chore {
    /// Adds or takes water, as part of the open undo step.
    Dose(Dose, Reach),
    /// The same, on behalf of an undo or a redo.
    Redose(Dose),
    Crater {
        outline: Outline,
        depth_m: f32,
    },
    Weather {
        outline: Outline,
        rounds: f32,
    },
}

/// What a chore has done.
pub struct Done {
    pub layers: &'static [Layer],
    pub rect: CellRect,
    /// The water that was really added or taken, if the history should keep it.
    pub dose: Option<Dose>,
}

impl Chore {
    pub fn is_on_water(&self) -> bool {
        matches!(self, Self::Dose(..) | Self::Redose(_))
    }

    /// Does nothing while its tiles are loading.
    pub fn run(self, world: &mut World, ledger: &mut Ledger) -> Option<Done> {
        let (layers, rect, dose): (&[Layer], _, _) = match self {
            Self::Dose(dose, reach) => {
                let (rect, given) = dose.give(world, reach)?;
                (&[Layer::Water], rect, Some(given))
            }
            Self::Redose(dose) => (&[Layer::Water], dose.give(world, Reach::Downstream)?.0, None),
            Self::Crater { outline, depth_m } => (
                &[Layer::Ground, Layer::Paint],
                crater::dig(world, ledger, outline, depth_m)?,
                None,
            ),
            Self::Weather { outline, rounds } => {
                (&[Layer::Ground], weather::wear(world, ledger, outline, rounds)?, None)
            }
        };
        Some(Done { layers, rect, dose })
    }
}

/// A rectangle that is ready to be written.
fn editable(world: &mut World, layer: Layer, rect: CellRect) -> Option<Patch> {
    world.prepare_edit(layer, rect).then(|| world.read(layer, 0, rect))?
}

/// Adds `more`, which is given each cell and its value, to one plane of `live` and to the open step.
fn add(ledger: &mut Ledger, plane: Plane, live: &mut Patch, more: impl Fn(Cell, f32) -> f32) {
    let mut canvas = ledger.canvas(plane, live);
    for ((cell, base), change) in live.rect.cells().zip(&canvas.base).zip(&mut canvas.change) {
        *change += more(cell, base + *change);
    }
    ledger.enter(plane, &canvas.change, 1, live);
}
