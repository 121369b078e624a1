//! A sorted array. Every operation starts with the same binary search.

use lemmark_api::SortedSequence;
use std::{cmp::Ordering, mem};

/// An array in ascending order of keys.
#[derive(Clone, Debug)]
pub struct SortedArray<K, V> {
    entries: Vec<(K, V)>,
}

impl<K: Ord, V> SortedArray<K, V> {
    /// The index of `key`, or as the error, the index at which it belongs.
    fn search(&self, key: &K) -> Result<usize, usize> {
        // The keys before `low` are smaller, and those from `high` on are larger.
        let (mut low, mut high) = (0, self.entries.len());
        while low < high {
            let middle = low + (high - low) / 2;
            match self.entries[middle].0.cmp(key) {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return Ok(middle),
                Ordering::Greater => high = middle,
            }
        }
        Err(low)
    }
}

impl<K: Ord, V> SortedSequence<K, V> for SortedArray<K, V> {
    fn new() -> Self {
        Self { entries: Vec::new() }
    }

    fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.search(&key) {
            Ok(index) => Some(mem::replace(&mut self.entries[index].1, value)),
            Err(index) => {
                self.entries.insert(index, (key, value));
                None
            }
        }
    }

    fn find(&self, key: &K) -> Option<&V> {
        self.search(key).ok().map(|index| &self.entries[index].1)
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        self.search(key).ok().map(|index| self.entries.remove(index).1)
    }

    fn len(&self) -> usize {
        self.entries.len()
    }

    fn view(&self) -> Vec<&K> {
        self.entries.iter().map(|(key, _)| key).collect()
    }
}
