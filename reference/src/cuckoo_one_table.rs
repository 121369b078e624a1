//! Cuckoo hashing in one table.

use lemmark_api::{Full, HashFunction, HashSource, HashTable, Sizing, View};
use std::mem;

/// The size at which a resizing table starts, and below which it does not shrink.
const MIN_CELLS: usize = 8;

/// A table in which each key lives in one of two cells.
pub struct CuckooOneTable<K, V, S: HashSource<K>> {
    cells: Vec<Option<(K, V)>>,
    functions: [S::Function; 2],
    len: usize,
    sizing: Sizing,
    source: S,
}

fn empty_cells<T>(count: usize) -> Vec<Option<T>> {
    (0..count).map(|_| None).collect()
}

impl<K: Eq, V, S: HashSource<K>> CuckooOneTable<K, V, S> {
    /// The two cells of `key`, which may be the same.
    fn homes(&self, key: &K) -> [usize; 2] {
        self.functions.each_ref().map(|function| function.hash(key))
    }

    /// The cell that holds `key`.
    fn position(&self, key: &K) -> Option<usize> {
        let holds = |cell: &usize| self.cells[*cell].as_ref().is_some_and(|entry| entry.0 == *key);
        self.homes(key).into_iter().find(holds)
    }

    /// Adds an entry, evicting others on the way. At the limit, returns the entry then in hand.
    fn place(&mut self, mut entry: (K, V)) -> Result<(), (K, V)> {
        let limit = 6 * (self.cells.len().ilog2() + 1);
        let mut cell = self.homes(&entry.0)[0];
        for _ in 0..limit {
            match self.cells[cell].replace(entry) {
                None => return Ok(()),
                Some(evicted) => entry = evicted,
            }
            let [first, second] = self.homes(&entry.0);
            cell = if cell == first { second } else { first };
        }
        Err(entry)
    }

    /// Places all entries, and those in `waiting`, in `size` cells under new functions.
    fn rehash(&mut self, size: usize, mut waiting: Vec<(K, V)>) {
        'attempt: loop {
            waiting.extend(mem::replace(&mut self.cells, empty_cells(size)).into_iter().flatten());
            self.functions = [self.source.draw(size), self.source.draw(size)];
            while let Some(entry) = waiting.pop() {
                if let Err(homeless) = self.place(entry) {
                    waiting.push(homeless);
                    continue 'attempt;
                }
            }
            return;
        }
    }
}

impl<K: Eq, V, S: HashSource<K>> HashTable<K, V, S> for CuckooOneTable<K, V, S> {
    fn new(sizing: Sizing, mut source: S) -> Self {
        let size = sizing.fixed_cells().unwrap_or(MIN_CELLS);
        let functions = [source.draw(size), source.draw(size)];
        Self { cells: empty_cells(size), functions, len: 0, sizing, source }
    }

    fn insert(&mut self, key: K, value: V) -> Result<Option<V>, Full<K, V>> {
        if let Some(entry) = self.position(&key).and_then(|cell| self.cells[cell].as_mut()) {
            return Ok(Some(mem::replace(&mut entry.1, value)));
        }
        let mut size = self.cells.len();
        while !self.sizing.allows(self.len + 1, size) {
            size *= 2;
        }
        // Past half full, hardly any pair of functions places all keys, and rehashing would not end.
        if self.len >= size.div_ceil(2) {
            match self.sizing.fixed_cells() {
                Some(_) => return Err(Full { key, value }),
                None => size *= 2,
            }
        }
        self.len += 1;
        if size != self.cells.len() {
            self.rehash(size, vec![(key, value)]);
        } else if let Err(homeless) = self.place((key, value)) {
            self.rehash(size, vec![homeless]);
        }
        Ok(None)
    }

    fn find(&self, key: &K) -> Option<&V> {
        self.cells[self.position(key)?].as_ref().map(|(_, value)| value)
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        let cell = self.position(key)?;
        let (_, value) = self.cells[cell].take()?;
        self.len -= 1;
        // Halve at a quarter of the limit, so that many operations lie between two resizes.
        let size = self.cells.len();
        let sparse = self.sizing.allows(4 * self.len, size) && 8 * self.len <= size;
        if self.sizing.fixed_cells().is_none() && size > MIN_CELLS && sparse {
            self.rehash(size / 2, Vec::new());
        }
        Some(value)
    }

    fn len(&self) -> usize {
        self.len
    }

    fn view(&self) -> View<'_, K, S::Function> {
        let keys = self.cells.iter().map(|cell| cell.as_ref().map(|(key, _)| key));
        View::array(&self.functions, keys)
    }
}
