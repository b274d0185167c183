//! Choosing a challenge, and what follows a win.

use egui::{Align2, vec2};

use super::working::{Done, Message};
use super::{FULL, Panel, Request, Screen, ScreenContext, Working};
use crate::game::challenge::{Attempt, ChallengeFile, Listed, catalogue};
use crate::game::{Game, Tool, set_up};
use crate::gpu::Gpu;
use crate::ui::best_results::BestResults;
use crate::ui::library;
use crate::ui::widgets::{self, Form, Icon, theme, units};
use crate::world::Home;

pub struct Challenges {
    listed: Vec<Result<Listed, String>>,
    best: BestResults,
}

impl Challenges {
    pub fn new(home: &Home) -> Self {
        let listed = catalogue(&home.challenges_dir())
            .into_iter()
            .map(|listed| listed.map_err(|error| error.to_string()));
        Self { listed: listed.collect(), best: BestResults::read(home).unwrap_or_default() }
    }

    fn card(&self, form: &mut Form, cell: egui::Rect, Listed { file, challenge }: &Listed) -> bool {
        let pressed = form.focusable(cell, &challenge.title).pressed;
        form.icon(Icon::Tool(challenge.tools[0]), cell.left_center() + vec2(28.0, 0.0), 36.0);
        let mut words = form.within(cell.with_min_x(cell.left() + 54.0).shrink2(vec2(4.0, 6.0)));
        let line = words.top(18.0);
        widgets::write(
            words.painter(),
            line,
            Align2::LEFT_CENTER,
            &challenge.title,
            theme::BODY,
            theme::TEXT,
        );
        if let Some(best_m3) = self.best.of(&file.name) {
            let best = format!("Won with {}", units::volume(best_m3));
            widgets::write(
                words.painter(),
                line,
                Align2::RIGHT_CENTER,
                &best,
                theme::SMALL,
                theme::GOOD,
            );
        }
        words.note(&challenge.goal, theme::MUTED);
        pressed
    }
}

impl Screen for Challenges {
    fn panel(&self) -> Panel {
        Panel::new("Challenges", FULL)
    }

    fn show(&mut self, form: &mut Form, context: &mut ScreenContext) -> Option<Request> {
        form.usual_hints();
        form.scroll("challenges", |form| {
            let mut request = None;
            for (cell, listed) in
                form.cells(self.listed.len(), 2, 70.0).into_iter().zip(&self.listed)
            {
                match listed {
                    Ok(listed) if self.card(form, cell, listed) => {
                        request = Some(begin(
                            listed.file.clone(),
                            &listed.challenge.title,
                            0,
                            &context.profile.home,
                            false,
                        ));
                    }
                    Ok(_) => {}
                    Err(fault) if form.coloured_button(cell, fault, theme::ALARM) => {
                        request = Some(Request::open(Message::failure(fault)))
                    }
                    Err(_) => {}
                }
            }
            request
        })
    }
}

/// Sets a challenge up in a new world, and plays it.
fn begin(
    file: ChallengeFile,
    title: &str,
    seed: u64,
    home: &Home,
    replaces_attempt: bool,
) -> Request {
    let stem = if home.new_world_dir(title).is_ok() { title } else { "Challenge" };
    let dir = home.worlds_dir().join(library::free_name(&home.worlds_dir(), stem, ""));
    Request::open(Working::start("Setting up", move |_| {
        set_up(&Gpu::off_screen()?, &file, seed, &dir)?;
        let world = Box::new(library::open(&dir)?);
        Ok(if replaces_attempt { Done::Restart(world) } else { Done::Play(world, None) })
    }))
}

/// The attempt is thrown away, unless it has been won and so is a sandbox.
fn restart(attempt: &Attempt, seed: u64, home: &Home) -> Request {
    let file =
        ChallengeFile { name: attempt.saved().name.clone(), text: attempt.saved().text.clone() };
    begin(file, &attempt.challenge.title, seed, home, !attempt.is_won())
}

/// Asks first if there is work to lose.
pub fn ask_to_restart(game: &Game, home: &Home) -> Option<Request> {
    let attempt = game.attempt()?;
    let has_work = game.undo_depth() > 0 || attempt.saved().moved_m3 > 0.0;
    Some(if has_work && !attempt.is_won() {
        Request::open(ConfirmRestart)
    } else {
        restart(attempt, attempt.saved().seed, home)
    })
}

struct ConfirmRestart;

impl Screen for ConfirmRestart {
    fn panel(&self) -> Panel {
        Panel::new("Start again?", vec2(420.0, 180.0))
    }

    fn show(&mut self, form: &mut Form, context: &mut ScreenContext) -> Option<Request> {
        let attempt = context.game.attempt()?;
        form.note("What you have done in this attempt will be thrown away.", theme::TEXT);
        form.top(6.0);
        if form.entry(Icon::Play, "Keep playing") {
            return Some(Request::Resume);
        }
        form.entry(Icon::Dice, "Start again")
            .then(|| restart(attempt, attempt.saved().seed, &context.profile.home))
    }
}

pub struct Victory {
    /// The best result before this one.
    earlier_m3: Option<f64>,
}

impl Victory {
    pub fn new(earlier_m3: Option<f64>) -> Self {
        Self { earlier_m3 }
    }
}

impl Screen for Victory {
    fn panel(&self) -> Panel {
        // At the side, so that what was made can be seen.
        Panel { align: Align2::LEFT_TOP, ..Panel::new("You did it", vec2(290.0, 326.0)) }
    }

    fn show(&mut self, form: &mut Form, context: &mut ScreenContext) -> Option<Request> {
        let (attempt, home) = (context.game.attempt()?, &context.profile.home);
        let moved_m3 = attempt.saved().moved_m3;
        let against = match self.earlier_m3 {
            Some(earlier_m3) if earlier_m3 <= moved_m3 => {
                format!("Your best is {}.", units::volume(earlier_m3))
            }
            Some(earlier_m3) => format!("That beats your best of {}.", units::volume(earlier_m3)),
            None => "Another time, try it with less.".into(),
        };
        form.note(
            &format!(
                "{}, won by moving {} of earth. {against}",
                attempt.challenge.title,
                units::volume(moved_m3)
            ),
            theme::TEXT,
        );
        form.top(6.0);
        let mut later =
            ChallengeFile::built_in().skip_while(|file| file.name != attempt.saved().name).skip(1);
        if let Some(next) = later.next()
            && form.entry(Icon::Play, "Next challenge")
        {
            return Some(begin(next.clone(), &next.parse(0).ok()?.title, 0, home, false));
        }
        if form.entry(Icon::Tool(Tool::Raise), "Stay here, with every tool") {
            return Some(Request::Resume);
        }
        if form.entry(Icon::Tick, "Choose another challenge") {
            return Some(Request::open(Challenges::new(home)));
        }
        if form.entry(Icon::Dice, "Again, with another layout") {
            return Some(restart(attempt, 1 + library::random_below(999_999), home));
        }
        let home = home.clone();
        let go_back = || Request::open(Working::opening(move || library::last_sandbox(&home)));
        form.entry(Icon::Worlds, "Back to my own world").then(go_back)
    }
}
