use std::collections::HashMap;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::world::generator::{Generator, Landscape};
use crate::world::{Cell, CellRect, DetailBits, Layer, Patch, TilePos, check_world};

/// The code of the flat terrain's ground.
pub const FLAT: i32 = 2560;

pub fn flat_world() -> (tempfile::TempDir, World) {
    World::for_test(Generator::new(Landscape::Flat, 1))
}

pub fn square(x: i64, z: i64, side: usize) -> CellRect {
    CellRect::sized(Cell::new(x, z), side, side)
}

pub fn fill(world: &mut World, layer: Layer, rect: CellRect, code: i32) {
    world.write(layer, &Patch { rect, codes: vec![code; layer.planes() * rect.area()] });
}

pub fn code_at(world: &mut World, layer: Layer, level: u8, x: i64, z: i64) -> i32 {
    world.read_waiting(layer, level, square(x, z, 1)).codes[0]
}

/// Closes a world without saving it, and opens it again.
pub fn reopened(world: World, budget_bytes: usize) -> World {
    let dir = world.dir().to_owned();
    drop(world);
    World::open(&dir, budget_bytes).unwrap()
}

/// Closes a world without saving it, and returns what `loam check` would say.
pub fn problems(world: World) -> Vec<String> {
    let dir = world.dir().to_owned();
    drop(world);
    check_world(&dir).unwrap().findings.into_iter().map(|finding| finding.problem).collect()
}

pub fn seeded(cases: u32) -> Config {
    let given = |name| std::env::var(name).ok().and_then(|text| text.parse::<u32>().ok());
    Config {
        cases: cases * given("LOAM_FUZZ_SCALE").unwrap_or(1),
        rng_seed: RngSeed::Fixed(given("LOAM_FUZZ_SEED").unwrap_or(1).into()),
        failure_persistence: None,
        ..Config::default()
    }
}

fn ground_key(x: i32) -> TileKey {
    TileKey::new(Layer::Ground, 0, TilePos::new(x, 0))
}

/// One frame of a game that checkpoints only when it must.
fn frame(world: &mut World) {
    world.poll();
    if world.needs_checkpoint() {
        world.checkpoint();
    }
}

#[test]
fn marks_survive_eviction_and_restart_bit_for_bit() {
    const BUDGET: usize = 2 << 20;
    let (_home, world) = World::for_test(Generator::new(Landscape::DEFAULT, 3));
    let mut world = reopened(world, BUDGET);
    let marks = Layer::ALL.map(|layer| {
        let mut patch = world.read_waiting(layer, 0, square(230, 250, 50));
        let span = layer.codes().end().min(&30_000) + 1;
        (1..).zip(&mut patch.codes).for_each(|(at, code)| *code += at * 7919 % span);
        world.write(layer, &patch);
        patch
    });
    world.checkpoint();
    world.finish_checkpoint();
    for step in 0..=10 {
        world.read_waiting(Layer::Ground, 0, square(step * 4000, 9000, 1));
        frame(&mut world);
    }
    assert!(world.stats().resident_bytes <= BUDGET);
    for _ in 0..2 {
        for (layer, mark) in Layer::ALL.into_iter().zip(&marks) {
            assert_eq!(world.read(layer, 0, mark.rect), None, "{layer:?} is still in memory");
            assert!(world.read_waiting(layer, 0, mark.rect) == *mark, "{layer:?} changed");
        }
        world = reopened(world, BUDGET);
    }
    assert_eq!(problems(world), [""; 0]);
}

#[test]
fn untouched_and_undone_land_has_no_files() {
    let (_home, mut world) = flat_world();
    let rect = square(-20, -20, 40);
    let before = Layer::ALL.map(|layer| world.read_waiting(layer, 0, rect));
    let restore = |world: &mut World| {
        Layer::ALL.into_iter().zip(&before).for_each(|(layer, patch)| world.write(layer, patch));
    };
    restore(&mut world);
    assert!(!world.has_unsaved() && world.take_changes().is_empty());

    Layer::ALL.into_iter().for_each(|layer| fill(&mut world, layer, rect, 200));
    world.save().unwrap();
    assert_eq!(world.reader().stored(Layer::Paint).len(), 4);
    restore(&mut world);
    world.save().unwrap();
    assert!(world.store.folder.tile_files().is_empty());
    assert_eq!(world.store.shard_set().iter().count(), 0);
    assert_eq!(problems(world), [""; 0]);
}

#[test]
fn an_edit_far_larger_than_the_budget_completes_in_bounded_memory() {
    let (_home, world) = flat_world();
    let mut world = reopened(world, 1 << 20);
    let mut most_tiles = 0;
    for step in 0..12 {
        let rect = square(step * 1024, 0, 700);
        while !world.prepare_edit(Layer::Ground, rect) {
            world.wait();
        }
        fill(&mut world, Layer::Ground, rect, 77);
        most_tiles = most_tiles.max(world.stats().resident_tiles);
        frame(&mut world);
    }
    world.save().unwrap();
    assert_eq!(world.reader().stored(Layer::Ground).len(), 12 * 9);
    assert!(most_tiles <= 3 * 20, "{most_tiles} tiles were in memory, and one dab needs 19");
    assert_eq!(code_at(&mut world, Layer::Ground, 0, 699, 699), 77);
    assert_eq!(problems(world), [""; 0]);
}

