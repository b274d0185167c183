//! The event loop: opening the window, pacing its frames, and starting over when the device is lost.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use glam::{UVec2, Vec2};
use winit::application::ApplicationHandler;
use winit::dpi::{LogicalSize, PhysicalSize, Size};
use winit::event::{DeviceEvent, DeviceId, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Window, WindowId};

use super::devices::Event;
use super::display::Display;
use super::frame::{App, Ending, Profile};
use super::kit::Icon;
use super::{Options, PlayError, library};
use crate::game::Tool;
use crate::world::{Home, World, rename_world};

/// A device that fails again within this time of its return is not going to work.
const PROBATION: Duration = Duration::from_secs(10);

/// SIGINT or SIGTERM.
struct Interrupt;

/// Plays until the player quits.
pub fn play(home: Home, options: Options) -> Result<(), PlayError> {
    let profile = Profile::load(home, options.quality);
    let event_loop = connect()?;
    let proxy = event_loop.create_proxy();
    // Without the handler a signal ends the game as a kill does, at its last checkpoint.
    let _ = ctrlc::set_handler(move || drop(proxy.send_event(Interrupt)));
    let world = library::open(
        &options.world_dir.map_or_else(|| library::last_or_first(&profile.home), Ok)?,
    )?;

    let state = State::Starting(Box::new((profile, world)), options.size_px);
    let mut shell = Shell { state, recovered_at: None };
    let ran = catch_unwind(AssertUnwindSafe(|| event_loop.run_app(&mut shell).map_err(no_window)));
    let ran = ran.unwrap_or(Err(PlayError::Panicked));
    match shell.state {
        State::Ended(outcome) => outcome.and(ran),
        State::Playing(mut app) => app.save_unattended().and(ran),
        State::Starting(..) => ran,
    }
}

fn connect() -> Result<EventLoop<Interrupt>, PlayError> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let has_desktop = !cfg!(unix) || cfg!(target_os = "macos");
    if !has_desktop && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set) {
        return Err(PlayError::NoDisplay);
    }
    // winit panics when it cannot load the keyboard's library.
    catch_unwind(|| EventLoop::with_user_event().build())
        .map_err(|_| no_window("a system library is missing"))?
        .map_err(no_window)
}

fn no_window(cause: impl ToString) -> PlayError {
    // winit puts the place in its own source before the cause.
    let cause = cause.to_string();
    let plain = cause.strip_prefix("os error at ").and_then(|rest| rest.split_once(": "));
    PlayError::NoWindow(plain.map_or(cause.as_str(), |(_, plain)| plain).to_owned())
}

enum State {
    Starting(Box<(Profile, World)>, Option<UVec2>),
    Playing(Box<App>),
    Ended(Result<(), PlayError>),
}

struct Shell {
    state: State,
    recovered_at: Option<Instant>,
}

impl Shell {
    fn change(&mut self, next: impl FnOnce(&mut Self, State) -> Result<State, PlayError>) {
        let state = std::mem::replace(&mut self.state, State::Ended(Ok(())));
        self.state = next(self, state).unwrap_or_else(|error| State::Ended(Err(error)));
    }

    fn end(&mut self, mut app: Box<App>, ending: Ending) -> Result<State, PlayError> {
        let window = app.window.clone();
        let (profile, world, news) = match ending {
            Ending::Quit => return Ok(State::Ended(Ok(()))),
            Ending::Interrupted => return Ok(State::Ended(app.save_unattended())),
            Ending::Panicked => return app.save_unattended().and(Err(PlayError::Panicked)),
            Ending::DeviceLost(cause) => {
                let last_time = self.recovered_at.replace(Instant::now());
                if last_time.is_some_and(|at| at.elapsed() < PROBATION) {
                    return app.save_unattended().and(Err(cause.into()));
                }
                // If this fails, the changes are still in the world, which carries on.
                let _ = app.session.game.finish();
                let (profile, world) = app.dismantle();
                (profile, world, Err(format!("{cause}. It has been started again")))
            }
            Ending::Rename(to) => {
                let (profile, world) = app.dismantle();
                let from = world.dir().to_owned();
                drop(world);
                let renamed = rename_world(&from, &to).map_err(|error| error.to_string());
                (profile, library::open(if renamed.is_ok() { &to } else { &from })?, renamed)
            }
        };
        let mut app = start(window, profile, world)?;
        match news {
            Ok(()) => app.hud.notices.tell("Renamed"),
            Err(warning) => app.hud.notices.warn(warning),
        }
        Ok(State::Playing(app))
    }
}

