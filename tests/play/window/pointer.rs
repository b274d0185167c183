//! The brush lands where the pointer points.

use std::time::Instant;

use glam::{DQuat, DVec2, DVec3, IVec2, ivec2};

use super::desk::{Desk, PATIENCE, SIZE_PX, State, Window};
use super::{FLAT_M, home_with};
use crate::rig::LOAM;

/// The pixel that shows the aimed point, for the default view of 60° from top to bottom.
fn aimed_pixel(state: &State) -> Option<DVec2> {
    let turn = DQuat::from_rotation_y(-state.heading.to_radians())
        * DQuat::from_rotation_x(state.pitch.to_radians());
    let seen = turn.inverse() * (state.aimed()? - DVec3::from(state.eye));
    let half_px = IVec2::from(state.window).as_dvec2() / 2.0;
    Some(half_px + DVec2::new(-seen.x, seen.y) / seen.z * half_px.y / 30_f64.to_radians().tan())
}

fn is_aimed_at(state: &State, pointer_px: IVec2) -> bool {
    let is_on_the_ground = state.aimed().is_some_and(|point| (point.y - FLAT_M).abs() < 0.01);
    is_on_the_ground
        && aimed_pixel(state).is_some_and(|at| at.distance(pointer_px.as_dvec2()) < 1.0)
}

/// The middle of what differs near a pixel between two pictures.
fn middle_of_change(
    [before, after]: [&impl Fn(IVec2) -> [u8; 3]; 2],
    near: IVec2,
) -> Option<IVec2> {
    let differs = |&at: &IVec2| before(at).iter().zip(after(at)).any(|(a, b)| a.abs_diff(b) > 20);
    let pixels = (-40..40).flat_map(|y| (-90..90).map(move |x| near + ivec2(x, y))).filter(differs);
    let (least, most) = pixels.map(|at| (at, at)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
    Some((least + most) / 2)
}

#[test]
fn the_cursor_is_under_the_pointer_at_any_scale_from_the_first_frame() {
    for (scale_factor, render_scale) in [("1", 1.0), ("2", 0.5)] {
        let settings = format!("render_scale = {render_scale}\nadaptive_scale = false\n");
        let home = home_with(&(settings + "prompts = false"));
        home.play("w", "look 40 -1");
        let (desk, pointer_px) = (Desk::new(&home), ivec2(330, 235));
        desk.point_at(pointer_px);
        let mut command = desk.command(&home, LOAM);
        command.env("WINIT_X11_SCALE_FACTOR", scale_factor);
        let mut window = Window::start(desk, command, SIZE_PX);
        assert!(is_aimed_at(&window.state, pointer_px), "{:#?}", window.state);
        assert_eq!(window.state.render_scale, render_scale);

        // Just under the horizon, the ray meets the ground at half a degree.
        let grazing_px = ivec2(200, SIZE_PX.y / 2 - 3);
        window.desk.point_at(grazing_px);
        window.until(|state| is_aimed_at(state, grazing_px));

        // The smallest brush is a small ring, whose middle is the pointer.
        window.keys("click --repeat 16 --delay 1 5 key F4 t");
        window.desk.point_at(pointer_px);
        let away = window.until(|state| !state.is_on("stamps") && is_aimed_at(state, pointer_px));
        window.until(|state| state.clock > away.clock + 1.0);
        let (bare, began) = (window.desk.picture(), Instant::now());
        window.keys("key t");
        loop {
            let middle = middle_of_change([&bare, &window.desk.picture()], pointer_px);
            if middle.is_some_and(|middle| (middle - pointer_px).abs().max_element() <= 3) {
                break;
            }
            assert!(began.elapsed() < PATIENCE, "the ring is at {middle:?}");
            let clock = window.state.clock;
            window.until(|state| state.clock > clock);
        }
    }
}

#[test]
fn a_click_on_a_panel_never_sculpts() {
    let home = home_with("");
    let mut window = Window::open(&home);
    // A press on the tool bar that is dragged out over the land, then a click on the hints.
    window.desk.point_at(ivec2(SIZE_PX.x / 2, SIZE_PX.y - 20));
    window.keys("mousedown 1 mousemove 240 200");
    let dragged = window.until(|state| is_aimed_at(state, ivec2(240, 200)));
    window.until(|state| state.clock > dragged.clock + 0.5);
    window.keys("mouseup 1 mousemove 20 20 click 1");
    // A click that closes a menu, and one that takes a tool.
    window.open_menu();
    window.choose("Loam", "Continue");
    window.until(|state| state.screen.is_none());
    window.desk.point_at(ivec2(SIZE_PX.x / 2 + 45, SIZE_PX.y - 20));
    window.keys("click 1");
    window.until(|state| state.tool != "raise");
    assert_eq!(window.quit().undo_depth, 0);
    assert!(!home.path("worlds/w/ground").exists());
}

#[test]
fn a_pointer_that_reports_positions_turns_the_view_by_its_travel_and_does_not_spin() {
    let home = home_with("");
    let mut window = Window::open(&home);
    window.keys("mousedown 3");
    // As in a virtual machine, each move ignores that the game has sent the pointer to the middle.
    for x in (260..=440).step_by(20) {
        let before = window.state.clone();
        window.desk.point_at(ivec2(x, SIZE_PX.y / 2));
        let turned = window.until(|state| state.heading != before.heading);
        window.until(|state| state.clock > turned.clock + 0.25);
    }
    assert!((window.state.heading - 200.0 * 0.14).abs() < 0.5, "{}", window.state.heading);
}

#[test]
fn the_window_has_an_icon_and_the_name_of_its_desktop_entry() {
    let home = home_with("");
    let window = Window::open(&home);
    let entry = include_str!("../../../packaging/loam.desktop");
    let class = entry.lines().find_map(|line| line.strip_prefix("StartupWMClass=")).unwrap();
    let property =
        |words: &[&str]| window.desk.run("xprop", &[&["-id", &window.id], words].concat());
    assert!(property(&["WM_CLASS"]).contains(&format!(r#""{class}", "{class}""#)));
    assert!(property(&["32c", " $0 by $1", "_NET_WM_ICON"]).contains("64 by 64"));
}
