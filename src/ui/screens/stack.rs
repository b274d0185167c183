//! The screens that are open. Only the top one shows.

use std::path::Path;

use super::{Mode, Panel, Request, Screen, ScreenContext};
use crate::ui::input::{Action, Nav};
use crate::ui::widgets::{Form, WidgetState};
use crate::world::Home;

#[derive(Default)]
pub struct Screens {
    /// Each screen, and where the focus was when it opened.
    stack: Vec<(Box<dyn Screen>, Option<egui::Id>)>,
    shown_title: Option<String>,
}

impl Screens {
    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    pub fn is_open(&self) -> bool {
        self.depth() > 0
    }

    pub fn is_busy(&self) -> bool {
        self.top().is_some_and(|screen| screen.mode() == Mode::Busy)
    }

    pub fn is_capturing(&self) -> bool {
        self.top().is_some_and(|screen| screen.mode() == Mode::Capturing)
    }

    pub fn is_browsing(&self) -> bool {
        self.stack.iter().any(|(screen, _)| screen.mode() == Mode::Browsing)
    }

    pub fn opened_by(&self) -> Option<Action> {
        self.top()?.action()
    }

    /// The title of the screen that the last frame showed, unless it has closed since.
    pub fn shown_title(&self) -> Option<&str> {
        if self.is_open() { self.shown_title.as_deref() } else { None }
    }

    pub fn take_file(&mut self, file: &Path) -> bool {
        self.stack.last_mut().is_some_and(|(screen, _)| screen.take_file(file))
    }

    pub fn world_copied(&mut self, copy: &Path, home: &Home) -> Option<Request> {
        self.stack.last_mut()?.0.world_copied(copy, home)
    }

    pub fn open(&mut self, screen: Box<dyn Screen>, state: &mut WidgetState) {
        self.stack.push((screen, state.focus.current.take()));
    }

    pub fn close(&mut self, state: &mut WidgetState) {
        state.focus.current = self.stack.pop().and_then(|(_, focus)| focus);
        if let Some((screen, _)) = self.stack.last_mut() {
            screen.resume();
        }
    }

    pub fn close_all(&mut self) {
        self.stack.clear();
    }

    pub fn show(&mut self, form: &mut Form, context: &mut ScreenContext) -> Option<Request> {
        let (screen, _) = self.stack.last_mut()?;
        let Panel { title, size, align } = screen.panel();
        let closes = screen.mode() == Mode::Usual || screen.mode() == Mode::Browsing;
        let request = screen.show(&mut form.panel(&title, size, align, closes), context);
        self.shown_title = Some(title);
        let is_dismissed = form.state.focus.take(Nav::Back) && closes;
        if request.is_none() && is_dismissed { Some(Request::Back) } else { request }
    }

    fn top(&self) -> Option<&dyn Screen> {
        self.stack.last().map(|(screen, _)| screen.as_ref())
    }
}
