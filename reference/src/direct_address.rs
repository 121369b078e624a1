//! A table and a set in which a key is its own index.

use lemmark_api::{DirectSet, DirectTable};

/// One cell for each key of the universe.
#[derive(Clone, Debug)]
pub struct DirectAddress<V> {
    cells: Vec<Option<V>>,
    len: usize,
}

impl<V> DirectTable<V> for DirectAddress<V> {
    fn new(universe: usize) -> Self {
        Self { cells: (0..universe).map(|_| None).collect(), len: 0 }
    }

    fn insert(&mut self, key: usize, value: V) -> Option<V> {
        let old = self.cells[key].replace(value);
        self.len += usize::from(old.is_none());
        old
    }

    fn find(&self, key: usize) -> Option<&V> {
        self.cells[key].as_ref()
    }

    fn remove(&mut self, key: usize) -> Option<V> {
        let old = self.cells[key].take()?;
        self.len -= 1;
        Some(old)
    }

    fn len(&self) -> usize {
        self.len
    }
}

/// One bit for each key of the universe.
#[derive(Clone, Debug)]
pub struct BitSet {
    words: Vec<u64>,
    count: usize,
}

/// The word that holds the bit of `key`, and a mask for that bit.
fn place(key: usize) -> (usize, u64) {
    (key / 64, 1 << (key % 64))
}

impl DirectSet for BitSet {
    fn new(universe: usize) -> Self {
        Self { words: vec![0; universe.div_ceil(64)], count: 0 }
    }

    fn insert(&mut self, key: usize) -> bool {
        let (word, mask) = place(key);
        let is_new = !self.contains(key);
        self.words[word] |= mask;
        self.count += usize::from(is_new);
        is_new
    }

    fn contains(&self, key: usize) -> bool {
        let (word, mask) = place(key);
        self.words[word] & mask != 0
    }

    fn remove(&mut self, key: usize) -> bool {
        let (word, mask) = place(key);
        let was_there = self.contains(key);
        self.words[word] &= !mask;
        self.count -= usize::from(was_there);
        was_there
    }

    fn len(&self) -> usize {
        self.count
    }
}
