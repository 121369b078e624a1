//! A crate from `lemmark new`, away from the repository.

use crate::*;

fn cargo(desk: &Desk, line: &str) -> Ran {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(desk.path("work")).args(line.split(' ')).env("LEMMARK_CACHE", CACHE);
    command.env("CARGO_NET_OFFLINE", "true").env("CARGO_TERM_COLOR", "never");
    Ran::of(command.env("LEMMARK", env!("CARGO_BIN_EXE_lemmark")).env_remove("CARGO_TARGET_DIR"))
}

#[test]
fn an_untouched_starter_builds_without_warnings_and_scores_nothing() {
    let desk = Desk::with_starter(&[]);
    let built = cargo(&desk, "build --all-targets");
    assert!(built.code == 0 && !built.err.contains("warning"), "{}", built.err);

    let (code, report) = desk.grade("");
    assert_eq!((code, &report["score"]), (1, &0.into()));
    assert_eq!(failed_tasks(&report).len(), lemmark_checks::TASKS.len());
    for check in checks(&report) {
        let basics = check["id"].as_str().unwrap().ends_with(".basics");
        assert_eq!(check["cause"], if basics { "not_implemented" } else { "blocked" }, "{check}");
    }
}

#[test]
fn cargo_test_runs_each_check_as_a_test_and_takes_filters() {
    let desk = Desk::solved(&["carter-wegman", "fks"]);
    cargo(&desk, "test").expect(0, &["test fks.layout ... ok", "test carter-wegman.draw ... ok"]);
    cargo(&desk, "test --test lemmark fks.draws").expect(0, &["1 passed; 0 failed"]);
    cargo(&desk, "test --test lemmark -- --list --format terse").expect(0, &["fks.basics: test"]);

    desk.write("work/src/fks.rs", desk.read("work/src/fks.rs").replace("< 3 * n", "< 5 * n"));
    let replay = "replay target/lemmark/fks/report.json fks.second-moment";
    cargo(&desk, "test").expect(1, &["test fks.second-moment ... FAILED", "not below 4n", replay]);
    Ran::of(desk.command(replay).current_dir(desk.path("work"))).expect(1, &["It still fails."]);
}

#[test]
fn listing_tests_needs_no_compiler() {
    let desk = Desk::with_starter(&["fks"]);
    let mut command = desk.command("test work -- --list --format terse");
    Ran::of(command.env("RUSTC", "none")).expect(0, &["fks.layout: test"]);
}
