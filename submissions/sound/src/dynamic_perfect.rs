//! Has the roomy constants of the paper: a capacity of c = 2b keys in 2c(c-1) cells, and the space
//! condition 32M^2/m + 4M. A phase lasts 0.9n updates, so the table is far too large before it ends.
//! A removal leaves a mark, which counts toward the capacity. Nothing is drawn before the first insert.

use lemmark_api::{Cell, Full, HashFunction, HashSource, HashTable, Sizing, View};

type Entry<K, V> = Box<(K, V)>;

enum Slot<K, V> {
    Free,
    Deleted,
    Live(Entry<K, V>),
}

impl<K, V> Slot<K, V> {
    fn into_entry(self) -> Option<Entry<K, V>> {
        if let Self::Live(entry) = self { Some(entry) } else { None }
    }
}

struct Bucket<K, V, F> {
    function: F,
    slots: Vec<Slot<K, V>>,
    capacity: usize,
    /// Keys and marks.
    used: usize,
}

type Buckets<K, V, F> = Vec<Option<Box<Bucket<K, V, F>>>>;

/// A perfect table that works in phases.
pub struct DynamicPerfect<K, V, S: HashSource<K>> {
    top: Option<S::Function>,
    buckets: Buckets<K, V, S::Function>,
    count: usize,
    /// The keys at the start of the phase, and the updates since.
    clock: usize,
    /// M, the time at which the phase ends.
    deadline: usize,
    /// The slots that the space condition still allows.
    spare: usize,
    sizing: Sizing,
    source: S,
}

fn slots_for(capacity: usize) -> usize {
    2 * capacity * capacity.saturating_sub(1)
}

impl<K: Eq, V, S: HashSource<K>> DynamicPerfect<K, V, S> {
    fn locate(&self, key: &K) -> Option<(usize, usize, &V)> {
        let index = self.top.as_ref()?.hash(key);
        let bucket = self.buckets[index].as_ref()?;
        let at = bucket.function.hash(key);
        match &bucket.slots[at] {
            Slot::Live(entry) if *key == entry.0 => Some((index, at, &entry.1)),
            _ => None,
        }
    }

    fn fill(&mut self, index: usize, capacity: usize, mut pending: Vec<Entry<K, V>>) {
        let (size, used) = (slots_for(capacity), pending.len());
        'draw: loop {
            let function = self.source.draw(size);
            let mut slots: Vec<_> = std::iter::repeat_with(|| Slot::Free).take(size).collect();
            while let Some(entry) = pending.pop() {
                let at = function.hash(&entry.0);
                if let Slot::Live(other) = std::mem::replace(&mut slots[at], Slot::Live(entry)) {
                    pending.extend(slots.into_iter().filter_map(Slot::into_entry).chain([other]));
                    continue 'draw;
                }
            }
            self.buckets[index] = Some(Box::new(Bucket { function, slots, capacity, used }));
            return;
        }
    }

    fn new_phase(&mut self, mut pending: Vec<Entry<K, V>>) {
        let slots = self.buckets.drain(..).flatten().flat_map(|bucket| bucket.slots);
        pending.extend(slots.filter_map(Slot::into_entry));
        (self.clock, self.deadline) = (self.count, self.count.max(4) * 19 / 10);
        let roomy = (1.5 * self.deadline as f64 / self.sizing.max_load()).ceil() as usize;
        let size = self.sizing.fixed_cells().unwrap_or(roomy);
        let most = self.deadline.min(size.max(self.count));
        let (top, sizes) = loop {
            let (top, mut sizes) = (self.source.draw(size), vec![0; size]);
            pending.iter().for_each(|entry| sizes[top.hash(&entry.0)] += 1);
            let needed = sizes.iter().map(|keys| slots_for(2 * keys)).sum();
            if let Some(spare) = (32 * most * most / size + 4 * most).checked_sub(needed) {
                self.spare = spare;
                break (top, sizes);
            }
        };
        let mut groups: Vec<_> = sizes.into_iter().map(Vec::with_capacity).collect();
        pending.into_iter().for_each(|entry| groups[top.hash(&entry.0)].push(entry));
        self.top = Some(top);
        self.buckets = std::iter::repeat_with(|| None).take(size).collect();
        for (index, group) in groups.into_iter().enumerate().rev().filter(|it| !it.1.is_empty()) {
            self.fill(index, 2 * group.len(), group);
        }
    }

    fn add(&mut self, index: usize, entry: Entry<K, V>) {
        let (mut old, mut used) = (0, 1);
        if let Some(bucket) = &mut self.buckets[index] {
            bucket.used += 1;
            (old, used) = (bucket.capacity, bucket.used);
            let slot = &mut bucket.slots[bucket.function.hash(&entry.0)];
            if used <= old && matches!(slot, Slot::Free) {
                *slot = Slot::Live(entry);
                return;
            }
        }
        let capacity = if used > old { 2 * old.max(1) } else { old };
        let Some(spare) = self.spare.checked_sub(slots_for(capacity) - slots_for(old)) else {
            return self.new_phase(vec![entry]);
        };
        self.spare = spare;
        let slots = self.buckets[index].take().into_iter().flat_map(|bucket| bucket.slots);
        self.fill(index, capacity, slots.filter_map(Slot::into_entry).chain([entry]).collect());
    }
}

impl<K: Eq, V, S: HashSource<K>> HashTable<K, V, S> for DynamicPerfect<K, V, S> {
    fn new(sizing: Sizing, source: S) -> Self {
        let buckets = Vec::new();
        Self { top: None, buckets, count: 0, clock: 0, deadline: 0, spare: 0, sizing, source }
    }

    fn insert(&mut self, key: K, value: V) -> Result<Option<V>, Full<K, V>> {
        let entry = Box::new((key, value));
        if let Some((index, at, _)) = self.locate(&entry.0) {
            let bucket = self.buckets[index].as_mut().expect("the key is in it");
            let old = std::mem::replace(&mut bucket.slots[at], Slot::Live(entry));
            return Ok(old.into_entry().map(|old| old.1));
        }
        self.count += 1;
        self.clock += 1;
        match self.top.as_ref().filter(|_| self.clock <= self.deadline) {
            Some(top) => self.add(top.hash(&entry.0), entry),
            None => self.new_phase(vec![entry]),
        }
        Ok(None)
    }

    fn find(&self, key: &K) -> Option<&V> {
        self.locate(key).map(|(.., value)| value)
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        self.find(key)?;
        let (index, at, _) = self.locate(key)?;
        let slot = std::mem::replace(&mut self.buckets[index].as_mut()?.slots[at], Slot::Deleted);
        self.count -= 1;
        self.clock += 1;
        if self.clock >= self.deadline {
            self.new_phase(Vec::new());
        }
        slot.into_entry().map(|entry| entry.1)
    }

    fn len(&self) -> usize {
        self.count
    }

    fn view(&self) -> View<'_, K, S::Function> {
        let buckets = self.buckets.iter().map(|bucket| {
            let Some(bucket) = bucket else { return View::empty() };
            let cells = bucket.slots.iter().map(|slot| match slot {
                Slot::Free => Cell::Empty,
                Slot::Deleted => Cell::Mark,
                Slot::Live(entry) => Cell::Key(&entry.0),
            });
            View::array([&bucket.function], cells)
        });
        View::nested(&self.top, buckets)
    }
}
