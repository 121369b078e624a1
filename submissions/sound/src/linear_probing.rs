//! Clears the marks at the end of a run, and passes over the others.

pub(crate) mod table;

use table::{Style, Table};

/// Linear probing at any size.
pub type LinearProbing<K, V, S> = Table<K, V, S, Neighbours>;

/// One cell after the other.
pub struct Neighbours;

impl Style for Neighbours {
    const CONTIGUOUS: bool = true;

    fn suits(_: usize) -> bool {
        true
    }

    fn offset(i: usize, _: usize) -> usize {
        i
    }
}
