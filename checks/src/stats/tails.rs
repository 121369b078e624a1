//! Tail probabilities. This is the one home of statrs.
//!
//! Its binomial is wrong near the mean from about a million trials, and sound in the tails. So within
//! a standard deviation of the mean, these functions give the trivial bound 1. They avoid
//! `stats_tests::chisquare`, which rounds small p-values to 0, and the Beta `inverse_cdf`, which can
//! hang.

use statrs::distribution::{Binomial, ChiSquared, ContinuousCDF, DiscreteCDF};

fn deviations(hits: u64, trials: u64, p: f64) -> f64 {
    let mean = trials as f64 * p;
    (hits as f64 - mean) / (mean * (1.0 - p)).sqrt()
}

/// An upper bound on P(X >= hits), exact from one standard deviation above the mean.
pub(super) fn binomial_at_least(hits: u64, trials: u64, p: f64) -> f64 {
    if hits == 0 || p >= 1.0 || deviations(hits, trials, p) <= 1.0 {
        return 1.0;
    }
    // `sf(k)` is P(X > k).
    Binomial::new(p, trials).map_or(f64::NAN, |law| law.sf(hits - 1))
}

/// An upper bound on P(X <= hits), exact from one standard deviation below the mean.
pub(super) fn binomial_at_most(hits: u64, trials: u64, p: f64) -> f64 {
    if hits >= trials || p <= 0.0 || deviations(hits, trials, p) >= -1.0 {
        return 1.0;
    }
    Binomial::new(p, trials).map_or(f64::NAN, |law| law.cdf(hits))
}

/// P(X >= x) for a chi-square variable.
pub(super) fn chi_square_above(x: f64, freedom: usize) -> f64 {
    ChiSquared::new(freedom as f64).map_or(f64::NAN, |law| law.sf(x))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_close(actual: f64, expected: f64) {
        assert!((actual / expected - 1.0).abs() < 1e-6, "{actual} is not {expected}");
    }

    /// The values were summed term by term with 60 digits.
    #[test]
    fn binomial_tails_agree_with_exact_sums() {
        for (hits, trials, p, tail) in [
            (40, 100, 0.125, 4.322677545778486e-12),
            (400, 4096, 0.0625, 3.597118505396325e-18),
            (12, 1_000_000, 9.5367431640625e-07, 4.910919365949643e-10),
            (502_500, 1_000_000, 0.5, 2.881270818870302e-07),
            (5_010_000, 10_000_000, 0.5, 1.2724002455775866e-10),
            (1_570_000, 100_000_000, 0.015625, 7.59157007221913e-10),
        ] {
            assert_close(binomial_at_least(hits, trials, p), tail);
            assert_close(binomial_at_most(trials - hits, trials, 1.0 - p), tail);
        }
    }

    /// The values come from the incomplete gamma function with 60 digits.
    #[test]
    fn chi_square_tails_agree_with_exact_values() {
        for (x, freedom, tail) in [
            (3.841458820694124, 1, 0.05000000000000006),
            (75.0, 15, 5.662025485491889e-10),
            (150.0, 63, 4.679451669007508e-09),
            (1330.0, 1023, 2.466725971441716e-10),
            (67_800.0, 65_535, 3.0569740615559443e-10),
        ] {
            assert_close(chi_square_above(x, freedom), tail);
        }
    }

    #[test]
    fn nothing_stands_out_near_the_mean_and_the_impossible_does() {
        assert_eq!(binomial_at_least(5_000_100, 10_000_000, 0.5), 1.0);
        assert_eq!(binomial_at_least(0, 10, 0.0), 1.0);
        assert_eq!(binomial_at_least(1, 10, 0.0), 0.0);
    }
}
