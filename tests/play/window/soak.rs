//! Seeded random play in the real window, for as long as `LOAM_SOAK_MINUTES` says.
//!
//! It prints the game's memory each minute, and fails on a panic, a failed save or a damaged world.

use std::time::{Duration, Instant};

use super::desk::{SIZE_PX, State, Window};
use crate::rig::Home;

/// Name and terrain.
const WORLDS: [[&str; 2]; 3] = [["river", "valleys"], ["coast", "default"], ["sand", "dunes"]];
const SWITCH_KEYS: [&str; 10] = ["g", "g", "slash", "slash", "j", "k", "y", "r", "F7", "f"];

struct Player {
    window: Window,
    random: u64,
}

impl Player {
    /// Marsaglia's xorshift.
    fn below(&mut self, limit: i32) -> i32 {
        self.random ^= self.random << 13;
        self.random ^= self.random >> 7;
        self.random ^= self.random << 17;
        (self.random % limit as u64) as i32
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as i32) as usize]
    }

    /// Gives xdotool these words, and lets some of the game's time pass.
    fn play(&mut self, words: &str, seconds: f64) -> State {
        self.window.keys(words);
        let began = self.window.latest();
        self.window.until(|state| state.clock > began.clock + seconds)
    }

    fn point_at_land(&mut self) -> String {
        let (x, y) = (self.below(SIZE_PX.x / 2), self.below(SIZE_PX.y / 4));
        format!("mousemove {} {}", SIZE_PX.x / 4 + x, SIZE_PX.y * 2 / 5 + y)
    }

    fn act(&mut self) {
        match self.below(40) {
            0..18 => self.use_the_next_tool(),
            18..26 => self.travel(),
            26..31 => {
                let key = self.one_of(&SWITCH_KEYS);
                self.play(&format!("key {key}"), 1.0);
            }
            31..34 => {
                let keys = self.one_of(&["ctrl+z", "ctrl+z ctrl+z ctrl+z", "ctrl+z ctrl+y"]);
                self.play(&format!("key {keys}"), 1.0);
            }
            34..36 => self.drive(),
            36 => self.pass_some_hours(),
            37 => self.travel_by_the_map(),
            _ => self.switch_worlds(),
        }
    }

    fn use_the_next_tool(&mut self) {
        let setting = self.one_of(&["click 4", "click 5", "key h", "key bracketright"]);
        let is_path = self.play(&format!("key e {setting} {setting}"), 0.5).tool == "path";
        for _ in 0..if is_path { 3 } else { 1 } {
            let (from, to) = (self.point_at_land(), self.point_at_land());
            let opposite = self.one_of(&["keyup", "keyup", "keydown"]);
            self.play(&format!("{from} {opposite} ctrl mousedown 1"), 0.5);
            self.play(&to, 0.5);
            self.play("mouseup 1 keyup ctrl", 0.25);
        }
        self.play("key Return", 0.25);
    }

    fn travel(&mut self) {
        let turn = self.one_of(&["Left", "Right"]);
        self.play(&format!("keydown {turn}"), 0.25);
        let way = self.one_of(&["w", "shift+w", "shift+w", "s", "space", "c"]);
        let seconds = f64::from(1 + self.below(5));
        self.play(&format!("keyup {turn} keydown {way}"), seconds);
        self.play(&format!("keyup {way}"), 0.25);
    }

    fn drive(&mut self) {
        self.play("key F8 keydown w", 4.0);
        self.play("keydown a", 2.0);
        self.play("keyup a keyup w key F8", 1.0);
    }

    fn pass_some_hours(&mut self) {
        self.play("keydown period", 1.0);
        self.play("keyup period", 0.25);
    }

    fn travel_by_the_map(&mut self) {
        self.window.keys("key n");
        self.window.until(|state| state.shows("Map"));
        let point = self.point_at_land();
        self.window.keys(&format!("{point} click 1"));
        self.window.until(|state| state.screen.is_none());
        self.play("mousemove 240 180", 3.0);
    }

    fn switch_worlds(&mut self) {
        let [name, _] = self.one_of(&WORLDS);
        if name != self.window.latest().world {
            self.window.open_menu();
            self.window.choose("Loam", "Worlds");
            self.window.choose("Worlds", name);
            self.window.choose(name, "Play");
            self.window.until(|state| state.world == name && state.screen.is_none());
        }
        // Each world opens with the first tool in hand.
        let presses = 1 + self.below(19);
        self.play(&format!("key --repeat {presses} e"), 1.0);
    }
}

fn from_environment(name: &str, usual: u64) -> u64 {
    std::env::var(name).map_or(usual, |text| text.parse().expect(name))
}

#[test]
#[ignore = "plays for an hour"]
fn random_play_never_panics_and_leaves_every_world_whole() {
    let home = Home::new();
    std::fs::write(home.path("settings.toml"), "prompts = false").unwrap();
    for [name, terrain] in WORLDS {
        home.ok(&["new", name, "--terrain", terrain, "--seed", "5"]);
    }
    let random = from_environment("LOAM_SOAK_SEED", 1).wrapping_mul(0x9E37_79B9_7F4A_7C15) | 1;
    let mut player = Player { window: Window::open(&home), random };
    let began = Instant::now();
    for minute in 1..=from_environment("LOAM_SOAK_MINUTES", 60) {
        let mut actions = 0;
        while began.elapsed() < Duration::from_secs(60 * minute) {
            player.act();
            actions += 1;
            assert_eq!(player.window.state.save_failure, None);
            assert!(!home.path("crash.log").exists(), "a thread has panicked");
        }
        let (memory_mb, world) = (player.window.memory_mb(), &player.window.state.world);
        println!("minute {minute}: {memory_mb} MB, {actions} actions, in {world}");
    }
    player.window.quit();
    for [name, _] in WORLDS {
        print!("{}", home.ok(&["check", name]));
    }
}
