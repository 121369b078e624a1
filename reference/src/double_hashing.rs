//! Double hashing.

use crate::probing::{Array, OpenTable, Scheme};
use lemmark_api::{HashFunction, HashSource};
use std::iter::successors;

/// A `HashTable` in which each key has a step of its own. `new` panics if a fixed size is not prime.
pub type DoubleHashing<K, V, S> = OpenTable<K, V, S, Double>;

/// The probe sequence h1(x) + i (1 + h2(x)).
pub struct Double;

fn is_prime(number: usize) -> bool {
    number >= 2 && (2..=number.isqrt()).all(|divisor| !number.is_multiple_of(divisor))
}

/// The step of `key`. It lies in 1..m, so it has no factor in common with the prime m.
pub(crate) fn step<K, V, F: HashFunction<K>>(array: &Array<K, V, F>, key: &K) -> usize {
    1 + array.functions[1].hash(key)
}

impl Scheme for Double {
    fn size_from(cells: usize) -> usize {
        (cells..).find(|size| is_prime(*size)).expect("there is a larger prime")
    }

    fn draw<K, S: HashSource<K>>(source: &mut S, size: usize) -> Vec<S::Function> {
        vec![source.draw(size), source.draw(size - 1)]
    }

    fn probes<K, V, F: HashFunction<K>>(
        array: &Array<K, V, F>,
        key: &K,
    ) -> impl Iterator<Item = usize> {
        let (home, step, size) = (array.functions[0].hash(key), step(array, key), array.size());
        successors(Some(home), move |cell| Some((cell + step) % size)).take(size)
    }
}
