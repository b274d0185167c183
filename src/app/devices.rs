//! From events to actions.
//!
//! Events wait in one queue and are heard in order at the start of a frame. Hearing stops early
//! where the next event depends on a frame's result: after a menu opens or takes a step, and before
//! the release of a press that no tick has felt. So a run of presses does the same at any frame rate.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use glam::Vec2;
use winit::event::{ElementState, KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{Key, KeyCode, ModifiersState, PhysicalKey};
use winit::window::Window;

use super::frame::App;
use super::input::{Action, Chord, Control, Device, Grab, Held, Meaning, Nav, PadEvent};
use super::screens::{Leave, Next};

/// What a touchpad scrolls for one notch of a wheel.
const NOTCH_PX: f32 = 40.0;
/// An unfocused window draws on for this long after an event, to show what came of it.
const AFTERGLOW: Duration = Duration::from_secs(1);

pub enum Event {
    Window(WindowEvent),
    /// The mouse's own motion, wherever the pointer is.
    Motion(Vec2),
    /// An X server without smooth scrolling, as under VNC, has a button for each way of the wheel.
    WheelButton(ElementState),
    Pad(PadEvent),
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Pointer {
    /// It has not been seen yet.
    #[default]
    Unknown,
    At(Vec2),
    Outside,
}

#[derive(Default)]
pub struct Devices {
    events: VecDeque<Event>,
    pub held: Held,
    /// This frame's step through a menu, and its answer to "which control?".
    pub nav: Option<Nav>,
    pub captured: Option<Chord>,
    /// In pixels.
    pub pointer: Pointer,
    pub grab: Option<Grab>,
    /// The mouse's travel while looking, until it is turned into a command.
    pub turn_px: Vec2,
    pub keeps_looking: bool,
    /// A click of the stick sprints until the player stops.
    pub keeps_sprinting: bool,
    pub is_hidden: bool,
    modifiers: ModifiersState,
    wheel_notches: f32,
    /// winit reports the release of a wheel's button as a second notch.
    is_next_notch_false: bool,
    /// With no window manager a window may never get the focus, and then it plays on without.
    has_had_focus: bool,
    /// When the unfocused window last had something to show.
    stirred_unfocused: Option<Instant>,
}

impl Devices {
    pub fn queue(&mut self, event: Event) {
        match event {
            // The mouse's motion is reported even over other programs' windows.
            Event::Motion(_) if self.grab.is_none() => {}
            Event::WheelButton(state) => self.is_next_notch_false = !state.is_pressed(),
            Event::Window(WindowEvent::MouseWheel { .. }) if self.is_next_notch_false => {
                self.is_next_notch_false = false;
            }
            _ => self.events.push_back(event),
        }
    }

    pub fn has_events(&self) -> bool {
        !self.events.is_empty()
    }

    pub fn is_unfocused(&self) -> bool {
        self.stirred_unfocused.is_some()
    }

    pub fn is_away(&self) -> bool {
        self.stirred_unfocused.is_some_and(|at| at.elapsed() > AFTERGLOW)
    }

    pub fn aims_at_centre(&self, device: Device) -> bool {
        device == Device::Pad || self.grab.is_some() || self.pointer == Pointer::Unknown
    }

    pub fn set_looking(&mut self, looking: bool, window: &Window) {
        if looking && self.grab.is_none() {
            let pointer_px = if let Pointer::At(at) = self.pointer { Some(at) } else { None };
            self.grab = Some(Grab::take(window, pointer_px));
        } else if let Some(grab) = self.grab.take_if(|_| !looking) {
            self.pointer = grab.release(window).map_or(Pointer::Unknown, Pointer::At);
        }
    }

    fn release_all(&mut self) {
        self.held.release_all();
        (self.keeps_looking, self.keeps_sprinting) = (false, false);
        self.modifiers = ModifiersState::empty();
    }

    fn stir(&mut self) {
        self.stirred_unfocused = self.stirred_unfocused.map(|_| Instant::now());
    }
}

impl Event {
    /// The control that this event lets go of.
    fn released(&self) -> Option<Control> {
        match self {
            Self::Pad(PadEvent::Moved(control, 0.0)) => Some(Control::Pad(*control)),
            Self::Window(WindowEvent::MouseInput {
                state: ElementState::Released, button, ..
            }) => Some(Control::Mouse(*button)),
            Self::Window(WindowEvent::KeyboardInput { event, .. }) if !event.state.is_pressed() => {
                key_of(event)
            }
            _ => None,
        }
    }
}

fn key_of(event: &KeyEvent) -> Option<Control> {
    let PhysicalKey::Code(code) = event.physical_key else { return None };
    Some(Control::key(code))
}

/// A shortcut goes by the letter on the key, so that Ctrl+Z is undo on any layout.
fn letter_of(event: &KeyEvent) -> Option<Control> {
    let Key::Character(text) = &event.logical_key else { return None };
    text.bytes()
        .all(|byte| byte.is_ascii_alphabetic())
        .then(|| Control::named(text, Device::Keys))?
}

impl App {
    pub fn hear_devices(&mut self, elapsed_s: f32) {
        let devices = &mut self.devices;
        self.profile.pads.poll(self.profile.settings.dead_zone, |event| {
            // A pad is heard by every program at once, and belongs to the one in front.
            if !devices.is_unfocused() {
                devices.queue(Event::Pad(event));
            }
        });
        let (depth, mut has_clicked, mut has_typed) = (self.screens.depth(), false, false);
        while !has_clicked && self.screens.depth() == depth && self.ending.is_none() {
            let Devices { events, held, nav: None, captured: None, .. } = &mut self.devices else {
                return;
            };
            let is_early = |event: &Event| {
                // A click takes the keyboard from a text field before it has read this frame's letters.
                has_typed && matches!(event, Event::Window(WindowEvent::MouseInput { .. }))
                    || event.released().is_some_and(|control| held.is_unfelt(control))
            };
            let Some(event) = events.pop_front_if(|event| !is_early(event)) else {
                let repeated = held.repeat(elapsed_s);
                return repeated.into_iter().for_each(|meaning| self.mean(meaning));
            };
            has_typed |= self.kit.typing.is_some()
                && matches!(event, Event::Window(WindowEvent::KeyboardInput { .. }));
            has_clicked = event.released() == Some(Control::Mouse(MouseButton::Left));
            match event {
                Event::Window(event) => self.hear_window(&event),
                Event::Pad(event) => self.hear_pad(event),
                Event::WheelButton(_) => {}
                Event::Motion(motion) => {
                    let turn = self.devices.grab.as_ref().map(|grab| grab.turn_from_motion(motion));
                    self.devices.turn_px += turn.unwrap_or_default();
                }
            }
        }
    }

    fn hear_pad(&mut self, event: PadEvent) {
        match event {
            PadEvent::Moved(control, depth) => self.set_control(Control::Pad(control), None, depth),
            PadEvent::Plugged => self.hud.notices.tell("Gamepad connected"),
            PadEvent::Unplugged => {
                self.devices.release_all();
                self.kit.device = Device::Keys;
                self.hud.notices.tell("Gamepad disconnected");
            }
        }
    }

    fn hear_window(&mut self, event: &WindowEvent) {
        let is_for_egui = match event {
            WindowEvent::KeyboardInput { .. } => self.kit.typing.is_some(),
            WindowEvent::Focused(_) | WindowEvent::DroppedFile(_) => false,
            // egui heard the press that began a grab, and would think the button down for good.
            WindowEvent::MouseInput { state: ElementState::Released, .. } => true,
            _ => self.devices.grab.is_none(),
        };
        if is_for_egui {
            let _ = self.egui_input.on_window_event(&self.window, event);
        }
        let devices = &mut self.devices;
        match *event {
            WindowEvent::CloseRequested => {
                devices.stir();
                self.obey(Next::Leave(Leave::Quit));
            }
            WindowEvent::Focused(true) => {
                (devices.has_had_focus, devices.stirred_unfocused) = (true, None)
            }
            WindowEvent::Focused(false) if devices.has_had_focus => {
                devices.release_all();
                devices.stirred_unfocused = Some(Instant::now());
            }
            WindowEvent::Occluded(is_hidden) => {
                devices.is_hidden = is_hidden;
                if is_hidden {
                    devices.release_all();
                }
            }
            WindowEvent::Resized(_) => devices.stir(),
            WindowEvent::ModifiersChanged(modifiers) => devices.modifiers = modifiers.state(),
            WindowEvent::KeyboardInput { ref event, is_synthetic, .. } => {
                self.hear_key(event, is_synthetic)
            }
            WindowEvent::CursorMoved { position, .. } => {
                self.hear_pointer(Vec2::new(position.x as f32, position.y as f32));
            }
            WindowEvent::CursorLeft { .. } if devices.grab.is_none() => {
                devices.pointer = Pointer::Outside
            }
            WindowEvent::MouseInput { state, button, .. } => {
                // With no window manager, nothing else would give a clicked window its keys.
                if state.is_pressed() && !self.window.has_focus() {
                    self.window.focus_window();
                }
                devices.stirred_unfocused =
                    devices.stirred_unfocused.filter(|_| !state.is_pressed());
                self.set_control(Control::Mouse(button), None, f32::from(state.is_pressed()));
            }
            WindowEvent::MouseWheel { delta, .. } => self.hear_wheel(delta),
            WindowEvent::DroppedFile(ref file) => {
                devices.stir();
                self.take_file(file.clone());
            }
            _ => {}
        }
    }

    fn hear_key(&mut self, event: &KeyEvent, is_synthetic: bool) {
        let (Some(control), is_down) = (key_of(event), event.state.is_pressed()) else { return };
        // A key that is down as the focus arrives, such as the Tab of Alt+Tab, was not meant for us.
        if !(event.repeat || is_synthetic && is_down) {
            let letter = letter_of(event).filter(|_| self.devices.modifiers.control_key());
            self.set_control(control, letter, f32::from(is_down));
        }
    }

    fn hear_pointer(&mut self, at_px: Vec2) {
        let devices = &mut self.devices;
        if let Some(grab) = &mut devices.grab {
            devices.turn_px += grab.turn_from_pointer(at_px);
        } else if let Pointer::At(before_px) =
            std::mem::replace(&mut devices.pointer, Pointer::At(at_px))
            && before_px != at_px
        {
            self.kit.device = Device::Keys;
        }
    }

    fn hear_wheel(&mut self, delta: MouseScrollDelta) {
        let travel = match delta {
            MouseScrollDelta::LineDelta(x, y) => Vec2::new(x, y),
            MouseScrollDelta::PixelDelta(by) => Vec2::new(by.x as f32, by.y as f32) / NOTCH_PX,
        };
        // Some systems turn Shift + wheel sideways.
        let is_turned = travel.y == 0.0 && self.devices.modifiers.shift_key();
        let notches = self.devices.wheel_notches + if is_turned { travel.x } else { travel.y };
        self.devices.wheel_notches = notches.fract();
        let control = if notches > 0.0 { Control::WheelUp } else { Control::WheelDown };
        for _ in 0..(notches.abs() as u32).min(20) {
            self.set_control(control, None, 1.0);
            self.set_control(control, None, 0.0);
        }
    }

    /// `letter` is the key that a shortcut takes this one for.
    fn set_control(&mut self, control: Control, letter: Option<Control>, depth: f32) {
        if depth > 0.0 {
            self.kit.device = control.device();
        }
        let chord = Chord::new(self.devices.modifiers, letter.unwrap_or(control));
        let meaning = self.meaning(chord);
        // A modifier is bound alone only if it is let go with nothing pressed meanwhile.
        let is_bare_modifier =
            control.is_modifier() && depth == 0.0 && self.devices.held.depth_of(control) > 0.0;
        // The aim and the turn so far belong before this press.
        self.steer(0.0);
        match self.devices.held.set(control, depth, meaning) {
            Some(Meaning::Capture) if control.is_modifier() => {}
            Some(Meaning::Capture) => self.devices.captured = Some(chord),
            None if meaning == Meaning::Capture && is_bare_modifier => {
                self.devices.captured = Some(chord)
            }
            Some(meaning) => self.mean(meaning),
            None => {}
        }
        self.steer(0.0);
    }

    fn meaning(&self, chord: Chord) -> Meaning {
        let action = self.profile.settings.bindings.action(chord);
        let action =
            action.or((chord.control == Control::Key(KeyCode::Escape)).then_some(Action::Menu));
        let is_click = matches!(chord.control, Control::Mouse(_));
        let meaning = if self.screens.is_capturing() {
            Some(Meaning::Capture)
        } else if self.kit.typing.is_some() && chord.control.device() == Device::Keys {
            action
                .filter(|&action| action == Action::Quit && !chord.modifiers.is_empty())
                .map(Meaning::Act)
        } else if self.screens.is_open() {
            let action = action.filter(|action| action.works_in_menus() && !is_click);
            Nav::of(chord.control).map(Meaning::Navigate).or(action.map(Meaning::Act))
        } else {
            let is_on_panel = is_click && self.is_pointer_on_panel();
            action.filter(|&action| !is_on_panel || action == Action::Look).map(Meaning::Act)
        };
        meaning.unwrap_or(Meaning::Nothing)
    }

    fn mean(&mut self, meaning: Meaning) {
        match meaning {
            Meaning::Act(action) => self.act(action),
            Meaning::Navigate(nav) => (self.devices.nav, self.kit.typing) = (Some(nav), None),
            Meaning::Capture | Meaning::Nothing => {}
        }
    }

    pub fn is_pointer_on_panel(&self) -> bool {
        let Pointer::At(at_px) = self.devices.pointer else { return false };
        let point = at_px / self.overlay.context.pixels_per_point();
        self.devices.grab.is_none() && self.hud.covers(egui::pos2(point.x, point.y))
    }
}
