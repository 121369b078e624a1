//! The page of all checks is made from their declarations. `LEMMARK_BLESS=1` writes it again.

use lemmark_checks::{Check, TASKS, Task};
use std::fmt::Write;

/// Markdown would take `*` for emphasis, `<` for a tag and `|` for a column.
fn cell(text: &str) -> String {
    text.replace('*', r"\*").replace('<', r"\<").replace('|', r"\|")
}

fn row(task: &Task, check: &Check) -> String {
    // A generic check is described once.
    let same = |other: &&Task| {
        other.checks.iter().any(|it| it.name == check.name && it.method == check.method)
    };
    let first = TASKS.iter().find(same).unwrap().name;
    let method =
        if first == task.name { cell(check.method) } else { format!("As in [{first}](#{first}).") };
    format!("| `{}` | {} | {} | {method} |\n", check.name, check.points, cell(check.promise))
}

fn page() -> String {
    let mut page = String::from(
        "# Tasks and checks\n\n\
         This page is generated from the checks' declarations by `LEMMARK_BLESS=1 cargo test`.\n\
         `lemmark explain TASK` prints a task's whole text, and `lemmark explain TASK.CHECK` a check's\n\
         usual mistakes. Every check requires its task's `basics`.\n\n\
         | Task | Points | What it is |\n|---|---|---|\n",
    );
    for task in TASKS.iter() {
        let points: u32 = task.checks.iter().map(|check| check.points).sum();
        writeln!(page, "| [{0}](#{0}) | {points} | {1} |", task.name, cell(task.summary)).unwrap();
    }
    for task in TASKS.iter() {
        write!(
            page,
            "\n## {}\n\n| Check | Points | Promise | Method |\n|---|---|---|---|\n",
            task.name
        )
        .unwrap();
        page.extend(task.checks.iter().map(|check| row(task, check)));
    }
    page
}

#[test]
fn the_page_of_checks_is_that_of_the_declarations() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/checks.md");
    if std::env::var_os("LEMMARK_BLESS").is_some() {
        std::fs::write(path, page()).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == page(), "run LEMMARK_BLESS=1 cargo test");
}
