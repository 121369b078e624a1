//! Static perfect hashing in two levels.

use lemmark_api::{DuplicateKey, HashFunction, HashSource, StaticTable, View};

/// A table whose lookups take two hash evaluations and one comparison.
pub struct Fks<K, V, S: HashSource<K>> {
    /// `None` in an empty table.
    top: Option<S::Function>,
    /// One for each key. `None` where no key falls.
    buckets: Vec<Option<Bucket<K, V, S::Function>>>,
}

/// Keys in cells, with no collision.
pub(crate) struct Bucket<K, V, F> {
    pub function: F,
    pub cells: Vec<Option<(K, V)>>,
}

impl<K: Eq, V, S: HashSource<K>> StaticTable<K, V, S> for Fks<K, V, S> {
    fn build(entries: Vec<(K, V)>, mut source: S) -> Result<Self, DuplicateKey> {
        // No function exists onto 0 buckets, and no sum is below 0.
        if entries.is_empty() {
            return Ok(Self { top: None, buckets: Vec::new() });
        }
        let top = draw_top(&entries, &mut source)?;
        let mut groups: Vec<Vec<(K, V)>> = entries.iter().map(|_| Vec::new()).collect();
        for entry in entries {
            groups[top.hash(&entry.0)].push(entry);
        }
        let bucket = |group: Vec<(K, V)>| {
            let size = group.len().pow(2);
            (size > 0).then(|| Bucket::build(group, size, &mut source))
        };
        Ok(Self { top: Some(top), buckets: groups.into_iter().map(bucket).collect() })
    }

    fn find(&self, key: &K) -> Option<&V> {
        self.buckets[self.top.as_ref()?.hash(key)].as_ref()?.find(key)
    }

    fn len(&self) -> usize {
        self.buckets.len()
    }

    fn view(&self) -> View<'_, K, S::Function> {
        let buckets = self.buckets.iter().map(|it| it.as_ref().map_or(View::empty(), Bucket::view));
        View::nested(&self.top, buckets)
    }
}

/// Draws until the squares of the bucket sizes sum to less than 4n. The expected sum is below 2n,
/// so by Markov's inequality a draw succeeds with probability 1/2 or more.
fn draw_top<K: Eq, V, S: HashSource<K>>(
    entries: &[(K, V)],
    source: &mut S,
) -> Result<S::Function, DuplicateKey> {
    let n = entries.len();
    loop {
        let top = source.draw(n);
        let mut groups: Vec<Vec<&K>> = vec![Vec::new(); n];
        for (key, _) in entries {
            // Equal keys share a bucket under every function, so looking there is enough.
            let group = &mut groups[top.hash(key)];
            if group.contains(&key) {
                return Err(DuplicateKey);
            }
            group.push(key);
        }
        if groups.iter().map(|group| group.len().pow(2)).sum::<usize>() < 4 * n {
            return Ok(top);
        }
    }
}

impl<K: Eq, V, F: HashFunction<K>> Bucket<K, V, F> {
    /// Among b^2 cells or more, fewer than 1/2 of a pair of b keys collides on average. So again a draw
    /// succeeds with probability 1/2 or more.
    pub fn build(
        entries: Vec<(K, V)>,
        size: usize,
        source: &mut impl HashSource<K, Function = F>,
    ) -> Self {
        let function = loop {
            let function = source.draw(size);
            let mut taken = vec![false; size];
            let mut homes = entries.iter().map(|(key, _)| function.hash(key));
            if homes.all(|home| !std::mem::replace(&mut taken[home], true)) {
                break function;
            }
        };
        let mut cells: Vec<Option<(K, V)>> = (0..size).map(|_| None).collect();
        for entry in entries {
            let home = function.hash(&entry.0);
            cells[home] = Some(entry);
        }
        Self { function, cells }
    }

    pub fn find(&self, key: &K) -> Option<&V> {
        let (stored, value) = self.cells[self.function.hash(key)].as_ref()?;
        (stored == key).then_some(value)
    }

    pub fn view(&self) -> View<'_, K, F> {
        let keys = self.cells.iter().map(|cell| cell.as_ref().map(|(key, _)| key));
        View::array([&self.function], keys)
    }
}
