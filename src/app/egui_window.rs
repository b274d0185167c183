//! Joins egui to the window: events go in, and a layer of pixels comes out.

use std::sync::Arc;
use std::time::Instant;

use egui::accesskit::{ActionRequest, TreeUpdate};
use glam::{UVec2, Vec2};
use winit::event::WindowEvent;
use winit::window::Window;

use crate::gpu::Gpu;
use crate::ui::widgets::Overlay;

pub struct EguiWindow {
    overlay: Overlay,
    state: egui_winit::State,
    window: Arc<Window>,
    started: Instant,
    /// What the last frame showed, for a screen reader.
    tree: Option<TreeUpdate>,
}

impl EguiWindow {
    pub fn new(window: &Arc<Window>, gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let overlay = Overlay::new(gpu, format);
        let (context, root) = (overlay.context.clone(), egui::ViewportId::ROOT);
        let state = egui_winit::State::new(context, root, window, None, None, None);
        Self { overlay, state, window: window.clone(), started: Instant::now(), tree: None }
    }

    pub fn handle_event(&mut self, event: &WindowEvent) {
        let _ = self.state.on_window_event(&self.window, event);
    }

    pub fn handle_screen_reader(&mut self, request: &ActionRequest) {
        let event = egui::Event::AccessKitActionRequest(request.clone());
        self.state.egui_input_mut().events.push(event);
    }

    /// Sets whether the frames from now on make a tree for a screen reader.
    pub fn set_describing(&self, is_describing: bool) {
        if is_describing {
            self.overlay.context.enable_accesskit();
        } else {
            self.overlay.context.disable_accesskit();
        }
    }

    pub fn take_tree(&mut self) -> Option<TreeUpdate> {
        self.tree.take()
    }

    /// Runs one frame of the interface, and returns whether that changed its layer.
    pub fn run(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        size_px: UVec2,
        interface_scale: f32,
        show: impl FnMut(&mut egui::Ui),
    ) -> bool {
        // egui-winit's own way to take the input asks the window for its size, which is a round trip
        // to the X server, and a panic if the window has been destroyed.
        let mut input = self.state.egui_input_mut().take();
        input.time = Some(self.started.elapsed().as_secs_f64());
        // With no window manager, a window can be typed into without being told it has the focus.
        input.focused = true;
        let (size_px, scale_factor) = (size_px.max(UVec2::ONE), self.window.scale_factor());
        let viewport = input.viewports.entry(egui::ViewportId::ROOT).or_default();
        viewport.native_pixels_per_point = Some(scale_factor as f32);
        self.overlay.fit(&mut input, size_px, scale_factor as f32, interface_scale);
        let mut output = self.overlay.context.run_ui(input, show);
        let mut for_window = std::mem::take(&mut output.platform_output);
        self.tree = for_window.accesskit_update.take();
        self.state.handle_platform_output(&self.window, for_window);
        self.overlay.update(encoder, output, size_px)
    }

    pub fn overlay(&self) -> &Overlay {
        &self.overlay
    }

    pub fn pixels_per_point(&self) -> f32 {
        self.overlay.context.pixels_per_point()
    }

    pub fn point_at(&self, at_px: Vec2) -> egui::Pos2 {
        egui::pos2(at_px.x, at_px.y) / self.pixels_per_point()
    }

    /// Whether a widget is being dragged or held down.
    pub fn is_using_pointer(&self) -> bool {
        self.overlay.context.egui_is_using_pointer()
    }
}
