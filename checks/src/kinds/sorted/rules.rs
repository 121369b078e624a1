//! What must hold of a sorted sequence.

use super::Entries;
use crate::script::{Model, Rule, Test, require};
use crate::text::count;
use crate::verdict::Cause;
use lemmark_runner::protocol::sorted::{Op, View};

/// The view shows the keys of the model, in ascending order.
pub(crate) const ASCENDING: Rule<Entries> = Rule {
    name: "sorted",
    cause: Cause::BrokenInvariant,
    spoils: true,
    test: Test::State(|entries: &Entries, View { keys, .. }: &View| {
        for (left, right) in keys.iter().zip(keys.iter().skip(1)) {
            require!(left != right, "The key {left} is stored twice.");
            require!(left < right, "The key {left} is stored before the smaller key {right}.");
        }
        if let Some(key) = entries.keys().find(|key| keys.binary_search(key).is_err()) {
            return Err(format!("The key {key} is missing from the view."));
        }
        match keys.iter().find(|key| !entries.contains(**key)) {
            Some(key) => Err(format!("The key {key} is in the view, but should be gone.")),
            None => Ok(()),
        }
    }),
};

/// The view shows the order in which the keys are stored, and does not make one.
pub(crate) const AS_STORED: Rule<Entries> = Rule {
    name: "as-stored",
    cause: Cause::BrokenInvariant,
    spoils: false,
    test: Test::State(|_: &Entries, view: &View| {
        require!(
            view.comparisons == 0,
            "view made {}. It must show the keys as they are stored, and compare none.",
            count(view.comparisons, "comparison")
        );
        Ok(())
    }),
};

/// `find` makes at most ceil(log2 n) + 2 comparisons. The standard library's search halves the range
/// ceil(log2 n) times and compares once more; after `partition_point` a test for equality follows.
pub(crate) const HALVING: Rule<Entries> = Rule {
    name: "comparisons",
    cause: Cause::TooCostly,
    spoils: false,
    test: Test::Counted(|step| {
        let Some(Op::Find { key }) = step.op else { return Ok(()) };
        let (n, made) = (step.model.len(), step.seen.cost.comparisons);
        let limit = u64::from(n.next_power_of_two().ilog2()) + 2;
        require!(
            made <= limit,
            "find({key}) made {} among {}. A binary search needs at most ceil(log2 n) + 2 = {limit}.",
            count(made, "comparison"),
            count(n, "key")
        );
        Ok(())
    }),
};
