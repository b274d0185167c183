//! The toolbox's settings, turned into dabs.

use std::collections::BTreeSet;

use glam::DVec2;

use super::edits::{Chore, Dose, Edit, Reach};
use super::{StampLibrary, Tool, Toolbox};
use crate::terrain::{Dab, Effect, Outline, StampShape};
use crate::world::{CellRect, Layer, Place, TILE_SIDE};

/// The rounds of rain in a second of the erode brush at full strength.
const STORMS_A_SECOND: f32 = 24.0;

/// The tool in hand, as it is applied at one moment.
pub struct Brush<'a> {
    pub toolbox: &'a Toolbox,
    pub stamps: &'a StampLibrary,
    pub opposite: bool,
}

impl Brush<'_> {
    pub fn outline(&self, centre: Place) -> Outline {
        let (toolbox, sizes_m) = (self.toolbox, self.toolbox.sizes_m());
        Outline {
            centre,
            size_m: toolbox.size_m().clamp(*sizes_m.start(), *sizes_m.end()),
            heading_deg: toolbox.rotation_deg(),
            mirrored: toolbox.is_mirrored(),
            hardness: toolbox.hardness(),
        }
    }

    pub fn size_m(&self) -> f64 {
        self.outline(Place::default()).size_m.into()
    }

    pub fn cell_m(&self) -> f64 {
        self.toolbox.layer().cell_m(0)
    }

    pub fn image(&self) -> Option<&StampShape> {
        (self.toolbox.tool() == Tool::Stamp).then(|| self.stamps.get(self.toolbox.stamp()).shape())
    }

    /// The length of one print, if the stamp in hand is laid end to end.
    pub fn tread_m(&self) -> Option<f64> {
        let image = self.image().filter(|_| self.stamps.get(self.toolbox.stamp()).is_tread())?;
        Some(f64::from(image.proportions().y) * self.size_m())
    }

    /// How many ticks a held brush gathers into one dab, so that its cost a second stays bounded.
    pub fn ticks_per_dab(&self) -> u32 {
        let least = match self.toolbox.tool() {
            Tool::Erode => 5,
            Tool::Pour | Tool::Drain => 3,
            _ => 1,
        };
        ((self.size_m() / self.cell_m() / 200.0).powi(2).ceil() as u32).clamp(least, 30)
    }

    /// The longest piece of a path that one dab covers. An image cannot be swept, so it goes closer.
    pub fn spacing_m(&self) -> f64 {
        let size_m = self.size_m();
        match self.toolbox.tool() {
            Tool::Stamp => size_m / 8.0,
            _ => size_m.min((TILE_SIDE as f64 * self.cell_m()).max(size_m / 2.0)),
        }
    }

    /// The longest stroke or road. It bounds the dabs that one command can queue.
    pub fn longest_path_m(&self) -> f64 {
        (self.size_m() * 20_000.0).min(self.cell_m() * 1_000_000.0).round()
    }

    /// `seconds` of the tool, spread along `sweep_m`. Nothing, for a tool that acts once.
    pub fn dab(&self, outline: Outline, sweep_m: DVec2, seconds: f64) -> Option<Edit> {
        let Some((effect, amount)) = self.effect() else {
            return self.chore(outline, seconds).map(Edit::Chore);
        };
        let layer = match effect {
            Effect::Paint(_) => Layer::Paint,
            _ => self.toolbox.layer(),
        };
        let sweep_m = if self.image().is_some() { DVec2::ZERO } else { sweep_m };
        let is_graded = matches!(effect, Effect::Flatten { .. }) && self.height_m().is_none();
        let dab = Dab { layer, outline, sweep_m, effect, amount, seconds: seconds as f32 };
        Some(if is_graded { Edit::Graded(dab) } else { Edit::Dab(dab) })
    }

    /// The edit that finds the heights which this brush grades to, if it needs them.
    pub fn survey(&self, from: Place, to: Place) -> Option<Edit> {
        let ends = [from, if self.opposite { from } else { to }];
        matches!(self.toolbox.tool(), Tool::Flatten | Tool::Ramp)
            .then(|| Edit::Survey { layer: self.toolbox.layer(), ends })
    }

    /// A road, a tile at a time, so that it costs its own area and not that of its bounding box.
    pub fn road(&self, from: Place, to: Place) -> impl Iterator<Item = Edit> {
        let (way, half_m, cell_m) = (to - from, self.size_m() / 2.0, self.cell_m());
        let stride_m = 32.0 * cell_m;
        let strides = (way.length() / stride_m).ceil().max(1.0) as usize;
        let around = |place, reach_m| CellRect::around(place, DVec2::splat(reach_m), cell_m);
        let stations = (0..=strides).map(|index| from + way * (index as f64 / strides as f64));
        let tiles: BTreeSet<_> =
            stations.flat_map(|place| around(place, half_m + stride_m).tiles()).collect();
        let bounds = around(from, half_m).union(around(to, half_m));
        let pieces = tiles.into_iter().filter_map(move |pos| pos.cells().overlap(bounds));
        self.survey(from, to).into_iter().chain(pieces.map(move |piece| {
            let (effect, toolbox) = (Effect::Ramp { heights_m: [0.0; 2], piece }, self.toolbox);
            let dab = Dab::once(toolbox.layer(), self.outline(from), effect, toolbox.strength());
            Edit::Graded(Dab { sweep_m: way, ..dab })
        }))
    }

    fn height_m(&self) -> Option<f32> {
        self.toolbox.height_m()
    }

    fn chore(&self, outline: Outline, seconds: f64) -> Option<Chore> {
        let strength = self.toolbox.strength();
        let dose = Dose::new(outline.centre, outline.size_m, f64::from(strength) * seconds);
        Some(match (self.toolbox.tool(), self.opposite) {
            (Tool::Pour, false) | (Tool::Drain, true) => Chore::Dose(dose, Reach::UnderBrush),
            (Tool::Pour, true) | (Tool::Drain, false) => {
                Chore::Dose(dose.reversed(), Reach::UnderBrush)
            }
            (Tool::Erode, _) => {
                Chore::Weather { outline, rounds: STORMS_A_SECOND * strength * seconds as f32 }
            }
            _ => return None,
        })
    }

    fn effect(&self) -> Option<(Effect, f32)> {
        let (toolbox, strength) = (self.toolbox, self.toolbox.strength());
        let signed = if self.opposite { -strength } else { strength };
        Some(match (toolbox.tool(), self.opposite) {
            (Tool::Raise, _) => (Effect::Raise, signed),
            (Tool::Lower, _) => (Effect::Raise, -signed),
            (Tool::Stamp, _) => (Effect::Image(self.image()?.clone()), signed),
            (Tool::Smooth, false) | (Tool::Terrace | Tool::Erode, true) => {
                (Effect::Smooth, strength)
            }
            (Tool::Smooth, true) => (Effect::Roughen, strength * self.size_m() as f32 / 24.0),
            (Tool::Noise, false) => (Effect::Roughen, strength),
            (Tool::Noise, true) => (Effect::Smooth, 0.95),
            (Tool::Flatten, false) => {
                (Effect::Flatten { height_m: self.height_m().unwrap_or_default() }, strength)
            }
            (Tool::Terrace, false) => (Effect::Terrace { rise_m: toolbox.rise_m() }, strength),
            (Tool::Paint, rubs) => (Effect::Paint((!rubs).then(|| toolbox.material())), strength),
            _ => return None,
        })
    }
}
