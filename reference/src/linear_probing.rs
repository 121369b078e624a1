//! Linear probing, with marks for removed keys.

use crate::probing::{Array, OpenTable, Scheme};
use lemmark_api::HashFunction;

/// A `HashTable` in which a key lies in the first free cell from its home on.
pub type LinearProbing<K, V, S> = OpenTable<K, V, S, Linear>;

/// The probe sequence h(x) + i.
pub struct Linear;

impl Scheme for Linear {
    fn probes<K, V, F: HashFunction<K>>(
        array: &Array<K, V, F>,
        key: &K,
    ) -> impl Iterator<Item = usize> {
        let home = array.functions[0].hash(key);
        (home..array.size()).chain(0..home)
    }
}
