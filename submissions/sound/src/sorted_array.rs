//! Keys and values are in two arrays, the largest first. `find` is `partition_point` and a test for
//! equality, which takes every comparison that is allowed. Updates scan all keys, so no order of
//! insertion is cheap.

use lemmark_api::SortedSequence;

/// A sorted array.
pub struct SortedArray<K, V> {
    keys: Vec<K>,
    values: Vec<Box<V>>,
}

impl<K: Ord, V> SortedSequence<K, V> for SortedArray<K, V> {
    fn new() -> Self {
        Self { keys: Vec::with_capacity(100), values: Vec::new() }
    }

    fn insert(&mut self, key: K, value: V) -> Option<V> {
        let old = self.remove(&key);
        let index = self.keys.iter().filter(|other| **other > key).count();
        self.keys.insert(index, key);
        self.values.insert(index, Box::new(value));
        old
    }

    fn find(&self, key: &K) -> Option<&V> {
        let index = self.keys.partition_point(|other| other > key);
        (self.keys.get(index)? == key).then(|| &*self.values[index])
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        let index = self.keys.iter().position(|other| other == key)?;
        self.keys.remove(index);
        self.keys.shrink_to_fit();
        Some(*self.values.remove(index))
    }

    fn len(&self) -> usize {
        self.keys.len()
    }

    fn view(&self) -> Vec<&K> {
        self.keys.iter().rev().collect()
    }
}
