//! `hashbrown::HashMap` as a `Dictionary`.

use lemmark_api::Dictionary;
use std::hash::Hash;

/// The library's map, with its default hasher.
pub struct Map<K, V>(hashbrown::HashMap<K, V>);

impl<K: Ord + Hash, V> Dictionary<K, V> for Map<K, V> {
    fn new() -> Self {
        Self(Default::default())
    }

    fn insert(&mut self, key: K, value: V) -> Option<V> {
        self.0.insert(key, value)
    }

    fn find(&self, key: &K) -> Option<&V> {
        self.0.get(key)
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        self.0.remove(key)
    }

    fn len(&self) -> usize {
        self.0.len()
    }
}
