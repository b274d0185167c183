//! One world of the browser: playing, copying, renaming and deleting it.

use std::path::PathBuf;

use egui::vec2;

use super::browser::{Card, Kind};
use super::working::{Done, Message};
use super::{Leave, Next, Panel, Screen, Stage, Working};
use crate::app::kit::{self, Form, Icon, theme};
use crate::app::library::{self, free_name};
use crate::game::Game;
use crate::world::{WorldError, copy_world, delete_world, rename_world, unpack_world};

pub struct WorldScreen(pub Card);

impl Screen for WorldScreen {
    fn panel(&self) -> Panel {
        Panel::new(&self.0.name, vec2(680.0, 372.0))
    }

    fn show(&mut self, form: &mut Form, stage: &mut Stage) -> Option<Next> {
        let (card, home) = (&self.0, &stage.profile.home);
        form.usual_hints();
        let left = form.left(384.0);
        card.paint_picture(form, left.with_max_y(left.top() + 216.0));
        form.within(left.with_min_y(left.top() + 224.0)).note(&card.about, theme::MUTED);

        let (dir, is_open) = match &card.kind {
            Kind::Open(dir) => (dir, true),
            Kind::Saved(dir) => (dir, false),
            &Kind::Example(example) => {
                return form.entry(Icon::Play, "Play a copy").then(|| {
                    let dir = home.world_dir(free_name(&home.worlds_dir(), &card.name, ""));
                    Next::open(Working::start("Opening", move |_| {
                        unpack_world(&dir, example.files)?;
                        Ok(Done::Play(Box::new(library::open(&dir)?), Some(example.about.into())))
                    }))
                });
            }
        };
        let naming = |job, name| Next::open(Naming { job, name, dir: dir.clone(), is_open });
        let mut next =
            form.entry(Icon::Play, if is_open { "Continue" } else { "Play" }).then(|| {
                let dir = dir.clone();
                if is_open { Next::Resume } else { Next::open(Working::opening(|| Ok(dir))) }
            });
        if form.entry(Icon::Save, "Save a copy") {
            next = Some(naming(
                NamingJob::Copy,
                free_name(&home.worlds_dir(), &format!("{} copy", card.name), ""),
            ));
        }
        if form.entry(Icon::Rename, "Rename") {
            next = Some(naming(NamingJob::Rename, card.name.clone()));
        }
        if is_open {
            form.note("To delete this world, play another one first.", theme::FAINT);
        } else if form.entry(Icon::Warning, "Delete") {
            next = Some(Next::open(Deleting { name: card.name.clone(), dir: dir.clone() }));
        }
        next
    }
}

#[derive(Clone, Copy, PartialEq)]
enum NamingJob {
    Copy,
    Rename,
}

struct Naming {
    job: NamingJob,
    name: String,
    dir: PathBuf,
    is_open: bool,
}

impl Naming {
    fn carry_out(&self, stage: &mut Stage) -> Result<Next, WorldError> {
        let (from, name) = (self.dir.clone(), self.name.trim().to_owned());
        let in_home = stage.profile.home.new_world_dir(&name)?;
        // A world outside the data folder is renamed where it is.
        let to = if self.job == NamingJob::Copy { in_home } else { from.with_file_name(&name) };
        let copied = format!("Saved a copy as {name}");
        Ok(match (self.job, self.is_open) {
            (NamingJob::Rename, _) if to == from => Next::Back,
            (NamingJob::Rename, true) if to.exists() => return Err(WorldError::Exists(to)),
            (NamingJob::Rename, true) => Next::Leave(Leave::Rename(to)),
            (NamingJob::Rename, false) => Next::open(Working::start("Renaming", move |_| {
                Ok(rename_world(&from, &to).map(|()| Done::Browse(format!("Renamed to {name}")))?)
            })),
            (NamingJob::Copy, true) => {
                copy_open_world(stage.game, &to)?;
                stage.hud.notices.tell(copied);
                Next::Back.then(Next::Back)
            }
            (NamingJob::Copy, false) => Next::open(Working::start("Copying", move |_| {
                Ok(copy_world(&from, &to).map(|()| Done::Browse(copied))?)
            })),
        })
    }
}

/// The copy has everything so far, whether or not the world's own folder can take it.
pub fn copy_open_world(game: &mut Game, to: &std::path::Path) -> Result<(), WorldError> {
    // This lands the last edits. If the saving fails too, the lasting warning says so.
    let _ = game.finish();
    game.world_mut().save_copy(to)
}

impl Screen for Naming {
    fn panel(&self) -> Panel {
        Panel::new(
            if self.job == NamingJob::Copy { "Save a copy" } else { "Rename" },
            vec2(480.0, 176.0),
        )
    }

    fn show(&mut self, form: &mut Form, stage: &mut Stage) -> Option<Next> {
        form.typing_hints();
        form.text("Name", &mut self.name, Some(&|| library::suggested_name(&stage.profile.home)));
        let row = form.top(theme::ROW);
        let is_pressed = form.main_button(row, &self.panel().title);
        is_pressed.then(|| {
            self.carry_out(stage).unwrap_or_else(|error| Next::open(Message::failure(error)))
        })
    }
}

struct Deleting {
    name: String,
    dir: PathBuf,
}

impl Screen for Deleting {
    fn panel(&self) -> Panel {
        Panel::new("Delete this world?", vec2(480.0, 176.0))
    }

    fn show(&mut self, form: &mut Form, _: &mut Stage) -> Option<Next> {
        let [keep, delete] = kit::columns(form.bottom(theme::ROW));
        form.note(
            &format!("\"{}\" and every mark in it will be gone for good.", self.name),
            theme::TEXT,
        );
        let kept = form.button(keep, "Keep it").then_some(Next::Back);
        let deleted = form.coloured_button(delete, "Delete it", theme::ALARM).then(|| {
            let (dir, news) = (self.dir.clone(), format!("Deleted {}", self.name));
            Next::open(Working::start("Deleting", move |_| {
                Ok(delete_world(&dir).map(|()| Done::Browse(news))?)
            }))
        });
        kept.or(deleted)
    }
}
