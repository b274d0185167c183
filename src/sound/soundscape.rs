//! Decides what is heard, how loud, and from which side.

use glam::{DVec2, DVec3, Vec2};

use super::beds::{BedKind, BedSettings, MotorSettings};
use super::birdsong;
use super::cues::{self, Click, Cue};
use super::mixer::{Levels, Message};
use super::random::Random;
use super::voice::Note;
use crate::game::{Ambience, Camera, Engine, Event, Spread, ToolAtWork};
use crate::terrain::smoothstep;

const SOUND_M_S: f32 = 340.0;
const LONGEST_DELAY_S: f32 = 3.0;
/// Quieter notes are not played.
const FAINTEST: f32 = 0.002;
/// Air halves a note at the distance where that times its pitch comes to this.
const ABSORPTION_M_HZ: f32 = 150_000.0;
/// How fast the sound of a slide dies away, and the distance at which it has faded to half.
const SLIDE_FADING_PER_S: f32 = 3.0;
const SLIDE_CARRIES_M: f32 = 25.0;
/// Loose stones, as in a slide or under tyres.
const GRAVEL: BedSettings = BedSettings {
    gain: Vec2::ZERO,
    hz: 900.0,
    q: 0.6,
    grains_per_s: 180.0,
    turns_per_s: 5.0,
    swell: 0.3,
    bend: 0.2,
};
/// The speed at which each gear changes up.
const GEARS_M_S: [f32; 4] = [6.0, 12.0, 20.0, 32.0];

/// Each from 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Volumes {
    pub all: f32,
    pub nature: f32,
    pub effects: f32,
    pub interface: f32,
}

impl Default for Volumes {
    fn default() -> Self {
        Self { all: 0.8, nature: 1.0, effects: 1.0, interface: 1.0 }
    }
}

impl Volumes {
    /// Squared, since the ear hears loudness about as the root of it.
    fn gain(self, own: f32) -> f32 {
        (self.all * own).powi(2)
    }
}

pub struct Soundscape {
    random: Random,
    /// How much earth has lately slid, by how near it was, in each ear.
    sliding: Vec2,
    messages: Vec<Message>,
}

impl Default for Soundscape {
    fn default() -> Self {
        Self { random: Random::new(2), sliding: Vec2::ZERO, messages: Vec::new() }
    }
}

impl Soundscape {
    /// Hears `elapsed_s` of play, and the events in it.
    pub fn listen(
        &mut self,
        ambience: &Ambience,
        events: &[Event],
        elapsed_s: f32,
        volumes: Volumes,
    ) {
        self.sliding *= (-SLIDE_FADING_PER_S * elapsed_s).exp();
        for event in events {
            if let &Event::Slid { place, volume_m3 } = event {
                self.sliding += volume_m3 as f32
                    * placed(ambience.ear, place.at_height(ambience.ground_y()), SLIDE_CARRIES_M);
            }
            if let Some(cue) = cues::cue_of(event, ambience.is_wading, &mut self.random) {
                self.play(cue, ambience, volumes);
            }
        }
        self.sing(ambience, elapsed_s, volumes.gain(volumes.nature));
        let levels = self.levels(ambience, volumes);
        self.messages.push(Message::Hold(levels));
    }

    /// Lets all that goes on fade away, as in a pause.
    pub fn hush(&mut self) {
        self.messages.push(Message::Hold(Levels::SILENT));
    }

    pub fn click(&mut self, click: Click, volumes: Volumes) {
        self.add(cues::click(click), Vec2::splat(volumes.gain(volumes.interface)));
    }

    pub fn take_messages(&mut self) -> impl Iterator<Item = Message> {
        self.messages.drain(..)
    }

    fn add(&mut self, note: Note, gain: Vec2) {
        let note = Note { gain: note.gain * gain, ..note };
        if note.gain.max_element() > FAINTEST {
            self.messages.push(Message::Play(note));
        }
    }

    /// Far sounds come late, and dull.
    fn play(&mut self, cue: Cue, ambience: &Ambience, volumes: Volumes) {
        let Some(place) = cue.place else {
            for note in cue.notes {
                self.add(note, Vec2::splat(volumes.gain(volumes.interface)));
            }
            return;
        };
        let point = place.at_height(ambience.ground_y());
        let gain = placed(ambience.ear, point, cue.carries_m) * volumes.gain(volumes.effects);
        let distance_m = point.distance(ambience.ear.eye) as f32;
        for note in cue.notes {
            let passed = 1.0 / (1.0 + distance_m * note.hz[0] / ABSORPTION_M_HZ);
            self.add(note.after((distance_m / SOUND_M_S).min(LONGEST_DELAY_S)), gain * passed);
        }
    }

    /// Birds sing by day, most at dawn, and not in rain.
    fn sing(&mut self, ambience: &Ambience, elapsed_s: f32, volume: f32) {
        let time_h = ambience.time_h as f32;
        let awake = smoothstep(4.5, 5.5, time_h)
            * (1.0 - smoothstep(18.5, 20.0, time_h))
            * (2.0 - smoothstep(6.5, 9.0, time_h));
        let phrases_per_s = awake * (0.7 * ambience.woods + 0.16 * ambience.meadow);
        if !ambience.is_raining && self.random.happens(phrases_per_s * elapsed_s) {
            let way = DVec2::from_angle(self.random.between(0.0, std::f32::consts::TAU).into())
                * f64::from(self.random.between(10.0, 45.0));
            let perch =
                ambience.ear.eye.with_y(ambience.ground_y() + 8.0) + DVec3::new(way.x, 0.0, way.y);
            let gain = placed(ambience.ear, perch, 10.0) * volume;
            birdsong::phrase(&mut self.random).into_iter().for_each(|note| self.add(note, gain));
        }
    }

