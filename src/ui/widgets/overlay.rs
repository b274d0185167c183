//! Draws egui's shapes over a finished frame.
//!
//! Their thousands of thin triangles would cost a software adapter as much as the land does. So they
//! are kept in a layer, in which only what has changed is painted again, and a frame pays for one
//! blended rectangle a panel.

use egui::epaint::ClippedShape;
use egui::{Rect, TextureId};
use egui_wgpu::{Renderer, RendererOptions, ScreenDescriptor};
use glam::UVec2;

use super::theme;
use crate::gpu::{Binding, Bindings, Gpu, Pipeline, Region, Shader, Texture, begin_pass, wgsl};

pub struct Overlay {
    pub context: egui::Context,
    gpu: Gpu,
    renderer: Renderer,
    erase: wgpu::RenderPipeline,
    lay_over: wgpu::RenderPipeline,
    layer: Layer,
    /// Textures that egui has done with. The last update may still have had to paint with them.
    freed: Vec<TextureId>,
}

struct Layer {
    texture: Texture,
    bindings: Bindings,
    pixels_per_point: f32,
    shapes: Vec<ClippedShape>,
    /// In pixels, and apart from each other.
    covered: Vec<Rect>,
}

impl Layer {
    fn new(gpu: &Gpu, format: wgpu::TextureFormat, size_px: UVec2, pixels_per_point: f32) -> Self {
        let texture = Texture::new(gpu, "interface", format, size_px);
        let bindings = Bindings::new(gpu, "interface", &[Binding::Texture(&texture)]);
        Self { texture, bindings, pixels_per_point, shapes: Vec::new(), covered: Vec::new() }
    }

    /// The whole pixels that a shape can touch.
    fn bounds(&self, shape: &ClippedShape) -> Rect {
        // Edges are smoothed, and snapped to pixels, a little past a shape's own bounds.
        let drawn = (shape.shape.visual_bounding_rect() * self.pixels_per_point).expand(2.0);
        let bounds = drawn.intersect(shape.clip_rect * self.pixels_per_point);
        let size_px = egui::Vec2::from(self.texture.size().as_vec2().to_array());
        Rect::from_min_max(bounds.min.floor(), bounds.max.ceil())
            .intersect(Rect::from_min_size(egui::Pos2::ZERO, size_px))
    }

    /// Takes a frame's shapes, and returns the places where they differ from the last.
    fn replace(&mut self, mut shapes: Vec<ClippedShape>, redrawn: &[TextureId]) -> Vec<Rect> {
        shapes.retain(|shape| self.bounds(shape).is_positive());
        let old = std::mem::replace(&mut self.shapes, shapes);
        let same = old.iter().zip(&self.shapes).take_while(|(old, new)| old == new).count();
        let (old, new) = (&old[same..], &self.shapes[same..]);
        let gone = old.iter().filter(|shape| !new.contains(shape));
        let come = new.iter().filter(|shape| !old.contains(shape));
        let stale = self.shapes.iter().filter(|shape| redrawn.contains(&shape.shape.texture_id()));
        let changed = merged(gone.chain(come).chain(stale).map(|shape| self.bounds(shape)));
        if !changed.is_empty() {
            self.covered = merged(self.shapes.iter().map(|shape| self.bounds(shape)));
        }
        changed
    }
}

/// Joins rectangles until no two overlap.
fn merged(rects: impl Iterator<Item = Rect>) -> Vec<Rect> {
    let mut apart: Vec<Rect> = Vec::new();
    for mut rect in rects {
        while let Some(at) = apart.iter().position(|other| other.intersect(rect).is_positive()) {
            rect = rect.union(apart.swap_remove(at));
        }
        apart.push(rect);
    }
    apart
}

fn region_of(rect_px: &Rect) -> Region {
    let whole = |by: egui::Vec2| UVec2::new(by.x as u32, by.y as u32);
    Region::new(whole(rect_px.min.to_vec2()), whole(rect_px.size()))
}

fn cover(rects_px: &[Rect], pass: &mut wgpu::RenderPass) {
    rects_px.iter().for_each(|rect| region_of(rect).cover(pass));
}

