//! The scale that Loam notes in a 16-bit PNG, so that its own exports come back as they were.

use glam::DVec2;

use super::grid::Span;

/// The text chunk holds `LOW HIGH WIDTH LENGTH`, in metres.
#[derive(Clone, Copy)]
pub struct Legend {
    /// The heights of codes 0 and 65535.
    pub range_m: Span,
    /// From the first sample to the last, which stays true if the image is resized.
    pub extent_m: DVec2,
}

impl Legend {
    pub const KEYWORD: &str = "Loam";

    pub fn to_text(self) -> String {
        let Self { range_m, extent_m } = self;
        format!("{} {} {} {}", range_m.low, range_m.high, extent_m.x, extent_m.y)
    }

    /// Looks in a file's first bytes, so that no other text chunk need be read.
    pub fn find(head: &[u8]) -> Option<Self> {
        let start = format!("tEXt{}\0", Self::KEYWORD);
        let at = head.windows(start.len()).position(|bytes| bytes == start.as_bytes())?;
        let length = u32::from_be_bytes(*head[..at].last_chunk()?) as usize;
        let text = head[at + 4..].get(Self::KEYWORD.len() + 1..length)?;
        let numbers = str::from_utf8(text).ok()?.split(' ').map(|word| word.parse().ok());
        let [low, high, x, y] = numbers.collect::<Option<Vec<f64>>>()?[..] else { return None };
        let legend = Self { range_m: Span { low, high }, extent_m: DVec2::new(x, y) };
        legend.range_m.check_as_code_range().is_ok().then_some(legend)
    }
}
