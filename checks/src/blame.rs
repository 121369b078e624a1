//! Finds the failures that only repeat another, so that a student is shown each bug once.

use crate::verdict::{Cause, Outcome};

/// Points each repeated failure among one task's checks at its root.
///
/// A failure is a root if its shortest script shows nothing wrong before it, and no earlier check saw
/// the same. A failure that follows from a root becomes `blocked`. One that is the very same panic or
/// crash keeps its cause.
///
/// A check that worked around a fault keeps its points, provided that some check is charged with a
/// failure. Otherwise it is the one.
pub fn blame(outcomes: &mut [(String, Outcome)]) {
    let mut charged = outcomes.iter().any(|(_, outcome)| outcome.cause.is_some());
    for (_, outcome) in outcomes.iter_mut() {
        match outcome.excused.take() {
            Some(failure) if !charged => (*outcome, charged) = (*failure, true),
            Some(_) => {
                outcome.message +=
                    " An operation that another check shows to be faulty was left out."
            }
            None => {}
        }
    }

    let trails: Vec<_> = outcomes.iter().map(|(_, outcome)| outcome.trail.clone()).collect();
    for (index, trail) in trails.iter().enumerate() {
        let Some(trail) = trail else { continue };
        let root = trails.iter().position(|other| {
            other
                .as_ref()
                .is_some_and(|other| other.seen == trail.first && other.first == other.seen)
        });
        let Some(root) = root.filter(|root| *root != index) else { continue };
        let root = outcomes[root].0.clone();
        let outcome = &mut outcomes[index].1;
        if trail.seen != trail.first || !outcome.cause.is_some_and(Cause::is_fault) {
            outcome.cause = Some(Cause::Blocked);
            outcome.message =
                format!("Spoiled by the fault that {root} shows. {}", outcome.message);
        }
        outcome.evidence.root = Some(root);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::verdict::Trail;

    fn blamed(failures: &[(Cause, &str, &str)]) -> Vec<(Cause, Option<String>)> {
        let outcome = |(index, &(cause, seen, first)): (usize, &(Cause, &str, &str))| {
            let trail = Some(Trail { seen: seen.into(), first: first.into() });
            (
                index.to_string(),
                Outcome { trail, ..Outcome::failed(cause, "".into(), <_>::default()) },
            )
        };
        let mut outcomes: Vec<_> = failures.iter().enumerate().map(outcome).collect();
        blame(&mut outcomes);
        outcomes.into_iter().map(|(_, it)| (it.cause.unwrap(), it.evidence.root)).collect()
    }

    #[test]
    fn a_wrong_answer_after_a_broken_link_is_blocked_by_the_later_check() {
        let result = blamed(&[
            (Cause::WrongAnswer, "answer", "links"),
            (Cause::BrokenInvariant, "links", "links"),
        ]);
        assert_eq!(result, [(Cause::Blocked, Some("1".into())), (Cause::BrokenInvariant, None)]);
    }

    #[test]
    fn a_fault_that_was_worked_around_costs_one_check_if_no_other_shows_it() {
        let failed = Outcome::failed(Cause::Panic, "".into(), <_>::default());
        let lenient =
            Outcome { excused: Some(failed.clone().into()), ..Outcome::passed(<_>::default()) };
        for first in [&failed, &lenient] {
            let mut outcomes = [first, &lenient].map(|it| (String::new(), it.clone()));
            blame(&mut outcomes);
            assert_eq!(outcomes.map(|(_, it)| it.cause), [Some(Cause::Panic), None]);
        }
    }

    #[test]
    fn a_repeated_panic_keeps_its_cause() {
        let result = blamed(&[(Cause::Panic, "a:1", "a:1"), (Cause::Panic, "a:1", "a:1")]);
        assert_eq!(result, [(Cause::Panic, None), (Cause::Panic, Some("0".into()))]);
    }

    #[test]
    fn a_failure_whose_root_no_check_shows_stands_alone() {
        assert_eq!(blamed(&[(Cause::Panic, "a:1", "links")]), [(Cause::Panic, None)]);
    }
}
