//! How sure an observed rate is.

use super::bisect;
use super::tails::{binomial_at_least, binomial_at_most};

/// The exact 95% interval of Clopper and Pearson for `hits` in `trials`.
pub fn interval(hits: u64, trials: u64) -> [f64; 2] {
    const TAIL: f64 = 0.025;
    let low = bisect(0.0, 1.0, |p| binomial_at_least(hits, trials, p) > TAIL);
    let high = bisect(0.0, 1.0, |p| binomial_at_most(hits, trials, p) <= TAIL);
    [if hits == 0 { 0.0 } else { low }, high]
}

#[cfg(test)]
mod tests {
    use super::interval;

    #[test]
    fn the_ends_solve_their_equations() {
        // With no hit the upper end solves (1 - p)^n = 0.025, and with all hits the lower p^n = 0.025.
        let edge = 0.025_f64.powf(1.0 / 30.0);
        let (none, all) = (interval(0, 30), interval(30, 30));
        assert!(none[0] == 0.0 && (none[1] - (1.0 - edge)).abs() < 1e-8);
        assert!((all[0] - edge).abs() < 1e-8 && all[1] == 1.0);
        let [low, high] = interval(5, 10);
        assert!((low - 0.187_086).abs() < 1e-5 && (high - 0.812_914).abs() < 1e-5);
    }
}
