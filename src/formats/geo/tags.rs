//! The TIFF tags in which a GeoTIFF stores its keys, and GDAL its own notes.

use tiff::tags::Tag;

use super::keys::{VERTICAL_SYSTEM, code};
use crate::world::raster::{GeoKey, GeoValue};

/// The tag in which GDAL keeps a band's scale, offset and unit, as XML.
pub const GDAL_METADATA: Tag = Tag::Unknown(42112);

/// The TIFF tags in which a key's value can lie.
const IN_DIRECTORY: u16 = 34735;
const IN_NUMBERS: u16 = 34736;
const IN_TEXT: u16 = 34737;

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
    pub const MOST_TEXT: usize = 2000;

    /// 0 for GeoTIFF 1.0, and 1 for GeoTIFF 1.1.
    pub fn minor_revision(&self) -> u16 {
        self.directory.get(2).copied().unwrap_or(0)
    }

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
                if !numbers.iter().all(|number| number.is_finite()) {
                    return None;
                }
                Some(GeoValue::Numbers(numbers.to_vec()))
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
        // Minor revision 1 is the one in which readers look at a vertical system.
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
