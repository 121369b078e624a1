//! Statistical tests. Each is valid for every implementation that keeps the promise, however odd its
//! distribution, and uses up the [`Alpha`](crate::lab::Alpha) that it is given.

pub(crate) mod betting;
pub(crate) mod binomial;
pub(crate) mod chi_square;
pub(crate) mod cuckoo_graph;
pub(crate) mod interval;
mod tails;

/// A test "detects" a violation that it misses with at most this probability.
const MISS: f64 = 0.001;

/// The point in `low..high` at which `reached` turns true.
fn bisect(mut low: f64, mut high: f64, reached: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..32 {
        let middle = (low + high) / 2.0;
        *if reached(middle) { &mut high } else { &mut low } = middle;
    }
    high
}
