//! Map coordinate systems, as GeoTIFF's keys describe them (OGC 19-008).

mod prj;

use glam::DVec2;

pub use prj::keys_of_prj;

use crate::world::raster::{GeoKey, GeoValue, Georeference};

const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const CITATION: u16 = 1026;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const ANGULAR_UNIT: u16 = 2054;
const SEMI_MAJOR_AXIS: u16 = 2057;
const PROJECTED_SYSTEM: u16 = 3072;
const LINEAR_UNIT: u16 = 3076;
const LINEAR_UNIT_SIZE: u16 = 3077;
const VERTICAL_KEYS: std::ops::RangeInclusive<u16> = 4096..=4099;
const VERTICAL_SYSTEM: u16 = 4096;
const VERTICAL_UNIT: u16 = 4099;

const USER_DEFINED: u16 = 32767;
const MODEL_PROJECTED: u16 = 1;
const MODEL_GEOGRAPHIC: u16 = 2;
const PIXEL_IS_AREA: u16 = 1;
const PIXEL_IS_POINT: u16 = 2;
const WGS84: u16 = 4326;
const WEB_MERCATOR: u16 = 3857;
/// Web Mercator, its former code, and World Mercator.
const MERCATORS: [u16; 3] = [WEB_MERCATOR, 3785, 3395];
const METRE: u16 = 9001;
const FOOT: u16 = 9002;
const SURVEY_FOOT: u16 = 9003;
const KILOMETRE: u16 = 9036;

/// The TIFF tags in which a key's value can lie.
const IN_DIRECTORY: u16 = 34735;
const IN_NUMBERS: u16 = 34736;
const IN_TEXT: u16 = 34737;

pub const FOOT_M: f64 = 0.3048;
pub const SURVEY_FOOT_M: f64 = 1200.0 / 3937.0;
const EQUATORIAL_RADIUS_M: f64 = 6_378_137.0;
pub const EQUATOR_M: f64 = std::f64::consts::TAU * EQUATORIAL_RADIUS_M;

/// What a map's coordinates are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MapUnit {
    /// Longitude and latitude, in units of so many degrees.
    Angle {
        degrees: f64,
    },
    /// Metres at the equator, and less towards the poles.
    Mercator,
    Length {
        metres: f64,
    },
    /// Taken for metres.
    Unnamed,
}

/// The three tags that hold a GeoTIFF's keys.
#[derive(Debug, Default, PartialEq)]
pub struct KeyTags {
    pub directory: Vec<u16>,
    pub numbers: Vec<f64>,
    pub text: String,
}

impl KeyTags {
    /// Real files have a few dozen keys, each far shorter than this.
    const MOST_KEYS: usize = 64;
    const MOST_NUMBERS: usize = 16;
    const MOST_TEXT: usize = 2000;

    /// Keys that point outside their tag are left out.
    pub fn keys(&self) -> Vec<GeoKey> {
        let Some(([.., count], entries)) = self.directory.as_chunks::<4>().0.split_first() else {
            return Vec::new();
        };
        let entries = entries.iter().take(usize::from(*count).min(Self::MOST_KEYS));
        entries
            .filter_map(|&entry| Some(GeoKey { id: entry[0], value: self.value(entry)? }))
            .collect()
    }

    fn value(&self, [_, tag, count, offset]: [u16; 4]) -> Option<GeoValue> {
        let (start, count) = (usize::from(offset), usize::from(count));
        match tag {
            0 => Some(GeoValue::Code(offset)),
            IN_DIRECTORY => self.directory.get(start).copied().map(GeoValue::Code),
            IN_NUMBERS if (1..=Self::MOST_NUMBERS).contains(&count) => {
                let numbers = self.numbers.get(start..start + count)?;
                numbers.iter().all(|n| n.is_finite()).then(|| GeoValue::Numbers(numbers.to_vec()))
            }
            IN_TEXT => {
                let bytes = self.text.as_bytes().get(start..)?.iter().take(count);
                let text = plain_text(bytes.take(Self::MOST_TEXT).map(|&byte| byte.into()));
                Some(GeoValue::Text(text.strip_suffix('|').unwrap_or(&text).into()))
            }
            _ => None,
        }
    }

    pub fn from_keys(keys: &[GeoKey]) -> Self {
        let keys = &keys[..keys.len().min(Self::MOST_KEYS)];
        // Minor revision 1 is the one in which readers heed a vertical system.
        let revision = u16::from(code(keys, VERTICAL_SYSTEM).is_some());
        let mut tags =
            Self { directory: vec![1, 1, revision, keys.len() as u16], ..Self::default() };
        for key in keys {
            let (tag, count, offset) = match &key.value {
                GeoValue::Code(code) => (0, 1, usize::from(*code)),
                GeoValue::Numbers(numbers) => {
                    let offset = tags.numbers.len();
                    tags.numbers.extend(numbers);
                    (IN_NUMBERS, numbers.len(), offset)
                }
                GeoValue::Text(text) => {
                    let offset = tags.text.len();
                    tags.text += &plain_text(text.chars().chain(['|']));
                    (IN_TEXT, tags.text.len() - offset, offset)
                }
            };
            tags.directory.extend([key.id, tag, count as u16, offset as u16]);
        }
        tags
    }
}

