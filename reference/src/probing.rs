//! Open addressing: all that does not depend on the probe sequence.

use lemmark_api::{Cell, Full, HashFunction, HashSource, HashTable, Sizing, View};
use std::{marker::PhantomData, mem};

/// A table that resizes has room for at least this many keys.
const MIN_KEYS: usize = 4;

/// What sets one kind of open addressing apart from the others.
pub trait Scheme: Sized {
    /// The least size from `cells` on at which every probe sequence reaches every cell.
    fn size_from(cells: usize) -> usize {
        cells
    }

    /// The functions for an array of `size` cells.
    fn draw<K, S: HashSource<K>>(source: &mut S, size: usize) -> Vec<S::Function> {
        vec![source.draw(size)]
    }

    /// All cells, in the order in which `key` tries them.
    fn probes<K, V, F: HashFunction<K>>(
        array: &Array<K, V, F>,
        key: &K,
    ) -> impl Iterator<Item = usize>;

    /// The cell for a new key, which is free afterwards. The array must have a free cell.
    fn make_room<K, V, F: HashFunction<K>>(array: &mut Array<K, V, F>, key: &K) -> usize {
        Self::probes(array, key).find(|cell| array.is_free(*cell)).expect("a cell is free")
    }

    /// Keeps the other keys findable, now that `hole` has become empty.
    fn mend<K, V, F: HashFunction<K>>(array: &mut Array<K, V, F>, hole: usize) {
        array.replace(hole, Slot::Mark);
    }
}

/// What one cell holds.
pub enum Slot<K, V> {
    Empty,
    Mark,
    Entry(K, V),
}

/// The cells, and the functions that lead into them.
pub struct Array<K, V, F> {
    slots: Vec<Slot<K, V>>,
    pub functions: Vec<F>,
    marks: usize,
}

impl<K, V, F> Array<K, V, F> {
    pub fn size(&self) -> usize {
        self.slots.len()
    }

    pub fn key(&self, cell: usize) -> Option<&K> {
        match &self.slots[cell] {
            Slot::Entry(key, _) => Some(key),
            Slot::Empty | Slot::Mark => None,
        }
    }

    pub fn is_free(&self, cell: usize) -> bool {
        self.key(cell).is_none()
    }

    /// Moves the entry in `from` to the free cell `to`.
    pub fn shift(&mut self, from: usize, to: usize) {
        let entry = self.replace(from, Slot::Empty);
        self.replace(to, entry);
    }

    /// Every change of a cell goes through here, so that the count of marks stays right.
    fn replace(&mut self, cell: usize, slot: Slot<K, V>) -> Slot<K, V> {
        self.marks += usize::from(matches!(slot, Slot::Mark));
        let old = mem::replace(&mut self.slots[cell], slot);
        self.marks -= usize::from(matches!(old, Slot::Mark));
        old
    }
}

/// A table that keeps its entries in one array, where the scheme `P` says.
pub struct OpenTable<K, V, S: HashSource<K>, P> {
    array: Array<K, V, S::Function>,
    len: usize,
    sizing: Sizing,
    source: S,
    scheme: PhantomData<P>,
}

/// The number of keys and marks for each cell that a table that resizes allows.
fn load_limit(sizing: Sizing) -> f64 {
    sizing.max_load().min(1.0)
}

/// The size at which `keys` keys are at half of the limit, so that the next rebuild is far away.
fn roomy_size(sizing: Sizing, keys: usize) -> usize {
    ((2 * keys).max(MIN_KEYS) as f64 / load_limit(sizing)).ceil() as usize
}

impl<K: Eq, V, S: HashSource<K>, P: Scheme> OpenTable<K, V, S, P> {
    fn empty_array(source: &mut S, size: usize) -> Array<K, V, S::Function> {
        let slots = (0..size).map(|_| Slot::Empty).collect();
        Array { slots, functions: P::draw(source, size), marks: 0 }
    }

    /// The cell that holds `key`.
    fn position(&self, key: &K) -> Option<usize> {
        for cell in P::probes(&self.array, key) {
            match &self.array.slots[cell] {
                Slot::Empty => return None,
                Slot::Entry(other, _) if other == key => return Some(cell),
                Slot::Entry(..) | Slot::Mark => {}
            }
        }
        None
    }

    /// Stores an entry whose key is new.
    fn place(&mut self, key: K, value: V) {
        let cell = P::make_room(&mut self.array, &key);
        self.array.replace(cell, Slot::Entry(key, value));
    }

    /// Moves all entries to a new array. Its size follows from the keys alone: the marks stay behind.
    fn rebuild(&mut self) {
        let size = P::size_from(roomy_size(self.sizing, self.len));
        let old = mem::replace(&mut self.array, Self::empty_array(&mut self.source, size));
        for slot in old.slots {
            if let Slot::Entry(key, value) = slot {
                self.place(key, value);
            }
        }
    }

    fn resizes(&self) -> bool {
        self.sizing.fixed_cells().is_none()
    }
}

impl<K: Eq, V, S: HashSource<K>, P: Scheme> HashTable<K, V, S> for OpenTable<K, V, S, P> {
    fn new(sizing: Sizing, mut source: S) -> Self {
        let size = sizing.fixed_cells().unwrap_or_else(|| P::size_from(roomy_size(sizing, 0)));
        assert!(size == P::size_from(size), "the probe sequence does not cover {size} cells");
        let array = Self::empty_array(&mut source, size);
        Self { array, len: 0, sizing, source, scheme: PhantomData }
    }

    fn insert(&mut self, key: K, value: V) -> Result<Option<V>, Full<K, V>> {
        // The key may lie behind a mark, so the search comes before any cell is taken.
        if let Some(cell) = self.position(&key)
            && let Slot::Entry(_, old) = &mut self.array.slots[cell]
        {
            return Ok(Some(mem::replace(old, value)));
        }
        if self.sizing.fixed_cells() == Some(self.len) {
            return Err(Full { key, value });
        }
        let used = self.len + self.array.marks + 1;
        if self.resizes() && used as f64 > load_limit(self.sizing) * self.array.size() as f64 {
            self.rebuild();
        }
        self.place(key, value);
        self.len += 1;
        Ok(None)
    }

    fn find(&self, key: &K) -> Option<&V> {
        match &self.array.slots[self.position(key)?] {
            Slot::Entry(_, value) => Some(value),
            Slot::Empty | Slot::Mark => None,
        }
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        let cell = self.position(key)?;
        let Slot::Entry(_, value) = self.array.replace(cell, Slot::Empty) else { return None };
        P::mend(&mut self.array, cell);
        self.len -= 1;
        if self.resizes() && self.array.size() > 4 * roomy_size(self.sizing, self.len) {
            self.rebuild();
        }
        Some(value)
    }

    fn len(&self) -> usize {
        self.len
    }

    fn view(&self) -> View<'_, K, S::Function> {
        let cells = self.array.slots.iter().map(|slot| match slot {
            Slot::Empty => Cell::Empty,
            Slot::Mark => Cell::Mark,
            Slot::Entry(key, _) => Cell::Key(key),
        });
        View::array(&self.array.functions, cells)
    }
}
