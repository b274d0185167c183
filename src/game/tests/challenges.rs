//! Every challenge that is built in, and what a stranger's may not do.

use std::path::Path;

use super::Table;
use crate::game::challenge::{Challenge, ChallengeFile};
use crate::game::{Command, Event, Game, Tool, set_up};
use crate::gpu::Gpu;
use crate::world::World;

const SMALLEST: &str =
    "title A\ngoal B\ntools raise\nvary x 4 8\nwant Hill height $x-2 0 2 11 20\n";

fn attempt(file: &ChallengeFile, seed: u64) -> Table {
    let (gpu, home) = (Gpu::for_test(), tempfile::tempdir().unwrap());
    let dir = home.path().join("w");
    set_up(&gpu, file, seed, &dir).unwrap();
    Table {
        game: Game::new(&gpu, World::open(&dir, World::DEFAULT_BUDGET_BYTES).unwrap()),
        gpu,
        _home: home,
    }
}

fn is_won(table: &Table) -> bool {
    table.game.attempt().unwrap().is_won()
}

fn built_in(name: &str) -> ChallengeFile {
    ChallengeFile::find(Path::new(name), Path::new("")).unwrap()
}

/// The dabs are with the largest brush, on the first mark.
fn assert_is_won_only_by_work(name: &str) {
    let file = built_in(name);
    let [plain, varied] = [0, 7].map(|seed| file.parse(seed).unwrap());
    assert!(plain.goals != varied.goals);

    let mut table = attempt(&file, 0);
    table.play("wait 40");
    let centre = plain.goals[0].centre;
    for &tool in plain.tools.iter().take(2) {
        let strength = if tool.measure() == crate::game::Measure::Share { 1.0 } else { 5.0 };
        table.apply([
            Command::Tool(tool),
            Command::PinSize(1000.0),
            Command::PinStrength(strength),
            Command::Dab { place: centre, opposite: false },
        ]);
        table.play(&format!("wait {}\nundo", plain.hold_s + 5.0));
    }
    assert!(!is_won(&table), "{name} is won without work");

    let mut table = attempt(&file, 7);
    table.play(varied.solution());
    assert!(is_won(&table), "{name}: {:?}", table.game.attempt().unwrap().goal_progress());
}

macro_rules! challenges {
    ($($name:ident)*) => {
        $(#[test]
        fn $name() {
            assert_is_won_only_by_work(&stringify!($name).replace('_', "-"));
        })*

        #[test]
        fn every_challenge_is_played() {
            let played = [$(stringify!($name).replace('_', "-")),*];
            assert!(ChallengeFile::built_in().map(|file| file.name).eq(played));
        }
    };
}

challenges!(hill_and_hollow thirsty_grove island dry_meadow marsh lake rolling_stone breach oasis terraces summit aqueduct);

#[test]
fn tools_and_earth_are_limited_until_a_win_and_an_attempt_outlasts_a_restart() {
    let mut table =
        attempt(&ChallengeFile { name: "own".into(), text: format!("{SMALLEST}earth 150") }, 0);
    table.play("pour 0 0 5\ntool lower\nsize 16\nstrength 9\ndab 4 0\nwait 4\nsave");
    assert_eq!(
        table.game.take_events().iter().filter(|event| matches!(event, Event::Warning(_))).count(),
        2
    );
    assert!(table.game.attempt().unwrap().is_over_the_limit() && !is_won(&table));
    table.play("undo\nstrength 1\ndab 4 0\nsave");
    let moved_m3 = table.game.attempt().unwrap().saved().moved_m3;
    assert_eq!(moved_m3, table.heaped_m3(Default::default(), 20.0));

    table = table.reopened(World::DEFAULT_BUDGET_BYTES);
    table.play("size 16\nstrength 1\ndab 4 0\nwait 4\ntool pour");
    assert!(table.game.take_events().contains(&Event::Won { moved_m3: 2.0 * moved_m3 }));
    assert_eq!(table.game.toolbox().tool(), Tool::Pour);
}

#[test]
fn a_fault_is_told_with_its_line_and_no_file_can_be_read_or_written() {
    for (more, line, told) in [
        ("titel C", 6, "Did you mean `title`"),
        ("want Pond wet 0 0 500 1 1", 6, "RADIUS must be a number from 1 to 150"),
        ("[setup]\n\ndab $y 0", 8, "no `vary` line"),
        ("[setup]\nsize big", 7, "size must be a number"),
        ("[setup]\nscreenshot a.png", 7, "cannot write files"),
        ("[solution]\nscreenshot a.png", 7, "cannot write files"),
        ("[setup]\nstamp stamps/boot.png", 7, "there is no built-in stamp"),
        ("[setup]\nwait 500\nwait 500", 8, "at most"),
    ] {
        let error = Challenge::parse(&format!("{SMALLEST}{more}"), 0).unwrap_err();
        assert!(error.line == line && error.fault.contains(told), "{more}: {error}");
    }
    assert!(Challenge::parse("", 0).unwrap_err().fault.contains("`title`"));
}

#[test]
fn a_set_up_that_drives_for_too_long_makes_no_world() {
    let text = format!("{SMALLEST}[setup]\nwait 899\ndrive 100000 0");
    let (file, home) = (ChallengeFile { name: "far".into(), text }, tempfile::tempdir().unwrap());
    let dir = home.path().join("w");
    let told = set_up(&Gpu::for_test(), &file, 0, &dir).unwrap_err().to_string();
    assert!(told.contains("line 8: this drive"), "{told}");
    assert!(!dir.exists());
}

#[test]
fn a_very_long_unknown_name_is_refused_briefly() {
    let [known, unknown] = ["a", "b"].map(|letter| letter.repeat(30_000));
    let text = format!("{SMALLEST}vary {known} 1 2\nhold ${unknown}");
    let error = Challenge::parse(&text, 0).unwrap_err();
    assert!(error.line == 7 && error.fault.len() < 200);
}
