//! The checks that several families have. A task gives the promise, the hint and the parameters.

use crate::catalogue::Check;
use crate::lab::Lab;
use crate::verdict::Verdict;

type Run = fn(&mut Lab<'_>) -> Verdict;

pub(crate) const fn formula(promise: &'static str, hint: &'static str, run: Run) -> Check {
    let method = "Values are compared with the formula in 128-bit arithmetic, from the smallest \
                  parameters to the largest, and for keys at both ends of their range. Wrong values \
                  are then compared with what the usual slips would give.";
    Check { name: "formula", points: 4, promise, method, hint, requires: &[], run }
}

pub(crate) const fn draw(promise: &'static str, hint: &'static str, run: Run) -> Check {
    let method = "In tiny families, every function is counted over 4,000 draws. In large ones, the \
                  ranges are cut into classes, and repeated functions are counted. The tests are \
                  exact and binomial.";
    Check { name: "draw", points: 2, promise, method, hint, requires: &[], run }
}

pub(crate) const fn worst_pair(promise: &'static str, hint: &'static str, run: Run) -> Check {
    let method = "All pairs of up to 48 hard keys are scanned on 6,000 draws. The four worst are then \
                  tested on 18,000 fresh draws, with an exact binomial test.";
    Check { name: "worst-pair", points: 3, promise, method, hint, requires: &[], run }
}

pub(crate) const fn second_moment(promise: &'static str, hint: &'static str, run: Run) -> Check {
    let method = "Three sets of 64 keys are hashed with 1,000 functions each. The sum has a heavy \
                  tail, so a betting test holds its mean to what the bound on collisions gives.";
    Check { name: "second-moment", points: 3, promise, method, hint, requires: &[], run }
}

pub(crate) const fn independence(promise: &'static str, hint: &'static str, run: Run) -> Check {
    let method = "With few buckets, up to 500 sets of hard keys and all their values are scanned on \
                  6,000 draws. The three most frequent outcomes are then tested on 18,000 fresh \
                  draws, with an exact binomial test.";
    Check { name: "independence", points: 4, promise, method, hint, requires: &[], run }
}
