//! The overview, the truck, paths, photo mode and a challenge, by mouse and by pad.

use super::desk::{SIZE_PX, Window};
use super::{FLAT_M, home_with, rise_m};
use crate::rig::{Home, shared};

const QUIET: &str = "prompts = false\nhints = false";

fn oversee_then_drive(home: &Home, mut window: Window) {
    window.desk.point_at(SIZE_PX / 2);
    window.press("key slash", "tap ls");
    let high =
        window.until(|state| state.camera == "overview" && state.camera_eye[1] > FLAT_M + 43.0);
    window.press("click --repeat 3 4", "press b");
    window.until(|state| state.camera_eye[1] < FLAT_M + 30.0 && state.size < high.size);
    window.press("keydown d", "release b, axis lx 1");
    window.until(|state| state.eye[0] > 10.0);
    window.press("keyup d key slash", "axis lx 0, wait 0.5, tap ls");
    let landed = window.until(|state| {
        state.camera == "first" && (state.camera_eye[1] - FLAT_M - 1.7).abs() < 0.01
    });
    assert!(landed.eye[0] > 10.0 && landed.footprints == 0);

    window.press("key F8", "tap guide");
    window.until(|state| state.driving && state.camera == "chase");
    window.press("keydown w", "axis rt 1");
    window.until(|state| state.eye[2] < landed.eye[2] - 12.0);
    window.press("keyup w keydown space", "axis rt 0, press a");
    window.until(|state| state.speed < 0.1);
    window.press("keyup space key c", "release a, tap b");
    window.until(|state| !state.driving && state.camera == "first");
    window.quit();
    let rut = home.play("w", &format!("probe {} {}", landed.eye[0] + 0.88, landed.eye[2] - 6.0));
    assert!(rut[0]["detail"].as_f64().unwrap() < -0.03, "{rut:?}");
}

#[test]
fn the_overview_and_the_truck_by_mouse_and_keys() {
    let home = home_with(QUIET);
    oversee_then_drive(&home, Window::open(&home));
}

#[test]
#[cfg_attr(not(shared), ignore = "needs LOAM_SHARED")]
fn the_overview_and_the_truck_by_gamepad() {
    let home = home_with(QUIET);
    oversee_then_drive(&home, Window::open_with_pad(&home, &shared()));
}

#[test]
fn a_channel_is_laid_through_clicked_points_and_a_photo_is_larger_than_the_window() {
    let home = home_with(QUIET);
    let mut window = Window::open(&home);
    window.keys("key slash apostrophe bracketright");
    window.until(|state| state.tool == "path" && state.camera_eye[1] > FLAT_M + 43.0);
    let ends = [100, 300].map(|x| {
        let before = window.state.aimed();
        window.keys(&format!("mousemove {x} 150"));
        let aimed = window.until(|state| state.aimed().is_some() && state.aimed() != before);
        window.keys("click 1");
        window.until(|state| state.clock > aimed.clock + 0.75).aimed().unwrap()
    });
    window.keys("key Return");
    window.until(|state| state.undo_depth == 1);
    window.keys("key F9 F12");
    window.until(|state| state.notices.iter().any(|notice| notice.starts_with("Screenshot saved")));
    window.quit();
    assert!(rise_m(&home, "w", ends[0].midpoint(ends[1])) < -1.0);
    let photo = std::fs::File::open(home.path("screenshots/w 001.png")).unwrap();
    let size = png::Decoder::new(std::io::BufReader::new(photo)).read_info().unwrap().info().size();
    assert_eq!(size, (2 * SIZE_PX.x as u32, 2 * SIZE_PX.y as u32));
}

#[test]
fn a_challenge_of_ones_own_is_chosen_restarted_and_won_and_its_result_is_kept() {
    let home = home_with(QUIET);
    std::fs::create_dir(home.path("challenges")).unwrap();
    let text =
        "title Bump\ngoal Raise the middle\ntools raise\nhold 4\nwant Bump height 0 0 1 10.2 99\n";
    std::fs::write(home.path("challenges/bump.challenge"), text).unwrap();
    home.ok(&["new", "first try", "--challenge", "bump"]);
    let desk = super::desk::Desk::new(&home);
    let mut command = desk.command(&home, crate::rig::LOAM);
    command.arg("first try");
    let mut window = Window::start(desk, command, SIZE_PX);
    window.until(|state| state.won == Some(false) && state.camera == "overview");
    window.keys("key F10");
    window.until(|state| state.world == "Bump" && state.camera_eye[1] > FLAT_M + 49.0);
    assert!(!home.path("worlds/first try").exists());
    window.desk.point_at(SIZE_PX / 2);
    window.until(|state| state.aimed().is_some_and(|point| point.x.hypot(point.z) < 1.0));
    window.sculpt();
    window.choose("You did it", "Choose another challenge");
    window.choose("Challenges", "Two islands");
    window.until(|state| state.world == "Two islands" && state.tool == "carry");
    // An attempt with work in it is thrown away only after asking.
    window.desk.point_at(SIZE_PX / 2);
    window.sculpt();
    window.keys("key F10");
    window.choose("Start again?", "Keep playing");
    let last = window.quit();
    assert_eq!((last.world.as_str(), last.undo_depth), ("Two islands", 1));
    assert!(
        std::fs::read_to_string(home.path("best-results.toml")).unwrap().starts_with("bump = ")
    );
}
