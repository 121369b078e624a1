//! Gives up as early as it may: at the least limit, when its evictions come back to a cell, and after
//! r^2 inserts. It plans the evictions before it moves a key, draws h2 first, and starts in T2 during a
//! rehash. It allocates nothing until the first insert, grows five times at once, and shrinks late.

use lemmark_api::{Full, HashFunction, HashSource, HashTable, Sizing, View};

struct Side<K, V, F> {
    function: F,
    slots: Vec<Option<Box<(K, V)>>>,
}

/// A cuckoo table that never walks round a cycle.
pub struct CuckooTwoTables<K, V, S: HashSource<K>> {
    /// T1 and T2, or nothing yet.
    sides: Vec<Side<K, V, S::Function>>,
    count: usize,
    /// The inserts that the functions have served.
    age: usize,
    sizing: Sizing,
    source: S,
}

impl<K: Eq, V, S: HashSource<K>> CuckooTwoTables<K, V, S> {
    fn range(&self) -> usize {
        self.sides.first().map_or(0, |side| side.slots.len())
    }

    fn locate(&self, key: &K) -> Option<(usize, usize)> {
        self.sides.iter().enumerate().rev().find_map(|(index, side)| {
            let cell = side.function.hash(key);
            side.slots[cell].as_ref().filter(|entry| *key == entry.0).map(|_| (index, cell))
        })
    }

    /// The cells from that of `key` in table `side` to a free one.
    fn plan(&self, key: &K, mut side: usize) -> Option<Vec<(usize, usize)>> {
        let limit = self.count.min((6.0 * (self.range() as f64).log2()).ceil() as usize);
        let (mut path, mut key) = (Vec::new(), key);
        loop {
            let cell = self.sides[side].function.hash(key);
            if path.len() > limit || path.contains(&(side, cell)) {
                return None;
            }
            path.push((side, cell));
            let Some(evicted) = &self.sides[side].slots[cell] else { return Some(path) };
            (key, side) = (&evicted.0, 1 - side);
        }
    }

    /// Stores the entry, or hands it back with nothing moved.
    fn attach(&mut self, entry: Box<(K, V)>, side: usize) -> Option<Box<(K, V)>> {
        let Some(path) = self.plan(&entry.0, side) else { return Some(entry) };
        path.into_iter()
            .try_fold(entry, |moving, (side, cell)| self.sides[side].slots[cell].replace(moving))
    }

    fn rebuild(&mut self, range: usize, mut stuck: Option<Box<(K, V)>>) {
        let mut pending = Vec::new();
        loop {
            pending
                .extend(self.sides.drain(..).flat_map(|side| side.slots).chain([stuck]).flatten());
            for _ in 0..2 {
                let slots = std::iter::repeat_with(|| None).take(range).collect();
                self.sides.insert(0, Side { function: self.source.draw(range), slots });
            }
            stuck = std::iter::from_fn(|| pending.pop()).find_map(|entry| self.attach(entry, 1));
            if stuck.is_none() {
                break;
            }
        }
        self.age = 0;
    }

    /// The r at which the present keys are at `share` of the load limit.
    fn range_for(&self, share: f64) -> usize {
        let roomy = ((self.count + 1) as f64 / self.sizing.max_load() / share).ceil();
        self.sizing.fixed_cells().unwrap_or(roomy as usize).div_ceil(2)
    }
}

impl<K: Eq, V, S: HashSource<K>> HashTable<K, V, S> for CuckooTwoTables<K, V, S> {
    fn new(sizing: Sizing, source: S) -> Self {
        Self { sides: Vec::new(), count: 0, age: 0, sizing, source }
    }

    fn insert(&mut self, key: K, value: V) -> Result<Option<V>, Full<K, V>> {
        let (entry, range) = (Box::new((key, value)), self.range());
        self.age += 1;
        if let Some((side, cell)) = self.locate(&entry.0) {
            return Ok(self.sides[side].slots[cell].replace(entry).map(|old| old.1));
        }
        self.count += 1;
        if range == 0 || !self.sizing.allows(self.count, 2 * range) {
            self.rebuild(self.range_for(0.2), Some(entry));
        } else {
            let stuck = self.attach(entry, 0);
            if stuck.is_some() || self.age >= range * range {
                self.rebuild(range, stuck);
            }
        }
        Ok(None)
    }

    fn find(&self, key: &K) -> Option<&V> {
        let (side, cell) = self.locate(key)?;
        self.sides[side].slots[cell].as_ref().map(|entry| &entry.1)
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        let (side, cell) = self.locate(key)?;
        let entry = self.sides[side].slots[cell].take()?;
        self.count -= 1;
        let most = 32.0 * (self.count + 8) as f64 / self.sizing.max_load();
        if self.sizing.fixed_cells().is_none() && (2 * self.range()) as f64 > most {
            self.rebuild(self.range_for(0.5), None);
        }
        Some(entry.1)
    }

    fn len(&self) -> usize {
        self.count
    }

    fn view(&self) -> View<'_, K, S::Function> {
        let tables = self.sides.iter().map(|side| {
            let keys = side.slots.iter().map(|slot| slot.as_ref().map(|entry| &entry.0));
            View::array([&side.function], keys)
        });
        View::nested(None, tables)
    }
}
