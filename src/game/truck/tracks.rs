//! Turns a wheel's way over the ground into strips that join without a gap.

use glam::DVec2;

use crate::terrain::rut::{Crossline, DEEPEST_RUT_M, SHARE_OF_A_PASS, Strip};
use crate::world::Place;

/// A strip is at least this long, and at speed as long as this much time gives.
const SHORTEST_M: f64 = 0.2;
const STRIP_S: f64 = 0.06;
/// Shallower ruts would not be seen.
const FAINTEST_M: f64 = 0.002;
/// A wheel digs when it spins faster than this and has not got on for this many ticks.
const DIGGING_M_S: f64 = 1.5;
const TICKS_PER_DIG: u32 = 15;
/// A pit tends toward this many times a rut's depth and this much more, by this share at each dig.
const PIT_OVER_RUT: f64 = 2.2;
const SHALLOWEST_PIT_M: f64 = 0.03;
const SHARE_OF_A_DIG: f64 = 0.12;
const PIT_HALF_LENGTH_M: f64 = 0.35;
/// Strips join only if the cosine of the turn between them is at least this.
const JOINING_COSINE: f64 = 0.9;

/// A wheel on the ground in one tick.
#[derive(Clone, Copy)]
pub struct Touch {
    pub place: Place,
    /// The way that the wheel points.
    pub facing: DVec2,
    pub speed_m_s: f64,
    pub spin_m_s: f64,
    pub limit_m: f64,
}

#[derive(Clone, Copy, Default)]
pub struct Track {
    /// Where the last strip ended.
    end: Option<Crossline>,
    ticks_since: u32,
}

impl Track {
    /// `touch` is nothing while the wheel is in the air.
    pub fn follow(&mut self, touch: Option<Touch>) -> Option<Strip> {
        let Some(Touch { place, facing, speed_m_s, spin_m_s, limit_m }) = touch else {
            self.end = None;
            return None;
        };
        let mut from = *self.end.get_or_insert(Crossline {
            centre: place,
            forward: DVec2::ZERO,
            along_m: 0.0,
            limit_m,
        });
        let way = place - from.centre;
        self.ticks_since += 1;
        if way.length() < SHORTEST_M.max(speed_m_s * STRIP_S) {
            let is_digging =
                spin_m_s.abs() > DIGGING_M_S && self.ticks_since.is_multiple_of(TICKS_PER_DIG);
            return (is_digging && limit_m > FAINTEST_M).then(|| pit(place, facing, limit_m));
        }
        let to = Crossline {
            centre: place,
            forward: way.normalize(),
            along_m: from.along_m + way.length(),
            limit_m,
        };
        // After a landing or a reversal there is no strip to join.
        if from.forward.dot(to.forward) < JOINING_COSINE {
            from.forward = to.forward;
        }
        (self.end, self.ticks_since) = (Some(to), 0);
        let is_seen = from.limit_m.max(limit_m) > FAINTEST_M;
        is_seen.then_some(Strip { ends: [from, to], share: SHARE_OF_A_PASS })
    }
}

/// What a spinning wheel scoops out, before and behind itself.
fn pit(place: Place, facing: DVec2, limit_m: f64) -> Strip {
    let limit_m = (PIT_OVER_RUT * limit_m + SHALLOWEST_PIT_M).min(DEEPEST_RUT_M);
    let end = |along_m: f64| Crossline {
        centre: place + facing * along_m,
        forward: facing,
        along_m: 0.0,
        limit_m,
    };
    Strip { ends: [end(-PIT_HALF_LENGTH_M), end(PIT_HALF_LENGTH_M)], share: SHARE_OF_A_DIG }
}
