//! Exact tests of the probability of one event over independent trials.

use super::tails::{binomial_at_least, binomial_at_most};
use super::{MISS, bisect};
use crate::evidence::{Statistic, Test};
use crate::lab::Alpha;

/// Tests that the event has probability at most `bound`.
pub(crate) fn at_most(name: String, hits: u64, trials: u64, bound: f64, alpha: Alpha) -> Statistic {
    let alpha = alpha.spend();
    Statistic {
        name,
        test: Test::Binomial,
        samples: trials,
        observed: hits as f64 / trials as f64,
        bound,
        exact: None,
        chi_square: None,
        p_value: binomial_at_least(hits, trials, bound),
        alpha,
        detects: critical(trials, bound, alpha).map(|hits| reaching(hits, trials)),
    }
}

/// An event, with how often it happened and the probability that it should have.
pub(crate) struct Event {
    pub name: String,
    pub hits: u64,
    pub probability: f64,
}

/// Tests that each event has exactly its probability, and reports the one that is furthest off. The
/// events may depend on each other: the p-value is multiplied by the number of tails looked at.
pub(crate) fn each_exactly(events: Vec<Event>, trials: u64, alpha: Alpha) -> Statistic {
    let (alpha, tails) = (alpha.spend(), 2.0 * events.len() as f64);
    let with_tail = |event: Event| {
        let Event { hits, probability: p, .. } = event;
        (binomial_at_least(hits, trials, p).min(binomial_at_most(hits, trials, p)), event)
    };
    let (tail, worst) = (events.into_iter().map(with_tail))
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .expect("a test has an event");
    Statistic {
        name: worst.name,
        test: Test::BinomialTwoSided,
        samples: trials,
        observed: worst.hits as f64 / trials as f64,
        bound: worst.probability,
        exact: None,
        chi_square: None,
        p_value: (tail * tails).clamp(0.0, 1.0),
        alpha,
        detects: critical(trials, worst.probability, alpha / tails).map(|it| reaching(it, trials)),
    }
}

/// The fewest hits that reject the bound, if any number does.
fn critical(trials: u64, bound: f64, alpha: f64) -> Option<u64> {
    let rejects = |hits: f64| binomial_at_least(hits as u64, trials, bound) <= alpha;
    rejects(trials as f64).then(|| bisect(0.0, trials as f64, rejects) as u64)
}

/// The least probability at which `hits` is reached 999 times in 1,000.
pub(super) fn reaching(hits: u64, trials: u64) -> f64 {
    bisect(0.0, 1.0, |p| binomial_at_most(hits.saturating_sub(1), trials, p) <= MISS)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The numbers of draws were computed independently, for alpha 1e-9 and power 0.999.
    #[test]
    fn the_reported_power_agrees_with_known_sample_sizes() {
        for (excess, m, draws) in [(1.1, 8, 63_000), (1.25, 8, 10_400), (2.0, 64, 7_400)] {
            let bound = 1.0 / f64::from(m);
            let detects = at_most("".into(), 0, draws, bound, Alpha::of(1e-9)).detects.unwrap();
            let found = detects / bound;
            assert!(((found - 1.0) / (excess - 1.0) - 1.0).abs() < 0.03, "{found} for {excess}");
        }
    }

    #[test]
    fn a_bound_counts_only_excesses_and_an_exact_value_both_sides() {
        assert!(!at_most("".into(), 0, 1000, 0.5, Alpha::of(1e-9)).rejects());
        assert!(at_most("".into(), 620, 1000, 0.5, Alpha::of(1e-9)).rejects());
        let event = |hits| vec![Event { name: "".into(), hits, probability: 0.5 }];
        assert!(each_exactly(event(380), 1000, Alpha::of(1e-9)).rejects());
        assert!(!each_exactly(event(440), 1000, Alpha::of(1e-9)).rejects());
    }
}
