//! Linear probing without marks: a removal moves keys back.

use crate::linear_probing::Linear;
use crate::probing::{Array, OpenTable, Scheme};
use lemmark_api::HashFunction;

/// A `HashTable` with linear probing in which a removal leaves no trace.
pub type BackwardShift<K, V, S> = OpenTable<K, V, S, Shifting>;

/// The probe sequence h(x) + i, with Knuth's Algorithm R for removal.
pub struct Shifting;

impl Scheme for Shifting {
    fn probes<K, V, F: HashFunction<K>>(
        array: &Array<K, V, F>,
        key: &K,
    ) -> impl Iterator<Item = usize> {
        Linear::probes(array, key)
    }

    fn mend<K, V, F: HashFunction<K>>(array: &mut Array<K, V, F>, mut hole: usize) {
        let size = array.size();
        let distance = |from: usize, to: usize| (to + size - from) % size;
        let mut cell = (hole + 1) % size;
        // In a table that was full, the hole itself ends the run.
        while let Some(key) = array.key(cell) {
            let home = array.functions[0].hash(key);
            if distance(home, hole) < distance(home, cell) {
                array.shift(cell, hole);
                hole = cell;
            }
            cell = (cell + 1) % size;
        }
    }
}
