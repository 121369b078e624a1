//! The table behind the four solutions that leave marks. It caches hash values, and allocates nothing
//! until the first insert. It never uses a mark again, but rebuilds, at a fixed size too. It draws h2
//! before h1, grows at least three times at once, and shrinks as late as it may.

use lemmark_api::{Cell, Full, HashFunction, HashSource, HashTable, Sizing, View};
use std::marker::PhantomData;

/// The values of a key's functions. The second is 0 if there is only one.
pub type Hashes = [usize; 2];

/// The rules of one task.
pub trait Style {
    /// Whether there is a second function.
    const STEPPED: bool = false;
    /// Whether no search passes a cell whose right neighbour is empty.
    const CONTIGUOUS: bool = false;
    /// Whether an insert makes Brent's full search.
    const REORDERS: bool = false;

    /// Whether a table may have this size.
    fn suits(size: usize) -> bool;

    /// How far probe `i` lies after the first.
    fn offset(i: usize, h2: usize) -> usize;
}

struct Entry<K, V> {
    key: K,
    value: V,
    hashes: Hashes,
    /// The number of the probe that reaches it.
    depth: usize,
}

/// An open-addressing table with its marks in an array of their own.
pub struct Table<K, V, S: HashSource<K>, T> {
    entries: Vec<Option<Box<Entry<K, V>>>>,
    /// Whether each cell holds a key or a mark.
    used: Vec<bool>,
    used_count: usize,
    count: usize,
    functions: Vec<S::Function>,
    sizing: Sizing,
    source: S,
    style: PhantomData<T>,
}

impl<K: Eq, V, S: HashSource<K>, T: Style> Table<K, V, S, T> {
    fn hashes(&self, key: &K) -> Hashes {
        [0, 1].map(|index| self.functions.get(index).map_or(0, |function| function.hash(key)))
    }

    fn cell(&self, [h1, h2]: Hashes, i: usize) -> usize {
        (h1 + T::offset(i, h2)) % self.used.len()
    }

    fn locate(&self, key: &K) -> Option<usize> {
        let hashes = self.hashes(key);
        let cells = (0..self.used.len()).map(|i| self.cell(hashes, i));
        cells.take_while(|cell| self.used[*cell]).find(|cell| {
            self.entries[*cell].as_ref().is_some_and(|it| it.hashes == hashes && *key == it.key)
        })
    }

    /// Lets the new key stop at probe i, if the key there finds an empty cell within k more steps, for
    /// the least i + k below `depth`. Returns i and k.
    fn best_move(&self, hashes: Hashes, depth: usize) -> Option<(usize, usize)> {
        let mut moves = (1..depth).flat_map(|total| (0..total).map(move |i| (i, total - i)));
        moves.find(|&(i, k)| {
            let other = self.entries[self.cell(hashes, i)].as_ref();
            other.is_some_and(|it| !self.used[self.cell(it.hashes, it.depth + k)])
        })
    }

    fn put(&mut self, entry: Box<Entry<K, V>>) -> Option<Box<Entry<K, V>>> {
        let cell = self.cell(entry.hashes, entry.depth);
        self.used_count += usize::from(!std::mem::replace(&mut self.used[cell], true));
        self.entries[cell].replace(entry)
    }

    fn store(&mut self, mut entry: Box<Entry<K, V>>) {
        let hashes = self.hashes(&entry.key);
        let depth = (0..self.used.len()).take_while(|i| self.used[self.cell(hashes, *i)]).count();
        let better = if T::REORDERS { self.best_move(hashes, depth) } else { None };
        let (depth, further) = better.unwrap_or((depth, 0));
        (entry.hashes, entry.depth) = (hashes, depth);
        if let Some(mut displaced) = self.put(entry) {
            displaced.depth += further;
            self.put(displaced);
        }
    }

    fn rebuild(&mut self) {
        let least = (3.0 * (self.count + 1) as f64 / self.sizing.max_load()) as usize;
        let free_size = || (least..).find(|size| T::suits(*size)).expect("sizes do not end");
        let size = self.sizing.fixed_cells().unwrap_or_else(free_size);
        let h2 = T::STEPPED.then(|| self.source.draw(size - 1));
        self.functions = [self.source.draw(size)].into_iter().chain(h2).collect();
        (self.used, self.used_count) = (vec![false; size], 0);
        let old = std::mem::replace(&mut self.entries, (0..size).map(|_| None).collect());
        old.into_iter().rev().flatten().for_each(|entry| self.store(entry));
    }
}

impl<K: Eq, V, S: HashSource<K>, T: Style> HashTable<K, V, S> for Table<K, V, S, T> {
    fn new(sizing: Sizing, source: S) -> Self {
        let (entries, used, functions) = (Vec::new(), Vec::new(), Vec::new());
        Self {
            entries,
            used,
            used_count: 0,
            count: 0,
            functions,
            sizing,
            source,
            style: PhantomData,
        }
    }

    fn insert(&mut self, key: K, value: V) -> Result<Option<V>, Full<K, V>> {
        if let Some(entry) = self.locate(&key).and_then(|cell| self.entries[cell].as_mut()) {
            entry.key = key;
            return Ok(Some(std::mem::replace(&mut entry.value, value)));
        }
        if Some(self.count) == self.sizing.fixed_cells() {
            return Err(Full { key, value });
        }
        let size = self.used.len();
        if self.used_count == size || !self.sizing.allows(self.used_count + 1, size) {
            self.rebuild();
        }
        self.store(Box::new(Entry { key, value, hashes: [0; 2], depth: 0 }));
        self.count += 1;
        Ok(None)
    }

    fn find(&self, key: &K) -> Option<&V> {
        self.entries[self.locate(key)?].as_ref().map(|entry| &entry.value)
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        let (mut cell, size) = (self.locate(key)?, self.used.len());
        let entry = self.entries[cell].take()?;
        self.count -= 1;
        while T::CONTIGUOUS
            && self.used[cell]
            && self.entries[cell].is_none()
            && !self.used[(cell + 1) % size]
        {
            self.used[cell] = false;
            self.used_count -= 1;
            cell = (cell + size - 1) % size;
        }
        let most = 32.0 * (self.count + 8) as f64 / self.sizing.max_load();
        if self.sizing.fixed_cells().is_none() && size as f64 > most {
            self.rebuild();
        }
        Some(entry.value)
    }

    fn len(&self) -> usize {
        self.count
    }

    fn view(&self) -> View<'_, K, S::Function> {
        let cells = self.entries.iter().zip(&self.used).map(|(entry, used)| match entry {
            Some(entry) => Cell::Key(&entry.key),
            None if *used => Cell::Mark,
            None => Cell::Empty,
        });
        View::array(&self.functions, cells)
    }
}
