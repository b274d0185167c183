//! The heights at which one automatic material gives way to the next.

use serde::{Deserialize, Serialize};

/// Decides the materials of ground that nobody has painted. Steep ground is rock in every climate.
///
/// A line far below or above all of the land, such as ±40,000 m, puts its material everywhere or nowhere.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Climate {
    /// Gentle ground below this height is sand.
    pub sand_below_m: f32,
    /// Grass thins to soil and scree above this height.
    pub grass_below_m: f32,
    /// Snow lies above this height.
    pub snow_above_m: f32,
}
