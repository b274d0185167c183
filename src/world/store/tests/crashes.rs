//! Every file operation of a checkpoint and of recovery fails in turn, with and without a power cut.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::fragile_disk::{Fault, FragileDisk};
use super::{Files, files_under, open};
use crate::world::files::Retrying;
use crate::world::live::tests::{FLAT, code_at, fill, flat_world, problems, square};
use crate::world::mutex::locked;
use crate::world::store::folder::WorldFolder;
use crate::world::store::{Store, WorldFile};
use crate::world::{Layer, World};

/// A saved world on a fragile disk, with changes of every kind that a checkpoint can hold.
struct Fixture {
    home: tempfile::TempDir,
    disk: Arc<FragileDisk>,
    dir: PathBuf,
}

impl Fixture {
    fn new() -> (Self, World) {
        let (home, mut world) = flat_world();
        fill(&mut world, Layer::Ground, square(2, 2, 1), 1);
        fill(&mut world, Layer::Detail, square(20_000, 10, 1), 1);
        world.save().unwrap();
        let dir = world.dir().to_owned();
        drop(world);

        let fixture = Self { home, disk: Arc::new(FragileDisk::over(&dir)), dir };
        let mut world = fixture.open(World::DEFAULT_BUDGET_BYTES);
        // Tiles replaced; a tile and its shard removed; a new tile; a new folder and shard.
        fill(&mut world, Layer::Ground, square(2, 2, 1), 2);
        fill(&mut world, Layer::Detail, square(20_000, 10, 1), 0);
        fill(&mut world, Layer::Ground, square(301, 1, 1), 3);
        fill(&mut world, Layer::Paint, square(-1, -1, 1), 4);
        let mut play = world.manifest().play.clone();
        play.player.x = 5.0;
        world.set_play(play);
        world.set_thumbnail(b"a picture".into());
        (fixture, world)
    }

    fn open(&self, budget_bytes: usize) -> World {
        let folder = WorldFolder { dir: self.dir.clone(), disk: Retrying(self.disk.clone()) };
        World::open_folder(folder, budget_bytes).unwrap()
    }

