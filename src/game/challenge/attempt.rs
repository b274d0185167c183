//! A challenge in play: its limits, its progress, and its marks.

use std::f64::consts::TAU;

use glam::DVec2;

use super::Challenge;
use super::goal::{Goal, Movers};
use crate::game::loading::want_cells;
use crate::game::script::ScriptError;
use crate::game::{Event, Guide, TICK_S, Tool};
use crate::terrain::Surface;
use crate::world::{SavedAttempt, World};

const MARK_SIDES: usize = 48;
const SIDES_PER_POST: usize = 6;
const UNMET: [f32; 3] = [1.0, 0.82, 0.3];
const MET: [f32; 3] = [0.45, 1.0, 0.5];
/// The shares of the whole progress for meeting the goals, and for holding them. The rest is the win.
const MEETING_SHARE: f64 = 0.9;
const HOLDING_SHARE: f64 = 0.09;

pub struct Attempt {
    pub challenge: Challenge,
    saved: SavedAttempt,
    /// The earth that had been moved when the world was opened.
    earlier_m3: f64,
    /// Of each goal, from 0 to 1.
    progress: Vec<f64>,
    streak: Option<Streak>,
}

/// The ticks through which every goal has been met without a break.
#[derive(Clone, Copy)]
struct Streak {
    first_tick: u64,
    latest_tick: u64,
}

impl Attempt {
    pub const TICKS_PER_JUDGING: u64 = 15;

    pub fn resume(saved: SavedAttempt) -> Result<Self, ScriptError> {
        let challenge = Challenge::parse(&saved.text, saved.seed)?;
        let progress = vec![f64::from(u8::from(saved.is_won)); challenge.goals.len()];
        Ok(Self { challenge, earlier_m3: saved.moved_m3, saved, progress, streak: None })
    }

    pub fn saved(&self) -> &SavedAttempt {
        &self.saved
    }

    pub fn is_won(&self) -> bool {
        self.saved.is_won
    }

    /// After a win, the world is a sandbox.
    pub fn allows(&self, tool: Tool) -> bool {
        self.is_won() || self.challenge.tools.contains(&tool)
    }

    pub fn is_over_the_limit(&self) -> bool {
        self.saved.moved_m3 > self.challenge.earth_m3
    }

    pub fn goal_progress(&self) -> &[f64] {
        &self.progress
    }

    /// How much longer the goals must stay met, while they are.
    pub fn left_to_hold_s(&self) -> Option<f64> {
        if self.is_won() {
            return None;
        }
        let Streak { first_tick, latest_tick } = self.streak?;
        Some((self.challenge.hold_s - (latest_tick - first_tick) as f64 * TICK_S).max(0.0))
    }

    /// From 0 to 1, which only a win reaches.
    pub fn progress(&self) -> f64 {
        let mean = self.progress.iter().sum::<f64>() / self.progress.len() as f64;
        let held = self
            .left_to_hold_s()
            .map_or(0.0, |left_s| 1.0 - left_s / self.challenge.hold_s.max(TICK_S));
        if self.is_won() { 1.0 } else { MEETING_SHARE * mean + HOLDING_SHARE * held }
    }

    /// Asks for the tiles under the marks, and tells whether all are here.
    pub(in crate::game) fn want_tiles(&self, world: &mut World) -> bool {
        let cells = self.challenge.goals.iter().flat_map(|goal| goal.cells());
        cells.fold(true, |is_here, (layer, cells)| is_here & want_cells(world, layer, 0, cells))
    }

    /// `moved_m3` is since the world was opened.
    pub(in crate::game) fn note_earth(&mut self, moved_m3: f64) {
        if !self.is_won() {
            self.saved.moved_m3 = self.earlier_m3 + moved_m3;
        }
    }

    pub(in crate::game) fn judge(
        &mut self,
        world: &World,
        movers: &Movers,
        tick: u64,
    ) -> Option<Event> {
        self.progress =
            self.challenge.goals.iter().map(|goal| goal.progress(world, movers)).collect();
        let is_met =
            self.progress.iter().all(|&progress| progress >= 1.0) && !self.is_over_the_limit();
        let first_tick = self.streak.map_or(tick, |streak| streak.first_tick);
        self.streak = is_met.then_some(Streak { first_tick, latest_tick: tick });
        self.saved.is_won = self.left_to_hold_s() == Some(0.0);
        self.is_won().then_some(Event::Won { moved_m3: self.saved.moved_m3 })
    }

    /// The goals' marks, until the win.
    pub(in crate::game) fn guides(&self, surface: Surface) -> Vec<Guide> {
        if self.is_won() {
            return Vec::new();
        }
        let goals = self.challenge.goals.iter().zip(&self.progress);
        goals.flat_map(|(goal, &progress)| mark(goal, progress >= 1.0, surface)).collect()
    }
}

/// A ring on the ground. Until it is met, a goal of height also has a ring at that height, on posts.
fn mark(goal: &Goal, is_met: bool, surface: Surface) -> Vec<Guide> {
    let colour = if is_met { MET } else { UNMET };
    let corner = |side: usize| {
        let way = DVec2::from_angle(TAU * side as f64 / MARK_SIDES as f64);
        let place = goal.centre + way * goal.radius_m;
        Some(place.at_height(surface.top_y(place)?))
    };
    let mut guides = Vec::new();
    for side in 0..MARK_SIDES {
        let (Some(from), Some(to)) = (corner(side), corner(side + 1)) else { continue };
        guides.push(Guide { ends: [from, to], colour, width_px: 3.5 });
        if !is_met && let Some([low_m, high_m]) = goal.heights_m() {
            let wanted = [from, to].map(|end| end.with_y(low_m.midpoint(high_m)));
            guides.push(Guide { ends: wanted, colour, width_px: 1.6 });
            if side.is_multiple_of(SIDES_PER_POST) {
                guides.push(Guide { ends: [from, wanted[0]], colour, width_px: 1.2 });
            }
        }
    }
    guides
}
