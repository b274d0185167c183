//! The real game on an X server of its own, worked by xdotool or an emulated pad.
//!
//! Nothing here sleeps for a set time. The game prints its state whenever it changes, and each step
//! waits until it sees what it should have caused.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use crossbeam_channel::{Receiver, RecvTimeoutError, unbounded};
use glam::{DVec3, IVec2};
use serde::Deserialize;

use crate::rig::{Home, LOAM};

/// Only a failing test waits this long.
pub const PATIENCE: Duration = Duration::from_secs(120);
pub const SIZE_PX: IVec2 = IVec2::new(480, 360);

/// One line of the game's trace.
#[derive(Clone, Debug, Deserialize)]
pub struct State {
    pub world: String,
    pub idle: bool,
    pub window: [i32; 2],
    pub render_scale: f64,
    pub screen: Option<String>,
    pub focus: Option<String>,
    pub typing: bool,
    pub file_dialog: bool,
    widgets: std::collections::HashMap<String, [f64; 2]>,
    pub notices: Vec<String>,
    pub prompt: Option<String>,
    pub eye: [f64; 3],
    pub camera: String,
    pub camera_eye: [f64; 3],
    pub driving: bool,
    pub won: Option<bool>,
    pub heading: f64,
    pub pitch: f64,
    pub speed: f64,
    pub clock: f64,
    aimed: Option<[f64; 3]>,
    pub tool: String,
    pub stamp: String,
    pub size: f64,
    on: Vec<String>,
    pub stroking: bool,
    pub footprints: u64,
    pub undo_depth: usize,
    pub save_failure: Option<String>,
}

impl State {
    pub fn aimed(&self) -> Option<DVec3> {
        self.aimed.map(DVec3::from)
    }

    pub fn is_on(&self, switch: &str) -> bool {
        self.on.iter().any(|name| name == switch)
    }

    pub fn shows(&self, title: &str) -> bool {
        self.screen.as_deref() == Some(title)
    }

    pub fn widget(&self, label: &str) -> Option<IVec2> {
        self.widgets.get(label).map(|&[x, y]| IVec2::new(x as i32, y as i32))
    }
}

/// A child that ends with the test, however the test ends.
pub struct Process(pub Child);

impl Drop for Process {
    fn drop(&mut self) {
        // SIGTERM lets an X server take its socket away.
        if self.0.try_wait().is_ok_and(|status| status.is_none()) {
            signal(&self.0, "TERM");
        }
        let _ = self.0.wait();
    }
}

fn signal(child: &Child, name: &str) {
    let _ = Command::new("sh").arg("-c").arg(format!("kill -{name} {}", child.id())).status();
}

/// An X server with no window manager, whose screen is a file.
pub struct Desk {
    display: String,
    screen: PathBuf,
    _server: Process,
}

impl Desk {
    pub fn new(home: &Home) -> Self {
        let mut xvfb = home.command("Xvfb");
        xvfb.args("-displayfd 1 -nolisten tcp -noreset -screen 0 1024x768x24 -fbdir .".split(' '));
        let spawned = xvfb.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let mut server = Process(spawned.expect("the window tests need Xvfb"));
        let mut number = String::new();
        BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut number).unwrap();
        let display = format!(":{}", number.trim());
        Self { display, screen: home.path("Xvfb_screen0"), _server: server }
    }

    pub fn xdotool(&self, words: impl AsRef<str>) -> String {
        let mut xdotool = Command::new("xdotool");
        xdotool.env("DISPLAY", &self.display).args(words.as_ref().split(' '));
        let output = xdotool.output().expect("the window tests need xdotool");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap().trim().to_owned()
    }

    /// Runs one of X's own tools to its end, and returns what it printed.
    pub fn run(&self, program: &str, arguments: &[&str]) -> String {
        let output = Command::new(program).env("DISPLAY", &self.display).args(arguments).output();
        let output = output.unwrap_or_else(|_| panic!("the window tests need {program}"));
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8_lossy(&output.stdout).into_owned()
    }

    pub fn point_at(&self, at_px: IVec2) {
        self.xdotool(format!("mousemove {} {}", at_px.x, at_px.y));
    }

    /// What is on the screen now, read from the XWD file that the server draws into.
    pub fn picture(&self) -> impl Fn(IVec2) -> [u8; 3] + use<> {
        let file = std::fs::read(&self.screen).unwrap();
        let field = |at: usize| u32::from_be_bytes(file[at..at + 4].try_into().unwrap()) as usize;
        let (start, row_bytes) = (field(0) + 12 * field(76), field(48));
        move |pixel| {
            let at = start + pixel.y as usize * row_bytes + pixel.x as usize * 4;
            [file[at + 2], file[at + 1], file[at]]
        }
    }

    /// `program` is `loam`, or something that starts it.
    pub fn command(&self, home: &Home, program: impl AsRef<Path>) -> Command {
        let mut command = home.command(program.as_ref());
        command.env("DISPLAY", &self.display).env_remove("WAYLAND_DISPLAY");
        // The desktop that the tests are run from must not be asked for its file dialog.
        command.env("DBUS_SESSION_BUS_ADDRESS", "unix:path=/dev/null");
        command.env("LOAM_TRACE", "1").env("WINIT_X11_SCALE_FACTOR", "1");
        command
    }
}

pub struct Window {
    pub state: State,
    pub id: String,
    states: Receiver<State>,
    has_pad: bool,
    // The game goes before its server.
    game: Process,
    pub desk: Desk,
}

impl Window {
    /// Plays the last world by mouse and keys.
    pub fn open(home: &Home) -> Self {
        let desk = Desk::new(home);
        desk.point_at(SIZE_PX / 2);
        let command = desk.command(home, LOAM);
        Self::start(desk, command, SIZE_PX)
    }

