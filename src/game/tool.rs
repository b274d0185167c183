//! The tools, and the numbers that define each.

use std::ops::RangeInclusive;

use crate::world::Layer;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tool {
    Raise,
    Lower,
    Smooth,
    Flatten,
    Stamp,
    Paint,
    Terrace,
    Noise,
    Ramp,
    Erode,
    Pour,
    Drain,
    Spring,
    Blast,
    Throw,
}

/// What a tool's strength measures. A held tool applies that much each second.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Metres,
    /// A share of the way to the tool's goal, from 0 to 1.
    Share,
    CubicMetres,
}

impl Tool {
    pub const ALL: [Self; 15] = [
        Self::Raise,
        Self::Lower,
        Self::Smooth,
        Self::Flatten,
        Self::Stamp,
        Self::Paint,
        Self::Terrace,
        Self::Noise,
        Self::Ramp,
        Self::Erode,
        Self::Pour,
        Self::Drain,
        Self::Spring,
        Self::Blast,
        Self::Throw,
    ];

    pub const fn name(self) -> &'static str {
        match self {
            Self::Raise => "raise",
            Self::Lower => "lower",
            Self::Smooth => "smooth",
            Self::Flatten => "flatten",
            Self::Stamp => "stamp",
            Self::Paint => "paint",
            Self::Terrace => "terrace",
            Self::Noise => "noise",
            Self::Ramp => "ramp",
            Self::Erode => "erode",
            Self::Pour => "pour",
            Self::Drain => "drain",
            Self::Spring => "spring",
            Self::Blast => "blast",
            Self::Throw => "throw",
        }
    }

    pub const fn measure(self) -> Measure {
        match self {
            Self::Raise | Self::Lower | Self::Stamp | Self::Noise | Self::Blast => Measure::Metres,
            Self::Pour | Self::Drain | Self::Spring => Measure::CubicMetres,
            Self::Smooth
            | Self::Flatten
            | Self::Paint
            | Self::Terrace
            | Self::Ramp
            | Self::Erode
            | Self::Throw => Measure::Share,
        }
    }

    /// Whether it can work on the detail layer as well as on the ground.
    pub const fn has_layers(self) -> bool {
        use Tool::*;
        matches!(self, Raise | Lower | Smooth | Flatten | Stamp | Terrace | Noise | Ramp)
    }

    /// Whether its edge can be made soft or hard.
    pub const fn has_hardness(self) -> bool {
        use Tool::*;
        matches!(self, Raise | Lower | Smooth | Flatten | Paint | Terrace | Noise | Ramp)
    }

    pub fn sizes_m(self, layer: Layer) -> RangeInclusive<f32> {
        match (self, layer) {
            (Self::Throw, _) => 0.5..=8.0,
            (Self::Blast, _) => 2.0..=100.0,
            (Self::Erode, _) => 8.0..=1000.0,
            (Self::Pour | Self::Drain | Self::Spring, _) => 1.0..=200.0,
            (_, Layer::Detail) => 0.05..=16.0,
            _ => 1.0..=1000.0,
        }
    }

    /// The strengths that a wheel or a slider goes through.
    pub fn strengths(self, layer: Layer) -> RangeInclusive<f32> {
        match (self.measure(), layer) {
            (Measure::Metres, Layer::Detail) => 0.002..=0.5,
            (Measure::Metres, _) => 0.05..=500.0,
            (Measure::Share, _) => 0.02..=1.0,
            (Measure::CubicMetres, _) => 0.1..=10_000.0,
        }
    }

    /// The size and the strength that it starts with.
    pub(super) fn defaults(self, layer: Layer) -> (f32, f32) {
        let is_fine = layer == Layer::Detail;
        match self {
            Self::Raise | Self::Lower if is_fine => (0.5, 0.1),
            Self::Stamp | Self::Noise if is_fine => (1.0, 0.05),
            Self::Ramp if is_fine => (0.5, 1.0),
            _ if is_fine => (1.0, 0.9),
            Self::Raise | Self::Lower => (12.0, 2.0),
            Self::Smooth | Self::Flatten => (16.0, 0.95),
            Self::Stamp => (40.0, 8.0),
            Self::Paint => (8.0, 1.0),
            Self::Terrace => (30.0, 0.95),
            Self::Noise => (24.0, 1.5),
            Self::Ramp => (8.0, 1.0),
            Self::Erode => (80.0, 0.5),
            Self::Pour | Self::Drain => (8.0, 40.0),
            Self::Spring => (3.0, 4.0),
            Self::Blast => (8.0, 1.5),
            Self::Throw => (1.6, 0.5),
        }
    }

    pub(super) const fn default_hardness(self) -> f32 {
        match self {
            Self::Ramp => 0.5,
            Self::Flatten | Self::Terrace | Self::Paint => 0.4,
            _ => 0.0,
        }
    }

    /// The colour of its cursor, in linear RGB.
    pub const fn colour(self) -> [f32; 3] {
        match self {
            Self::Lower | Self::Blast => [1.0, 0.3, 0.12],
            Self::Smooth | Self::Flatten | Self::Terrace | Self::Ramp => [0.45, 1.0, 0.55],
            Self::Pour | Self::Drain | Self::Spring | Self::Erode => [0.2, 0.65, 1.0],
            Self::Paint => [1.0, 0.45, 0.9],
            Self::Raise | Self::Stamp | Self::Noise | Self::Throw => [1.0, 0.85, 0.45],
        }
    }
}
