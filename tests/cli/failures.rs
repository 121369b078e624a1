//! What a student is shown, and how a failure is replayed.

use crate::*;

#[test]
fn a_failure_shows_promise_script_hint_and_replay_once() {
    let desk = Desk::with_example("faulty/doubly-linked-list/forgets-back-link");
    let ran = desk.run("grade work");
    ran.expect(
        1,
        &[
            "Every node must satisfy next.prev == this",
            "a = push_",
            "a.next is head0, but head0.prev is head0.",
            "Hint: A splice changes six links",
            "This also fails ends,",
            "Again: lemmark replay reports/work/report.json doubly-linked-list.links",
            "Next: mend doubly-linked-list.links",
        ],
    );
    assert_eq!(ran.out.matches("FAIL").count(), 1, "{}", ran.out);
}

#[test]
fn replay_steps_through_the_script_until_the_bug_is_mended() {
    let desk = Desk::with_example("faulty/doubly-linked-list/forgets-back-link-in-remove");
    desk.run("grade work").expect(1, &[]);
    let replay = "replay reports/work/report.json doubly-linked-list.links";
    desk.run(replay)
        .expect(1, &["1 a = ", "next: head0 -> a -> head0", "Wrong: ", "It still fails."]);
    let mended = format!("{replay} {}", repository("reference").display());
    desk.run(&mended).expect(0, &["The source has changed", "It passes now."]);
}

#[test]
fn a_statistic_and_a_cost_are_replayed_from_the_seed() {
    for (example, id, text) in [
        ("faulty/carter-wegman/no-offset", "carter-wegman.draw", "Correct work looks like this"),
        (
            "faulty/doubly-linked-list/no-free-list",
            "doubly-linked-list.reuse",
            "must not grow with n",
        ),
    ] {
        let desk = Desk::with_example(example);
        desk.run("grade work").expect(1, &[text]);
        desk.run(&format!("replay reports/work {id}")).expect(1, &[text, "It still fails."]);
    }
}

#[test]
fn large_numbers_in_a_script_survive_a_javascript_reader() {
    let desk = Desk::with_example("faulty/carter-wegman/ignores-top-bits");
    desk.write(
        "work/src/carter_wegman.rs",
        desk.read("work/src/carter_wegman.rs").replace("as u32", "% (1 << 60)"),
    );
    let (_, report) = desk.grade("");
    let script = &check(&report, "carter-wegman.formula")["evidence"]["script"];
    assert_eq!(script["operations"], serde_json::json!(["hash(2^60)"]));
    assert_eq!(script["data"]["ops"][0]["hash"]["integer"], "1152921504606846976");
    desk.run("replay reports/work carter-wegman.formula").expect(1, &["hash(2^60)"]);
}

#[test]
fn printing_is_shown_with_the_failure_capped_and_as_text() {
    let desk = Desk::with_example("misbehaving/doubly-linked-list/prints-without-end");
    let ran = desk.run("grade work");
    ran.expect(1, &["It printed:", r"| \u{1b}[2Jstill looking"]);
    assert!(ran.out.lines().count() < 60 && !ran.out.contains('\u{1b}'));
    assert!(desk.read("reports/work/report.json").len() < 30_000);
}

#[test]
fn a_panic_has_its_file_and_line() {
    let desk = Desk::with_example("misbehaving/doubly-linked-list/panics");
    let line =
        desk.read("work/src/doubly_linked_list.rs").lines().position(|it| it.contains("no luck"));
    let (_, report) = desk.grade("");
    let location = &check(&report, "doubly-linked-list.find")["evidence"]["location"];
    assert_eq!(
        *location,
        serde_json::json!({"file": "src/doubly_linked_list.rs", "line": line.unwrap() + 1})
    );
}

#[test]
fn colour_needs_a_terminal_or_a_wish_and_no_color_wins() {
    let desk = Desk::with_starter(&["fks"]);
    let coloured = |variables: &[&str]| {
        let ran =
            Ran::of(desk.command("grade work").envs(variables.iter().map(|name| (name, "1"))));
        (ran.out + &ran.err).contains('\u{1b}')
    };
    assert!(!coloured(&[]));
    assert!(coloured(&["CLICOLOR_FORCE"]));
    assert!(!coloured(&["CLICOLOR_FORCE", "NO_COLOR"]));
}