    pub fn open_with_pad(home: &Home, shared: &Path) -> Self {
        let desk = Desk::new(home);
        let mut command = desk.command(home, shared.join("tools/virtual-gamepad"));
        command.args(["/dev/stdin", LOAM]);
        let mut window = Self::start(desk, command, SIZE_PX);
        window.has_pad = true;
        window
    }

    /// Returns with the state of the very first frame.
    pub fn start(desk: Desk, mut command: Command, size_px: IVec2) -> Self {
        command.args(["--size", &format!("{}x{}", size_px.x, size_px.y)]);
        Self::start_within(desk, command, "--name ^Loam$")
    }

    /// `search` is xdotool's words to find the X window that takes the game's keys.
    pub fn start_within(desk: Desk, mut command: Command, search: &str) -> Self {
        let mut game =
            Process(command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap());
        let (lines, (outbox, states)) =
            (BufReader::new(game.0.stdout.take().unwrap()), unbounded());
        std::thread::spawn(move || {
            let mut lines = lines.lines().map_while(Result::ok);
            lines.try_for_each(|line| outbox.send(serde_json::from_str(&line).unwrap()).ok())
        });
        let state = states.recv_timeout(PATIENCE).expect("the game drew no first frame");
        let id = desk.xdotool(format!("search --sync --onlyvisible {search}"));
        desk.xdotool(format!("windowfocus --sync {id}"));
        Self { state, id, states, has_pad: false, game, desk }
    }

    /// Goes through the states in order, from the present one, until one is as wanted.
    #[track_caller]
    pub fn until(&mut self, is_so: impl Fn(&State) -> bool) -> State {
        let deadline = Instant::now() + PATIENCE;
        while !is_so(&self.state) {
            match self.states.recv_deadline(deadline) {
                Ok(state) => self.state = state,
                Err(cause) => panic!("{cause}; the last state was {:#?}", self.state),
            }
        }
        self.state.clone()
    }

    /// Skips to the newest state.
    pub fn latest(&mut self) -> State {
        if let Some(state) = self.states.try_iter().last() {
            self.state = state;
        }
        self.state.clone()
    }

    /// The game's resident memory.
    pub fn memory_mb(&self) -> u64 {
        let status = std::fs::read_to_string(format!("/proc/{}/status", self.game.0.id())).unwrap();
        let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:")).unwrap();
        line.trim().trim_end_matches(" kB").parse::<u64>().unwrap() / 1024
    }

    /// Types xdotool's words, or plays the pad's moves, which commas part.
    pub fn press(&mut self, keys: &str, pad: &str) {
        if self.has_pad {
            let moves = pad.replace(',', "\n");
            writeln!(self.game.0.stdin.as_mut().unwrap(), "{moves}").unwrap();
        } else {
            self.desk.xdotool(keys);
        }
    }

    pub fn keys(&mut self, keys: &str) {
        self.desk.xdotool(keys);
    }

    /// Clicks a widget, or steps to it with the D-pad and presses A.
    #[track_caller]
    pub fn choose(&mut self, screen: &str, label: &str) {
        let is_ready = |state: &State| state.shows(screen) && state.widget(label).is_some();
        let mut state = self.until(is_ready);
        while self.has_pad && state.focus.as_deref() != Some(label) {
            state = self.until(|state| is_ready(state) && state.focus.is_some());
            let way =
                state.widget(label).unwrap() - state.widget(state.focus.as_ref().unwrap()).unwrap();
            let (axis, step) = if way.y == 0 { ("dx", way.x) } else { ("dy", way.y) };
            if step != 0 {
                self.press("", &format!("axis {axis} {}, axis {axis} 0", step.signum()));
                state = self.until(|now| now.focus != state.focus);
            }
        }
        let at = state.widget(label).unwrap();
        self.press(&format!("mousemove {} {} click 1", at.x, at.y), "press a, release a");
    }

    /// Holds the tool for half a second of the game's time, and returns where it began.
    #[track_caller]
    pub fn sculpt(&mut self) -> DVec3 {
        let depth =
            self.until(|state| state.screen.is_none() && state.aimed().is_some()).undo_depth;
        self.press("mousedown 1", "axis rt 1");
        let began = self.until(|state| state.stroking);
        self.until(|state| state.clock > began.clock + 0.5);
        self.press("mouseup 1", "axis rt 0");
        self.until(|state| !state.stroking && state.undo_depth > depth);
        began.aimed().unwrap()
    }

    pub fn open_menu(&mut self) {
        self.until(|state| state.screen.is_none());
        self.press("key Escape", "press start, release start");
    }

    pub fn signal(&self, name: &str) {
        signal(&self.game.0, name);
    }

    /// Waits for the game to end, and returns its last state too.
    #[track_caller]
    pub fn ended(mut self) -> (ExitStatus, State) {
        let deadline = Instant::now() + PATIENCE;
        loop {
            match self.states.recv_deadline(deadline) {
                Ok(state) => self.state = state,
                Err(RecvTimeoutError::Disconnected) => {
                    return (self.game.0.wait().unwrap(), self.state);
                }
                Err(RecvTimeoutError::Timeout) => panic!("still running: {:#?}", self.state),
            }
        }
    }

    #[track_caller]
    pub fn quit(mut self) -> State {
        if self.has_pad {
            self.open_menu();
            self.choose("Loam", "Save and quit");
        } else {
            self.keys("key ctrl+q");
        }
        let (status, last) = self.ended();
        assert!(status.success());
        last
    }
}
