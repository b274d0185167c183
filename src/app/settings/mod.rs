//! The player's settings: what there is, and the range of each.

mod file;
mod keeper;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

pub use keeper::Keeper;

use super::input::Bindings;
use crate::render::{Camera, Quality};

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    /// Without one, the preset that suits the adapter is taken, and kept here.
    pub quality: Option<Quality>,
    pub field_of_view_deg: f32,
    pub interface_scale: f32,
    pub mouse_sensitivity: f32,
    pub stick_sensitivity: f32,
    pub dead_zone: f32,
    pub inverted_look: bool,
    pub fullscreen: bool,
    pub vsync: bool,
    pub adaptive_scale: bool,
    pub frame_time: bool,
    pub hints: bool,
    pub prompts: bool,
    pub bindings: Bindings,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            quality: None,
            field_of_view_deg: Camera::FIELD_OF_VIEW_DEG,
            interface_scale: 1.0,
            mouse_sensitivity: 1.0,
            stick_sensitivity: 1.0,
            dead_zone: 0.15,
            inverted_look: false,
            fullscreen: false,
            vsync: true,
            adaptive_scale: true,
            frame_time: false,
            hints: true,
            prompts: true,
            bindings: Bindings::default(),
        }
    }
}

/// The page of the settings screen that holds a setting.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Page {
    Display,
    Controls,
}

/// A setting as both the file and the screen know it.
pub struct Field {
    pub key: &'static str,
    pub label: &'static str,
    pub page: Page,
    pub value: Value,
}

pub enum Value {
    Quality,
    Flag(fn(&mut Settings) -> &mut bool),
    Number { of: fn(&mut Settings) -> &mut f32, range: RangeInclusive<f32>, step: f32 },
}

macro_rules! fields {
    (@value quality) => { Value::Quality };
    (@value $field:ident) => { Value::Flag(|settings| &mut settings.$field) };
    (@value $field:ident $range:expr, $step:expr) => {
        Value::Number { of: |settings| &mut settings.$field, range: $range, step: $step }
    };
    ($($page:ident $key:literal $label:literal $field:ident $([$($limits:tt)*])?;)*) => {
        &[$(Field {
            key: $key,
            label: $label,
            page: Page::$page,
            value: fields!(@value $field $($($limits)*)?),
        }),*]
    };
}

pub const FIELDS: &[Field] = fields! {
    Display  "quality"           "Quality"                     quality;
    Display  "adaptive_scale"    "Hold 30 frames a second"     adaptive_scale;
    Display  "field_of_view"     "Field of view"               field_of_view_deg [30.0..=110.0, 1.0];
    Display  "interface_scale"   "Interface scale"             interface_scale [0.5..=3.0, 0.1];
    Display  "fullscreen"        "Full screen"                 fullscreen;
    Display  "vsync"             "Vsync"                       vsync;
    Display  "frame_time"        "Frame time"                  frame_time;
    Display  "hints"             "Hints"                       hints;
    Display  "prompts"           "Teaching prompts"            prompts;
    Controls "mouse_sensitivity" "Mouse sensitivity"           mouse_sensitivity [0.1..=5.0, 0.1];
    Controls "stick_sensitivity" "Stick sensitivity"           stick_sensitivity [0.1..=5.0, 0.1];
    Controls "dead_zone"         "Stick dead zone"             dead_zone [0.0..=0.9, 0.01];
    Controls "inverted_look"     "Inverted look"               inverted_look;
};
