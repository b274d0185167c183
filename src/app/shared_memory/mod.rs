//! Shows a software adapter's frames through memory that is shared with the X server.
//!
//! Mesa's swapchain sends every pixel down the server's socket, which takes a fifth of a frame. Its
//! picture is in main memory already, so Loam finishes the frame itself, and shows it with one copy.
//!
//! Lavapipe shades vertices on one thread, which leaves the other cores idle for a third of a frame.
//! So a frame is shown only once the next has been submitted. Composing it, and the game's next
//! tick, then run beside those vertices. For that a frame must be one submission, since Mesa holds
//! each back until the one before has been through the vertex stage.

mod compose;
#[cfg(target_os = "linux")]
mod workers;

use std::error::Error;
use std::num::NonZeroU32;
use std::sync::Arc;

use glam::UVec2;
use winit::window::Window;

use crate::gpu::{Gpu, Region, Texture};
use crate::profile::scope;
use compose::{Pixels, compose};

/// Its bytes are in the order of the server's pixels.
pub const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Bgra8Unorm;

pub struct SharedMemory {
    surface: softbuffer::Surface<Arc<Window>, Arc<Window>>,
    scene: Option<Texture>,
    /// Submitted, and not yet shown.
    pending: Option<PendingFrame>,
    /// Those of the frame that was shown last.
    spare: Option<Copies>,
}

struct PendingFrame {
    copies: Copies,
    /// The parts of the interface's layer that hold anything.
    covered: Vec<Region>,
    submission: wgpu::SubmissionIndex,
}

struct Copies {
    scene: ReadableCopy,
    interface: ReadableCopy,
}

/// A buffer with a place for each texel of a texture.
struct ReadableCopy {
    buffer: wgpu::Buffer,
    size_px: UVec2,
}

impl SharedMemory {
    /// None if the window is not one of X11's.
    pub fn open(window: &Arc<Window>) -> Option<Self> {
        let context = softbuffer::Context::new(window.clone()).ok()?;
        let surface = softbuffer::Surface::new(&context, window.clone()).ok()?;
        #[cfg(target_os = "linux")]
        workers::give_each_a_core();
        Some(Self { surface, scene: None, pending: None, spare: None })
    }

    /// The texture to draw the next frame's scene into. It will be stretched to fill the window.
    pub fn acquire(&mut self, gpu: &Gpu, size_px: UVec2) -> &Texture {
        self.scene.take_if(|scene| scene.size() != size_px);
        self.scene.get_or_insert_with(|| Texture::new(gpu, "window", FORMAT, size_px))
    }

    /// Submits the scene, under the `covered` parts of `interface`, and shows the frame before it.
    pub fn present(
        &mut self,
        gpu: &Gpu,
        mut encoder: wgpu::CommandEncoder,
        interface: &Texture,
        covered: Vec<Region>,
    ) {
        let scene = self.scene.as_ref().expect("a frame is acquired before it is presented");
        let fits = |copies: &Copies| {
            copies.scene.size_px == scene.size() && copies.interface.size_px == interface.size()
        };
        let copies = self.spare.take().filter(fits).unwrap_or_else(|| Copies {
            scene: ReadableCopy::new(gpu, scene.size()),
            interface: ReadableCopy::new(gpu, interface.size()),
        });
        copies.scene.fill(&mut encoder, scene, &[Region::sized(scene.size())]);
        copies.interface.fill(&mut encoder, interface, &covered);
        let submission = gpu.queue.submit([encoder.finish()]);
        self.show_pending(gpu);
        self.pending = Some(PendingFrame { copies, covered, submission });
    }

    /// Returns once the server has the submitted frame.
    pub fn flush(&mut self, gpu: &Gpu) {
        if self.pending.is_some() {
            self.show_pending(gpu);
            // Asking for the buffer again sends the request on its way, and waits for the answer.
            if self.spare.is_some() {
                let _ = self.surface.buffer_mut();
            }
        }
    }

    /// Waits for the submitted frame, and shows it. After a failure, the next frame starts afresh.
    fn show_pending(&mut self, gpu: &Gpu) {
        if let Some(frame) = self.pending.take()
            && self.show(gpu, &frame).is_ok()
        {
            frame.copies.scene.buffer.unmap();
            frame.copies.interface.buffer.unmap();
            self.spare = Some(frame.copies);
        }
    }

    fn show(&mut self, gpu: &Gpu, frame: &PendingFrame) -> Result<(), Box<dyn Error>> {
        gpu.wait_for(frame.submission.clone());
        gpu.health()?;

        scope!("compose");
        let Copies { scene, interface } = &frame.copies;
        let [width, height] = interface.size_px.to_array().map(NonZeroU32::try_from);
        self.surface.resize(width?, height?)?;
        let mut shown = self.surface.buffer_mut()?;
        compose(
            scene.pixels(&scene.buffer.get_mapped_range(..)?),
            interface.pixels(&interface.buffer.get_mapped_range(..)?),
            &frame.covered,
            &mut shown,
        );
        Ok(shown.present()?)
    }
}

impl ReadableCopy {
    fn new(gpu: &Gpu, size_px: UVec2) -> Self {
        let bytes = row_bytes(size_px) as usize * size_px.y as usize;
        Self { buffer: gpu.buffer("window", bytes, wgpu::BufferUsages::MAP_READ), size_px }
    }

    /// The buffer is mapped once the encoder's work is done.
    fn fill(&self, encoder: &mut wgpu::CommandEncoder, texture: &Texture, regions: &[Region]) {
        for &region in regions {
            texture.copy_to_buffer(encoder, &self.buffer, row_bytes(self.size_px), region);
        }
        encoder.map_buffer_on_submit(&self.buffer, wgpu::MapMode::Read, .., |_| ());
    }

    fn pixels<'a>(&self, bytes: &'a [u8]) -> Pixels<'a> {
        let stride = row_bytes(self.size_px) as usize / 4;
        Pixels { values: bytemuck::cast_slice(bytes), size: self.size_px, stride }
    }
}

fn row_bytes(size_px: UVec2) -> u32 {
    (4 * size_px.x).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT)
}
