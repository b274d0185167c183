//! Draws egui's shapes over a finished frame.

use egui_wgpu::{Renderer, RendererOptions, ScreenDescriptor};
use glam::UVec2;

use super::theme;
use crate::gpu::{Gpu, begin_pass};

pub struct Overlay {
    pub context: egui::Context,
    gpu: Gpu,
    renderer: Renderer,
}

impl Overlay {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let context = egui::Context::default();
        theme::install(&context);
        let options = RendererOptions { dithering: false, ..RendererOptions::default() };
        Self { context, gpu: gpu.clone(), renderer: Renderer::new(&gpu.device, format, options) }
    }

    /// Takes effect in the very next pass, so the pointer and the layout never disagree.
    pub fn fit(
        &self,
        input: &mut egui::RawInput,
        size_px: UVec2,
        scale_factor: f32,
        interface_scale: f32,
    ) {
        let size_px = egui::Vec2::from(size_px.as_vec2().to_array());
        let pixels_per_point = theme::pixels_per_point(size_px, scale_factor, interface_scale);
        self.context.options_mut(|options| options.zoom_factor = pixels_per_point / scale_factor);
        input.screen_rect =
            Some(egui::Rect::from_min_size(egui::Pos2::ZERO, size_px / pixels_per_point));
    }

    /// Without a target, only the textures are brought up to date.
    pub fn paint(
        &mut self,
        mut output: egui::FullOutput,
        target: Option<(&wgpu::TextureView, UVec2)>,
    ) {
        let Gpu { device, queue, .. } = &self.gpu;
        for (id, deltas) in output.textures_delta.set.drain() {
            deltas.iter().for_each(|delta| self.renderer.update_texture(device, queue, id, delta));
        }
        if let Some((target, size_px)) = target.filter(|_| !output.shapes.is_empty()) {
            let pixels_per_point = output.pixels_per_point;
            let meshes = self.context.tessellate(output.shapes, pixels_per_point);
            let screen = ScreenDescriptor { size_in_pixels: size_px.into(), pixels_per_point };
            let mut encoder = self.gpu.encoder("interface");
            // Only paint callbacks make command buffers of their own, and there are none.
            self.renderer.update_buffers(device, queue, &mut encoder, &meshes, &screen);
            let mut pass = begin_pass(&mut encoder, "interface", [target]).forget_lifetime();
            self.renderer.render(&mut pass, &meshes, &screen);
            drop(pass);
            self.gpu.submit(encoder);
        }
        output.textures_delta.free.drain().for_each(|id| self.renderer.free_texture(&id));
    }
}
