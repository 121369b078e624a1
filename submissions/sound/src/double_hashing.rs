//! Draws h2 first, computes each probe from the first, and never uses a mark again.

use crate::linear_probing::table::{Style, Table};

/// Double hashing with cached hash values.
pub type DoubleHashing<K, V, S> = Table<K, V, S, Strides<false>>;

/// Multiples of a key's step, with or without Brent's search.
pub struct Strides<const REORDERS: bool>;

impl<const REORDERS: bool> Style for Strides<REORDERS> {
    const STEPPED: bool = true;
    const REORDERS: bool = REORDERS;

    fn suits(size: usize) -> bool {
        size > 1 && (2..).take_while(|it| it * it <= size).all(|it| !size.is_multiple_of(it))
    }

    fn offset(i: usize, h2: usize) -> usize {
        i + i * h2
    }
}
