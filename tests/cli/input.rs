//! Wrong calls and unreadable input: exit code 2, and a message that names the cause.

use crate::*;

#[test]
fn a_path_that_is_no_submission_is_refused() {
    let desk = Desk::empty();
    desk.write("notes/todo.txt", "");
    desk.write("other/src/lib.rs", "");
    desk.run("grade nowhere").expect(2, &["nowhere does not exist"]);
    desk.run("grade notes").expect(2, &["notes has no Rust source"]);
    desk.run("grade other").expect(2, &["no module of any task"]);
    assert!(!desk.path("reports").exists());
}

#[test]
fn an_unknown_name_gets_the_nearest_one() {
    let desk = Desk::with_starter(&["fks"]);
    desk.run("grade work --task cuckoo-one-tabel").expect(2, &["`cuckoo-one-table`?"]);
    desk.run("new other --task fsk").expect(2, &["`fks`?"]);
    desk.run("explain fks.lookup").expect(2, &["`fks.lookups`?"]);
    desk.run("explain zebra").expect(2, &["lemmark list"]);
    desk.run("grade work").expect(1, &[]);
    desk.run("replay reports/work fks.basic").expect(2, &["`fks.basics`?"]);
    assert!(!desk.path("other").exists());
}

#[test]
fn a_wrong_rubric_is_refused_with_its_line() {
    let desk = Desk::with_starter(&["fks"]);
    for (rubric, texts) in [
        ("\ntasks = ['fkz']", &["rubric.toml, line 2", "`fks`?"][..]),
        ("[points]\n\nfks.layot = 1", &["line 3", "`fks.layout`?"]),
        ("[points]\nfks.layout = 1.5", &["line 2", "whole number"]),
        ("task = ['fks']", &["line 1", "unknown field `task`"]),
        ("seed = 9007199254740992", &["at most 9007199254740991"]),
    ] {
        desk.write("rubric.toml", rubric);
        desk.run("grade work --rubric rubric.toml").expect(2, texts);
    }
    desk.run("grade work --rubric none.toml").expect(2, &["cannot read the rubric none.toml"]);
}

#[test]
fn flags_out_of_range_are_refused() {
    let desk = Desk::empty();
    desk.run("grade . --min-score 101").expect(2, &["0 to 100"]);
    desk.run("grade . --seed 9007199254740992").expect(2, &["--seed"]);
}

#[test]
fn new_overwrites_nothing() {
    let desk = Desk::empty();
    desk.write("work/src/lib.rs", "mine");
    desk.run("new work").expect(2, &["not empty"]);
    assert_eq!(desk.read("work/src/lib.rs"), "mine");
}

#[test]
fn replay_refuses_what_is_no_report_or_no_lawful_script() {
    let desk = Desk::with_example("faulty/doubly-linked-list/forgets-back-link");
    desk.write("other.json", "{\"schema_version\": 2}");
    desk.run("replay other.json fks.basics").expect(2, &["newer lemmark"]);
    desk.run("replay work/lemmark.toml fks.basics").expect(2, &["not a lemmark report"]);

    let (_, mut report) = desk.grade("");
    desk.run("replay reports/work doubly-linked-list.basics").expect(2, &["nothing to replay"]);
    report["checks"][1]["evidence"]["script"]["data"]["ops"] =
        serde_json::json!([{"remove": {"node": 9}}]);
    desk.write("other.json", report.to_string());
    desk.run("replay other.json doubly-linked-list.links").expect(2, &["breaks a precondition"]);
}
