//! Computes each probe from the first, and never uses a mark again.

use crate::linear_probing::table::{Style, Table};

/// Quadratic probing that grows four times at once.
pub type QuadraticProbing<K, V, S> = Table<K, V, S, Triangles>;

/// The triangular numbers.
pub struct Triangles;

impl Style for Triangles {
    fn suits(size: usize) -> bool {
        size.is_power_of_two()
    }

    fn offset(i: usize, _: usize) -> usize {
        i * (i + 1) / 2
    }
}
