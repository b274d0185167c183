//! The main menu.

use egui::{Align2, vec2};

use super::challenges::Challenges;
use super::export::Export;
use super::settings::SettingsScreen;
use super::{Help, Import, Map, Panel, Request, Screen, ScreenContext, Tools, Unsaved};
use crate::game::Tool;
use crate::ui::input::Action;
use crate::ui::widgets::{self, Form, Icon, theme};

pub struct Pause;

impl Screen for Pause {
    fn panel(&self) -> Panel {
        Panel::new("Loam", vec2(330.0, 576.0))
    }

    fn show(&mut self, form: &mut Form, context: &mut ScreenContext) -> Option<Request> {
        form.usual_hints();
        let (game, device, mut request) = (context.game, form.state.device, None);
        let line = form.top(18.0).translate(vec2(0.0, -6.0));
        widgets::write(
            form.painter(),
            line,
            Align2::LEFT_CENTER,
            game.world().name(),
            theme::BODY,
            theme::MUTED,
        );
        let mut entry = |icon, label, then: &dyn Fn() -> Request| {
            if form.entry(icon, label) {
                request = Some(then());
            }
        };
        entry(Icon::Play, "Continue", &|| Request::Resume);
        entry(Icon::Worlds, "Worlds", &|| Request::OpenBrowser);
        entry(Icon::Tick, "Challenges", &|| Request::open(Challenges::new(&context.profile.home)));
        entry(Icon::Map, "Map", &|| Request::open(Map::new(game)));
        entry(Icon::Tool(Tool::Raise), "Tools and weather", &|| Request::open(Tools::new(game)));
        if game.open_attempt().is_some() {
            entry(Icon::Dice, "Restart the challenge", &|| Request::Action(Action::Restart));
        } else {
            entry(Icon::Import, "Import terrain", &|| {
                Request::open(Import::new(&context.profile.home, None))
            });
        }
        entry(Icon::Export, "Export terrain", &|| Request::open(Export::new(game)));
        entry(Icon::Settings, "Settings", &|| Request::open(SettingsScreen::default()));
        entry(Icon::Help, "Controls", &|| Request::open(Help::new(device)));
        entry(Icon::Camera, "Photo mode", &|| Request::Resume.then(Request::Action(Action::Photo)));
        match game.world().save_failure() {
            Some(cause) => entry(Icon::Warning, "Save somewhere else", &|| {
                Request::open(Unsaved::new(cause.into(), None))
            }),
            None if context.profile.settings.prompts => {
                entry(Icon::Close, "Skip the prompts", &|| {
                    Request::Action(Action::SkipPrompts).then(Request::Resume)
                });
            }
            None => entry(Icon::Save, "Save now", &|| {
                Request::Action(Action::Save).then(Request::Resume)
            }),
        }
        entry(Icon::Quit, "Save and quit", &|| Request::Action(Action::Quit));
        request
    }
}