    /// The state after a plain kill, after a power cut that loses all it can, and after seeded ones.
    fn states_after_a_crash(&self, seed: usize) -> Vec<Files> {
        let mut random = (seed as u64 + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let state = |eighths_kept: u64| {
            let after = tempfile::tempdir_in(self.home.path()).unwrap();
            self.disk.cut_power(after.path(), || {
                random = random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
                random >> 61 < eighths_kept
            });
            recovered(after.path())
        };
        [8, 0, 2, 4, 6, 7].map(state).into()
    }
}

/// A world's files after it has been opened. Read before that, they must be just the same.
fn recovered(dir: &Path) -> Files {
    let (store, _) = Store::open(WorldFolder::at(dir)).unwrap();
    let listed = store.entries().into_keys().map(WorldFile::Tile);
    let all =
        listed.chain(store.shard_set().iter().map(WorldFile::Shard)).chain(WorldFile::TOP_LEVEL);
    let read = |file: WorldFile| Some((file.to_string().into(), store.folder.read(file).ok()?));
    let before: Files = all.filter_map(read).collect();
    assert_eq!(store.take_warnings(), [""; 0]);

    // This disk spares the test the real one's syncs.
    WorldFolder { dir: dir.into(), disk: Retrying(Arc::new(FragileDisk::over(dir))) }
        .recover()
        .unwrap();
    let after = files_under(dir);
    assert!(before == after, "{:?} became {:?}", before.keys(), after.keys());
    after
}

/// The files before and after the fixture's checkpoint, and the operations between them.
fn undisturbed() -> (Files, Files, Vec<&'static str>) {
    let (fixture, mut world) = Fixture::new();
    let old = files_under(&fixture.dir);
    world.save().unwrap();
    (old, files_under(&fixture.dir), fixture.disk.arm(Fault::None))
}

#[test]
fn a_checkpoint_cut_off_at_any_operation_leaves_the_old_state_or_the_new() {
    let (old, new, operations) = undisturbed();
    let commit = operations.iter().position(|&operation| operation == "rename").unwrap();
    for at in 0..=operations.len() {
        let (fixture, mut world) = Fixture::new();
        fixture.disk.arm(Fault::From(at));
        let acknowledged = world.save().is_ok();
        assert_eq!(acknowledged, at == operations.len());
        for state in fixture.states_after_a_crash(at) {
            let (may_be_old, may_be_new) = (at <= commit + 1, at > commit);
            let is_right = may_be_old && state == old || may_be_new && state == new;
            assert!(is_right, "cut off at operation {at}: {:?}", state.keys());
        }
    }
}

#[test]
fn a_checkpoint_that_fails_at_any_operation_keeps_the_changes_and_succeeds_next_time() {
    let (_, new, operations) = undisturbed();
    for at in 0..operations.len() {
        let (fixture, mut world) = Fixture::new();
        fixture.disk.arm(Fault::Once(at));
        assert!(world.save().is_err(), "operation {at} failed unnoticed");
        assert!(world.has_unsaved() && world.save_failure().is_some());
        world.save().unwrap();
        assert!(!world.has_unsaved() && world.save_failure().is_none());
        assert!(
            fixture.states_after_a_crash(at).iter().all(|state| *state == new),
            "operation {at}"
        );
    }
}

#[test]
fn a_checkpoint_rides_out_a_passing_failure_of_any_operation() {
    let (_, new, operations) = undisturbed();
    for at in 0..operations.len() {
        let (fixture, mut world) = Fixture::new();
        fixture.disk.arm(Fault::Held { at, attempts: 3 });
        world.save().unwrap_or_else(|error| panic!("operation {at}: {error}"));
        assert!(fixture.disk.arm(Fault::None).len() >= operations.len() + 3);
        assert!(
            fixture.states_after_a_crash(at).iter().all(|state| *state == new),
            "operation {at}"
        );
    }
}

#[test]
fn a_recovery_cut_off_at_any_operation_leaves_the_old_state_or_the_new() {
    let (old, new, operations) = undisturbed();
    let mut renames = (0..operations.len()).filter(|&at| operations[at] == "rename");
    let commit = renames.next().unwrap();
    // Killed just before the commit, just after it, and with half of the files moved.
    for killed_at in [commit, commit + 1, renames.nth(4).unwrap()] {
        for at in 0.. {
            let (fixture, mut world) = Fixture::new();
            fixture.disk.arm(Fault::From(killed_at));
            world.save().unwrap_err();
            drop(world);

            fixture.disk.arm(Fault::From(at));
            let mut world = fixture.open(1 << 20);
            let is_committed = killed_at > commit;
            assert_eq!(code_at(&mut world, Layer::Ground, 0, 2, 2), 1 + i32::from(is_committed));
            let is_recovered = world.save_failure().is_none();
            let may_be_old = !is_committed || killed_at == commit + 1 && !is_recovered;
            for state in fixture.states_after_a_crash(at) {
                let is_right = may_be_old && state == old || is_committed && state == new;
                assert!(is_right, "killed at {killed_at}, then at {at}: {:?}", state.keys());
            }
            if is_recovered {
                assert!(at > 0, "there was nothing to recover");
                break;
            }
        }
    }
}

#[test]
fn a_file_is_set_aside_only_along_with_its_replacement() {
    for at in 0.. {
        let (home, dir) = super::saved_world();
        let file = dir.join("detail/0/0_0.png");
        std::fs::copy(dir.join("detail/1/0_0.png"), &file).unwrap();
        let foreign = std::fs::read(file).unwrap();
        let fixture = Fixture { home, disk: Arc::new(FragileDisk::over(&dir)), dir };
        let mut world = fixture.open(1 << 20);
        assert_eq!(code_at(&mut world, Layer::Detail, 0, 34, 34), -3000);
        fixture.disk.arm(Fault::From(at));
        let is_saved = world.save().is_ok();
        for keeps_all in [true, false] {
            let after = tempfile::tempdir_in(fixture.home.path()).unwrap();
            fixture.disk.cut_power(after.path(), || keeps_all);
            let mut world = open(after.path());
            assert_eq!(code_at(&mut world, Layer::Detail, 0, 34, 34), -3000, "operation {at}");
            let kept = std::fs::read(after.path().join("damaged/detail+0+0_0.png")).ok();
            assert!(!is_saved || kept.as_ref() == Some(&foreign));
        }
        if is_saved {
            break;
        }
    }
}

#[test]
fn a_full_disk_pauses_editing_and_the_world_can_be_saved_elsewhere() {
    let (fixture, world) = Fixture::new();
    drop(world);
    let mut world = fixture.open(1 << 20);
    fixture.disk.arm(Fault::From(0));
    fill(&mut world, Layer::Ground, square(500, 0, 300), 9);
    assert!(world.needs_checkpoint() && !world.is_full());
    world.checkpoint();
    while world.is_saving() {
        world.wait();
    }
    (0..5).for_each(|_| world.poll());
    assert!(world.is_full() && world.save_failure().unwrap().contains("no storage space"));

    let elsewhere = fixture.home.path().join("elsewhere");
    world.save_copy(&elsewhere).unwrap();
    let mut copy = open(&elsewhere);
    assert_eq!([2, 400, 799].map(|x| code_at(&mut copy, Layer::Ground, 0, x, 2)), [1, FLAT, 9]);
    assert_eq!(problems(copy), [""; 0]);

    fixture.disk.arm(Fault::None);
    world.save().unwrap();
    assert!(!world.is_full());
    assert!(files_under(&fixture.dir) == files_under(&elsewhere));
}

#[test]
fn a_panicking_saver_is_a_failed_checkpoint() {
    let (fixture, mut world) = Fixture::new();
    fixture.disk.arm(Fault::Panic);
    world.checkpoint();
    while world.is_saving() {
        world.poll();
    }
    assert!(world.has_unsaved() && world.save_failure().is_some());
    fixture.disk.arm(Fault::None);
    world.save().unwrap();
    assert!(files_under(&fixture.dir) == undisturbed().1);
}

#[test]
fn a_panicking_loader_neither_hangs_nor_costs_the_saved_tile() {
    let (_home, dir) = super::saved_world();
    let saved = files_under(&dir)[Path::new("ground/0/0_0.png")].clone();
    for (panics, code) in [(1, super::BLOCK), (2, 0)] {
        let mut world = open(&dir);
        locked(&world.store.state).panics = panics;
        assert_eq!(code_at(&mut world, Layer::Ground, 0, 100, 100), code);
        assert_eq!(world.take_warnings().len(), panics - 1);
        assert_eq!(code_at(&mut world, Layer::Ground, 0, 300, 100), FLAT);
        fill(&mut world, Layer::Ground, square(1, 1, 1), if panics == 2 { 7 } else { FLAT });
        world.save().unwrap();
    }
    assert!(files_under(&dir)[Path::new("damaged/ground+0+0_0.png")] == saved);
}
