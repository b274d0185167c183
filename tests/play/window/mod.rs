//! The game in a real window.

mod activities;
mod desk;
mod files;
mod hazards;
mod keyboards;
mod menus;
mod pointer;
mod portal;
mod soak;
mod wayland;

use glam::DVec3;

use crate::rig::{Home, shared};
use desk::Window;

/// The height of a `flat` world.
const FLAT_M: f64 = 10.0;

/// A flat world `w` whose player looks down at the ground ahead, and these settings.
fn home_with(settings: &str) -> Home {
    let home = Home::with_flat_world();
    home.play("w", "look 0 -20");
    std::fs::write(home.path("settings.toml"), settings).unwrap();
    home
}

/// How far a saved world's ground stands above the flat at a point.
fn rise_m(home: &Home, world: &str, at: DVec3) -> f64 {
    home.play(world, &format!("probe {} {}", at.x, at.z))[0]["ground"].as_f64().unwrap() - FLAT_M
}

fn walk_sculpt_quit_and_find_it_all_again(home: &Home, mut window: Window) {
    let start = window.state.clone();
    assert_eq!((start.tool.as_str(), &start.screen), ("raise", &None));
    window.press("keydown w", "axis ly -1");
    window.until(|state| state.footprints >= 5);
    window.press("keyup w", "axis ly 0");
    let stopped = window.until(|state| state.speed == 0.0);
    assert!(stopped.eye[2] < start.eye[2] - 2.0, "forward is north");
    let hill = window.sculpt();
    let last = window.quit();

    assert!(rise_m(home, "w", hill) > 0.5);
    let trail = (0..40).flat_map(|step| {
        let z = start.eye[2] - f64::from(step) * 0.05;
        [-0.1, 0.1].map(|aside| format!("probe {} {z}\n", start.eye[0] + aside))
    });
    let printed = home.play("w", &trail.chain(["status".into()]).collect::<String>());
    let (player, probes) = printed.split_last().unwrap();
    assert!(probes.iter().any(|probe| probe["detail"].as_f64().unwrap() < -0.005));
    for (axis, left_at) in [("x", last.eye[0]), ("z", last.eye[2])] {
        assert!((player[axis].as_f64().unwrap() - left_at).abs() < 0.05, "{player} {last:?}");
    }
}

#[test]
fn a_walk_and_a_hill_by_mouse_and_keys_are_there_on_return() {
    let home = home_with("");
    walk_sculpt_quit_and_find_it_all_again(&home, Window::open(&home));
}

#[test]
#[cfg_attr(not(shared), ignore = "needs LOAM_SHARED")]
fn a_walk_and_a_hill_by_gamepad_are_there_on_return() {
    let shared = shared();
    let home = home_with("");
    walk_sculpt_quit_and_find_it_all_again(&home, Window::open_with_pad(&home, &shared));
}

#[test]
fn a_first_launch_makes_a_world_picks_a_preset_and_teaches() {
    let home = Home::new();
    let mut window = Window::open(&home);
    assert_eq!(window.state.world, "First World");
    window.until(|state| state.prompt.as_deref() == Some("Take a few steps"));
    window.keys("keydown w");
    let walked = window.until(|state| state.prompt.as_deref() == Some("Look around"));
    window.keys("keyup w mousedown 3 mousemove_relative 60 0");
    window.until(|state| state.heading != walked.heading);
    window.keys("mouseup 3 key BackSpace");
    window.until(|state| state.prompt.is_none());
    // The pointer is the interface's again after a look.
    window.open_menu();
    let menu = window.until(|state| state.shows("Loam"));
    window.desk.point_at(menu.widget("Map").unwrap());
    window.until(|state| state.focus.as_deref() == Some("Map"));
    window.quit();
    let settings = std::fs::read_to_string(home.path("settings.toml")).unwrap();
    assert!(
        settings.contains("quality = \"") && settings.contains("prompts = false"),
        "{settings}"
    );
}
