//! Panels, layout and buttons.

use egui::accesskit::{Action, Live, Node, Role};
use egui::style::ScrollAnimation;
use egui::{Align2, Color32, Painter, Rect, Response, Sense, Shadow, Ui, UiBuilder, Vec2, vec2};

use super::theme::{self, GAP, ROUND, ROW};
use super::{Icon, WidgetState, access, write};
use crate::ui::input::Nav;

/// A part of a screen, and what is still free of it.
pub struct Form<'a> {
    pub ui: &'a mut Ui,
    pub state: &'a mut WidgetState,
    pub free: Rect,
}

/// What happened to a widget in this frame.
pub struct Interaction {
    pub focused: bool,
    pub pressed: bool,
    pub response: Response,
}

impl<'a> Form<'a> {
    pub fn whole(ui: &'a mut Ui, state: &'a mut WidgetState) -> Self {
        Self { free: ui.ctx().content_rect(), ui, state }
    }

    /// A panel with a title and perhaps a close button that acts as [`Nav::Back`].
    pub fn panel(&mut self, title: &str, size: Vec2, align: Align2, closes: bool) -> Form<'_> {
        let rect = align.align_size_within_rect(size, self.ui.ctx().content_rect().shrink(10.0));
        let shadow =
            Shadow { offset: [0, 6], blur: 36, spread: 2, color: Color32::from_black_alpha(130) };
        self.painter().add(shadow.as_shape(rect, 12));
        let edge = egui::Stroke::new(1.0, theme::EDGE);
        self.painter().rect(rect, 12, theme::PANEL, edge, egui::StrokeKind::Inside);
        let mut form = self.within(rect.shrink2(vec2(18.0, 12.0)));
        let (name, close) = form.top(38.0).split_left_right_at_x(form.free.right() - 30.0);
        write(form.painter(), name, Align2::LEFT_CENTER, title, theme::TITLE, theme::ACCENT);
        if closes && form.icon_button(close, Icon::Close, "Close") {
            form.state.focus.nav = Some(Nav::Back);
        }
        form
    }

    pub fn painter(&self) -> &Painter {
        self.ui.painter()
    }

    pub fn icon(&mut self, icon: Icon, centre: egui::Pos2, side: f32) {
        self.state.icon(self.ui.painter(), icon, centre, side);
    }

    pub fn within(&mut self, rect: Rect) -> Form<'_> {
        Form { ui: self.ui, state: self.state, free: rect }
    }

    pub fn top(&mut self, height: f32) -> Rect {
        let rect = self.free.with_max_y(self.free.top() + height);
        self.free.min.y = rect.bottom() + GAP;
        rect
    }

    pub fn bottom(&mut self, height: f32) -> Rect {
        let rect = self.free.with_min_y(self.free.bottom() - height);
        self.free.max.y = rect.top() - GAP;
        rect
    }

    pub fn left(&mut self, width: f32) -> Rect {
        let rect = self.free.with_max_x(self.free.left() + width);
        self.free.min.x = rect.right() + 3.0 * GAP;
        rect
    }

    /// Lets whatever `fill` cuts off the top scroll within what is free.
    pub fn scroll<R>(&mut self, name: &str, fill: impl FnOnce(&mut Form) -> R) -> R {
        let mut ui = self.ui.new_child(UiBuilder::new().id_salt(name).max_rect(self.free));
        let area = egui::ScrollArea::vertical().auto_shrink(false).animated(false);
        let scrolled = area.show(&mut ui, |ui| {
            let start = ui.available_rect_before_wrap();
            let mut form = Form { ui, state: self.state, free: start };
            let result = fill(&mut form);
            let used = start.with_max_y((form.free.top() - GAP).max(start.top()));
            ui.advance_cursor_after_rect(used);
            result
        });
        scrolled.inner
    }

    /// Adds to what a screen reader is told of a widget.
    pub fn describe(&self, id: egui::Id, add: impl FnOnce(&mut Node)) {
        self.ui.ctx().accesskit_node_builder(id, add);
    }

    /// Tells a screen reader of something that is painted and cannot be pressed.
    pub fn describe_text(&self, rect: Rect, role: Role, text: &str) -> egui::Id {
        let id = egui::Id::unique(("text", text));
        access::add_node(self.ui.ctx(), id, rect, role, text);
        id
    }

    /// Has a screen reader speak a text when it appears, wherever the focus is.
    pub fn announce(&self, rect: Rect, text: &str) {
        let id = self.describe_text(rect, Role::Status, text);
        self.describe(id, |node| node.set_live(Live::Polite));
    }

    pub fn heading(&mut self, text: &str) {
        let rect = self.top(20.0);
        self.describe_text(rect, Role::Heading, text);
        let text = text.to_uppercase();
        write(self.painter(), rect, Align2::LEFT_BOTTOM, &text, theme::SMALL, theme::ACCENT);
    }

    /// A paragraph, cut short if it would not fit.
    pub fn note(&mut self, text: &str, colour: Color32) {
        let mut job =
            egui::text::LayoutJob::simple(text.into(), theme::SMALL, colour, self.free.width());
        job.wrap.max_rows = ((self.free.height() / 16.0) as usize).max(1);
        let galley = self.painter().layout_job(job);
        let rect = self.top(galley.size().y);
        self.describe_text(rect, Role::Label, text);
        self.painter().galley(rect.min, galley, colour);
    }

    /// Makes `rect` a widget that can be focused and pressed, and paints its plate.
    pub fn focusable(&mut self, rect: Rect, label: &str) -> Interaction {
        let id = self.state.focus.add(label, rect);
        let response = self.ui.interact(rect, id, Sense::CLICK);
        let pointed = response.contains_pointer()
            && self.ui.input(|input| {
                input.pointer.delta() != Vec2::ZERO && !input.pointer.any_down()
                    || input.pointer.any_pressed()
            });
        access::add_node(self.ui.ctx(), id, rect, Role::Button, label);
        self.describe(id, |node| {
            node.add_action(Action::Click);
            node.add_action(Action::Focus);
        });
        let focus = &mut self.state.focus;
        if pointed {
            focus.current = Some(id);
        }
        let actions = [Action::Focus, Action::Click];
        if actions.into_iter().any(|action| access::is_requested(self.ui.ctx(), id, action)) {
            focus.current = Some(id);
            focus.reveal = true;
        }
        let focused = focus.current == Some(id);
        if focused && focus.reveal {
            focus.reveal = false;
            self.ui.scroll_to_rect_animation(rect.expand(ROW), None, ScrollAnimation::none());
        }
        let pressed = response.clicked() || focused && focus.take(Nav::Accept);
        self.painter().rect_filled(rect, ROUND, if focused { theme::LIT } else { theme::RAISED });
        if focused {
            theme::outline(self.painter(), rect, 1.5, theme::ACCENT);
        }
        Interaction { focused, pressed, response }
    }

    /// A button on the next row, with an icon before its label.
    pub fn entry(&mut self, icon: Icon, label: &str) -> bool {
        let rect = self.top(ROW + 2.0);
        let pressed = self.focusable(rect, label).pressed;
        self.icon(icon, rect.left_center() + vec2(22.0, 0.0), 22.0);
        let text = rect.with_min_x(rect.left() + 44.0).with_max_x(rect.right() - 8.0);
        write(self.painter(), text, Align2::LEFT_CENTER, label, theme::BODY, theme::TEXT);
        pressed
    }

    pub fn button(&mut self, rect: Rect, label: &str) -> bool {
        self.coloured_button(rect, label, theme::TEXT)
    }

    pub fn coloured_button(&mut self, rect: Rect, label: &str, colour: Color32) -> bool {
        let pressed = self.focusable(rect, label).pressed;
        write(self.painter(), rect.shrink(4.0), Align2::CENTER_CENTER, label, theme::BODY, colour);
        pressed
    }

    /// The button that a screen is for.
    pub fn main_button(&mut self, rect: Rect, label: &str) -> bool {
        let interaction = self.focusable(rect, label);
        let (fill, ink) = if interaction.focused {
            (theme::ACCENT, theme::WELL)
        } else {
            (theme::LIT, theme::ACCENT)
        };
        self.painter().rect_filled(rect, ROUND, fill);
        write(self.painter(), rect, Align2::CENTER_CENTER, label, theme::LARGE, ink);
        interaction.pressed
    }

    /// A button for the mouse alone; its job has a control of its own on the pad.
    pub fn icon_button(&mut self, rect: Rect, icon: Icon, label: &str) -> bool {
        let response = self.click_area(rect, label);
        if response.hovered() {
            self.painter().rect_filled(rect, ROUND, theme::LIT);
        }
        self.icon(icon, rect.center(), 22.0);
        response.clicked()
    }

    /// Senses the mouse without taking part in the focus.
    pub fn click_area(&mut self, rect: Rect, label: &str) -> Response {
        let id = egui::Id::unique([rect.left(), rect.top(), rect.width()].map(|edge| edge as i32));
        let response = self.ui.interact(rect, id, Sense::CLICK);
        access::add_node(self.ui.ctx(), id, rect, Role::Button, label);
        self.describe(id, |node| node.add_action(Action::Click));
        response
    }

    /// A row of tabs, which the bumpers and the Tab key go through.
    pub fn tabs<T: Copy + PartialEq>(&mut self, open: &mut T, tabs: &[(T, &str)]) {
        let row = self.top(ROW - 2.0);
        let before = tabs.iter().position(|(tab, _)| tab == open).unwrap_or(0);
        let focus = &mut self.state.focus;
        let back = usize::from(focus.take(Nav::PreviousTab)) * (tabs.len() - 1);
        let mut now = (before + usize::from(focus.take(Nav::NextTab)) + back) % tabs.len();
        self.painter().hline(row.x_range(), row.bottom(), (1.0, theme::EDGE));
        for (at, (rect, (_, name))) in grid(row, tabs.len(), row.height()).zip(tabs).enumerate() {
            let response = self.click_area(rect, name);
            if response.clicked() {
                now = at;
            }
            self.describe(response.id, |node| {
                node.set_role(Role::Tab);
                node.set_selected(at == now);
            });
            let colour = if at == now || response.hovered() { theme::TEXT } else { theme::MUTED };
            write(self.painter(), rect, Align2::CENTER_CENTER, name, theme::BODY, colour);
            if at == now {
                self.painter().hline(rect.x_range(), row.bottom(), (2.5, theme::ACCENT));
            }
        }
        if now != before {
            (*open, self.state.focus.current) = (tabs[now].0, None);
        }
        self.top(0.0);
    }

    /// Cuts off as many rows as `count` cells need, and returns the cells.
    pub fn cells(&mut self, count: usize, columns: usize, height: f32) -> Vec<Rect> {
        let rows = count.div_ceil(columns) as f32;
        let area = self.top((rows * (height + GAP) - GAP).max(0.0));
        grid(area, columns, height).take(count).collect()
    }
}

/// Equal cells across `area`, row after row without end.
pub fn grid(area: Rect, columns: usize, height: f32) -> impl Iterator<Item = Rect> {
    let pitch = vec2((area.width() + GAP) / columns as f32, height + GAP);
    (0..).map(move |at: usize| {
        let corner = area.min + pitch * vec2((at % columns) as f32, (at / columns) as f32);
        Rect::from_min_size(corner, pitch - Vec2::splat(GAP))
    })
}

/// `area` as `N` equal columns.
pub fn columns<const N: usize>(area: Rect) -> [Rect; N] {
    let mut cells = grid(area, N, area.height());
    std::array::from_fn(|_| cells.next().unwrap_or(area))
}
