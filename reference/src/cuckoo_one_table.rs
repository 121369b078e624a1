//! Cuckoo hashing in one table. The algorithm is in `cuckoo.rs`.

use crate::cuckoo::Cuckoo;
use lemmark_api::{Full, HashSource, HashTable, Sizing, View};

/// A table in which each key lives in one of two cells.
pub struct CuckooOneTable<K, V, S: HashSource<K>>(Cuckoo<K, V, S>);

impl<K: Eq, V, S: HashSource<K>> HashTable<K, V, S> for CuckooOneTable<K, V, S> {
    fn new(sizing: Sizing, source: S) -> Self {
        Self(Cuckoo::new(1, sizing, source))
    }

    fn insert(&mut self, key: K, value: V) -> Result<Option<V>, Full<K, V>> {
        self.0.insert(key, value)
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

    fn view(&self) -> View<'_, K, S::Function> {
        self.0.view(0)
    }
}