/// TIFF text is printable ASCII.
fn plain_text(characters: impl Iterator<Item = char>) -> String {
    characters.map(|c| if c.is_ascii_graphic() { c } else { ' ' }).collect()
}

fn code(keys: &[GeoKey], id: u16) -> Option<u16> {
    keys.iter().find_map(|key| match key.value {
        GeoValue::Code(code) if key.id == id => Some(code),
        _ => None,
    })
}

fn number(keys: &[GeoKey], id: u16) -> Option<f64> {
    keys.iter().find_map(|key| match &key.value {
        GeoValue::Numbers(numbers) if key.id == id => numbers.first().copied(),
        _ => None,
    })
}

fn code_keys(codes: &[(u16, u16)]) -> Vec<GeoKey> {
    codes.iter().map(|&(id, code)| GeoKey { id, value: GeoValue::Code(code) }).collect()
}

/// Longitude and latitude on WGS 84.
pub fn degree_keys() -> Vec<GeoKey> {
    geographic_keys(WGS84)
}

fn geographic_keys(system: u16) -> Vec<GeoKey> {
    code_keys(&[
        (MODEL_TYPE, MODEL_GEOGRAPHIC),
        (RASTER_TYPE, PIXEL_IS_AREA),
        (GEOGRAPHIC_SYSTEM, system),
    ])
}

pub fn web_mercator_keys() -> Vec<GeoKey> {
    projected_keys((PROJECTED_SYSTEM, WEB_MERCATOR))
}

/// A flat map in metres, of no place on Earth.
pub fn metre_keys() -> Vec<GeoKey> {
    projected_keys((LINEAR_UNIT, METRE))
}

fn projected_keys(key: (u16, u16)) -> Vec<GeoKey> {
    code_keys(&[(MODEL_TYPE, MODEL_PROJECTED), (RASTER_TYPE, PIXEL_IS_AREA), key])
}

fn names_web_mercator(text: &str) -> bool {
    let letters = text.to_ascii_lowercase().replace([' ', '_', '-'], "");
    ["webmercator", "pseudomercator", "googlemapsglobalmercator", "mercatorauxiliarysphere"]
        .iter()
        .any(|name| letters.contains(name))
}

/// How many pixels a tie point's raster position lies before the sample of the same number.
pub fn tie_point_shift(keys: &[GeoKey]) -> f64 {
    if code(keys, RASTER_TYPE) == Some(PIXEL_IS_POINT) { 0.0 } else { 0.5 }
}

pub fn names_no_system(keys: &[GeoKey]) -> bool {
    keys.iter().all(|key| key.id == RASTER_TYPE)
}

/// Whether a map is in feet, and says nothing of its heights.
pub fn may_have_heights_in_feet(keys: &[GeoKey]) -> bool {
    let is_in = |metres| map_unit(keys) == MapUnit::Length { metres };
    (is_in(FOOT_M) || is_in(SURVEY_FOOT_M)) && !keys.iter().any(|k| VERTICAL_KEYS.contains(&k.id))
}

pub fn same_system(a: &[GeoKey], b: &[GeoKey]) -> bool {
    let system = |keys| {
        let code = code(keys, PROJECTED_SYSTEM).or(code(keys, GEOGRAPHIC_SYSTEM));
        code.filter(|&code| code != USER_DEFINED)
    };
    let unit = |keys| match map_unit(keys) {
        MapUnit::Unnamed => MapUnit::Length { metres: 1.0 },
        named => named,
    };
    unit(a) == unit(b) && system(a).zip(system(b)).is_none_or(|(a, b)| a == b)
}

/// The unit of the heights, if the keys name one other than the metre. It is taken out of the
/// keys, which go on to describe heights in metres.
pub fn take_height_unit_m(keys: &mut Vec<GeoKey>) -> Option<f64> {
    // NAVD88 and NGVD29 heights, whose codes imply their unit.
    let implied = match code(keys, VERTICAL_SYSTEM) {
        Some(6360 | 5702) => Some(SURVEY_FOOT),
        Some(8228) => Some(FOOT),
        _ => None,
    };
    let unit_m = length_m(code(keys, VERTICAL_UNIT).or(implied)?)?;
    keys.retain(|key| !VERTICAL_KEYS.contains(&key.id));
    Some(unit_m)
}

fn length_m(unit: u16) -> Option<f64> {
    match unit {
        FOOT => Some(FOOT_M),
        SURVEY_FOOT => Some(SURVEY_FOOT_M),
        KILOMETRE => Some(1000.0),
        _ => None,
    }
}

