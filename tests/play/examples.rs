//! The example worlds in `saves/` are whole, and their scripts still make them.

use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

use crate::rig::Home;

const MOST_BYTES: u64 = 5 << 20;

fn saves() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("saves")
}

/// Returns the bytes copied.
fn copy_folder(from: &Path, to: &Path) -> u64 {
    fs::create_dir_all(to).unwrap();
    let copy = |entry: fs::DirEntry| match (entry.path(), to.join(entry.file_name())) {
        (from, to) if from.is_dir() => copy_folder(&from, &to),
        (from, to) => fs::copy(from, to).unwrap(),
    };
    fs::read_dir(from).unwrap().map(Result::unwrap).map(copy).sum()
}

/// The player's place, what is loose around them, and the volume of an edited layer.
fn summary(home: &Home, world: &str, layer: &str) -> Vec<f64> {
    let status = home.play(world, "status").remove(0);
    home.ok(&["export", world, "layer.r32", "--layer", layer]);
    let bytes = fs::read(home.path("layer.r32")).unwrap();
    fs::remove_file(home.path("layer.r32")).unwrap();
    let heights = bytes.as_chunks().0.iter().map(|&bytes| f64::from(f32::from_le_bytes(bytes)));
    let boulders = status["boulders"].as_array().map(Vec::len).into();
    let figures = ["y", "heading", "water", "springs"].map(|key| &status[key]);
    let figures = figures.into_iter().chain([&boulders]).filter_map(Value::as_f64);
    figures.chain([heights.map(f64::abs).sum()]).collect()
}

fn assert_whole_and_remade(name: &str, layer: &str) {
    let home = Home::new();
    copy_folder(&saves().join(name), &home.path("shipped"));
    home.ok(&["check", "./shipped"]);
    assert!(home.path("shipped/thumbnail.png").is_file());

    let script = fs::read_to_string(saves().join(name).with_extension("loam")).unwrap();
    let recipe = script.lines().nth(1).and_then(|line| line.strip_prefix("# loam ")).unwrap();
    home.ok(&recipe.split(' ').collect::<Vec<_>>());
    home.play(&format!("./{name}"), &script);
    // Another adapter rounds differently, so the two need only be close.
    let [shipped, remade] = ["shipped", name].map(|dir| summary(&home, &format!("./{dir}"), layer));
    let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= 0.02 * a.abs();
    assert!(shipped.iter().zip(&remade).all(is_close), "{shipped:?} against {remade:?}");
}

#[test]
fn the_dam_is_whole_and_its_script_makes_it() {
    assert_whole_and_remade("dam", "ground");
}

#[test]
fn the_reservoir_is_whole_and_its_script_makes_it() {
    assert_whole_and_remade("reservoir", "ground");
}

#[test]
fn the_volcano_is_whole_and_its_script_makes_it() {
    assert_whole_and_remade("volcano", "ground");
}

#[test]
fn the_snowfield_is_whole_and_its_script_makes_it() {
    assert_whole_and_remade("snowfield", "detail");
}

#[test]
fn the_examples_are_small() {
    let bytes = copy_folder(&saves(), &Home::new().path("saves"));
    assert!(bytes < MOST_BYTES, "{bytes} bytes");
}
