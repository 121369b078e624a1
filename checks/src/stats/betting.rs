//! A test that a non-negative quantity has mean at most B, with no assumption on its variance.
//!
//! Start with wealth 1, and for each observation X multiply it by 1 + s(X/B - 1), for a stake
//! s < 1. If the mean is at most B the game is fair at best, and by Ville's inequality the wealth ever
//! reaches 1/alpha with probability at most alpha. The average over several stakes is such a game too.

use super::bisect;
use crate::evidence::{Statistic, Test};
use crate::lab::Alpha;

/// Small stakes win on heavy tails, and large ones on steady excesses.
const STAKES: [f64; 6] = [0.02, 0.08, 0.25, 0.5, 0.75, 0.95];
/// The normal quantile of 0.999.
const SURE: f64 = 3.09;

/// Tests that independent, non-negative `values` have mean at most `bound`.
pub(crate) fn mean_at_most(name: String, values: &[f64], bound: f64, alpha: Alpha) -> Statistic {
    let alpha = alpha.spend();
    let mut log_wealth = [0.0; STAKES.len()];
    let mut best: f64 = 1.0;
    for value in values {
        for (wealth, stake) in log_wealth.iter_mut().zip(STAKES) {
            *wealth += gain(stake, value / bound);
        }
        best = best.max(log_wealth.iter().map(|it| it.exp()).sum::<f64>() / STAKES.len() as f64);
    }
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    Statistic {
        name,
        test: Test::Betting,
        samples: values.len() as u64,
        observed: mean,
        bound,
        exact: None,
        chi_square: None,
        p_value: 1.0 / best,
        alpha,
        detects: detectable_ratio(values, mean, alpha).map(|ratio| ratio * bound),
    }
}

fn gain(stake: f64, ratio: f64) -> f64 {
    (stake * (ratio - 1.0)).ln_1p()
}

/// The multiple of the bound at which values of this shape would convict 999 times in 1,000, by the
/// normal approximation to the final log wealth.
fn detectable_ratio(values: &[f64], mean: f64, alpha: f64) -> Option<f64> {
    const MOST: f64 = 16.0;
    let shape = &values[..values.len().min(200)];
    let (count, goal) = (values.len() as f64, (STAKES.len() as f64 / alpha).ln());
    let shape_mean = shape.iter().sum::<f64>() / shape.len() as f64;
    let convicts = |ratio: f64| {
        STAKES.iter().any(|stake| {
            let gains = shape.iter().map(|value| gain(*stake, ratio * value / shape_mean));
            let (sum, squares) = gains.fold((0.0, 0.0), |(a, b), it| (a + it, b + it * it));
            let drift = sum / shape.len() as f64;
            let variance = (squares / shape.len() as f64 - drift * drift).max(0.0);
            count * drift - SURE * (count * variance).sqrt() >= goal
        })
    };
    (mean > 0.0 && convicts(MOST)).then(|| bisect(1.0, MOST, convicts))
}

#[cfg(test)]
mod tests {
    use super::*;
    use rand::{RngExt, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    #[test]
    fn a_heavy_tail_on_the_bound_raises_no_more_alarms_than_alpha() {
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        let mut alarm = |_: &u32| {
            let values: Vec<f64> =
                (0..100).map(|_| if rng.random_bool(0.02) { 25.5 } else { 0.5 }).collect();
            mean_at_most("".into(), &values, 1.0, Alpha::of(0.05)).rejects()
        };
        assert!((0..1000).filter(&mut alarm).count() <= 50);
    }

    #[test]
    fn a_steady_excess_convicts_and_is_reported_as_detectable() {
        let statistic = mean_at_most("".into(), &[1.1; 300], 1.0, Alpha::of(1e-9));
        assert!(statistic.rejects());
        assert!((1.05..1.1).contains(&statistic.detects.unwrap()));
    }
}