fn start(window: Arc<Window>, profile: Profile, mut world: World) -> Result<Box<App>, PlayError> {
    match Display::open(&window) {
        Ok(display) => Ok(Box::new(App::new(window, display, profile, world))),
        Err(error) => super::leaving::save_or_rescue(&mut world, &profile.home).and(Err(error)),
    }
}

fn open_window(event_loop: &ActiveEventLoop, size_px: Option<UVec2>) -> Result<Window, PlayError> {
    const ICON_PX: u32 = 64;
    let usual = || {
        let wanted = Vec2::new(1280.0, 720.0);
        let screen = event_loop.available_monitors().next().map(|monitor| {
            let size = monitor.size().to_logical::<f32>(monitor.scale_factor());
            Vec2::new(size.width, size.height)
        });
        let size = wanted.min(screen.filter(|screen| screen.min_element() > 0.0).unwrap_or(wanted));
        Size::from(LogicalSize::new(size.x, size.y))
    };
    let icon = Icon::Tool(Tool::Raise).image(ICON_PX as usize);
    let attributes = Window::default_attributes()
        .with_title("Loam")
        .with_window_icon(
            winit::window::Icon::from_rgba(icon.as_raw().into(), ICON_PX, ICON_PX).ok(),
        )
        .with_inner_size(
            size_px.map_or_else(usual, |size| PhysicalSize::new(size.x, size.y).into()),
        );
    event_loop.create_window(attributes).map_err(no_window)
}

impl ApplicationHandler<Interrupt> for Shell {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        self.change(|_, state| {
            let State::Starting(parts, size_px) = state else { return Ok(state) };
            let window = Arc::new(open_window(event_loop, size_px)?);
            start(window, parts.0, parts.1).map(State::Playing)
        });
    }

    fn user_event(&mut self, _: &ActiveEventLoop, _: Interrupt) {
        if let State::Playing(app) = &mut self.state {
            app.ending = Some(Ending::Interrupted);
        }
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let State::Playing(app) = &mut self.state else { return };
        match event {
            WindowEvent::RedrawRequested => app.frame(true),
            WindowEvent::Destroyed => app.ending = Some(Ending::Interrupted),
            event => {
                if let WindowEvent::Resized(size) = event {
                    app.display.window_px = size;
                }
                app.devices.queue(Event::Window(event));
            }
        }
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        let State::Playing(app) = &mut self.state else { return };
        app.devices.queue(match event {
            DeviceEvent::MouseMotion { delta: (x, y) } => {
                Event::Motion(Vec2::new(x as f32, y as f32))
            }
            DeviceEvent::Button { button: 4..=7, state } if cfg!(target_os = "linux") => {
                Event::WheelButton(state)
            }
            _ => return,
        });
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        if let State::Playing(app) = &mut self.state {
            event_loop.set_control_flow(ControlFlow::WaitUntil(app.schedule()));
        }
        self.change(|shell, state| match state {
            State::Playing(mut app) => match app.ending.take() {
                Some(ending) => shell.end(app, ending),
                None => Ok(State::Playing(app)),
            },
            other => Ok(other),
        });
        if matches!(self.state, State::Ended(_)) {
            event_loop.exit();
        }
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests;
