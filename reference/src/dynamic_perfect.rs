//! Perfect hashing in two levels, with updates. A bucket is that of the static table, with more room.

use crate::fks::Bucket;
use lemmark_api::{Full, HashFunction, HashSource, HashTable, Sizing, View};
use std::mem;

/// The updates that even an empty table takes before it is rebuilt.
const MIN_UPDATES: usize = 4;

/// A table with updates whose lookups take two hash evaluations and one comparison.
pub struct DynamicPerfect<K, V, S: HashSource<K>> {
    top: S::Function,
    /// `None` where no key has fallen since the last rebuild.
    buckets: Vec<Option<Bucket<K, V, S::Function>>>,
    /// The number of keys in each bucket.
    counts: Vec<usize>,
    /// The cells of all buckets together.
    cells: usize,
    /// The most keys that the table can see before the next rebuild.
    planned: usize,
    updates_left: usize,
    len: usize,
    sizing: Sizing,
    source: S,
}

/// The cells for a bucket of `keys` keys: the square of a capacity that doubles.
fn cells_for(keys: usize) -> usize {
    if keys == 0 { 0 } else { keys.next_power_of_two().pow(2) }
}

fn buckets_for(planned: usize, sizing: Sizing) -> usize {
    sizing.fixed_cells().unwrap_or((planned as f64 / sizing.max_load()).ceil() as usize)
}

impl<K: Eq, V, S: HashSource<K>> DynamicPerfect<K, V, S> {
    /// The space condition. For n keys in m buckets, the squares of the bucket sizes sum to less than
    /// n + n^2/m on average, and `cells_for` takes up to 4 times that. By Markov's inequality, twice as
    /// much is enough with probability 1/2 or more.
    fn has_room_for(&self, cells: usize) -> bool {
        let (n, m) = (self.planned as f64, self.counts.len() as f64);
        cells as f64 <= 8.0 * (n + n * n / m)
    }

    /// The one cell that can hold `key`, if bucket `index` has cells.
    fn cell(&mut self, index: usize, key: &K) -> Option<&mut Option<(K, V)>> {
        let bucket = self.buckets[index].as_mut()?;
        Some(&mut bucket.cells[bucket.function.hash(key)])
    }

    /// Places all entries, and `extra`, under a new top function.
    fn rebuild(&mut self, extra: Option<(K, V)>) {
        let cells = mem::take(&mut self.buckets).into_iter().flatten().flat_map(|it| it.cells);
        let entries: Vec<(K, V)> = cells.flatten().chain(extra).collect();
        self.updates_left = self.len + MIN_UPDATES;
        self.planned = self.len + self.updates_left;
        let size = buckets_for(self.planned, self.sizing);
        loop {
            self.top = self.source.draw(size);
            self.counts = vec![0; size];
            entries.iter().for_each(|(key, _)| self.counts[self.top.hash(key)] += 1);
            self.cells = self.counts.iter().map(|keys| cells_for(*keys)).sum();
            if self.has_room_for(self.cells) {
                break;
            }
        }
        let mut groups: Vec<_> = self.counts.iter().map(|keys| Vec::with_capacity(*keys)).collect();
        for entry in entries {
            groups[self.top.hash(&entry.0)].push(entry);
        }
        let bucket = |group: Vec<(K, V)>| {
            let size = cells_for(group.len());
            (size > 0).then(|| Bucket::build(group, size, &mut self.source))
        };
        self.buckets = groups.into_iter().map(bucket).collect();
    }

    /// Stores a new key in bucket `index`, whose count includes it.
    fn place(&mut self, index: usize, entry: (K, V)) {
        let had = self.buckets[index].as_ref().map_or(0, |bucket| bucket.cells.len());
        let size = cells_for(self.counts[index]).max(had);
        self.cells += size - had;
        if size > had && !self.has_room_for(self.cells) {
            return self.rebuild(Some(entry));
        }
        match self.cell(index, &entry.0) {
            Some(cell @ None) if size == had => *cell = Some(entry),
            _ => {
                let cells = self.buckets[index].take().into_iter().flat_map(|it| it.cells);
                let entries = cells.flatten().chain([entry]).collect();
                self.buckets[index] = Some(Bucket::build(entries, size, &mut self.source));
            }
        }
    }
}

impl<K: Eq, V, S: HashSource<K>> HashTable<K, V, S> for DynamicPerfect<K, V, S> {
    fn new(sizing: Sizing, mut source: S) -> Self {
        let size = buckets_for(MIN_UPDATES, sizing);
        Self {
            top: source.draw(size),
            buckets: (0..size).map(|_| None).collect(),
            counts: vec![0; size],
            cells: 0,
            planned: MIN_UPDATES,
            updates_left: MIN_UPDATES,
            len: 0,
            sizing,
            source,
        }
    }

    fn insert(&mut self, key: K, value: V) -> Result<Option<V>, Full<K, V>> {
        let index = self.top.hash(&key);
        let stored = self.cell(index, &key).and_then(Option::as_mut);
        if let Some(entry) = stored.filter(|entry| entry.0 == key) {
            return Ok(Some(mem::replace(&mut entry.1, value)));
        }
        self.len += 1;
        self.counts[index] += 1;
        if self.updates_left == 0 {
            self.rebuild(Some((key, value)));
        } else {
            self.updates_left -= 1;
            self.place(index, (key, value));
        }
        Ok(None)
    }

    fn find(&self, key: &K) -> Option<&V> {
        self.buckets[self.top.hash(key)].as_ref()?.find(key)
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        let index = self.top.hash(key);
        let (_, value) = self.cell(index, key)?.take_if(|entry| entry.0 == *key)?;
        self.len -= 1;
        self.counts[index] -= 1;
        // Removals alone could empty the table before its updates run out.
        let sparse = 8 * (self.len + MIN_UPDATES) < self.planned;
        if self.updates_left == 0 || sparse {
            self.rebuild(None);
        } else {
            self.updates_left -= 1;
        }
        Some(value)
    }

    fn len(&self) -> usize {
        self.len
    }

    fn view(&self) -> View<'_, K, S::Function> {
        let buckets = self.buckets.iter().map(|it| it.as_ref().map_or(View::empty(), Bucket::view));
        View::nested([&self.top], buckets)
    }
}
