//! The units of a map's coordinates, and the names that files give to units of height.

use proj4rs::Proj;

use super::definition::proj_definition;
use super::keys::{self, ANGULAR_UNIT, CITATION, FOOT_M, SURVEY_FOOT_M, VERTICAL_KEYS};
use crate::world::raster::GeoKey;

pub const EQUATORIAL_RADIUS_M: f64 = 6_378_137.0;
pub const EQUATOR_M: f64 = std::f64::consts::TAU * EQUATORIAL_RADIUS_M;

// EPSG's units of angle, other than the degree.
const RADIAN: u16 = 9101;
const ARC_MINUTE: u16 = 9103;
const ARC_SECOND: u16 = 9104;
const GRAD: u16 = 9105;
const GON: u16 = 9106;

/// What a map's coordinates are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MapUnit {
    /// Longitude and latitude, in units of so many degrees.
    Angle { degrees: f64 },
    /// Distances on a flat map, in units of so many metres.
    Length { metres: f64 },
    /// Taken for metres.
    Unnamed,
}

pub fn map_unit(keys: &[GeoKey]) -> MapUnit {
    if keys::is_geographic(keys) {
        let degrees = match keys::code(keys, ANGULAR_UNIT) {
            Some(RADIAN) => 1f64.to_degrees(),
            Some(ARC_MINUTE) => 1.0 / 60.0,
            Some(ARC_SECOND) => 1.0 / 3600.0,
            Some(GRAD | GON) => 0.9,
            _ => 1.0,
        };
        return MapUnit::Angle { degrees };
    }
    // GeoTIFF 1.1 leaves the unit to the system's code.
    let metres = keys::stated_linear_unit_m(keys)
        .or_else(|| defined_unit_m(keys))
        .or_else(|| cited_unit_m(keys));
    metres.map_or(MapUnit::Unnamed, |metres| MapUnit::Length { metres })
}

fn defined_unit_m(keys: &[GeoKey]) -> Option<f64> {
    Some(Proj::from_proj_string(&proj_definition(keys)?).ok()?.to_meter())
}

/// A system too new for the table of codes still shows its unit in a name such as
/// `NAD83 / Ohio North (ftUS) + NAVD88 height`.
fn cited_unit_m(keys: &[GeoKey]) -> Option<f64> {
    let map_name = keys::text(keys, CITATION)?.split(" + ").next()?;
    if map_name.ends_with("(ftUS)") {
        Some(SURVEY_FOOT_M)
    } else if map_name.ends_with("(ft)") {
        Some(FOOT_M)
    } else {
        None
    }
}

/// Whether a map is in feet, and says nothing of its heights.
pub fn may_have_heights_in_feet(keys: &[GeoKey]) -> bool {
    let MapUnit::Length { metres } = map_unit(keys) else { return false };
    (metres - FOOT_M).abs() < 1e-4 && !keys.iter().any(|key| VERTICAL_KEYS.contains(&key.id))
}

/// The metres in a unit with a name such as `ft`, `Meters` or `US survey foot`.
pub fn named_unit_m(name: &str) -> Option<f64> {
    let name = name.to_ascii_lowercase().replace([' ', '_', '-', '.'], "").replace("feet", "foot");
    match name.replace("meter", "metre").replace("metres", "metre").as_str() {
        "m" | "metre" => Some(1.0),
        "ft" | "foot" | "internationalfoot" | "footinternational" => Some(FOOT_M),
        "ussurveyfoot" | "usft" | "ftus" | "footus" | "usfoot" => Some(SURVEY_FOOT_M),
        "mm" | "millimetre" => Some(0.001),
        "cm" | "centimetre" => Some(0.01),
        "dm" | "decimetre" => Some(0.1),
        "km" | "kilometre" => Some(1000.0),
        _ => None,
    }
}
