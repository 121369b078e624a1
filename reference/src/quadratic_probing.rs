//! Quadratic probing with triangular numbers.

use crate::probing::{Array, OpenTable, Scheme};
use lemmark_api::HashFunction;

/// A `HashTable` with quadratic probing. `new` panics if a fixed size is not a power of two.
pub type QuadraticProbing<K, V, S> = OpenTable<K, V, S, Quadratic>;

/// The probe sequence h(x) + i(i+1)/2.
pub struct Quadratic;

impl Scheme for Quadratic {
    fn size_from(cells: usize) -> usize {
        cells.next_power_of_two()
    }

    fn probes<K, V, F: HashFunction<K>>(
        array: &Array<K, V, F>,
        key: &K,
    ) -> impl Iterator<Item = usize> {
        let mut cell = array.functions[0].hash(key);
        // 0 + 1 + ... + i = i(i+1)/2.
        (0..array.size()).map(move |i| {
            cell = (cell + i) % array.size();
            cell
        })
    }
}
