//! Which widget a pad or the arrow keys act on, and how that moves across a screen.

use egui::{Id, Rect};

use crate::ui::input::{Direction, Nav};

/// A widget that can be chosen.
pub struct Item {
    pub id: Id,
    pub label: String,
    pub rect: Rect,
}

#[derive(Default)]
pub struct Focus {
    pub current: Option<Id>,
    /// The step that this frame takes, until a widget uses it.
    pub nav: Option<Nav>,
    /// Whether a list should scroll to show the current widget.
    pub reveal: bool,
    items: Vec<Item>,
}

impl Focus {
    pub fn begin(&mut self, nav: Option<Nav>) {
        self.nav = nav;
        self.items.clear();
    }

    /// Registers a widget. The first one takes the focus if no other has it.
    pub fn add(&mut self, label: &str, rect: Rect) -> Id {
        let namesakes = self.items.iter().filter(|item| item.label == label).count();
        let id = Id::unique((label, namesakes));
        self.items.push(Item { id, label: label.to_owned(), rect });
        self.current.get_or_insert(id);
        id
    }

    pub fn move_to(&mut self, label: &str) {
        self.current = Some(Id::unique((label, 0_usize)));
        self.reveal = true;
    }

    pub fn is_on(&self, label: &str) -> bool {
        self.current == Some(Id::unique((label, 0_usize)))
    }

    /// Uses up this frame's step, if it is `nav`.
    pub fn take(&mut self, nav: Nav) -> bool {
        let is_pending = self.nav == Some(nav);
        if is_pending {
            self.nav = None;
        }
        is_pending
    }

    /// Moves the focus by a step that no widget used.
    pub fn end(&mut self) {
        let from = self.item().map(|item| item.rect);
        match (from, self.nav.take()) {
            (None, _) => self.current = None,
            (Some(from), Some(Nav::Go(way))) => {
                self.current = self.next(from, way).or(self.current);
                self.reveal = true;
            }
            _ => {}
        }
    }

    pub fn item(&self) -> Option<&Item> {
        self.items.iter().find(|item| Some(item.id) == self.current)
    }

    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The nearest widget that lies that way. With none, it wraps round.
    fn next(&self, from: Rect, way: Direction) -> Option<Id> {
        const WRAP: f32 = 1e5;
        let cost = |to: Rect| {
            let (ahead, aside) = match way {
                Direction::Up => (from.top() - to.bottom(), to.left() - from.left()),
                Direction::Down => (to.top() - from.bottom(), to.left() - from.left()),
                Direction::Left => (from.left() - to.right(), to.center().y - from.center().y),
                Direction::Right => (to.left() - from.right(), to.center().y - from.center().y),
            };
            let ahead = if ahead < -1.0 { ahead + WRAP } else { ahead };
            match way {
                Direction::Up | Direction::Down => Some(ahead + aside.abs() / 64.0),
                _ => (aside.abs() < from.height() / 2.0).then_some(ahead),
            }
        };
        let others = self.items.iter().filter(|item| Some(item.id) != self.current);
        let reachable = others.filter_map(|item| Some((cost(item.rect)?, item.id)));
        reachable.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, id)| id)
    }
}

#[cfg(test)]
mod tests {
    use egui::{pos2, vec2};

    use super::*;

    #[test]
    fn the_focus_keeps_its_column_or_row_and_wraps_at_the_ends() {
        let mut focus = Focus::default();
        let mut step = |way| {
            focus.begin(Some(Nav::Go(way)));
            for (label, x, y) in [("a", 0., 0.), ("b", 50., 0.), ("c", 0., 50.), ("d", 50., 50.)] {
                focus.add(label, Rect::from_min_size(pos2(x, y), vec2(45.0, 45.0)));
            }
            focus.end();
            focus.item().unwrap().label.clone()
        };
        use Direction::*;
        assert_eq!([Right, Right, Down, Down, Up, Left].map(&mut step).concat(), "bacacd");
    }
}
