//! The window's surface, through resizing, minimising and loss.

use std::sync::Arc;

use glam::UVec2;
use wgpu::CurrentSurfaceTexture as Acquired;
use winit::dpi::PhysicalSize;
use winit::window::Window;

use super::PlayError;
use super::shared_memory::{self, SharedMemory};
use crate::gpu::Gpu;
use crate::render::scaled_size;
use crate::ui::widgets::Overlay;

/// What a frame is drawn into.
pub struct Image {
    pub texture: wgpu::Texture,
    pub view: wgpu::TextureView,
    /// What is left for the renderer to do: 1 if the texture is already of the scaled size.
    pub render_scale: f32,
    /// Absent when frames go through shared memory.
    of_surface: Option<wgpu::SurfaceTexture>,
}

impl Image {
    pub fn size_px(&self) -> UVec2 {
        UVec2::new(self.texture.width(), self.texture.height())
    }
}

pub struct Display {
    pub gpu: Gpu,
    pub format: wgpu::TextureFormat,
    /// Whether a finished picture can be copied into its images.
    pub takes_copies: bool,
    /// As last reported. Asking the window is a round trip, and panics once it is destroyed.
    pub window_px: PhysicalSize<u32>,
    /// Takes the place of the surface, where it is quicker.
    pub(super) shared_memory: Option<SharedMemory>,
    instance: wgpu::Instance,
    window: Arc<Window>,
    surface: Option<wgpu::Surface<'static>>,
    /// The size and vsync that the surface is set up for.
    configured: Option<(UVec2, bool)>,
}

impl Display {
    pub fn open(window: &Arc<Window>) -> Result<Self, PlayError> {
        let instance = Gpu::instance();
        // With no driver at all it is the surface that fails, and the cure is the same.
        let surface =
            instance.create_surface(window.clone()).map_err(|_| crate::gpu::GpuError::NoAdapter)?;
        let gpu = Gpu::new(&instance, Some(&surface))?;
        let offered = surface.get_capabilities(&gpu.adapter);
        let takes_copies = offered.usages.contains(wgpu::TextureUsages::COPY_DST);
        let plain = [wgpu::TextureFormat::Bgra8Unorm, wgpu::TextureFormat::Rgba8Unorm];
        let format = plain.into_iter().find(|format| offered.formats.contains(format));
        let format = format.ok_or_else(|| PlayError::NoFormat(gpu.name()))?;
        let is_slow_to_present =
            cfg!(target_os = "linux") && gpu.is_software() && format == shared_memory::FORMAT;
        let shared_memory = if is_slow_to_present { SharedMemory::open(window) } else { None };
        let (window_px, window, surface) = (window.inner_size(), window.clone(), Some(surface));
        Ok(Self {
            gpu,
            format,
            takes_copies,
            window_px,
            shared_memory,
            instance,
            window,
            surface,
            configured: None,
        })
    }

    /// The size that is drawn: the window's, as far as the adapter allows. Zero when minimised.
    pub fn size_px(&self) -> UVec2 {
        let size = self.window_px;
        let most_px = self.gpu.device.limits().max_texture_dimension_2d;
        UVec2::new(size.width, size.height).min(UVec2::splat(most_px))
    }

    /// The next image to draw into. Without one this frame is skipped, and the next tries again.
    pub fn acquire(&mut self, render_scale: f32, vsync: bool) -> Option<Image> {
        let size_px = self.size_px();
        if let Some(shared_memory) = &mut self.shared_memory {
            let scene = shared_memory.acquire(&self.gpu, scaled_size(size_px, render_scale));
            let (texture, view) = (scene.raw.clone(), scene.view.clone());
            return Some(Image { texture, view, render_scale: 1.0, of_surface: None });
        }
        if self.surface.is_none() {
            self.surface = self.instance.create_surface(self.window.clone()).ok();
            self.configured = None;
        }
        if self.configured != Some((size_px, vsync)) {
            self.configured = None;
            if !self.configure(size_px, vsync) {
                return None;
            }
            self.configured = Some((size_px, vsync));
        }
        let answer = self.surface.as_ref()?.get_current_texture();
        let image = self.take_image(answer)?;
        let view = image.texture.create_view(&Default::default());
        Some(Image { texture: image.texture.clone(), view, render_scale, of_surface: Some(image) })
    }

    /// Takes the image from the surface's answer, or notes what the next frame must make again.
    pub(super) fn take_image(&mut self, answer: Acquired) -> Option<wgpu::SurfaceTexture> {
        match answer {
            Acquired::Success(image) => return Some(image),
            // A window beyond the adapter's limit is suboptimal for good, and a resize is
            // noticed by its size, so this is no reason to configure again.
            Acquired::Suboptimal(image) => return Some(image),
            Acquired::Timeout | Acquired::Occluded => {}
            Acquired::Outdated => self.configured = None,
            Acquired::Lost | Acquired::Validation => self.surface = None,
        }
        None
    }

    fn configure(&self, size_px: UVec2, vsync: bool) -> bool {
        let Some(surface) = &self.surface else { return false };
        let Some(usual) = surface.get_default_config(&self.gpu.adapter, size_px.x, size_px.y)
        else {
            return false;
        };
        let allowed = surface.get_capabilities(&self.gpu.adapter).usages;
        let configuration = wgpu::SurfaceConfiguration {
            format: self.format,
            usage: usual.usage | (allowed & wgpu::TextureUsages::COPY_DST),
            present_mode: match vsync {
                true => wgpu::PresentMode::AutoVsync,
                false => wgpu::PresentMode::AutoNoVsync,
            },
            // A slow adapter with frames queued would answer the mouse late.
            desired_maximum_frame_latency: if self.gpu.is_software() { 1 } else { 2 },
            ..usual
        };
        // A window can change size again meanwhile, which must not count as a failed device.
        let errors = self.gpu.device.push_error_scope(wgpu::ErrorFilter::Validation);
        surface.configure(&self.gpu.device, &configuration);
        pollster::block_on(errors.pop()).is_none()
    }

    /// Submits the frame, with the interface over it. It may not show until the next, or a flush.
    pub fn present(
        &mut self,
        mut encoder: wgpu::CommandEncoder,
        image: Image,
        interface: &Overlay,
    ) {
        self.window.pre_present_notify();
        if let Some(of_surface) = image.of_surface {
            interface.draw(&mut encoder, &image.view);
            self.gpu.submit(encoder);
            self.gpu.queue.present(of_surface);
        } else if let Some(shared_memory) = &mut self.shared_memory {
            shared_memory.present(&self.gpu, encoder, interface.texture(), interface.covered());
        }
    }

    /// Shows what has been presented, when no frame may follow soon.
    pub fn flush(&mut self) {
        if let Some(shared_memory) = &mut self.shared_memory {
            shared_memory.flush(&self.gpu);
        }
    }
}
