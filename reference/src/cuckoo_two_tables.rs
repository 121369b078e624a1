//! Cuckoo hashing in two tables. The algorithm is in `cuckoo.rs`.

use crate::cuckoo::Cuckoo;
use lemmark_api::{Full, HashSource, HashTable, Sizing, View};

/// Two tables, in each of which a key has one cell. An odd fixed size is rounded up.
pub struct CuckooTwoTables<K, V, S: HashSource<K>>(Cuckoo<K, V, S>);

impl<K: Eq, V, S: HashSource<K>> HashTable<K, V, S> for CuckooTwoTables<K, V, S> {
    fn new(sizing: Sizing, source: S) -> Self {
        Self(Cuckoo::new(2, sizing, source))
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
        View::nested(None, [self.0.view(0), self.0.view(1)])
    }
}
