use std::hash::Hash;

/// A map that owns its entries, and keeps no key or value once the entry is removed or replaced.
pub trait Dictionary<K: Ord + Hash, V> {
    /// An empty map.
    fn new() -> Self
    where
        Self: Sized;

    /// Stores `value` under `key`, and returns the value that the key had, if any.
    fn insert(&mut self, key: K, value: V) -> Option<V>;

    /// The value under `key`.
    fn find(&self, key: &K) -> Option<&V>;

    /// Removes `key`, and returns its value.
    fn remove(&mut self, key: &K) -> Option<V>;

    /// The number of keys.
    fn len(&self) -> usize;

    /// Whether there are no keys.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

/// A map whose keys are the numbers below a bound, the size of its universe. It owns its values.
pub trait DirectTable<V> {
    /// An empty table for the keys `0..universe`. No other key is ever passed.
    fn new(universe: usize) -> Self
    where
        Self: Sized;

    /// Stores `value` under `key`, and returns the value that the key had, if any.
    fn insert(&mut self, key: usize, value: V) -> Option<V>;

    /// The value under `key`.
    fn find(&self, key: usize) -> Option<&V>;

    /// Removes `key`, and returns its value.
    fn remove(&mut self, key: usize) -> Option<V>;

    /// The number of keys.
    fn len(&self) -> usize;

    /// Whether there are no keys.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

/// A set of the numbers below a bound, the size of its universe.
pub trait DirectSet {
    /// An empty set for the keys `0..universe`. No other key is ever passed.
    fn new(universe: usize) -> Self
    where
        Self: Sized;

    /// Adds `key`, and tells whether it is new.
    fn insert(&mut self, key: usize) -> bool;

    /// Whether `key` is in the set.
    fn contains(&self, key: usize) -> bool;

    /// Removes `key`, and tells whether it was there.
    fn remove(&mut self, key: usize) -> bool;

    /// The number of keys.
    fn len(&self) -> usize;

    /// Whether there are no keys.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }
}
