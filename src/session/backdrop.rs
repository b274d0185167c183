//! The land behind a menu. Drawing it only when it changes keeps menus quick on a slow adapter.

use glam::UVec2;

use crate::game::{Camera, DetailMode, Scene};
use crate::gpu::{Gpu, Texture};

/// Light and shadow catch up with a change over several frames.
const SETTLING_FRAMES: u32 = 12;

pub struct Backdrop {
    pub texture: Texture,
    shows: Subject,
    frames_left: u32,
}

/// The parts of a scene that a menu can change.
#[derive(Clone, Copy, PartialEq)]
struct Subject {
    camera: Camera,
    time_h: f64,
    detail: Option<DetailMode>,
    wireframe: bool,
    rain: bool,
}

impl Subject {
    fn of(scene: &Scene) -> Self {
        let Scene { camera, time_h, detail, wireframe, rain, .. } = *scene;
        Self { camera, time_h, detail, wireframe, rain }
    }
}

impl Backdrop {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat, size_px: UVec2, scene: &Scene) -> Self {
        let texture = Texture::new(gpu, "backdrop", format, size_px);
        Self { texture, shows: Subject::of(scene), frames_left: 1 }
    }

    pub fn invalidate(&mut self) {
        self.frames_left = SETTLING_FRAMES;
    }

    /// The render scale to draw it at in this frame, or nothing if it is up to date.
    pub fn next_scale(&mut self, scene: &Scene, usual_scale: f32) -> Option<f32> {
        if self.shows != Subject::of(scene) {
            self.shows = Subject::of(scene);
            self.invalidate();
        }
        self.frames_left = self.frames_left.checked_sub(1)?;
        // The last frame stays on the screen, so it can afford to be sharp.
        Some(if self.frames_left == 0 { 1.0 } else { usual_scale })
    }

    /// `target` has the backdrop's size and format.
    pub fn copy_to(&self, encoder: &mut wgpu::CommandEncoder, target: &wgpu::Texture) {
        let (from, to) = (self.texture.raw.as_image_copy(), target.as_image_copy());
        encoder.copy_texture_to_texture(from, to, target.size());
    }
}
