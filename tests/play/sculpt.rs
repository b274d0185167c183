//! A dab is the same everywhere, and stays.

use serde_json::Value;

use crate::rig::Home;

/// The middle of a tile, a corner of four, negative ground, and 5,000 km out, for either layer.
const PLACES: [[f64; 2]; 4] = [[65.0, 65.0], [256.0, 128.0], [-301.0, -77.0], [5e6, -5e6]];

/// Probes a 25 by 25 grid around each place, reaching a fifth further than the brush.
fn probes(radius_m: f64) -> String {
    let offsets = || (-12..=12).map(move |step| f64::from(step) * radius_m / 10.0);
    let grid = |[x, z]: [f64; 2]| {
        offsets()
            .flat_map(move |dz| offsets().map(move |dx| format!("probe {} {}\n", x + dx, z + dz)))
    };
    PLACES.into_iter().flat_map(grid).collect()
}

fn dab_everywhere(home: &Home, layer: &str, size_m: f64, strength_m: f64) -> Vec<Value> {
    let dabs = PLACES.map(|[x, z]| format!("dab {x} {z}\n")).concat();
    let tool = format!("tool raise\nlayer {layer}\nsize {size_m}\nstrength {strength_m}\n");
    home.play("w", &(tool + &dabs + &probes(size_m / 2.0)))
}

#[test]
fn a_dab_lifts_its_centre_by_its_strength_and_has_one_shape_everywhere() {
    for (layer, level_m, size_m, strength_m, cell_m, step_m) in [
        ("ground", 10.0, 20.0, 3.0, 0.5, 1.0 / 256.0),
        ("detail", 0.0, 0.5, 0.25, 1.0 / 128.0, 1.0 / 65_536.0),
    ] {
        let printed = dab_everywhere(&Home::with_flat_world(), layer, size_m, strength_m);
        let lifts: Vec<_> =
            printed.iter().map(|line| line[layer].as_f64().unwrap() - level_m).collect();
        for shape in lifts.chunks(625) {
            assert_eq!(shape[312], strength_m);
            for (index, (lift_m, first_m)) in shape.iter().zip(&lifts).enumerate() {
                let steps = ((index % 25) as f64 - 12.0).hypot((index / 25) as f64 - 12.0);
                assert!((lift_m - first_m).abs() <= step_m);
                assert!(*lift_m == 0.0 || steps * size_m / 20.0 < size_m / 2.0 + cell_m);
            }
        }
    }
}

#[test]
fn marks_left_far_behind_and_marks_after_a_restart_are_the_same_to_the_bit() {
    for bits in ["8", "16"] {
        let home = Home::new();
        home.ok(&["new", "w", "--terrain", "flat", "--detail-bits", bits]);
        let marks = "teleport 64 65\nwalk 67 65\nstamp crater\ndab 256 128\nlayer detail\n\
                     tool noise\nstrength 0.4\nstroke 255.8 128 256.2 128 0.5\n";
        let look = probes(0.4);
        let script = format!("{marks}{look}fly 20000 0 600\nfly 64 65 600\n{look}");
        std::fs::write(home.path("s.loam"), script).unwrap();
        let mut command = home.command(crate::rig::LOAM);
        let output =
            command.args(["run", "w", "s.loam"]).env("LOAM_CACHE_MB", "4").output().unwrap();
        let lines = String::from_utf8(output.stdout).unwrap();
        let seen: Vec<Value> =
            lines.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
        let (made, revisited) = seen.split_at(2500);
        assert!(made.iter().filter(|line| line["detail"] != 0.0).count() > 150);
        assert!(made == revisited && made == home.play("w", &look));
    }
}

#[test]
fn the_frame_after_many_edits_equals_the_frame_after_reopening() {
    let home = Home::new();
    home.ok(&["new", "w", "--terrain", "flat"]);
    let view = "set hud off\nset stamps off\nteleport 0 4\nlook 0 -15\n";
    let edits = "stamp volcano\nsize 120\nstrength 30\ndab 30 -150\ntool smooth\nstroke 0 -140 40 -160 0.5\n\
                 tool lower\ndab -8 -20\ndab 8 -20\nundo\ntool paint\nmaterial snow\ndab 0 -4\nwalk 0 -6\n";
    home.play(
        "w",
        &format!("{view}screenshot before.png\n{edits}{view}screenshot shots/edited.png"),
    );
    home.play("w", &format!("{view}screenshot reopened.png"));
    let read = |file| std::fs::read(home.path(file)).unwrap();
    assert!(read("shots/edited.png") == read("reopened.png"));
    assert!(read("shots/edited.png") != read("before.png"));
}
