//! The tool in hand, and the settings that each tool remembers.

use std::ops::RangeInclusive;

use super::{Command, StampId, StampLibrary, Tool};
use crate::world::{Layer, Material};

const LAYERS: [Layer; 2] = [Layer::Ground, Layer::Detail];

/// A value for each of `LAYERS`.
#[derive(Clone, Copy)]
struct Dial {
    values: [f32; 2],
    /// A script has set it, so choosing a stamp leaves it alone.
    is_pinned: bool,
}

impl Dial {
    fn pinned(value: f32) -> Self {
        Self { values: [value; 2], is_pinned: true }
    }

    fn suggest(&mut self, layer: Layer, value: f32) {
        if !self.is_pinned {
            self.values[slot(layer)] = value;
        }
    }
}

fn slot(layer: Layer) -> usize {
    usize::from(layer == Layer::Detail)
}

#[derive(Clone, Copy)]
struct Tuning {
    size_m: Dial,
    strength: Dial,
    rotation_deg: f32,
    hardness: f32,
    mirrored: bool,
}

impl Tuning {
    fn of(tool: Tool) -> Self {
        let dial = |values| Dial { values, is_pinned: false };
        Self {
            size_m: dial(LAYERS.map(|layer| tool.defaults(layer).size_m)),
            strength: dial(LAYERS.map(|layer| tool.defaults(layer).strength)),
            rotation_deg: 0.0,
            hardness: tool.default_hardness(),
            mirrored: false,
        }
    }
}

#[derive(Clone)]
pub struct Toolbox {
    tool: Tool,
    layer: Layer,
    tunings: [Tuning; Tool::ALL.len()],
    stamp: StampId,
    material: Material,
    height_m: Option<f32>,
    rise_m: Option<f32>,
}

impl Default for Toolbox {
    fn default() -> Self {
        Self {
            tool: Tool::Raise,
            layer: Layer::Ground,
            tunings: Tool::ALL.map(Tuning::of),
            stamp: StampId::default(),
            material: Material::Rock,
            height_m: None,
            rise_m: None,
        }
    }
}

impl Toolbox {
    pub fn tool(&self) -> Tool {
        self.tool
    }

    /// Ground or detail: the one chosen, if the tool in hand can work there.
    pub fn layer(&self) -> Layer {
        if self.tool.has_layers() { self.layer } else { Layer::Ground }
    }

    pub fn size_m(&self) -> f32 {
        self.tuning().size_m.values[slot(self.layer())]
    }

    pub fn sizes_m(&self) -> RangeInclusive<f32> {
        self.tool.sizes_m(self.layer())
    }

    pub fn strength(&self) -> f32 {
        self.tuning().strength.values[slot(self.layer())]
    }

    pub fn strengths(&self) -> RangeInclusive<f32> {
        self.tool.strengths(self.layer())
    }

    pub fn rotation_deg(&self) -> f32 {
        self.tuning().rotation_deg
    }

    pub fn hardness(&self) -> f32 {
        self.tuning().hardness
    }

    pub fn is_mirrored(&self) -> bool {
        self.tuning().mirrored
    }

    pub fn stamp(&self) -> StampId {
        self.stamp
    }

    pub fn material(&self) -> Material {
        self.material
    }

    /// The picked height to flatten to.
    pub fn height_m(&self) -> Option<f32> {
        self.height_m
    }

    /// The height of a terrace's step. Unless it was set, a power of two in proportion to the
    /// brush, so that the steps of brushes of different sizes still meet.
    pub fn rise_m(&self) -> f32 {
        let share = if self.layer() == Layer::Detail { 1.0 / 32.0 } else { 1.0 / 16.0 };
        self.rise_m.unwrap_or_else(|| (self.size_m() * share).log2().round().exp2())
    }

    /// The same settings with another tool in hand.
    pub(super) fn holding(&self, tool: Tool) -> Self {
        Self { tool, ..self.clone() }
    }

    /// Obeys the commands that change a setting, and ignores the others.
    pub(super) fn apply(&mut self, command: Command, stamps: &StampLibrary) {
        let (slot, sizes_m, strengths) = (slot(self.layer()), self.sizes_m(), self.strengths());
        let tuning = &mut self.tunings[self.tool as usize];
        match command {
            Command::Tool(tool) => self.tool = tool,
            Command::Layer(layer) if LAYERS.contains(&layer) => self.layer = layer,
            Command::Size(size_m) => tuning.size_m.values[slot] = held(size_m, sizes_m),
            Command::Strength(value) => tuning.strength.values[slot] = held(value, strengths),
            Command::PinSize(size_m) => tuning.size_m = Dial::pinned(size_m),
            Command::PinStrength(value) => tuning.strength = Dial::pinned(value),
            Command::Rotation(degrees) => tuning.rotation_deg = degrees.rem_euclid(360.0),
            Command::Hardness(hardness) => tuning.hardness = held(hardness, 0.0..=1.0),
            Command::Mirror(mirrored) => tuning.mirrored = mirrored,
            Command::Material(material) => self.material = material,
            Command::Height(height_m) => self.height_m = height_m,
            Command::Rise(rise_m) => self.rise_m = rise_m,
            Command::PinStamp(id) => self.take_stamp(id, stamps),
            Command::Stamp(id) => {
                self.take_stamp(id, stamps);
                self.layer = stamps.get(id).built_in().map_or(self.layer, |stamp| stamp.layer);
            }
            _ => {}
        }
    }

    fn take_stamp(&mut self, id: StampId, stamps: &StampLibrary) {
        (self.tool, self.stamp) = (Tool::Stamp, id);
        if let Some(suited) = stamps.get(id).built_in() {
            let tuning = &mut self.tunings[Tool::Stamp as usize];
            tuning.size_m.suggest(suited.layer, suited.size_m);
            tuning.strength.suggest(suited.layer, suited.strength_m);
        }
    }

    fn tuning(&self) -> &Tuning {
        &self.tunings[self.tool as usize]
    }
}

/// The nearest value in the range. NaN gives its start.
fn held(value: f32, range: RangeInclusive<f32>) -> f32 {
    value.max(*range.start()).min(*range.end())
}
