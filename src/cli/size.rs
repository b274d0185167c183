//! The value of `--size`.

use glam::UVec2;

/// The longest side of a texture that every adapter allows.
const LONGEST_SIDE: u32 = 8192;

/// Reads a picture's size, such as `1280x720`.
pub fn pixels(text: &str) -> Result<UVec2, String> {
    let side = |text: &str| text.trim().parse().ok().filter(|n| (1..=LONGEST_SIDE).contains(n));
    text.split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some(UVec2::new(side(width)?, side(height)?)))
        .ok_or_else(|| {
            format!("give a width and a height from 1 to {LONGEST_SIDE}, as in 1280x720")
        })
}