pub fn map_unit(keys: &[GeoKey]) -> MapUnit {
    let projected = code(keys, PROJECTED_SYSTEM);
    let geographic = match code(keys, MODEL_TYPE) {
        None | Some(USER_DEFINED) => {
            let is_flat = projected.or(code(keys, LINEAR_UNIT)).is_some();
            !is_flat && code(keys, GEOGRAPHIC_SYSTEM).is_some()
        }
        Some(model) => model == MODEL_GEOGRAPHIC,
    };
    if geographic {
        let degrees = match code(keys, ANGULAR_UNIT) {
            Some(9101) => 1f64.to_degrees(),
            Some(9103) => 1.0 / 60.0,
            Some(9104) => 1.0 / 3600.0,
            Some(9105 | 9106) => 0.9,
            _ => 1.0,
        };
        return MapUnit::Angle { degrees };
    }
    let cited = |key: &GeoKey| matches!(&key.value, GeoValue::Text(t) if names_web_mercator(t));
    if projected.is_some_and(|system| MERCATORS.contains(&system)) || keys.iter().any(cited) {
        return MapUnit::Mercator;
    }
    let own_size = number(keys, LINEAR_UNIT_SIZE);
    let named = code(keys, LINEAR_UNIT).or_else(|| cited_unit(keys));
    let metres = named.and_then(length_m).or(own_size).or(named.map(|_| 1.0));
    metres.map_or(MapUnit::Unnamed, |metres| MapUnit::Length { metres })
}

/// GeoTIFF 1.1 leaves the unit to the system's code, but a name such as
/// `NAD83 / Ohio North (ftUS) + NAVD88 height` still shows it.
fn cited_unit(keys: &[GeoKey]) -> Option<u16> {
    keys.iter().find_map(|key| {
        let (CITATION, GeoValue::Text(name)) = (key.id, &key.value) else { return None };
        let mut units = [("(ftUS)", SURVEY_FOOT), ("(ft)", FOOT)].into_iter();
        let of_map = name.split(" + ").next()?;
        units.find(|(ending, _)| of_map.ends_with(ending)).map(|(_, unit)| unit)
    })
}

impl MapUnit {
    /// The latitude at a map's y, where the unit tells it.
    pub fn latitude_deg(self, y: f64) -> Option<f64> {
        match self {
            Self::Angle { degrees } => Some((y * degrees).clamp(-89.9, 89.9)),
            Self::Mercator => Some((y / EQUATORIAL_RADIUS_M).sinh().atan().to_degrees()),
            Self::Length { .. } | Self::Unnamed => None,
        }
    }

    /// Metres on the ground for one unit east and one north, at a map's y.
    fn metres(self, y: f64, globe: Globe) -> DVec2 {
        let latitude = self.latitude_deg(y).unwrap_or(0.0).to_radians();
        match self {
            Self::Angle { degrees } => {
                globe.radii(latitude) * globe.radius_m * degrees.to_radians()
            }
            Self::Mercator => Globe::EARTH.radii(latitude) * DVec2::new(1.0, latitude.cos()),
            Self::Length { metres } => DVec2::splat(metres),
            Self::Unnamed => DVec2::ONE,
        }
    }
}

/// The ellipsoid that a map's angles are measured on.
#[derive(Clone, Copy)]
struct Globe {
    radius_m: f64,
    eccentricity_squared: f64,
}

impl Globe {
    const EARTH: Self =
        Self { radius_m: EQUATORIAL_RADIUS_M, eccentricity_squared: 0.006_694_379_990_14 };

    /// Another world, such as the Moon, is taken for a sphere.
    fn of(keys: &[GeoKey]) -> Self {
        let is_unearthly = |radius_m: &f64| (radius_m / EQUATORIAL_RADIUS_M - 1.0).abs() > 0.01;
        let radius_m = number(keys, SEMI_MAJOR_AXIS).filter(is_unearthly);
        radius_m.map_or(Self::EARTH, |radius_m| Self { radius_m, eccentricity_squared: 0.0 })
    }

    /// The radii of the parallel and of the meridian's curve, in equatorial radii.
    fn radii(self, latitude: f64) -> DVec2 {
        let (sin, cos) = latitude.sin_cos();
        let w = (1.0 - self.eccentricity_squared * sin * sin).sqrt();
        DVec2::new(cos / w, (1.0 - self.eccentricity_squared) / (w * w * w))
    }
}

/// The distance on the ground from one column to the next and from one row to the next.
pub fn cell_m(map: &Georeference, at_sample: DVec2) -> DVec2 {
    let metres = map_unit(&map.keys).metres(map.on_map(at_sample).y, Globe::of(&map.keys));
    DVec2::from([map.column_step, map.row_step].map(|step| (DVec2::from(step) * metres).length()))
}

pub fn is_north_up(map: &Georeference) -> bool {
    let ([east, drift_north], [drift_east, north]) = (map.column_step, map.row_step);
    east > 0.0 && north < 0.0 && drift_north == 0.0 && drift_east == 0.0
}
