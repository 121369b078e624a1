/// A sequence of entries in ascending order of their keys, each key at most once. It owns its
/// entries: it keeps no key or value that was removed or replaced, and drops the rest when it is
/// dropped.
pub trait SortedSequence<K: Ord, V> {
    /// A sequence with no entries.
    fn new() -> Self
    where
        Self: Sized;

    /// Stores `value` under `key`. If the key is present, it gets the new value, and the old value
    /// comes back.
    fn insert(&mut self, key: K, value: V) -> Option<V>;

    /// The value under `key`.
    fn find(&self, key: &K) -> Option<&V>;

    /// Removes `key`, and returns its value. If it is absent, nothing changes.
    fn remove(&mut self, key: &K) -> Option<V>;

    /// The number of entries.
    fn len(&self) -> usize;

    /// Whether there are no entries.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// All keys from front to back, as they are stored. It must not compare keys, so it cannot sort
    /// them. Its steps are not counted.
    fn view(&self) -> Vec<&K>;
}