#[test]
fn a_checkpoint_holds_the_moment_of_its_call() {
    let (_home, mut world) = flat_world();
    for code in [1, 2] {
        fill(&mut world, Layer::Ground, square(0, 0, 300), code);
        world.checkpoint();
    }
    fill(&mut world, Layer::Ground, square(0, 0, 300), 3);
    while world.is_saving() {
        world.finish_checkpoint();
    }
    assert_eq!(world.state(ground_key(0)), TileState::Unsaved);
    assert_eq!(world.reader().read(Layer::Ground, 0, square(0, 0, 1)).unwrap().codes, [3]);
    let saved = reopened(world, 1 << 20).read_waiting(Layer::Ground, 0, square(0, 0, 300));
    assert!(saved.codes.iter().all(|&code| code == 2));
}

#[test]
fn codes_clamp_at_each_layers_limits() {
    let (_home, mut world) = flat_world();
    for layer in Layer::ALL {
        fill(&mut world, layer, square(1, 1, 1), i32::MAX);
        fill(&mut world, layer, square(3, 1, 1), i32::MIN);
    }
    world.save().unwrap();
    let mut world = reopened(world, 1 << 20);
    for layer in Layer::ALL {
        assert_eq!(
            code_at(&mut world, layer, 0, 3, 1)..=code_at(&mut world, layer, 0, 1, 1),
            layer.codes()
        );
    }
}

#[test]
fn eight_bit_detail_is_the_same_in_memory_and_on_disk() {
    let home = tempfile::tempdir().unwrap();
    let flat = Manifest::generated(Generator::new(Landscape::Flat, 1));
    World::create(home.path(), &Manifest { detail_bits: DetailBits::Eight, ..flat }).unwrap();
    let mut world = World::open(home.path(), 1 << 20).unwrap();
    let rect = square(7, 7, 2);
    world.write(Layer::Detail, &Patch { rect, codes: vec![127, 129, -700, 40_000] });
    let in_memory = world.read_waiting(Layer::Detail, 0, rect);
    assert_eq!(in_memory.codes, [0, 256, -768, 32_512]);
    world.save().unwrap();
    let mut world = reopened(world, 1 << 20);
    assert_eq!(world.read_waiting(Layer::Detail, 0, rect), in_memory);
    assert_eq!(problems(world), [""; 0]);
}

#[test]
fn loading_ahead_stops_at_the_budget_and_never_evicts_the_view() {
    let (_home, world) = flat_world();
    let mut world = reopened(world, 8 * Tile::bytes(Layer::Ground));
    for _ in 0..30 {
        (0..4).for_each(|x| _ = world.want(ground_key(x), Urgency::View));
        (4..40).for_each(|x| _ = world.want(ground_key(x), Urgency::Ahead));
        world.wait();
        world.poll();
    }
    let resident: Vec<_> = (0..40).filter(|&x| world.tile(ground_key(x)).is_some()).collect();
    assert_eq!(resident, [0, 1, 2, 3, 4, 5, 6, 7]);
    assert!(!world.cache.wait(), "a tile is still loading");
}

#[test]
fn a_play_state_that_could_not_be_read_back_is_never_saved() {
    let (_home, mut world) = flat_world();
    let mut play = world.manifest().play.clone();
    play.player.x = f64::NAN;
    world.set_play(play);
    assert!(!world.has_unsaved());
    assert!(world.take_warnings()[0].contains("player.x"));
}

/// A level's sample, worked out from level 0 by the rule in the format's specification.
fn expected(truth: &HashMap<Cell, i32>, layer: Layer, level: u8, at: Cell) -> i32 {
    let below = |dx, dz| expected(truth, layer, level - 1, Cell::new(2 * at.x + dx, 2 * at.z + dz));
    match (layer, level) {
        (Layer::Ground, 0) => *truth.get(&at).unwrap_or(&FLAT),
        (_, 0) => *truth.get(&at).unwrap_or(&0),
        (Layer::Detail, _) => {
            let weighted =
                |c: Cell| below(c.x, c.z) * (2 - c.x.abs() as i32) * (2 - c.z.abs() as i32);
            (square(-1, -1, 3).cells().map(weighted).sum::<i32>() + 8).div_euclid(16)
        }
        _ => below(0, 0),
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn levels_updated_by_rectangle_equal_a_rebuild(
        layer in prop::sample::select(&[Layer::Ground, Layer::Detail, Layer::Water]),
        centre in prop::sample::select(&[0, -256, 1 << 23]),
        writes in prop::collection::vec((-9..9i64, -9..9i64, 1..9usize, -30_000..30_000), 1..8),
    ) {
        let (_home, mut world) = flat_world();
        let mut truth = HashMap::new();
        for (x, z, side, code) in writes {
            let rect = square(centre + x, centre + z, side);
            while !world.prepare_edit(layer, rect) {
                world.wait();
            }
            let prepared: Vec<_> = crate::world::levels::tiles_of_edit(layer, rect).collect();
            fill(&mut world, layer, rect, code);
            truth.extend(rect.cells().map(|cell| (cell, code)));
            for Change { level, rect, .. } in world.take_changes() {
                let mut keys = rect.tiles().map(|pos| TileKey::new(layer, level, pos));
                prop_assert!(keys.all(|key| prepared.contains(&key)));
            }
        }
        for level in 0..4 {
            let reach = (20 >> level) + 1;
            let corner = (centre >> level) - reach;
            let patch = world.read_waiting(layer, level, square(corner, corner, 2 * reach as usize));
            for cell in patch.rect.cells() {
                prop_assert_eq!(patch.at(0, cell), expected(&truth, layer, level, cell));
            }
        }
    }
}