    fn levels(&self, ambience: &Ambience, volumes: Volumes) -> Levels {
        let mut levels = Levels { is_muffled: ambience.is_under_water, ..Levels::SILENT };
        let mut set = |kind: BedKind, bed: BedSettings, volume: f32| {
            levels.beds[kind as usize] =
                BedSettings { gain: bed.gain * volumes.gain(volume), ..bed };
        };
        for (kind, bed) in nature_beds(ambience) {
            set(kind, bed, volumes.nature);
        }
        let slide = BedSettings { gain: 0.14 * self.sliding / (self.sliding + 3.0), ..GRAVEL };
        set(BedKind::Slide, slide, volumes.effects);
        if let Some(ToolAtWork { tool, point, size_m }) = ambience.tool {
            // The player's own hand is heard however far it reaches.
            let gain =
                placed(ambience.ear, point, 0.5 * point.distance(ambience.ear.eye) as f32 + 10.0)
                    * 1.8;
            for (kind, bed) in
                [BedKind::Tool, BedKind::ToolBody].into_iter().zip(cues::tool_beds(tool, size_m))
            {
                set(kind, BedSettings { gain: bed.gain * gain, ..bed }, volumes.effects);
            }
        }
        if let Some(engine) = ambience.engine {
            let gain = placed(ambience.ear, engine.point, 12.0);
            let rolling = (engine.wheels_m_s + 3.0 * engine.sliding_m_s) as f32;
            let tyres = BedSettings {
                gain: gain * 0.12 * rolling / (rolling + 14.0),
                grains_per_s: 60.0 + 40.0 * rolling,
                ..GRAVEL
            };
            set(BedKind::Tyres, tyres, volumes.effects);
            levels.motor = motor(engine, gain * volumes.gain(volumes.effects));
        }
        levels
    }
}

fn nature_beds(ambience: &Ambience) -> [(BedKind, BedSettings); 7] {
    let height = ((ambience.above_ground_m + 0.25 * ambience.altitude_m.max(0.0)) as f32 / 400.0)
        .min(1.0)
        .sqrt();
    let rush = (ambience.speed_m_s as f32 / 60.0).min(1.0);
    let near_ground = 1.0 / (1.0 + ambience.above_ground_m as f32 / 40.0);
    let spread = |Spread { power, way }: Spread| {
        panned(ambience.ear, way) * (power as f32 / (power as f32 + 1.0)).sqrt()
    };
    let (surf, river) = (spread(ambience.surf), spread(ambience.river));
    let bed =
        |gain: Vec2, hz: f32, q: f32, grains_per_s: f32, [turns_per_s, swell, bend]: [f32; 3]| {
            BedSettings { gain, hz, q, grains_per_s, turns_per_s, swell, bend }
        };
    let wind = BedSettings {
        gain: Vec2::splat(0.022 + 0.075 * height + 0.08 * rush),
        hz: 200.0 + 280.0 * height + 300.0 * rush,
        q: 1.3 + height,
        grains_per_s: 0.0,
        turns_per_s: 0.3,
        swell: 0.6,
        bend: 0.3,
    };
    let leaves = BedSettings {
        gain: Vec2::splat(near_ground * (0.03 * ambience.woods + 0.007 * ambience.meadow)),
        hz: 3400.0,
        q: 0.6,
        grains_per_s: 900.0,
        turns_per_s: 0.27,
        swell: 0.75,
        bend: 0.15,
    };
    let rain = BedSettings {
        gain: Vec2::splat(if ambience.is_raining { 0.035 + 0.05 * near_ground } else { 0.0 }),
        hz: 3800.0,
        q: 0.5,
        grains_per_s: 450.0,
        turns_per_s: 0.2,
        swell: 0.25,
        bend: 0.1,
    };
    [
        (BedKind::Wind, wind),
        (BedKind::Leaves, leaves),
        (BedKind::Surf, bed(0.2 * surf, 340.0, 0.5, 0.0, [0.26, 0.8, 0.45])),
        (BedKind::Foam, bed(0.06 * surf, 3000.0, 0.5, 1500.0, [0.26, 0.9, 0.25])),
        (BedKind::River, bed(0.13 * river, 800.0, 0.45, 0.0, [1.3, 0.15, 0.15])),
        (BedKind::Ripples, bed(0.07 * river, 1500.0, 6.0, 60.0, [22.0, 0.3, 0.6])),
        (BedKind::Rain, rain),
    ]
}

/// The revs climb through each gear, and drop at the change.
fn motor(engine: Engine, gain: Vec2) -> MotorSettings {
    let (speed_m_s, throttle) = (engine.wheels_m_s as f32, engine.throttle as f32);
    let top_m_s = GEARS_M_S.into_iter().find(|&top_m_s| speed_m_s < top_m_s).unwrap_or(speed_m_s);
    let firing_hz = 27.0 + 14.0 * throttle + 85.0 * speed_m_s / top_m_s;
    MotorSettings { gain: gain * (0.1 + 0.12 * throttle), firing_hz, load: throttle }
}

/// How much of a sound reaches each ear. It has faded to about half at `carries_m`.
fn placed(ear: Camera, point: DVec3, carries_m: f32) -> Vec2 {
    let way = point - ear.eye;
    let loudness = carries_m / (carries_m + way.length() as f32);
    panned(ear, DVec2::new(way.x, way.z) / way.length().max(3.0)) * loudness
}

/// Keeps the power of both ears together the same. A shorter `way` is nearer the middle.
fn panned(ear: Camera, way: DVec2) -> Vec2 {
    let right = ear.world_from_view().x_axis;
    let side = 0.85 * Vec2::new(right.x, right.z).dot(way.as_vec2());
    Vec2::new(1.0 - side, 1.0 + side).map(f32::sqrt)
}
