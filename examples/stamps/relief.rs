//! A grid of heights, and how it becomes a stamp's file.

use std::error::Error;
use std::path::Path;

use glam::{Vec2, vec2};

/// Steps from no weight to full weight. Finer ones would not show, and would double the files.
const STEPS: f32 = 4096.0;

/// Heights, row by row from the north.
///
/// Recipes see places with x east and y north, from -1 to 1 along the longer side.
#[derive(Clone)]
pub struct Relief {
    pub width: usize,
    pub height: usize,
    pub heights: Vec<f32>,
}

impl Relief {
    pub fn draw(width: usize, height: usize, at: impl Fn(Vec2) -> f32) -> Self {
        Self { width, height, heights: vec![0.0; width * height] }.map(|place, _| at(place))
    }

    pub fn map(mut self, change: impl Fn(Vec2, f32) -> f32) -> Self {
        for index in 0..self.heights.len() {
            self.heights[index] = change(self.place(index), self.heights[index]);
        }
        self
    }

    /// The distance between pixels, in the unit of places.
    pub fn pitch(&self) -> f32 {
        2.0 / self.width.max(self.height) as f32
    }

    pub fn place(&self, index: usize) -> Vec2 {
        let pixel = vec2((index % self.width) as f32, (index / self.width) as f32) + 0.5;
        (pixel - vec2(self.width as f32, self.height as f32) / 2.0) * vec2(1.0, -1.0) * self.pitch()
    }

    /// The same surface on twice as many pixels each way.
    pub fn doubled(&self) -> Self {
        let near_and_far = |new: usize, side: usize| {
            [(new / 2, 0.75), ((new / 2 + new % 2 * 2).clamp(1, side) - 1, 0.25)]
        };
        let (width, height) = (self.width * 2, self.height * 2);
        let at = |index: usize| {
            let columns = near_and_far(index % width, self.width);
            let along = |y: usize| columns.map(|(x, w)| w * self.heights[y * self.width + x]);
            let rows = near_and_far(index / width, self.height);
            rows.iter().map(|&(y, w)| w * along(y).iter().sum::<f32>()).sum()
        };
        Self { width, height, heights: (0..width * height).map(at).collect() }
    }

    /// Scales the greatest height or depth to 1.
    pub fn normalised(self) -> Self {
        let greatest = self.heights.iter().fold(0.0, |most, height| height.abs().max(most));
        self.map(|_, height| height / greatest)
    }

    /// The picture at full weight, as a signed stamp if any of it digs.
    pub fn into_image(self, name: &str) -> Image {
        let snapped = self.normalised().map(|_, height| (height * STEPS).round() / STEPS);
        let signed = snapped.heights.iter().any(|&height| height < 0.0);
        let code = |height: f32| if signed { 32_768.0 * (height + 1.0) } else { 65_536.0 * height };
        Image {
            file_name: format!("{name}{}.png", if signed { ".signed" } else { "" }),
            size: (snapped.width as u32, snapped.height as u32),
            codes: snapped.heights.iter().map(|&height| code(height) as u16).collect(),
        }
    }
}

/// What a stamp's file holds.
pub struct Image {
    pub file_name: String,
    pub size: (u32, u32),
    pub codes: Vec<u16>,
}

impl Image {
    /// Writes a 16-bit grey PNG.
    pub fn save(&self, folder: &Path) -> Result<(), Box<dyn Error>> {
        let bytes: Vec<u8> = self.codes.iter().flat_map(|code| code.to_be_bytes()).collect();
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.size.0, self.size.1);
        encoder.set_depth(png::BitDepth::Sixteen);
        encoder.set_compression(png::Compression::High);
        encoder.write_header()?.write_image_data(&bytes)?;
        Ok(std::fs::write(folder.join(&self.file_name), file)?)
    }
}
