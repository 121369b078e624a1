//! Rehashes at every cycle, which is as often as the task allows. It looks along both chains of
//! evictions before it moves a key, and takes the shorter. It caches hash values, allocates nothing
//! until the first insert, grows five times at once, and shrinks as late as it may.

use lemmark_api::{Full, HashFunction, HashSource, HashTable, Sizing, View};

struct Slot<K, V> {
    key: K,
    value: V,
    /// The cell that the key is not in.
    other: usize,
}

/// A cuckoo table whose graph is always a forest.
pub struct CuckooOneTable<K, V, S: HashSource<K>> {
    slots: Vec<Option<Box<Slot<K, V>>>>,
    functions: Vec<S::Function>,
    count: usize,
    sizing: Sizing,
    source: S,
}

impl<K: Eq, V, S: HashSource<K>> CuckooOneTable<K, V, S> {
    fn locate(&self, key: &K) -> Option<usize> {
        let mut cells = self.functions.iter().map(|function| function.hash(key));
        cells.find(|cell| self.slots[*cell].as_ref().is_some_and(|slot| *key == slot.key))
    }

    /// The cells from `start` to the one empty cell of its tree.
    fn chain(&self, start: usize) -> Vec<usize> {
        std::iter::successors(Some(start), |cell| self.slots[*cell].as_ref().map(|it| it.other))
            .collect()
    }

    /// Stores the entry, unless its edge would close a cycle.
    fn attach(&mut self, key: K, value: V) -> Option<(K, V)> {
        let mut chains = [1, 0].map(|index| self.chain(self.functions[index].hash(&key)));
        if chains[0].last() == chains[1].last() {
            return Some((key, value));
        }
        chains.sort_by_key(Vec::len);
        let mut moving = Some(Box::new(Slot { key, value, other: chains[1][0] }));
        for &cell in &chains[0] {
            moving = std::mem::replace(&mut self.slots[cell], moving);
            moving.iter_mut().for_each(|slot| slot.other = cell);
        }
        None
    }

    fn rebuild(&mut self, size: usize, mut pending: Vec<(K, V)>) {
        pending.extend(self.slots.drain(..).flatten().map(|slot| (slot.key, slot.value)));
        self.slots = std::iter::repeat_with(|| None).take(size).collect();
        self.functions = vec![self.source.draw(size), self.source.draw(size)];
        self.functions.reverse();
        while let Some((key, value)) = pending.pop() {
            if let Some(stuck) = self.attach(key, value) {
                pending.push(stuck);
                return self.rebuild(size, pending);
            }
        }
    }

    /// The size at which the present keys are at `share` of the load limit.
    fn size_for(&self, share: f64) -> usize {
        let roomy = ((self.count + 1) as f64 / self.sizing.max_load() / share).ceil();
        self.sizing.fixed_cells().unwrap_or(roomy as usize)
    }
}

impl<K: Eq, V, S: HashSource<K>> HashTable<K, V, S> for CuckooOneTable<K, V, S> {
    fn new(sizing: Sizing, source: S) -> Self {
        Self { slots: Vec::new(), functions: Vec::new(), count: 0, sizing, source }
    }

    fn insert(&mut self, key: K, value: V) -> Result<Option<V>, Full<K, V>> {
        if let Some(slot) = self.locate(&key).and_then(|cell| self.slots[cell].as_mut()) {
            slot.key = key;
            return Ok(Some(std::mem::replace(&mut slot.value, value)));
        }
        self.count += 1;
        if self.slots.is_empty() || !self.sizing.allows(self.count, self.slots.len()) {
            self.rebuild(self.size_for(0.2), vec![(key, value)]);
        } else if let Some(stuck) = self.attach(key, value) {
            self.rebuild(self.slots.len(), vec![stuck]);
        }
        Ok(None)
    }

    fn find(&self, key: &K) -> Option<&V> {
        self.locate(key).and_then(|cell| self.slots[cell].as_ref()).map(|slot| &slot.value)
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        let slot = self.locate(key).and_then(|cell| self.slots[cell].take())?;
        self.count -= 1;
        let most = 32.0 * (self.count + 8) as f64 / self.sizing.max_load();
        if self.sizing.fixed_cells().is_none() && self.slots.len() as f64 > most {
            self.rebuild(self.size_for(0.5), Vec::new());
        }
        Some(slot.value)
    }

    fn len(&self) -> usize {
        self.count
    }

    fn view(&self) -> View<'_, K, S::Function> {
        View::array(&self.functions, self.slots.iter().map(|it| it.as_ref().map(|slot| &slot.key)))
    }
}
