//! What each event, each tool and the interface sound like, from about a metre away.

use glam::Vec2;

use super::beds::BedSettings;
use super::random::Random;
use super::voice::Note;
use crate::game::{Event, Tool};
use crate::world::{Material, Place};

/// A sound of the interface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Click {
    Step,
    Choose,
}

/// The sound of an event.
pub struct Cue {
    pub notes: Vec<Note>,
    /// With none, it is a sound of the interface.
    pub place: Option<Place>,
    /// The distance at which it has faded to half.
    pub carries_m: f32,
}

pub fn click(click: Click) -> Note {
    match click {
        Click::Step => Note::tone([820.0, 760.0], 0.045, 0.05),
        Click::Choose => Note::tone([560.0, 840.0], 0.1, 0.07),
    }
}

/// `is_wading` tells whether the player stands in water.
pub fn cue_of(event: &Event, is_wading: bool, random: &mut Random) -> Option<Cue> {
    let (notes, place, carries_m) = match *event {
        Event::Footfall { place, .. } if is_wading => (splash(0.3, random), Some(place), 2.0),
        Event::Footfall { place, material, .. } => (step(material), Some(place), 2.0),
        Event::BoulderLanded { place, material, speed_m_s } => {
            (thud(material, speed_m_s), Some(place), 14.0)
        }
        Event::Jolt { place, speed_m_s } => {
            (thud(Material::Rock, 2.0 * speed_m_s), Some(place), 8.0)
        }
        Event::Splash { place, radius_m, speed_m_s } => {
            (splash((0.12 * radius_m * speed_m_s).min(1.5), random), Some(place), 10.0)
        }
        Event::Blast { place, size_m } => (blast(size_m), Some(place), 40.0 + 3.0 * size_m),
        Event::Felled { plant, .. } => (falling_tree(random), Some(plant.place), 12.0),
        Event::ToolUsed { tool: Tool::Throw, .. } => {
            (vec![Note::noise([900.0, 350.0], 1.5, 0.4, 0.12).swelling(0.1)], None, 0.0)
        }
        Event::ToolUsed { tool: Tool::Spring, .. } => (splash(0.25, random), None, 0.0),
        Event::ToolUsed { tool: Tool::Stamp | Tool::Ramp | Tool::Path, .. } => {
            (thud(Material::Soil, 4.0), None, 0.0)
        }
        Event::Undone(_) => (vec![Note::tone([620.0, 420.0], 0.14, 0.07)], None, 0.0),
        Event::Redone(_) => (vec![Note::tone([420.0, 620.0], 0.14, 0.07)], None, 0.0),
        Event::Won { .. } => (fanfare(), None, 0.0),
        Event::Moved { .. }
        | Event::ToolUsed { .. }
        | Event::Poured { .. }
        | Event::Slid { .. }
        | Event::Dust { .. }
        | Event::NothingToUndo
        | Event::NothingToRedo
        | Event::PickedHeight(_)
        | Event::Saved
        | Event::Warning(_) => return None,
    };
    // Noise is never quite the same twice, and a tune keeps its pitch.
    let vary = |note: Note| {
        let pitch = random.near(1.0, if place.is_some() { 0.14 } else { 0.0 });
        Note { hz: note.hz.map(|hz| hz * pitch), gain: note.gain * random.near(1.0, 0.15), ..note }
    };
    Some(Cue { notes: notes.into_iter().map(vary).collect(), place, carries_m })
}

/// The heel, and then the sole.
fn step(material: Material) -> Vec<Note> {
    let (hz, q, length_s, grains_per_s) = match material {
        Material::Grass => (3200.0, 0.6, 0.2, 500.0),
        Material::Soil => (750.0, 0.8, 0.13, 260.0),
        Material::Rock => (1900.0, 2.5, 0.05, 0.0),
        Material::Sand => (1500.0, 0.7, 0.24, 1400.0),
        Material::Snow => (620.0, 3.0, 0.27, 130.0),
    };
    let sole = Note::noise([hz, 0.75 * hz], q, length_s, 0.26)
        .grainy(grains_per_s)
        .swelling(0.15 * length_s);
    vec![
        Note::noise([130.0, 80.0], 1.5, 0.1, 0.2),
        sole,
        Note { gain: 0.6 * sole.gain, ..sole.after(0.07) },
    ]
}

