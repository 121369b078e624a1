use crate::catalogue::{Check, Task};
use crate::kinds::container::{self, Structure};
use crate::kinds::sorted::rules::{AS_STORED, ASCENDING, HALVING};
use crate::kinds::sorted::{Entries, INTERFACE, Sorted, answers, cost, large};
use crate::script::{Examiner, Rule, Spec, replay};

pub(super) const TASK: Task = Task {
    name: "sorted-array",
    summary: "An array in order of keys, with binary search",
    type_name: "SortedArray",
    interface: INTERFACE,
    checks: &[
        answers::BASIC_USE,
        answers::SORTED,
        answers::INSERTS,
        FINDS,
        answers::REMOVES,
        COMPARISONS,
        cost::LINEAR,
        cost::LOGARITHMIC,
        cost::SPACE,
        container::drops::<Sorted>(),
        container::instances::<Sorted>(),
        container::churn::<Sorted>(),
        large::LARGE,
    ],
    replay: replay::<Array>,
};

struct Array;

impl Spec for Array {
    type Model = Entries;
    const RULES: &'static [Rule<Entries>] =
        &[ASCENDING, AS_STORED, HALVING, container::ownership()];
}

const FINDS: Check = Check {
    hint: "Decide whether the upper end of the range is inside it or not, and keep to that in the \
           start, the loop's test and both updates. Each round must shorten the range.",
    ..answers::FINDS
};

const COMPARISONS: Check = Check {
    name: "comparisons",
    points: 4,
    promise: "find is a binary search: it makes at most ceil(log2 n) + 2 comparisons of keys.",
    method: "Comparisons of any kind are counted for each key and each gap, at every size up to 33 \
             and at powers of two up to 1,024, and in random scripts with removals.",
    hint: "Halve the range in each round, and compare only once in it: match on cmp, or use < alone \
           and test for equality at the end.",
    requires: &[],
    run: |lab| {
        // The bound is tightest at a power of two.
        let mut scripts = answers::searches(lab, (0..=33).chain([64, 256, 1024]));
        scripts.extend(Sorted::varied(lab));
        Examiner::new::<Array>(&[HALVING]).hold(lab, scripts)
    },
};
