//! Brent's variation of double hashing, looking one step ahead.

use crate::double_hashing::{Double, step};
use crate::probing::{Array, OpenTable, Scheme};
use lemmark_api::{HashFunction, HashSource};

/// A `HashTable` with double hashing whose inserts move other keys, to make hits cheaper. `new` panics
/// if a fixed size is not prime.
pub type Brent<K, V, S> = OpenTable<K, V, S, Yielding>;

/// Double hashing in which a key gives up its cell if one step takes it to a free one.
pub struct Yielding;

impl Scheme for Yielding {
    fn size_from(cells: usize) -> usize {
        Double::size_from(cells)
    }

    fn draw<K, S: HashSource<K>>(source: &mut S, size: usize) -> Vec<S::Function> {
        Double::draw(source, size)
    }

    fn probes<K, V, F: HashFunction<K>>(
        array: &Array<K, V, F>,
        key: &K,
    ) -> impl Iterator<Item = usize> {
        Double::probes(array, key)
    }

    fn make_room<K, V, F: HashFunction<K>>(array: &mut Array<K, V, F>, key: &K) -> usize {
        let (own_step, size) = (step(array, key), array.size());
        let mut cell = array.functions[0].hash(key);
        while let Some(other) = array.key(cell) {
            let next = (cell + own_step) % size;
            let aside = (cell + step(array, other)) % size;
            // The move costs the other key one probe, and saves the new key two or more.
            if !array.is_free(next) && array.is_free(aside) {
                array.shift(cell, aside);
                break;
            }
            cell = next;
        }
        cell
    }
}