fn thud(material: Material, speed_m_s: f32) -> Vec<Note> {
    let gain = (0.06 * speed_m_s).min(0.8);
    let crack_hz = if material == Material::Rock { 1700.0 } else { 500.0 };
    vec![
        Note::tone([95.0, 45.0], 0.3, gain),
        Note::noise([crack_hz, 0.5 * crack_hz], 1.0, 0.1, 0.7 * gain),
        Note::noise([1400.0, 700.0], 0.8, 0.6, 0.25 * gain).grainy(90.0),
    ]
}

/// `size` is 1 for a boulder's.
fn splash(size: f32, random: &mut Random) -> Vec<Note> {
    let length_s = 0.3 + 0.8 * size;
    let mut notes = vec![
        Note::noise([700.0, 2600.0], 0.7, length_s, 0.4 * size).grainy(700.0).swelling(0.03),
        Note::noise([260.0, 130.0], 1.5, 0.5 * length_s, 0.3 * size).swelling(0.015),
    ];
    // A bubble rings higher as it nears the surface.
    notes.extend((0..3).map(|_| {
        let hz = random.between(450.0, 1400.0);
        Note::tone([hz, 1.6 * hz], 0.07, 0.12 * size).after(random.between(0.05, length_s))
    }));
    notes
}

fn blast(size_m: f32) -> Vec<Note> {
    let bulk = (size_m / 16.0).powf(0.3).clamp(0.6, 2.0);
    vec![
        Note::tone([80.0 / bulk, 28.0], 0.9 * bulk, 1.0),
        Note::noise([1200.0, 150.0], 0.5, 0.5, 0.9),
        Note::noise([140.0 / bulk, 50.0], 0.8, 3.0 * bulk, 0.7).swelling(0.04),
        Note::noise([1800.0, 700.0], 0.8, 2.4, 0.2).grainy(70.0).after(0.45).swelling(0.4),
    ]
}

fn falling_tree(random: &mut Random) -> Vec<Note> {
    let crack =
        Note::noise([1100.0, 500.0], 3.0, 0.5, 0.25).grainy(45.0).after(random.between(0.0, 0.3));
    vec![
        crack,
        Note::noise([2800.0, 1300.0], 0.6, 1.0, 0.14)
            .grainy(400.0)
            .swelling(0.25)
            .after(random.between(0.8, 1.3)),
    ]
}

/// A major chord, rising.
fn fanfare() -> Vec<Note> {
    let note = |(nth, hz): (usize, f32)| {
        Note::tone([hz; 2], 1.3, 0.2).swelling(0.012).after(0.13 * nth as f32)
    };
    [392.0, 493.9, 587.3, 784.0].into_iter().enumerate().map(note).collect()
}

/// The voice of a held tool, and the rumble under it. A larger brush sounds lower.
pub fn tool_beds(tool: Tool, size_m: f32) -> [BedSettings; 2] {
    let (hz, q, grains_per_s, rumble) = match tool {
        Tool::Raise => (520.0, 0.8, 110.0, 1.0),
        Tool::Lower => (340.0, 0.9, 170.0, 0.9),
        Tool::Smooth => (1300.0, 0.5, 0.0, 0.2),
        Tool::Flatten => (800.0, 1.6, 600.0, 0.5),
        Tool::Stamp => (260.0, 1.2, 60.0, 0.8),
        Tool::Paint => (3200.0, 0.9, 0.0, 0.0),
        Tool::Terrace => (950.0, 2.5, 35.0, 0.6),
        Tool::Noise => (1500.0, 1.2, 55.0, 0.5),
        Tool::Sharpen => (2100.0, 3.0, 220.0, 0.3),
        Tool::Carry => (1700.0, 0.7, 900.0, 0.4),
        Tool::Erode => (2600.0, 0.6, 260.0, 0.3),
        Tool::Plant => (4200.0, 0.8, 140.0, 0.0),
        Tool::Pour => (1100.0, 1.0, 350.0, 0.2),
        Tool::Drain => (480.0, 4.0, 28.0, 0.1),
        Tool::Ramp | Tool::Path | Tool::Spring | Tool::Blast | Tool::Throw => {
            return [BedSettings::SILENT; 2];
        }
    };
    let pitch = (12.0 / size_m).powf(0.12).clamp(0.55, 1.6);
    let bed = BedSettings {
        gain: Vec2::splat(0.1),
        hz: hz * pitch,
        q,
        grains_per_s,
        turns_per_s: 7.0,
        swell: 0.25,
        bend: 0.15,
    };
    [
        bed,
        BedSettings {
            gain: Vec2::splat(0.16 * rumble),
            hz: 75.0 * pitch,
            q: 1.2,
            grains_per_s: 0.0,
            ..bed
        },
    ]
}
