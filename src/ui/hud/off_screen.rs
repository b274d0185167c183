//! The HUD with no window, for a script's screenshots and for the benchmark.

use glam::UVec2;

use super::Hud;
use crate::game::{Game, Switch};
use crate::gpu::Gpu;
use crate::ui::settings::Settings;
use crate::ui::widgets::{Form, Overlay, WidgetState};
use crate::world::{Change, TileKey};

/// Shows the default settings, so that a script's picture is the same for every player.
pub struct OffScreenHud {
    gpu: Gpu,
    overlay: Overlay,
    widgets: WidgetState,
    hud: Hud,
    settings: Settings,
}

impl OffScreenHud {
    /// Its radar waits for its own shading, and so is complete if its tiles are loaded.
    pub fn for_pictures(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let mut off_screen = Self::live(gpu, format);
        off_screen.hud.radar.waits = true;
        off_screen
    }

    /// As in the window, it never waits.
    pub fn live(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        Self {
            gpu: gpu.clone(),
            overlay: Overlay::new(gpu, format),
            widgets: WidgetState::default(),
            hud: Hud::default(),
            settings: Settings { prompts: false, ..Settings::default() },
        }
    }

    pub fn note_changes(&mut self, changes: &[Change]) {
        self.hud.radar.note_changes(changes);
    }

    pub fn wanted_tiles(&self, game: &Game) -> Vec<TileKey> {
        self.hud.radar.wanted_tiles(game)
    }

    /// Draws over what `target` holds.
    pub fn draw(&mut self, game: &Game, target: &wgpu::TextureView, size_px: UVec2) {
        if !game.is_on(Switch::Hud) {
            return;
        }
        let mut input = egui::RawInput::default();
        self.overlay.fit(&mut input, size_px, 1.0, self.settings.interface_scale);
        let output = self.overlay.context.run_ui(input, |ui| {
            let mut form = Form::whole(ui, &mut self.widgets);
            self.hud.show(&mut form, game, &mut self.settings, &mut Vec::new());
        });
        let mut encoder = self.gpu.encoder("interface");
        self.overlay.update(&mut encoder, output, size_px);
        self.overlay.draw(&mut encoder, target);
        self.gpu.submit(encoder);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::{Command, Tool};
    use crate::render::{Picture, Renderer};
    use crate::world::generator::{Generator, Landscape};
    use crate::world::{Manifest, Place, World};

    fn picture(gpu: &Gpu, hud: &mut OffScreenHud, game: &mut Game) -> Vec<u8> {
        game.settle().unwrap();
        hud.note_changes(&game.take_changes());
        let wanted = hud.wanted_tiles(game);
        crate::session::load_tiles(game.world_mut(), &wanted);
        let size_px = UVec2::new(1000, 760);
        Picture::take(gpu, size_px, |target| hud.draw(game, target, size_px)).unwrap().rgba
    }

    #[test]
    fn a_hud_that_repaints_only_its_changes_equals_a_new_one() {
        let (gpu, folder) = (Gpu::for_test(), tempfile::tempdir().unwrap());
        let dir = folder.path().join("w");
        World::create(&dir, &Manifest::generated(Generator::new(Landscape::Flat, 1))).unwrap();
        let mut game = Game::new(&gpu, World::open(&dir, World::DEFAULT_BUDGET_BYTES).unwrap());
        let new = || OffScreenHud::for_pictures(&gpu, Renderer::PICTURE_FORMAT);
        let mut kept = new();
        let mut before = picture(&gpu, &mut kept, &mut game);
        for command in [
            Command::Tool(Tool::Stamp),
            // Only the radar shows this one.
            Command::Dab { place: Place::new(60.0, 40.0), opposite: false },
            Command::Look { heading_deg: 77.0, pitch_deg: 0.0 },
            Command::Tool(Tool::Pour),
            Command::Set(Switch::Radar, false),
        ] {
            game.apply(command);
            let now = picture(&gpu, &mut kept, &mut game);
            let fresh = picture(&gpu, &mut new(), &mut game);
            assert!(now != before, "{command:?} does not show");
            assert!(now.iter().zip(fresh).all(|(a, b)| a.abs_diff(b) <= 2), "after {command:?}");
            before = now;
        }
    }
}
