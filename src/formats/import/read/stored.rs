//! What a reader returns: a file's numbers, and what is said about them.

use crate::formats::geo;
use crate::formats::grid::{Grid, Span};
use crate::formats::import::note::Note;
use crate::world::raster::{GeoKey, Georeference};

/// A file's samples as the numbers that it stores.
pub struct StoredGrid {
    pub format: String,
    pub grid: Grid,
    pub kind: SampleKind,
    pub metadata: Metadata,
    /// Whether every number is known to be a height, so that none is taken for a marker.
    pub is_complete: bool,
}

impl StoredGrid {
    /// For a format that holds nothing but samples.
    pub fn bare(format: impl Into<String>, grid: Grid, kind: SampleKind) -> Self {
        Self::described(format, grid, kind, Metadata::default())
    }

    pub fn described(
        format: impl Into<String>,
        grid: Grid,
        kind: SampleKind,
        metadata: Metadata,
    ) -> Self {
        Self { format: format.into(), grid, kind, metadata, is_complete: false }
    }
}

/// What a file's type of number says about its unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SampleKind {
    /// Whole numbers from 0 to `top`. They have no unit, except on a map, where they are metres.
    Codes {
        top: f32,
    },
    /// Signed or wide whole numbers. They are metres, unless a file with no unit is given a range.
    Whole {
        codes: Span,
    },
    /// Codes from 0 to 1 if none goes outside that, and otherwise metres.
    Floats,
    Metres,
}

impl SampleKind {
    pub const BYTES: Self = Self::Codes { top: 255.0 };
    pub const WORDS: Self = Self::Codes { top: 65_535.0 };

    pub fn unsigned(bits: u8) -> Self {
        match bits {
            8 => Self::BYTES,
            16 => Self::WORDS,
            _ => Self::Whole { codes: Span { low: 0.0, high: 2f64.powi(bits.into()) - 1.0 } },
        }
    }

    pub fn signed(bits: u8) -> Self {
        let half = 2f64.powi(bits.into()) / 2.0;
        Self::Whole { codes: Span { low: -half, high: half - 1.0 } }
    }
}

/// What a file, or one beside it, says about its numbers.
#[derive(Clone, Debug, Default)]
pub struct Metadata {
    /// Where the samples lie. Its own keys are empty, since the system can come from another file.
    pub placement: Option<Georeference>,
    pub keys: Vec<GeoKey>,
    pub nodata: Option<f64>,
    /// A height is a stored number times this, plus `offset`, in the unit.
    pub scale: Option<f64>,
    pub offset: Option<f64>,
    pub unit_name: Option<String>,
}

impl Metadata {
    pub fn on_map(placement: Georeference, keys: Vec<GeoKey>) -> Self {
        Self { placement: Some(placement), keys, ..Self::default() }
    }

    /// What this says, and for all that it leaves unsaid, what `other` says.
    pub fn or(self, other: Self) -> Self {
        let needs_keys = geo::names_no_system(&self.keys) && !other.keys.is_empty();
        Self {
            placement: self.placement.or(other.placement),
            keys: if needs_keys { other.keys } else { self.keys },
            nodata: self.nodata.or(other.nodata),
            scale: self.scale.or(other.scale),
            offset: self.offset.or(other.offset),
            unit_name: self.unit_name.or(other.unit_name),
        }
    }

    pub fn map(&self) -> Option<Georeference> {
        Some(Georeference { keys: self.keys.clone(), ..self.placement.clone()? })
    }

    /// How the numbers become metres upwards, unless they are that already. The keys are left
    /// describing the result.
    pub fn take_height_scale(&mut self, notes: &mut Vec<Note>) -> Option<HeightScale> {
        const ABSURD: f64 = 1e9;
        let axis = geo::take_vertical_axis(&mut self.keys);
        let unit_m = axis.unit_m.or_else(|| self.named_unit_m(notes)).unwrap_or(1.0);
        let upwards_m = if axis.is_depth { -unit_m } else { unit_m };
        let scale = HeightScale {
            metres: self.scale.filter(|&scale| scale != 0.0).unwrap_or(1.0) * upwards_m,
            offset_m: self.offset.unwrap_or(0.0) * upwards_m,
        };
        let is_sound = scale.metres.abs() < ABSURD && scale.offset_m.abs() < ABSURD;
        if is_sound && scale != HeightScale::METRES { Some(scale) } else { None }
    }

    fn named_unit_m(&self, notes: &mut Vec<Note>) -> Option<f64> {
        let name = self.unit_name.as_deref()?;
        if ["", "none", "unknown", "unspecified"].contains(&name.to_ascii_lowercase().as_str()) {
            return None;
        }
        let unit_m = geo::named_unit_m(name);
        if unit_m.is_none() {
            notes.push(Note::UnknownUnit(name.chars().take(40).collect()));
        }
        unit_m
    }
}

/// A height is a stored number times `metres`, plus `offset_m`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HeightScale {
    pub metres: f64,
    pub offset_m: f64,
}

impl HeightScale {
    pub const METRES: Self = Self { metres: 1.0, offset_m: 0.0 };
}
