//! Edits that the CPU makes in one go: water, craters, the erode brush, plants, loads, paths and ruts.

mod carry;
mod changed;
mod crater;
mod erode;
mod paths;
mod plants;
mod water;

use std::sync::Arc;

pub use carry::Carrying;
pub use paths::squares_of;
pub use plants::{Felled, Felling, Sowing};
pub use water::{DrainReach, WaterChange};

use super::stroke_buffer::StrokeBuffer;
use crate::game::loading::read_for_edit;
use crate::terrain::Outline;
use crate::terrain::path::Path;
use crate::terrain::rut::Strip;
use crate::world::{CellRect, Layer, Load, PlayState, World};

#[derive(Clone, Debug)]
pub enum CpuEdit {
    /// Adds or takes water, as part of the open undo step.
    Water(WaterChange, DrainReach),
    /// The same, on behalf of an undo or a redo.
    ReplayedWater(WaterChange),
    Crater {
        outline: Outline,
        depth_m: f32,
    },
    Erode {
        outline: Outline,
        rounds: f32,
    },
    Sow(Sowing),
    Fell(Felling),
    /// Takes the turf off, after a change to these samples of the ground.
    Bare(CellRect),
    /// Takes sown plants away, after a change to these samples of the paint.
    Uproot(CellRect),
    Carry(Carrying),
    /// The part of a path that lies in these samples of the ground.
    Path(Arc<Path>, CellRect),
    /// Undo leaves it alone, as it does a footprint.
    Rut(Strip),
}

/// What an edit has done.
pub struct Applied {
    pub changed_layers: Vec<Layer>,
    pub rect: CellRect,
    /// The water that was really added or taken, if there was any and the history should keep it.
    pub water: Option<WaterChange>,
    /// What the load has gained.
    pub carried: Option<Load>,
    pub felled: Vec<Felled>,
}

impl CpuEdit {
    pub fn is_on_water(&self) -> bool {
        matches!(self, Self::Water(..) | Self::ReplayedWater(_) | Self::Carry(_))
    }

    /// Does nothing while its tiles are loading.
    pub fn run(&self, world: &mut World, stroke: &mut StrokeBuffer) -> Option<Applied> {
        let (mut water, mut carried, mut felled) = (None, None, Vec::new());
        let (rect, changed_layers) = match *self {
            Self::Water(change, reach) => {
                let (rect, made) = change.apply(world, reach)?;
                if made.volume_m3() == 0.0 {
                    (rect, Vec::new())
                } else {
                    water = Some(made);
                    (rect, vec![Layer::Water])
                }
            }
            Self::ReplayedWater(change) => {
                (change.apply(world, DrainReach::Downstream)?.0, vec![Layer::Water])
            }
            Self::Crater { outline, depth_m } => crater::dig(world, stroke, outline, depth_m)?,
            Self::Erode { outline, rounds } => erode::weather(world, stroke, outline, rounds)?,
            Self::Sow(sowing) => plants::sow(world, stroke, sowing)?,
            Self::Fell(felling) => plants::fell(world, stroke, felling, &mut felled)?,
            Self::Bare(samples) => plants::bare(world, stroke, samples)?,
            Self::Uproot(samples) => plants::uproot(world, stroke, samples)?,
            Self::Carry(carrying) => {
                let done = carrying.run(world, stroke)?;
                if !done.change.is_empty() {
                    // With the tiles, so that no checkpoint can fall between the two.
                    let play = world.manifest().play.clone();
                    world.set_play(PlayState { load: play.load.changed_by(done.change), ..play });
                    (water, carried) = (done.water, Some(done.change));
                }
                (done.rect, done.layers)
            }
            Self::Path(ref path, square) => paths::lay(world, stroke, path, square)?,
            Self::Rut(strip) => {
                let mut detail = read_for_edit(world, Layer::Detail, strip.cells())?;
                strip.press(&mut detail, world.quantum(Layer::Detail));
                world.write(Layer::Detail, &detail);
                (detail.rect, Vec::new())
            }
        };
        Some(Applied { changed_layers, rect, water, carried, felled })
    }
}
