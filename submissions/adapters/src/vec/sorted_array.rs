//! A `Vec` of entries, searched with `binary_search_by`.

use lemmark_api::SortedSequence;

/// The adapter.
pub struct SortedArray<K, V>(Vec<(K, V)>);

impl<K: Ord, V> SortedArray<K, V> {
    fn search(&self, key: &K) -> Result<usize, usize> {
        self.0.binary_search_by(|(other, _)| other.cmp(key))
    }
}

impl<K: Ord, V> SortedSequence<K, V> for SortedArray<K, V> {
    fn new() -> Self {
        Self(Vec::new())
    }

    fn insert(&mut self, key: K, value: V) -> Option<V> {
        match self.search(&key) {
            Ok(index) => Some(std::mem::replace(&mut self.0[index].1, value)),
            Err(index) => {
                self.0.insert(index, (key, value));
                None
            }
        }
    }

    fn find(&self, key: &K) -> Option<&V> {
        Some(&self.0[self.search(key).ok()?].1)
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        Some(self.0.remove(self.search(key).ok()?).1)
    }

    fn len(&self) -> usize {
        self.0.len()
    }

    fn view(&self) -> Vec<&K> {
        self.0.iter().map(|(key, _)| key).collect()
    }
}
