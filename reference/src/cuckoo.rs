//! Cuckoo hashing, in one table or in two.
//!
//! The algorithm is the same: a key has two cells, and when it is evicted from one it goes to the other.
//! Two tables lie end to end in one array, with h1 leading into the first and h2 into the second.

use lemmark_api::{Full, HashFunction, HashSource, Sizing, View};
use std::mem;

/// The size at which a resizing table starts, and below which it does not shrink.
const MIN_CELLS: usize = 8;

pub(crate) struct Cuckoo<K, V, S: HashSource<K>> {
    /// 1 or 2.
    tables: usize,
    cells: Vec<Option<(K, V)>>,
    functions: [S::Function; 2],
    len: usize,
    sizing: Sizing,
    source: S,
}

fn empty_cells<T>(count: usize) -> Vec<Option<T>> {
    (0..count).map(|_| None).collect()
}

impl<K: Eq, V, S: HashSource<K>> Cuckoo<K, V, S> {
    pub fn new(tables: usize, sizing: Sizing, mut source: S) -> Self {
        let size = sizing.fixed_cells().unwrap_or(MIN_CELLS).next_multiple_of(tables);
        let range = size / tables;
        let functions = [source.draw(range), source.draw(range)];
        Self { tables, cells: empty_cells(size), functions, len: 0, sizing, source }
    }

    /// Where the table of h2 starts.
    fn second_start(&self) -> usize {
        if self.tables == 1 { 0 } else { self.cells.len() / 2 }
    }

    /// The two cells of `key`. In one table they may be the same.
    fn homes(&self, key: &K) -> [usize; 2] {
        let [h1, h2] = &self.functions;
        [h1.hash(key), self.second_start() + h2.hash(key)]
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
        let range = size / self.tables;
        'attempt: loop {
            waiting.extend(mem::replace(&mut self.cells, empty_cells(size)).into_iter().flatten());
            self.functions = [self.source.draw(range), self.source.draw(range)];
            while let Some(entry) = waiting.pop() {
                if let Err(homeless) = self.place(entry) {
                    waiting.push(homeless);
                    continue 'attempt;
                }
            }
            return;
        }
    }

    pub fn insert(&mut self, key: K, value: V) -> Result<Option<V>, Full<K, V>> {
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

    pub fn find(&self, key: &K) -> Option<&V> {
        self.cells[self.position(key)?].as_ref().map(|(_, value)| value)
    }

    pub fn remove(&mut self, key: &K) -> Option<V> {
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

    pub fn len(&self) -> usize {
        self.len
    }

    /// Table number `index`, with the functions that lead into it.
    pub fn view(&self, index: usize) -> View<'_, K, S::Function> {
        let (range, functions) = (self.cells.len() / self.tables, 2 / self.tables);
        let cells = &self.cells[index * range..][..range];
        let keys = cells.iter().map(|cell| cell.as_ref().map(|(key, _)| key));
        View::array(&self.functions[index..][..functions], keys)
    }
}
