//! The HUD with no window, for a script's screenshots and for the benchmark.

use glam::UVec2;

use super::HeadsUp;
use crate::app::kit::{Form, Kit, Overlay};
use crate::app::settings::Settings;
use crate::game::{Game, Switch};
use crate::gpu::Gpu;
use crate::world::Change;

/// Shows the default settings, so that a script's picture is the same for every player.
pub struct Hud {
    overlay: Overlay,
    kit: Kit,
    heads_up: HeadsUp,
    settings: Settings,
}

impl Hud {
    pub fn off_screen(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let mut heads_up = HeadsUp::default();
        heads_up.radar.waits = true;
        let settings = Settings { prompts: false, ..Settings::default() };
        Self { overlay: Overlay::new(gpu, format), kit: Kit::default(), heads_up, settings }
    }

    /// Draws over `target`. `changes` are all that the game has reported since the last call.
    pub fn draw(
        &mut self,
        game: &mut Game,
        changes: &[Change],
        target: &wgpu::TextureView,
        size_px: UVec2,
    ) {
        self.heads_up.radar.note_changes(changes);
        if !game.is_on(Switch::Hud) {
            return;
        }
        let mut input = egui::RawInput::default();
        self.overlay.fit(&mut input, size_px, 1.0, self.settings.interface_scale);
        let output = self.overlay.context.run_ui(input, |ui| {
            self.heads_up.show(&mut Form::whole(ui, &mut self.kit), game, &mut self.settings);
        });
        self.overlay.paint(output, Some((target, size_px)));
    }
}
