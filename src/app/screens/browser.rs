//! The world browser: the player's worlds and the examples, as pictures.

use std::path::PathBuf;
use std::time::SystemTime;

use crossbeam_channel::{Receiver, Sender, unbounded};
use egui::{Align2, ColorImage, Rect, TextureHandle, TextureOptions, vec2};

use super::new_world::NewWorld;
use super::world::WorldScreen;
use super::{FULL, Import, Mood, Next, Panel, Screen, Stage};
use crate::app::kit::{self, Form, Icon, theme};
use crate::app::library::{self, EXAMPLES, Example};
use crate::render::Picture;
use crate::world::{Home, Reader};

const COLUMNS: usize = 3;
const CARD_HEIGHT: f32 = 182.0;

#[derive(Clone)]
pub enum Kind {
    /// The world in play.
    Open(PathBuf),
    Saved(PathBuf),
    Example(&'static Example),
}

#[derive(Clone)]
pub struct Card {
    pub name: String,
    pub kind: Kind,
    /// When it was last played.
    when: String,
    pub about: String,
    pub picture: Option<TextureHandle>,
}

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

    fn look(&self, context: &egui::Context, stage: &Stage) -> Receiver<(usize, Card)> {
        let world = stage.game.world();
        let open = Card {
            name: world.name().into(),
            kind: Kind::Open(world.dir().into()),
            when: "Playing now".into(),
            about: library::origin(world.manifest()),
            picture: self
                .view
                .clone()
                .map(|view| context.load_texture("world", view, TextureOptions::LINEAR)),
        };
        let ((outbox, found), home, context) =
            (unbounded(), stage.profile.home.clone(), context.clone());
        std::thread::spawn(move || search(open, &home, &context, &outbox));
        found
    }
}

/// Stops when the browser has closed.
fn search(
    open: Card,
    home: &Home,
    context: &egui::Context,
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
            image.map(|image| context.load_texture("world", image, TextureOptions::LINEAR));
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

    fn mood(&self) -> Mood {
        Mood::Browsing
    }

    fn resume(&mut self) {
        self.found = None;
    }

    fn show(&mut self, form: &mut Form, stage: &mut Stage) -> Option<Next> {
        let found = self.found.take().unwrap_or_else(|| self.look(form.ui.ctx(), stage));
        for (at, card) in found.try_iter() {
            // A new search starts again from the first card.
            self.cards.truncate(if at == 0 { 0 } else { usize::MAX });
            match self.cards.get_mut(at) {
                Some(known) => *known = card,
                None => self.cards.push(card),
            }
        }
        self.found = Some(found);

        form.hints(&[
            ["Enter", "A", "Choose"],
            ["Esc", "B", "Back. To import a height file, drop it here"],
        ]);
        let ([resume, new, import], home) =
            (kit::columns(form.top(theme::ROW + 2.0)), &stage.profile.home);
        let pressed = [
            form.within(resume).entry(Icon::Play, "Continue").then_some(Next::Resume),
            form.within(new).entry(Icon::Add, "New world").then(|| Next::open(NewWorld::new(home))),
            form.within(import)
                .entry(Icon::Import, "Import terrain")
                .then(|| Next::open(Import::new(home, None))),
        ];
        let first_example =
            self.cards.partition_point(|card| !matches!(card.kind, Kind::Example(_)));
        let (own, examples) = self.cards.split_at(first_example);
        let chosen = form.scroll("worlds", |form| {
            let own = shelf(form, "Your worlds", own);
            shelf(form, "Examples, which open as copies", examples).or(own)
        });
        pressed.into_iter().flatten().next().or(chosen.map(|card| Next::open(WorldScreen(card))))
    }
}

/// Returns the card that was chosen.
fn shelf(form: &mut Form, heading: &str, cards: &[Card]) -> Option<Card> {
    cards.first()?;
    form.heading(heading);
    let mut chosen = None;
    for (card, cell) in cards.iter().zip(form.cells(cards.len(), COLUMNS, CARD_HEIGHT)) {
        let is_example = matches!(card.kind, Kind::Example(_));
        // An example's copy has its name.
        let label = if is_example { format!("Example: {}", card.name) } else { card.name.clone() };
        chosen = chosen.or(form.touch(cell, &label).pressed.then_some(card));
        let lines = if is_example { 2.0 } else { 1.0 };
        let mut inside = form.within(cell.shrink(5.0));
        let about = inside.bottom(16.0 * lines + 1.0).shrink2(vec2(4.0, 0.0));
        let name = inside.bottom(14.0).shrink2(vec2(4.0, 0.0));
        let picture = inside.free.with_max_y(inside.free.bottom() - 2.0);
        card.paint_picture(form, picture);
        kit::write(form.painter(), name, Align2::LEFT_CENTER, &card.name, theme::BODY, theme::TEXT);
        // The rest is on the world's own screen.
        let first_sentence = card.about.split(". ").next().unwrap_or_default();
        form.within(about).note(first_sentence, theme::MUTED);
    }
    chosen.cloned()
}

impl Card {
    /// Fills `rect` with the middle of the picture.
    pub fn paint_picture(&self, form: &mut Form, rect: Rect) {
        let Some(picture) = &self.picture else {
            form.painter().rect_filled(rect, 4, theme::WELL);
            return form.icon(Icon::Worlds, rect.center(), 40.0);
        };
        let shown = rect.size() / picture.resolution_vec2();
        let uv = Rect::from_center_size(kit::WHOLE_TEXTURE.center(), shown / shown.max_elem());
        kit::rounded_picture(form.painter(), picture.id(), rect, uv, 4);
        if !self.when.is_empty() {
            let size = vec2(kit::width_of(form.painter(), &self.when, theme::TINY) + 14.0, 18.0);
            let badge = Align2::LEFT_TOP.align_size_within_rect(size, rect.shrink(5.0));
            theme::glass(form.painter(), badge);
            kit::write(
                form.painter(),
                badge,
                Align2::CENTER_CENTER,
                &self.when,
                theme::TINY,
                theme::TEXT,
            );
        }
    }
}
