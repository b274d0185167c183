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
    /// For single pictures: its radar waits for the land that it shows.
    pub fn off_screen(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let mut hud = Self::live(gpu, format);
        hud.heads_up.radar.waits = true;
        hud
    }

    /// As in the window, it never waits.
    pub fn live(gpu: &Gpu, format: wgpu::TextureFormat) -> Self {
        let heads_up = HeadsUp::default();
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
        self.overlay.update(output, size_px);
        self.overlay.draw(target);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::game::{Command, Tool};
    use crate::render::{Picture, Renderer};
    use crate::world::generator::{Generator, Landscape};
    use crate::world::{Manifest, Place, World};

    fn picture(gpu: &Gpu, hud: &mut Hud, game: &mut Game) -> Vec<u8> {
        game.settle().unwrap();
        let (changes, size_px) = (game.take_changes(), UVec2::new(1000, 760));
        Picture::take(gpu, size_px, |target| hud.draw(game, &changes, target, size_px))
            .unwrap()
            .rgba
    }

    #[test]
    fn a_hud_that_repaints_only_its_changes_equals_a_new_one() {
        let (gpu, folder) = (Gpu::for_test(), tempfile::tempdir().unwrap());
        let dir = folder.path().join("w");
        World::create(&dir, &Manifest::generated(Generator::new(Landscape::Flat, 1))).unwrap();
        let mut game = Game::new(&gpu, World::open(&dir, World::DEFAULT_BUDGET_BYTES).unwrap());
        let new = || Hud::off_screen(&gpu, Renderer::PICTURE_FORMAT);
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
