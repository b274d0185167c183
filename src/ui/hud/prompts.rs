//! Shows the first lessons. Each names the controls in hand, and gives way once the player has done it.

use egui::{Align2, Rect, pos2, vec2};

use super::labels;
use super::layout::{HudLayout, MIDDLE_WIDTH, top_middle};
use super::lessons::{Lesson, Piece, Snapshot};
use super::river_watch::RiverWatch;
use crate::game::{Game, Tally};
use crate::ui::input::{Action, Bindings};
use crate::ui::widgets::{self, Icon, theme};

/// Both courses begin with this many of the same lessons. After those, a river decides between them.
const SHARED_LESSONS: usize = 2;

#[derive(Default)]
pub struct Prompts {
    lesson: usize,
    began: Option<Snapshot>,
    done_at_s: Option<f64>,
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
    ) -> bool {
        if self.began.is_none() && self.lesson == SHARED_LESSONS {
            self.river = RiverWatch::find(game.world(), game.player().place());
        }
        let Some(&lesson) = self.course().get(self.lesson) else { return false };
        let has_lake = self.river.as_ref().is_some_and(|river| river.has_lake(game.world()));
        let now = Snapshot::of(game, tally, has_lake);
        if lesson.is_done(*self.began.get_or_insert(now), now) {
            self.done_at_s.get_or_insert(now.clock_s);
        }
        self.draw(layout, lesson, game, bindings);
        if let Some(river) = &self.river
            && lesson == Lesson::Dam
            && self.done_at_s.is_none()
            && !game.is_stroking()
        {
            labels::pointer(layout, game, river.site, "Here is a good place");
        }
        if self.done_at_s.is_some_and(|done_at_s| now.clock_s - done_at_s > lesson.praise_s()) {
            (self.lesson, self.began, self.done_at_s) = (self.lesson + 1, None, None);
        }
        true
    }

    fn draw(&self, layout: &mut HudLayout, lesson: Lesson, game: &Game, bindings: &Bindings) {
        let panel = top_middle(layout.form, MIDDLE_WIDTH - 20.0, 56.0);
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
