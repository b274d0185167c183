//! The main menu.

use egui::{Align2, vec2};

use super::export::Export;
use super::settings::SettingsScreen;
use super::{Help, Import, Map, Next, Panel, Screen, Stage, Tools, Unsaved};
use crate::app::input::Action;
use crate::app::kit::{self, Form, Icon, theme};
use crate::game::Tool;

pub struct Pause;

impl Screen for Pause {
    fn panel(&self) -> Panel {
        Panel::new("Loam", vec2(330.0, 540.0))
    }

    fn show(&mut self, form: &mut Form, stage: &mut Stage) -> Option<Next> {
        form.usual_hints();
        let (game, device, mut next) = (&*stage.game, form.kit.device, None);
        let line = form.top(18.0).translate(vec2(0.0, -6.0));
        kit::write(
            form.painter(),
            line,
            Align2::LEFT_CENTER,
            game.world().name(),
            theme::BODY,
            theme::MUTED,
        );
        let mut entry = |icon, label, then: &dyn Fn() -> Next| {
            if form.entry(icon, label) {
                next = Some(then());
            }
        };
        entry(Icon::Play, "Continue", &|| Next::Resume);
        entry(Icon::Worlds, "Worlds", &|| Next::Browse);
        entry(Icon::Map, "Map", &|| Next::open(Map::new(game)));
        entry(Icon::Tool(Tool::Raise), "Tools and weather", &|| Next::open(Tools::new(game)));
        entry(Icon::Import, "Import terrain", &|| {
            Next::open(Import::new(&stage.profile.home, None))
        });
        entry(Icon::Export, "Export terrain", &|| Next::open(Export::new(game)));
        entry(Icon::Settings, "Settings", &|| Next::open(SettingsScreen::default()));
        entry(Icon::Help, "Controls", &|| Next::open(Help::new(device)));
        entry(Icon::Camera, "Take a screenshot", &|| Next::Act(Action::Screenshot));
        match game.world().save_failure() {
            Some(cause) => entry(Icon::Warning, "Save somewhere else", &|| {
                Next::open(Unsaved::new(cause.into(), None))
            }),
            None if stage.profile.settings.prompts => {
                entry(Icon::Close, "Skip the prompts", &|| {
                    Next::Act(Action::SkipPrompts).then(Next::Resume)
                });
            }
            None => entry(Icon::Save, "Save now", &|| Next::Act(Action::Save).then(Next::Resume)),
        }
        entry(Icon::Quit, "Save and quit", &|| Next::Act(Action::Quit));
        next
    }
}
