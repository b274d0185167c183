//! The tools, and one table of the facts about each. What they do to the land is in `brush.rs`.

use std::ops::RangeInclusive;

use crate::world::Layer;

const GROUND_SIZES_M: RangeInclusive<f32> = 1.0..=1000.0;
const DETAIL_SIZES_M: RangeInclusive<f32> = 0.05..=16.0;

const GOLD: [f32; 3] = [1.0, 0.85, 0.45];
const RED: [f32; 3] = [1.0, 0.3, 0.12];
const GREEN: [f32; 3] = [0.45, 1.0, 0.55];
const BLUE: [f32; 3] = [0.2, 0.65, 1.0];
const PINK: [f32; 3] = [1.0, 0.45, 0.9];

struct Facts {
    /// As a script writes it.
    name: &'static str,
    purpose: &'static str,
    /// What its opposite does, in a word or two.
    opposite: &'static str,
    /// Of its cursor, in linear RGB.
    colour: [f32; 3],
    measure: Measure,
    ground_sizes_m: RangeInclusive<f32>,
    on_ground: Defaults,
    /// None, if it cannot work on the detail layer.
    on_detail: Option<Defaults>,
    /// What it starts with. None, if its edge cannot be made soft or hard.
    hardness: Option<f32>,
}

/// What a tool starts with on one layer.
#[derive(Clone, Copy)]
pub(super) struct Defaults {
    pub size_m: f32,
    pub strength: f32,
}

/// What a tool's strength measures. A held tool applies that much each second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Metres,
    /// A share of the way to the tool's goal, from 0 to 1.
    Share,
    CubicMetres,
}

