//! Shows the first lessons. Each names the controls in hand, and gives way once the player has done it.

use egui::{Align2, Rect, pos2, vec2};

use super::labels;
use super::layout::{HudLayout, MIDDLE_WIDTH, top_middle};
use super::lessons::{Lesson, Piece, Snapshot};
use super::river_watch::{RiverState, RiverWatch};
use crate::game::{Command, Game, Switch, Tally};
use crate::ui::input::{Action, Bindings};
use crate::ui::widgets::{self, Icon, theme};

/// Both courses begin with this many of the same lessons. After those, a river decides between them.
const SHARED_LESSONS: usize = 2;

#[derive(Default)]
pub struct Prompts {
    lesson: usize,
    began: Option<Snapshot>,
    done_at_s: Option<f64>,
    is_prepared: bool,
    river: Option<RiverWatch>,
}

impl Prompts {
    /// Another world has another clock and tally, and perhaps no river.
    pub fn forget_world(&mut self) {
        let lesson =
            if self.river.is_some() { self.lesson.min(SHARED_LESSONS) } else { self.lesson };
        *self = Self { lesson, ..Self::default() };
    }

    pub fn start_over(&mut self) {
        *self = Self::default();
    }

    pub fn title(&self) -> Option<&'static str> {
        self.began.and(self.course().get(self.lesson)).map(|lesson| lesson.title())
    }

    fn course(&self) -> &'static [Lesson] {
        if self.river.is_some() { &Lesson::BY_A_RIVER } else { &Lesson::ON_DRY_LAND }
    }

    /// Returns false once the last lesson is over.
    pub fn show(
        &mut self,
        layout: &mut HudLayout,
        game: &Game,
        tally: Tally,
        bindings: &Bindings,
        commands: &mut Vec<Command>,
    ) -> bool {
        if self.began.is_none() && self.lesson == SHARED_LESSONS {
            self.river = RiverWatch::find(game.world(), game.player().place());
        }
        let Some(&lesson) = self.course().get(self.lesson) else { return false };
        let river_state = match &self.river {
            Some(river) if lesson.watches_the_river() => river.state(game.world()),
            _ => RiverState::default(),
        };
        let now = Snapshot::of(game, tally, river_state);
        if !self.is_prepared
            && let Some(preparations) = lesson.preparations(game.tool_in_hand())
        {
            commands.extend(preparations);
            self.is_prepared = true;
        }
        if self.done_at_s.is_none() && lesson.is_done(*self.began.get_or_insert(now), now) {
            self.done_at_s = Some(now.clock_s);
            if lesson == Lesson::Fill {
                commands.push(Command::Set(Switch::Hurry, false));
            }
        }
        self.draw(layout, lesson, game, bindings);
        if let Some(river) = &self.river
            && lesson == Lesson::Dam
            && self.done_at_s.is_none()
            && !game.is_stroking()
        {
            let has_tried = self.began.is_some_and(|began| tally.strokes > began.tally.strokes);
            let words = if has_tried { "Water still gets through" } else { "Here is a good place" };
            labels::pointer(layout, game, river.site, words);
        }
        if self.done_at_s.is_some_and(|done_at_s| now.clock_s - done_at_s > lesson.praise_s()) {
            *self = Self { lesson: self.lesson + 1, river: self.river.take(), ..Self::default() };
        }
        true
    }

    fn draw(&self, layout: &mut HudLayout, lesson: Lesson, game: &Game, bindings: &Bindings) {
        let panel = top_middle(layout.form, MIDDLE_WIDTH, 56.0);
        layout.panel(panel);
        let (title, how) = panel.shrink2(vec2(12.0, 5.0)).split_top_bottom_at_fraction(0.48);
        let (painter, device) = (layout.form.painter().clone(), layout.form.state.device);
        let colour = if self.done_at_s.is_some() { theme::GOOD } else { theme::ACCENT };
        let end = widgets::write(
            &painter,
            title,
            Align2::LEFT_CENTER,
            lesson.title(),
            theme::BODY,
            colour,
        );
        if self.done_at_s.is_some() {
            layout.form.icon(Icon::Tick, end.right_center() + vec2(14.0, 0.0), 16.0);
        }
        let (count, place) = (
            format!("{}/{}", self.lesson + 1, self.course().len()),
            title.with_max_x(title.right() - 22.0),
        );
        widgets::write(&painter, place, Align2::RIGHT_CENTER, &count, theme::TINY, theme::MUTED);
        let close = Rect::from_center_size(title.right_center() - vec2(6.0, 0.0), vec2(24.0, 24.0));
        if layout.form.icon_button(close, Icon::Close, Action::SkipPrompts.label()) {
            layout.clicked = Some(Action::SkipPrompts);
        }
        let mut x = how.left();
        let mut spoken = format!("{}.", lesson.title());
        for piece in lesson.how(device, game.tool_in_hand()) {
            x = 5.0
                + match piece {
                    Piece::Words(words) => {
                        spoken += &format!(" {words}");
                        widgets::write(
                            &painter,
                            how.with_min_x(x),
                            Align2::LEFT_CENTER,
                            words,
                            theme::SMALL,
                            theme::TEXT,
                        )
                        .right()
                    }
                    Piece::Keys(actions) => {
                        let name = bindings.hint(actions, device).unwrap_or("unbound".into());
                        spoken += &format!(" {name}");
                        layout.form.keycap(pos2(x, how.center().y), &name)
                    }
                };
        }
        layout.form.announce(panel, &spoken);
    }
}