impl Overlay {
    pub fn new(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let context = egui::Context::default();
        theme::install(&context);
        let options = RendererOptions { dithering: false, ..RendererOptions::default() };
        let layer = Layer::new(gpu, format, UVec2::ONE, 1.0);
        let module = Shader::new("interface", wgsl!("cover_target", "interface")).compile(gpu);
        let (groups, targets) = ([&layer.bindings.layout], [format]);
        let lay_over = Pipeline {
            blend: Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
            ..Pipeline::new(&module, "lay_over", &groups, &targets)
        };
        Self {
            context,
            gpu: gpu.clone(),
            renderer: Renderer::new(&gpu.device, format, options),
            erase: Pipeline::new(&module, "erase", &[], &targets).build(gpu),
            lay_over: lay_over.build(gpu),
            layer,
            freed: Vec::new(),
        }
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

    /// Brings the layer up to date, and returns whether that changed it. Submit `encoder` before
    /// the next update.
    pub fn update(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        mut output: egui::FullOutput,
        size_px: UVec2,
    ) -> bool {
        let (gpu, pixels_per_point) = (&self.gpu, output.pixels_per_point);
        self.freed.drain(..).for_each(|id| self.renderer.free_texture(&id));
        let mut redrawn = Vec::new();
        for (id, deltas) in output.textures_delta.set.drain() {
            for delta in &deltas {
                self.renderer.update_texture(&gpu.device, &gpu.queue, id, delta);
                // New letters go beside the old ones in the font's texture.
                if delta.is_whole() || id != TextureId::default() {
                    redrawn.push(id);
                }
            }
        }
        if (self.layer.texture.size(), self.layer.pixels_per_point) != (size_px, pixels_per_point) {
            self.layer =
                Layer::new(gpu, self.layer.texture.raw.format(), size_px, pixels_per_point);
        }
        let changed = self.layer.replace(output.shapes, &redrawn);
        if !changed.is_empty() {
            self.repaint(encoder, &changed);
        }
        self.freed.extend(output.textures_delta.free.drain());
        !changed.is_empty()
    }

    fn repaint(&mut self, encoder: &mut wgpu::CommandEncoder, rects_px: &[Rect]) {
        let (layer, pixels_per_point) = (&self.layer, self.layer.pixels_per_point);
        let mut shapes = Vec::new();
        for &rect in rects_px {
            for shape in layer.shapes.iter().filter(|shape| layer.bounds(shape).intersects(rect)) {
                let clip_rect = shape.clip_rect.intersect(rect / pixels_per_point);
                shapes.push(ClippedShape { clip_rect, ..shape.clone() });
            }
        }
        let meshes = self.context.tessellate(shapes, pixels_per_point);
        let screen =
            ScreenDescriptor { size_in_pixels: layer.texture.size().into(), pixels_per_point };
        let Gpu { device, queue, .. } = &self.gpu;
        // Only paint callbacks make command buffers of their own, and there are none.
        self.renderer.update_buffers(device, queue, encoder, &meshes, &screen);
        let mut pass = begin_pass(encoder, "interface", [&layer.texture.view]).forget_lifetime();
        pass.set_pipeline(&self.erase);
        cover(rects_px, &mut pass);
        self.renderer.render(&mut pass, &meshes, &screen);
    }

    /// The layer. Its alpha is premultiplied.
    pub fn texture(&self) -> &Texture {
        &self.layer.texture
    }

    /// The parts of the layer that hold anything.
    pub fn covered(&self) -> Vec<Region> {
        self.layer.covered.iter().map(region_of).collect()
    }

    /// Lays the layer over a target of its own size.
    pub fn draw(&self, encoder: &mut wgpu::CommandEncoder, target: &wgpu::TextureView) {
        let mut pass = begin_pass(encoder, "overlay", [target]);
        pass.set_pipeline(&self.lay_over);
        pass.set_bind_group(0, &self.layer.bindings.group, &[]);
        cover(&self.layer.covered, &mut pass);
    }
}
