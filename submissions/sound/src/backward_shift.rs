//! Removes by taking out each later key of the run and inserting it again, comparisons and all. It
//! allocates nothing until the first insert, grows five times at once, shrinks as late as it may, and
//! lets go of its array when the last key leaves a table that resizes.

use lemmark_api::{Full, HashFunction, HashSource, HashTable, Sizing, View};

/// Linear probing that never reasons about homes and holes.
pub struct BackwardShift<K, V, S: HashSource<K>> {
    cells: Vec<Option<(K, V)>>,
    function: Option<S::Function>,
    count: usize,
    sizing: Sizing,
    source: S,
}

impl<K: Eq, V, S: HashSource<K>> BackwardShift<K, V, S> {
    /// The cell that holds `key`, or else the empty one that would.
    fn seek(&self, key: &K) -> Option<usize> {
        let (home, size) = (self.function.as_ref()?.hash(key), self.cells.len());
        let mut cells = (home..home + size).map(|cell| cell % size);
        cells.find(|cell| self.cells[*cell].as_ref().is_none_or(|(other, _)| key == other))
    }

    fn store(&mut self, entry: (K, V)) {
        let cell = self.seek(&entry.0).expect("a cell is empty");
        self.cells[cell] = Some(entry);
    }

    fn rebuild(&mut self, keys: usize) {
        let roomy = (keys as f64 / self.sizing.max_load()).ceil() as usize;
        let size = self.sizing.fixed_cells().unwrap_or(roomy);
        self.function = (size > 0).then(|| self.source.draw(size));
        let old = std::mem::replace(&mut self.cells, (0..size).map(|_| None).collect());
        old.into_iter().rev().flatten().for_each(|entry| self.store(entry));
    }
}

impl<K: Eq, V, S: HashSource<K>> HashTable<K, V, S> for BackwardShift<K, V, S> {
    fn new(sizing: Sizing, source: S) -> Self {
        Self { cells: Vec::new(), function: None, count: 0, sizing, source }
    }

    fn insert(&mut self, key: K, value: V) -> Result<Option<V>, Full<K, V>> {
        if let Some(entry) = self.seek(&key).and_then(|cell| self.cells[cell].as_mut()) {
            return Ok(Some(std::mem::replace(entry, (key, value)).1));
        }
        if Some(self.count) == self.sizing.fixed_cells() {
            return Err(Full { key, value });
        }
        self.count += 1;
        if self.cells.is_empty() || !self.sizing.allows(self.count, self.cells.len()) {
            self.rebuild(5 * self.count);
        }
        self.store((key, value));
        Ok(None)
    }

    fn find(&self, key: &K) -> Option<&V> {
        self.cells[self.seek(key)?].as_ref().map(|(_, value)| value)
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        let (hole, size) = (self.seek(key)?, self.cells.len());
        let (_, value) = self.cells[hole].take()?;
        self.count -= 1;
        for cell in hole + 1..hole + size {
            let Some(entry) = self.cells[cell % size].take() else { break };
            self.store(entry);
        }
        let most = 32.0 * (self.count + 8) as f64 / self.sizing.max_load();
        if self.sizing.fixed_cells().is_none() && (self.count == 0 || size as f64 > most) {
            self.rebuild(2 * self.count);
        }
        Some(value)
    }

    fn len(&self) -> usize {
        self.count
    }

    fn view(&self) -> View<'_, K, S::Function> {
        View::array(&self.function, self.cells.iter().map(|it| it.as_ref().map(|(key, _)| key)))
    }
}
