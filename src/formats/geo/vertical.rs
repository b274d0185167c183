//! Vertical coordinate systems: the unit of a file's heights, and whether they are really depths.
//!
//! A world's heights are metres upwards. So once a file's numbers have been converted, its keys are
//! changed to name the system that measures so from the same datum.

use super::keys::{
    self, CITATION, FOOT, METRE, SURVEY_FOOT, USER_DEFINED, VERTICAL_CITATION, VERTICAL_DATUM,
    VERTICAL_KEYS, VERTICAL_SYSTEM, VERTICAL_UNIT,
};
use crate::world::raster::{GeoKey, GeoValue};

/// What a file's keys say about its numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct VerticalAxis {
    pub unit_m: Option<f64>,
    pub is_depth: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Up,
    Down,
}

/// How to name heights in metres above a system's datum.
#[derive(Clone, Copy)]
enum InMetres {
    System(u16),
    /// EPSG has no such system, so the keys name the datum itself.
    Datum(u16),
}

/// Each vertical system of the EPSG registry (version 10.076) that is not metres upwards: its
/// code, unit and direction, and its counterpart that is.
const OTHER_SYSTEMS: &[(u16, u16, Direction, InMetres)] = {
    use Direction::{Down, Up};
    use InMetres::{Datum, System};
    &[
        (5336, METRE, Down, System(5735)),
        (5612, METRE, Down, System(5705)),
        (5614, FOOT, Down, System(7979)),
        (5702, SURVEY_FOOT, Up, System(7968)),
        (5706, METRE, Down, System(5611)),
        (5715, METRE, Down, System(5714)),
        (5734, METRE, Down, System(5797)),
        (5739, METRE, Down, Datum(5136)),
        (5754, 9095, Up, System(7962)),
        (5789, METRE, Down, System(7979)),
        (5831, METRE, Down, System(5829)),
        (5861, METRE, Down, Datum(1080)),
        (5862, METRE, Down, Datum(1083)),
        (5863, METRE, Down, Datum(1085)),
        (5864, METRE, Down, Datum(1086)),
        (5865, METRE, Down, Datum(1087)),
        (5866, METRE, Down, Datum(1089)),
        (5867, METRE, Down, Datum(1091)),
        (5873, METRE, Down, Datum(1093)),
        (6130, FOOT, Up, Datum(1097)),
        (6131, FOOT, Up, Datum(1098)),
        (6132, FOOT, Up, Datum(1099)),
        (6357, METRE, Down, System(5703)),
        (6358, SURVEY_FOOT, Down, System(5703)),
        (6359, SURVEY_FOOT, Down, System(7968)),
        (6360, SURVEY_FOOT, Up, System(5703)),
        (7976, METRE, Down, System(5738)),
        (8050, FOOT, Up, System(5714)),
        (8051, FOOT, Down, System(5714)),
        (8052, SURVEY_FOOT, Up, System(5714)),
        (8053, SURVEY_FOOT, Down, System(5714)),
        (8228, FOOT, Up, System(5703)),
        (8358, METRE, Down, System(8357)),
        (8378, METRE, Down, Datum(1205)),
        (8897, FOOT, Down, Datum(1205)),
        (9287, METRE, Down, Datum(1290)),
        (9288, METRE, Down, Datum(1270)),
        (9672, METRE, Down, Datum(1301)),
    ]
};

pub fn has_vertical_system(keys: &[GeoKey]) -> bool {
    keys::code(keys, VERTICAL_SYSTEM).is_some()
}

/// Returns what the keys say of a file's numbers, and leaves them describing metres upwards.
pub fn take_vertical_axis(keys: &mut Vec<GeoKey>) -> VerticalAxis {
    if !keys.iter().any(|key| VERTICAL_KEYS.contains(&key.id)) {
        return VerticalAxis::default();
    }
    let code = keys::epsg_code(keys, VERTICAL_SYSTEM);
    let mut unit = keys::code(keys, VERTICAL_UNIT);
    let name =
        keys::text(keys, VERTICAL_CITATION).or(compound_names(keys).map(|(_, vertical)| vertical));
    let mut is_depth = name.is_some_and(|name| name.to_ascii_lowercase().contains("depth"));
    if let Some(&(_, own_unit, direction, in_metres)) =
        OTHER_SYSTEMS.iter().find(|&&(own_code, ..)| Some(own_code) == code)
    {
        unit = unit.or(Some(own_unit));
        is_depth = direction == Direction::Down;
        match in_metres {
            InMetres::System(code) => keys::set(keys, VERTICAL_SYSTEM, GeoValue::Code(code)),
            InMetres::Datum(code) => {
                keys::set(keys, VERTICAL_SYSTEM, GeoValue::Code(USER_DEFINED));
                keys::set(keys, VERTICAL_DATUM, GeoValue::Code(code));
            }
        }
    }
    *keys = with_heights_in_metres(keys);
    VerticalAxis { unit_m: unit.and_then(keys::length_unit_m), is_depth }
}

/// The keys with nothing left in their units and names that speaks of feet or depths.
pub fn with_heights_in_metres(keys: &[GeoKey]) -> Vec<GeoKey> {
    let mut changed = keys.to_vec();
    if keys.iter().any(|key| VERTICAL_KEYS.contains(&key.id)) {
        keys::set(&mut changed, VERTICAL_UNIT, GeoValue::Code(METRE));
    }
    if let Some(name) = keys::text(keys, VERTICAL_CITATION) {
        keys::set(&mut changed, VERTICAL_CITATION, GeoValue::Text(name_in_metres(name)));
    }
    if let Some((map_name, vertical_name)) = compound_names(keys) {
        let citation = if has_vertical_system(keys) {
            format!("{map_name} + {}", name_in_metres(vertical_name))
        } else {
            map_name.to_owned()
        };
        keys::set(&mut changed, CITATION, GeoValue::Text(citation));
    }
    changed
}

/// The keys of the map alone, for numbers that are not heights above any datum.
pub fn without_vertical_system(keys: &[GeoKey]) -> Vec<GeoKey> {
    let mut flat = keys.to_vec();
    flat.retain(|key| !VERTICAL_KEYS.contains(&key.id));
    with_heights_in_metres(&flat)
}

/// The two halves of a name such as `WGS 84 / UTM zone 32N + EGM2008 height`.
fn compound_names(keys: &[GeoKey]) -> Option<(&str, &str)> {
    keys::text(keys, CITATION)?.split_once(" + ")
}

fn name_in_metres(name: &str) -> String {
    let speaks_of_feet = |word: &str| {
        let word = word.trim_start_matches('(').to_ascii_lowercase();
        ["ft", "foot", "feet"].iter().any(|unit| word.starts_with(unit))
    };
    let words: Vec<&str> =
        name.split([' ', '_']).take_while(|word| !speaks_of_feet(word)).collect();
    let upwards = words.join(" ").replace("depth", "height").replace("Depth", "Height");
    upwards.replace("DEPTH", "HEIGHT")
}
