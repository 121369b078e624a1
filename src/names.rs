//! Finds tasks and checks by name, and suggests the nearest name for a wrong one.

use lemmark_checks::{Check, TASKS, Task};

/// The task called `name`, or a message.
pub fn task(name: &str) -> Result<&'static Task, String> {
    let found = TASKS.iter().find(|task| task.name == name);
    found.ok_or_else(|| unknown("task", name, TASKS.iter().map(|task| task.name.into())))
}

/// The check whose id is `id`, or a message.
pub fn check(id: &str) -> Result<(&'static Task, &'static Check), String> {
    let all = || TASKS.iter().flat_map(|task| task.checks.iter().map(move |check| (task, check)));
    let found = all().find(|(task, check)| task.id(check) == id);
    found.ok_or_else(|| unknown("check", id, all().map(|(task, check)| task.id(check))))
}

fn unknown(kind: &str, name: &str, known: impl Iterator<Item = String>) -> String {
    match nearest(name, known) {
        Some(near) => format!("there is no {kind} `{name}`. Did you mean `{near}`?"),
        None => format!("there is no {kind} `{name}`. `lemmark list` shows them all."),
    }
}

/// The one of `known` that `name` was probably meant to be.
pub fn nearest(name: &str, known: impl IntoIterator<Item = String>) -> Option<String> {
    let plain = |text: &str| text.trim().to_lowercase().replace(['_', ' '], "-").replace("::", ".");
    let name = plain(name);
    let score = |known: &str| {
        let whole = strsim::normalized_damerau_levenshtein(&name, known);
        let last = known.rsplit('.').next().unwrap_or(known);
        let part = strsim::normalized_damerau_levenshtein(&name, last) - 0.1;
        let inside = if name.len() >= 3 && known.contains(&name) { 0.6 + whole / 4.0 } else { 0.0 };
        whole.max(part).max(inside)
    };
    let scored = known.into_iter().map(|known| (score(&plain(&known)), known));
    let best = scored.reduce(|best, next| if next.0 > best.0 { next } else { best })?;
    (best.0 >= 0.6).then_some(best.1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_gets_the_nearest_name_and_nonsense_gets_none() {
        assert!(task("fsk").unwrap_err().contains("`fks`"));
        assert!(task("Carter_Wegman").unwrap_err().contains("`carter-wegman`"));
        assert!(task("doubly").unwrap_err().contains("`doubly-linked-list`"));
        assert!(check("fks.layot").unwrap_err().contains("`fks.layout`"));
        assert!(task("zebra").unwrap_err().contains("lemmark list"));
    }
}
