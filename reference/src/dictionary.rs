//! A general map: the chaining table, with functions from the standard library's keyed hash.

use crate::chaining::Chaining;
use crate::source::RandomSource;
use lemmark_api::{Dictionary, HashTable, Sizing};
use std::hash::Hash;

/// A map for any keys that can be hashed.
pub struct Map<K: Hash, V>(Chaining<K, V, RandomSource>);

impl<K: Ord + Hash, V> Dictionary<K, V> for Map<K, V> {
    fn new() -> Self {
        Self(Chaining::new(Sizing::resizing(1.0), RandomSource))
    }

    fn insert(&mut self, key: K, value: V) -> Option<V> {
        self.0.insert(key, value).unwrap_or_else(|_| unreachable!("a chain is never full"))
    }

    fn find(&self, key: &K) -> Option<&V> {
        self.0.find(key)
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        self.0.remove(key)
    }

    fn len(&self) -> usize {
        self.0.len()
    }
}
