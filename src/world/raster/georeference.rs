//! Where an import lies on a map, and in which coordinate system.

use glam::{DMat2, DVec2};
use serde::{Deserialize, Serialize};

use crate::world::play_state::within;

/// Where an import lies on a map, in that map's own units.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Georeference {
    /// The map's x and y of the first sample: a pixel's centre, not its corner.
    pub first_sample: [f64; 2],
    pub column_step: [f64; 2],
    pub row_step: [f64; 2],
    /// The coordinate system, as GeoTIFF describes one. Empty if the file named none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub keys: Vec<GeoKey>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct GeoKey {
    pub id: u16,
    pub value: GeoValue,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum GeoValue {
    Code(u16),
    Numbers(Vec<f64>),
    Text(String),
}

impl Georeference {
    const GREATEST_COORDINATE: f64 = 1e15;

    /// A grid in no named system, if these numbers make one.
    pub fn new(first_sample: [f64; 2], column_step: [f64; 2], row_step: [f64; 2]) -> Option<Self> {
        Some(Self { first_sample, column_step, row_step, keys: Vec::new() }).filter(Self::is_sound)
    }

    /// A grid whose columns step so far east, and whose rows step so far south.
    pub fn north_up(first_sample: [f64; 2], [east, south]: [f64; 2]) -> Option<Self> {
        Self::new(first_sample, [east, 0.0], [0.0, -south])
    }

    /// Whether its cells have an area, and its numbers are of a size that a manifest can hold.
    pub fn is_sound(&self) -> bool {
        let numbers = [self.first_sample, self.column_step, self.row_step];
        let cell_area = DVec2::from(self.column_step).perp_dot(self.row_step.into());
        cell_area.is_normal()
            && numbers.as_flattened().iter().all(|number| number.abs() <= Self::GREATEST_COORDINATE)
    }

    pub fn is_north_up(&self) -> bool {
        let ([east, drift_north], [drift_east, north]) = (self.column_step, self.row_step);
        east > 0.0 && north < 0.0 && drift_north == 0.0 && drift_east == 0.0
    }

    /// The same grid, counted from another column and row, which need not be whole.
    pub fn starting_at(&self, sample: DVec2) -> Self {
        Self { first_sample: self.on_map(sample).into(), ..self.clone() }
    }

    /// The grid with the same first sample, and its column and row steps multiplied by `scale`.
    pub fn with_steps_scaled(self, scale: DVec2) -> Self {
        let column_step = self.column_step.map(|step| step * scale.x);
        let row_step = self.row_step.map(|step| step * scale.y);
        Self { column_step, row_step, ..self }
    }

    /// The column and row at the map's x and y. It is the inverse of [`Self::on_map`].
    pub fn sample_at(&self, point: DVec2) -> DVec2 {
        let steps = DMat2::from_cols(self.column_step.into(), self.row_step.into());
        steps.inverse() * (point - DVec2::from(self.first_sample))
    }

    /// The map's x and y at a column and row, which need not be whole.
    pub fn on_map(&self, sample: DVec2) -> DVec2 {
        DVec2::from(self.first_sample)
            + DVec2::from(self.column_step) * sample.x
            + DVec2::from(self.row_step) * sample.y
    }

    /// Refuses numbers that no import writes, naming the key and its allowed range.
    pub(super) fn validate(&self) -> Result<(), String> {
        for key in &self.keys {
            if let GeoValue::Numbers(numbers) = &key.value {
                let numbers = numbers.iter().copied();
                within("a value of import.georeference.keys", numbers, f64::MIN..=f64::MAX)?;
            }
        }
        let numbers = [self.first_sample, self.column_step, self.row_step].into_iter().flatten();
        let allowed = -Self::GREATEST_COORDINATE..=Self::GREATEST_COORDINATE;
        within("a number of import.georeference", numbers, allowed)
    }
}
