//! The tick.

use glam::DVec3;

use super::challenge::{Movers, MovingBody};
use super::clock::hour_after;
use super::edits::Edit;
use super::footing::Footing;
use super::nature::Pace;
use super::truck::Surroundings;
use super::{CameraMode, Event, Game, Player, Switch, TICK_S};
use crate::terrain::Cover;
use crate::world::Place;

impl Game {
    /// All that happens in a sixtieth of a second. `ticks_left` counts this frame's ticks from this
    /// one on. The edits that it queues, and the water that it makes due, are worked in `pace.rs`.
    pub(super) fn tick(&mut self, ticks_left: u32) {
        self.pass_time(1);
        self.sprays.tick();

        // Shockwaves spread and boulders move.
        let conditions = self.conditions();
        self.nature.tick(&mut self.world, conditions, &mut self.editor, &mut self.new_events);
        for up_m_s in self.nature.tosses_m_s(self.player.place()) {
            self.player.toss(up_m_s);
        }

        // The truck, the overview and the player move.
        self.eye_before = self.player.eye();
        self.move_truck();
        let is_stroking = self.is_stroking();
        self.mover().steer_overview(is_stroking);
        self.move_player();
        self.fit_brush();

        // A held tool follows its aim, and queues its dabs.
        self.tools().tick(ticks_left);

        self.publish_events();
    }

    fn move_truck(&mut self) {
        let (has_trunks, leaves_tracks) =
            (self.is_on(Switch::Plants), self.is_on(Switch::Footprints));
        let Some(truck) = &mut self.truck else { return };
        let heading_deg = truck.heading_deg();
        truck.tick(&mut Surroundings {
            world: &mut self.world,
            editor: &mut self.editor,
            boulders: &mut self.nature.boulders,
            trunks: has_trunks.then_some(&mut self.trunks),
            events: &mut self.new_events,
            leaves_tracks,
            ticks: self.clock.ticks,
        });
        let turned_deg = truck.heading_deg() - heading_deg;
        self.mover().follow_truck(turned_deg);
    }

    /// The player moves, and comes to stand on whatever is there. Under the overview only a script walks.
    fn move_player(&mut self) {
        if self.is_driving()
            || self.camera_mode() == CameraMode::Overview && !self.player.is_under_way()
        {
            self.collide();
            return;
        }
        let before = self.player.clone();
        self.player.advance(Footing::at(&mut self.world, before.place()));
        if self.is_on(Switch::Plants) {
            self.trunks.block(&mut self.player, &mut self.world, self.clock.ticks);
        }
        if let Some(footing) = self.collide() {
            self.leave_tracks(&before, footing);
        }
    }

    /// Brings a challenge's progress up to date. Live play does so only if its tiles are here.
    pub(super) fn judge(&mut self, pace: Pace) {
        let Some(attempt) = self.attempt.as_mut().filter(|attempt| !attempt.is_won()) else {
            return;
        };
        attempt.note_earth(self.editor.moved_m3());
        while !attempt.want_tiles(&mut self.world) {
            if pace == Pace::Live {
                return;
            }
            self.world.wait();
        }
        let boulders = self.nature.boulders.at(1.0).map(|boulder| MovingBody {
            place: Place::under(boulder.centre.into()),
            speed_m_s: DVec3::from(boulder.velocity_m_s).length(),
        });
        let truck = self.truck.as_ref().map(|truck| MovingBody {
            place: truck.place(),
            speed_m_s: truck.velocity_m_s().length(),
        });
        let movers = Movers { boulders: boulders.collect(), truck };
        self.new_events.extend(attempt.judge(&self.world, &movers, self.clock.ticks));
    }

    /// Moves the clock on, and the hour with it if the day passes.
    pub(super) fn pass_time(&mut self, ticks: u64) {
        self.clock.ticks += ticks;
        if self.is_on(Switch::Daycycle) {
            self.time_h = hour_after(self.time_h, ticks as f64 * TICK_S);
        }
    }

    /// Announces the player's move since `before` and its footfalls, and queues their prints.
    fn leave_tracks(&mut self, before: &Player, footing: Footing) {
        let place = self.player.place();
        if place != before.place() {
            self.new_events
                .push(Event::Moved { to: place, distance_m: before.place().distance(place) });
        }
        for _ in 0..self.gait.footfalls(before, &self.player, footing) {
            let mut left_print = false;
            if self.is_on(Switch::Footprints)
                && !self.world.is_full()
                && let Some(print) = self.gait.print(&self.player, &self.world, &self.stamps)
            {
                self.editor.push(Edit::Mark(print));
                left_print = true;
            }
            let material = Cover::at(&self.world, place).leading();
            self.new_events.push(Event::Footfall { place, material, left_print });
        }
    }
}
