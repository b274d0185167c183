//! Help, exit statuses and slips of the hand.

use crate::rig::Home;

#[test]
fn a_mistyped_command_or_world_suggests_the_nearest() {
    let home = Home::new();
    home.ok(&["new", "atoll", "--terrain", "flat"]);
    home.ok(&["new", "./here", "--terrain", "flat"]);
    for (typed, status, advice) in [
        ("lsit", 2, "`loam list`"),
        ("improt a.png w --cell 2", 2, "`loam import`"),
        ("Check atoll", 2, "`loam check`"),
        ("play atoll", 2, "`loam WORLD` plays"),
        ("check atoll --repiar", 2, "--repair"),
        ("export atoll a.png --layer watr", 2, "water"),
        ("info atol", 1, "`atoll`"),
        ("run Atol -", 1, "`atoll`"),
        ("check here", 1, "`./here`"),
    ] {
        let told = home.fails(status, &Vec::from_iter(typed.split(' ')));
        assert!(told.contains(advice), "{typed}: {told}");
    }
}

#[test]
fn help_is_a_result_and_wrong_usage_is_not() {
    let home = Home::new();
    for asking in [&["--help"][..], &["help", "new"], &["export", "-h"]] {
        assert!(home.ok(asking).contains("Examples:"));
    }
    assert_eq!(home.ok(&["--version"]).trim(), concat!("loam ", env!("CARGO_PKG_VERSION")));
    for wrong in [&["new"][..], &["run", "w"], &["import", "w"], &["--size", "-1x5"]] {
        let output = home.loam(wrong, "");
        assert!(output.status.code() == Some(2) && output.stdout.is_empty(), "{wrong:?}");
    }
}

#[test]
fn negative_numbers_are_taken_wherever_a_number_is() {
    let home = Home::new();
    std::fs::write(home.path("a.r16"), [0, 0, 255, 255, 0, 0, 255, 255]).unwrap();
    for typed in [
        "import a.r16 w --samples 2x2 --cell 4 --min -30 --max -1e1 --nodata -1 --sea -25.5",
        "export w b.r16 --origin -4,-.5 --min -1e2 --max -2",
        "export w b.r32 --layer water",
    ] {
        home.ok(&Vec::from_iter(typed.split(' ')));
    }
    assert_eq!(std::fs::read(home.path("b.r32")).unwrap()[..4], 4.5f32.to_le_bytes());
}