/// Declares the enum and its list from the table, so that no tool can be missing from either.
macro_rules! tools {
    ($($tool:ident => $facts:expr,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Tool {
            $($tool,)*
        }

        impl Tool {
            /// In the order of the tool bar.
            pub const ALL: [Self; [$(Tool::$tool),*].len()] = [$(Self::$tool),*];

            const fn facts(self) -> Facts {
                match self {
                    $(Self::$tool => $facts,)*
                }
            }
        }
    };
}

tools! {
    Raise => Facts {
        name: "raise",
        purpose: "Hold to heap the ground up.",
        opposite: "Lower",
        colour: GOLD,
        measure: Measure::Metres,
        ground_sizes_m: GROUND_SIZES_M,
        on_ground: Defaults { size_m: 12.0, strength: 2.0 },
        on_detail: Some(Defaults { size_m: 0.5, strength: 0.1 }),
        hardness: Some(0.0),
    },
    Lower => Facts {
        name: "lower",
        purpose: "Hold to dig.",
        opposite: "Raise",
        colour: RED,
        measure: Measure::Metres,
        ground_sizes_m: GROUND_SIZES_M,
        on_ground: Defaults { size_m: 12.0, strength: 2.0 },
        on_detail: Some(Defaults { size_m: 0.5, strength: 0.1 }),
        hardness: Some(0.0),
    },
    Smooth => Facts {
        name: "smooth",
        purpose: "Hold to soften bumps and edges.",
        opposite: "Roughen",
        colour: GREEN,
        measure: Measure::Share,
        ground_sizes_m: GROUND_SIZES_M,
        on_ground: Defaults { size_m: 16.0, strength: 0.95 },
        on_detail: Some(Defaults { size_m: 1.0, strength: 0.9 }),
        hardness: Some(0.0),
    },
    Flatten => Facts {
        name: "flatten",
        purpose: "Hold to level the ground to where the stroke began, or to a picked height.",
        opposite: "Pick a height",
        colour: GREEN,
        measure: Measure::Share,
        ground_sizes_m: GROUND_SIZES_M,
        on_ground: Defaults { size_m: 16.0, strength: 0.95 },
        on_detail: Some(Defaults { size_m: 1.0, strength: 0.9 }),
        hardness: Some(0.4),
    },
    Stamp => Facts {
        name: "stamp",
        purpose: "Press a shape into the land, from a paw print to a volcano.",
        opposite: "Invert",
        colour: GOLD,
        measure: Measure::Metres,
        ground_sizes_m: GROUND_SIZES_M,
        on_ground: Defaults { size_m: 40.0, strength: 8.0 },
        on_detail: Some(Defaults { size_m: 1.0, strength: 0.05 }),
        hardness: None,
    },
    Paint => Facts {
        name: "paint",
        purpose: "Hold to lay grass, soil, rock, sand or snow.",
        opposite: "Rub out",
        colour: PINK,
        measure: Measure::Share,
        ground_sizes_m: GROUND_SIZES_M,
        on_ground: Defaults { size_m: 8.0, strength: 1.0 },
        on_detail: None,
        hardness: Some(0.4),
    },
    Terrace => Facts {
        name: "terrace",
        purpose: "Hold to cut a slope into steps.",
        opposite: "Smooth",
        colour: GREEN,
        measure: Measure::Share,
        ground_sizes_m: GROUND_SIZES_M,
        on_ground: Defaults { size_m: 30.0, strength: 0.95 },
        on_detail: Some(Defaults { size_m: 1.0, strength: 0.9 }),
        hardness: Some(0.4),
    },
    Noise => Facts {
        name: "noise",
        purpose: "Hold to roughen the ground.",
        opposite: "Smooth",
        colour: GOLD,
        measure: Measure::Metres,
        ground_sizes_m: GROUND_SIZES_M,
        on_ground: Defaults { size_m: 24.0, strength: 1.5 },
        on_detail: Some(Defaults { size_m: 1.0, strength: 0.05 }),
        hardness: Some(0.0),
    },
    Ramp => Facts {
        name: "ramp",
        purpose: "Drag from one point to another to grade a road between them.",
        opposite: "Level road",
        colour: GREEN,
        measure: Measure::Share,
        ground_sizes_m: GROUND_SIZES_M,
        on_ground: Defaults { size_m: 8.0, strength: 1.0 },
        on_detail: Some(Defaults { size_m: 0.5, strength: 1.0 }),
        hardness: Some(0.5),
    },
    Erode => Facts {
        name: "erode",
        purpose: "Hold to weather a lump into a mountain with gullies.",
        opposite: "Smooth",
        colour: BLUE,
        measure: Measure::Share,
        ground_sizes_m: 8.0..=1000.0,
        on_ground: Defaults { size_m: 80.0, strength: 0.5 },
        on_detail: None,
        hardness: None,
    },
    Pour => Facts {
        name: "pour",
        purpose: "Hold to pour water, which then finds its own way.",
        opposite: "Drain",
        colour: BLUE,
        measure: Measure::CubicMetres,
        ground_sizes_m: 1.0..=200.0,
        on_ground: Defaults { size_m: 8.0, strength: 40.0 },
        on_detail: None,
        hardness: None,
    },
    Drain => Facts {
        name: "drain",
        purpose: "Hold to take water away.",
        opposite: "Pour",
        colour: BLUE,
        measure: Measure::CubicMetres,
        ground_sizes_m: 1.0..=200.0,
        on_ground: Defaults { size_m: 8.0, strength: 40.0 },
        on_detail: None,
        hardness: None,
    },
    Spring => Facts {
        name: "spring",
        purpose: "Place a source that runs until it is removed.",
        opposite: "Remove",
        colour: BLUE,
        measure: Measure::CubicMetres,
        ground_sizes_m: 1.0..=200.0,
        on_ground: Defaults { size_m: 3.0, strength: 4.0 },
        on_detail: None,
        hardness: None,
    },
    Blast => Facts {
        name: "blast",
        purpose: "Blow a crater, and send a shockwave through land and water.",
        opposite: "Heave up",
        colour: RED,
        measure: Measure::Metres,
        ground_sizes_m: 2.0..=100.0,
        on_ground: Defaults { size_m: 8.0, strength: 1.5 },
        on_detail: None,
        hardness: None,
    },
    Throw => Facts {
        name: "throw",
        purpose: "Hurl a boulder, which rolls downhill and leaves a track.",
        opposite: "Remove",
        colour: GOLD,
        measure: Measure::Share,
        ground_sizes_m: 0.5..=8.0,
        on_ground: Defaults { size_m: 1.6, strength: 0.5 },
        on_detail: None,
        hardness: None,
    },
}

impl Tool {
    pub const fn name(self) -> &'static str {
        self.facts().name
    }

    pub const fn purpose(self) -> &'static str {
        self.facts().purpose
    }

    pub const fn opposite(self) -> &'static str {
        self.facts().opposite
    }

    pub const fn measure(self) -> Measure {
        self.facts().measure
    }

    pub const fn has_layers(self) -> bool {
        self.facts().on_detail.is_some()
    }

    pub const fn has_hardness(self) -> bool {
        self.facts().hardness.is_some()
    }

    pub(super) const fn colour(self) -> [f32; 3] {
        self.facts().colour
    }

    pub(super) fn sizes_m(self, layer: Layer) -> RangeInclusive<f32> {
        let is_fine = layer == Layer::Detail && self.has_layers();
        if is_fine { DETAIL_SIZES_M } else { self.facts().ground_sizes_m }
    }

    /// The strengths that a wheel or a slider goes through.
    pub(super) fn strengths(self, layer: Layer) -> RangeInclusive<f32> {
        match (self.measure(), layer) {
            (Measure::Metres, Layer::Detail) => 0.002..=0.5,
            (Measure::Metres, _) => 0.05..=500.0,
            (Measure::Share, _) => 0.02..=1.0,
            (Measure::CubicMetres, _) => 0.1..=10_000.0,
        }
    }

    pub(super) fn defaults(self, layer: Layer) -> Defaults {
        let Facts { on_ground, on_detail, .. } = self.facts();
        on_detail.filter(|_| layer == Layer::Detail).unwrap_or(on_ground)
    }

    pub(super) fn default_hardness(self) -> f32 {
        self.facts().hardness.unwrap_or(0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_tool_starts_within_its_ranges() {
        for tool in Tool::ALL {
            let detail = tool.has_layers().then_some(Layer::Detail);
            for layer in [Layer::Ground].into_iter().chain(detail) {
                let Defaults { size_m, strength } = tool.defaults(layer);
                assert!(tool.sizes_m(layer).contains(&size_m), "{tool:?} on {layer:?}");
                assert!(tool.strengths(layer).contains(&strength), "{tool:?} on {layer:?}");
            }
        }
    }
}
