//! The world browser: the player's worlds and the examples, as pictures.

use std::time::SystemTime;

use crossbeam_channel::{Receiver, Sender, unbounded};
use egui::{Align2, ColorImage, TextureOptions, vec2};

use super::card::{Card, Kind};
use super::new_world::NewWorld;
use super::world::WorldScreen;
use super::{FULL, Import, Mode, Panel, Request, Screen, ScreenContext};
use crate::render::Picture;
use crate::ui::library::{self, EXAMPLES};
use crate::ui::widgets::{self, Form, Icon, theme};
use crate::world::{Home, Reader};

const COLUMNS: usize = 4;
const CARD_HEIGHT: f32 = 164.0;

pub struct Browser {
    cards: Vec<Card>,
    /// The world in play as it looks now, which is newer than its picture on disk.
    view: Option<ColorImage>,
    /// Each card as it is found, and again when it has its picture.
    found: Option<Receiver<(usize, Card)>>,
}

impl Browser {
    pub fn new(view: Option<Picture>) -> Self {
        let image = |view: Picture| {
            ColorImage::from_rgba_unmultiplied(
                view.size.to_array().map(|side| side as usize),
                &view.rgba,
            )
        };
        Self { cards: Vec::new(), view: view.map(image), found: None }
    }

    fn start_search(
        &self,
        egui_context: &egui::Context,
        context: &ScreenContext,
    ) -> Receiver<(usize, Card)> {
        let world = context.game.world();
        let open = Card {
            name: world.name().into(),
            kind: Kind::Open(world.dir().into()),
            when: "Playing now".into(),
            about: library::origin(world.manifest()),
            picture: self
                .view
                .clone()
                .map(|view| egui_context.load_texture("world", view, TextureOptions::LINEAR)),
        };
        let ((outbox, found), home, egui_context) =
            (unbounded(), context.profile.home.clone(), egui_context.clone());
        std::thread::spawn(move || search(open, &home, &egui_context, &outbox));
        found
    }
}

/// Sends each world's card, and then each again with its picture. Stops when the browser has closed.
fn search(
    open: Card,
    home: &Home,
    egui_context: &egui::Context,
    outbox: &Sender<(usize, Card)>,
) -> Option<()> {
    let Kind::Open(open_dir) = &open.kind else { return None };
    let open_dir = open_dir.canonicalize().ok();
    let saved = home.worlds().into_iter().filter(|world| world.dir.canonicalize().ok() != open_dir);
    let saved = saved.map(|world| Card {
        name: world.name,
        kind: Kind::Saved(world.dir),
        when: ago(world.saved),
        about: String::new(),
        picture: None,
    });
    let examples = EXAMPLES.iter().map(|example| Card {
        name: example.title(),
        kind: Kind::Example(example),
        when: String::new(),
        about: example.about.into(),
        picture: None,
    });
    let cards: Vec<Card> = [open].into_iter().chain(saved).chain(examples).collect();
    cards.iter().cloned().enumerate().try_for_each(|card| outbox.send(card).ok())?;
    for (at, mut card) in cards.into_iter().enumerate() {
        let image = match &card.kind {
            Kind::Open(_) => continue,
            Kind::Example(example) => example.picture(),
            Kind::Saved(dir) => {
                let world = Reader::open(dir);
                card.about = match &world {
                    Ok(world) => library::origin(world.manifest()),
                    Err(_) => "This world cannot be read".into(),
                };
                world.ok().as_ref().and_then(library::picture)
            }
        };
        card.picture =
            image.map(|image| egui_context.load_texture("world", image, TextureOptions::LINEAR));
        outbox.send((at, card)).ok()?;
    }
    Some(())
}

fn ago(then: SystemTime) -> String {
    let minutes = then.elapsed().map_or(0, |since| since.as_secs() / 60);
    match minutes {
        0..2 => "Just now".into(),
        2..120 => format!("{minutes} min ago"),
        120..2880 => format!("{} hours ago", minutes / 60),
        _ => format!("{} days ago", minutes / 1440),
    }
}

impl Screen for Browser {
    fn panel(&self) -> Panel {
        Panel::new("Worlds", FULL)
    }

    fn mode(&self) -> Mode {
        Mode::Browsing
    }

    fn resume(&mut self) {
        self.found = None;
    }

    fn show(&mut self, form: &mut Form, context: &mut ScreenContext) -> Option<Request> {
        let found = self.found.take().unwrap_or_else(|| self.start_search(form.ui.ctx(), context));
        for (at, card) in found.try_iter() {
            // A new search starts again from the first card.
            if at == 0 {
                self.cards.clear();
            }
            match self.cards.get_mut(at) {
                Some(known) => *known = card,
                None => self.cards.push(card),
            }
        }
        self.found = Some(found);

        let back = if form.state.desktop.accepts_drops {
            "Back. To import a height file, drop it here"
        } else {
            "Back"
        };
        form.hints(&[["Enter", "A", "Choose"], ["Esc", "B", back]]);
        let ([resume, new, import], home) =
            (widgets::columns(form.top(theme::ROW + 2.0)), &context.profile.home);
        let mut request = None;
        if form.within(resume).entry(Icon::Play, "Continue") {
            request = Some(Request::Resume);
        }
        if form.within(new).entry(Icon::Add, "New world") {
            request = Some(Request::open(NewWorld::new(home)));
        }
        if form.within(import).entry(Icon::Import, "Import terrain") {
            request = Some(Request::open(Import::new(home, None)));
        }
        let first_example =
            self.cards.partition_point(|card| !matches!(card.kind, Kind::Example(_)));
        let (own, examples) = self.cards.split_at(first_example);
        let chosen = form.scroll("worlds", |form| {
            let own = card_grid(form, "Your worlds", own);
            card_grid(form, "Examples, which open as copies", examples).or(own)
        });
        if let Some(card) = chosen {
            request = Some(Request::open(WorldScreen(card)));
        }
        request
    }
}

/// Returns the card that was chosen.
fn card_grid(form: &mut Form, heading: &str, cards: &[Card]) -> Option<Card> {
    if cards.is_empty() {
        return None;
    }
    form.heading(heading);
    let mut chosen = None;
    for (card, cell) in cards.iter().zip(form.cells(cards.len(), COLUMNS, CARD_HEIGHT)) {
        let is_example = matches!(card.kind, Kind::Example(_));
        // An example's copy has its name.
        let label = if is_example { format!("Example: {}", card.name) } else { card.name.clone() };
        if form.focusable(cell, &label).pressed {
            chosen = Some(card);
        }
        let lines = if is_example { 2.0 } else { 1.0 };
        let mut inside = form.within(cell.shrink(5.0));
        let about = inside.bottom(16.0 * lines + 1.0).shrink2(vec2(4.0, 0.0));
        let name = inside.bottom(14.0).shrink2(vec2(4.0, 0.0));
        let picture = inside.free.with_max_y(inside.free.bottom() - 2.0);
        card.paint_picture(form, picture);
        widgets::write(
            form.painter(),
            name,
            Align2::LEFT_CENTER,
            &card.name,
            theme::BODY,
            theme::TEXT,
        );
        // The rest is on the world's own screen.
        let first_sentence = card.about.split(". ").next().unwrap_or_default();
        form.within(about).note(first_sentence, theme::MUTED);
    }
    chosen.cloned()
}
