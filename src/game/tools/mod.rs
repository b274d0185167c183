//! The list of tools. Each has a file of its own, which holds its [`Definition`].

mod definition;
mod icon;

pub(super) mod blast;
mod carry;
mod drain;
mod erode;
mod flatten;
mod lower;
mod noise;
mod paint;
mod path;
mod plant;
mod pour;
mod raise;
mod ramp;
mod sharpen;
mod smooth;
pub(super) mod spring;
mod stamp;
mod terrace;
pub(super) mod throw;

use std::ops::RangeInclusive;

pub use definition::{Action, Measure, OneShot, Settings};
use definition::{Defaults, Definition};
pub use icon::{Ink, Shape};

use crate::world::Layer;

const DETAIL_SIZES_M: RangeInclusive<f32> = 0.05..=16.0;

/// Declares the enums and their lists together, so that no tool can be missing from any.
macro_rules! tools {
    ($($group:ident { $($tool:ident => $module:ident),* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Tool {
            $($($tool,)*)*
        }

        /// Tools that the interface shows together.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum ToolGroup {
            $($group,)*
        }

        impl ToolGroup {
            pub const ALL: [Self; [$(ToolGroup::$group),*].len()] = [$(Self::$group),*];

            pub const fn label(self) -> &'static str {
                match self {
                    $(Self::$group => stringify!($group),)*
                }
            }
        }

        impl Tool {
            /// In the order of the tool bar.
            pub const ALL: [Self; [$($(Tool::$tool),*),*].len()] = [$($(Self::$tool),*),*];

            pub const fn group(self) -> ToolGroup {
                match self {
                    $($(Self::$tool => ToolGroup::$group,)*)*
                }
            }

            const fn definition(self) -> &'static Definition {
                match self {
                    $($(Self::$tool => &$module::DEFINITION,)*)*
                }
            }
        }
    };
}

tools! {
    Shape { Raise => raise, Lower => lower, Smooth => smooth, Flatten => flatten }
    Mark { Stamp => stamp, Paint => paint }
    Carve { Terrace => terrace, Noise => noise, Ramp => ramp, Sharpen => sharpen }
    Build { Carry => carry, Path => path }
    Nature { Erode => erode, Plant => plant }
    Water { Pour => pour, Drain => drain, Spring => spring }
    Forces { Blast => blast, Throw => throw }
}

impl Tool {
    pub const fn name(self) -> &'static str {
        self.definition().name
    }

    pub const fn label(self) -> &'static str {
        self.definition().label
    }

    pub const fn purpose(self) -> &'static str {
        self.definition().purpose
    }

    pub const fn keys(self) -> &'static [&'static str] {
        self.definition().keys
    }

    pub const fn measure(self) -> Measure {
        self.definition().measure
    }

    pub(super) const fn colour(self) -> [f32; 3] {
        self.definition().colour
    }

    pub(super) const fn least_ticks_per_dab(self) -> u32 {
        self.definition().least_ticks_per_dab
    }

    /// What its opposite does, in a word or two.
    pub const fn opposite(self) -> &'static str {
        self.definition().opposite_label
    }

    pub fn icon(self) -> Vec<Shape> {
        (self.definition().icon)().shapes
    }

    pub const fn has_layers(self) -> bool {
        self.definition().on_detail.is_some()
    }

    pub const fn has_hardness(self) -> bool {
        self.definition().hardness.is_some()
    }

    /// Whether its size and strength follow the overview's zoom. A spring or a boulder does not.
    pub(super) const fn follows_zoom(self) -> bool {
        !matches!(self.definition().action, Action::Once(_) | Action::PlacePoint)
    }

    pub(super) const fn action(self, opposite: bool) -> Action {
        if opposite { self.definition().opposite } else { self.definition().action }
    }

    pub(super) fn sizes_m(self, layer: Layer) -> RangeInclusive<f32> {
        let is_fine = layer == Layer::Detail && self.has_layers();
        if is_fine { DETAIL_SIZES_M } else { self.definition().ground_sizes_m.clone() }
    }

    /// The strengths that a wheel or a slider goes through.
    pub(super) fn strengths(self, layer: Layer) -> RangeInclusive<f32> {
        match self.measure() {
            Measure::Metres if layer == Layer::Detail => 0.002..=0.5,
            Measure::Metres => 0.05..=500.0,
            Measure::Share => 0.02..=1.0,
            Measure::CubicMetres => 0.1..=10_000.0,
        }
    }

    pub(super) fn defaults(self, layer: Layer) -> Defaults {
        match self.definition().on_detail {
            Some(on_detail) if layer == Layer::Detail => on_detail,
            Some(_) | None => self.definition().on_ground,
        }
    }

    pub(super) fn default_hardness(self) -> f32 {
        self.definition().hardness.unwrap_or(0.0)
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
