//! A chain is a `Vec`, and a removal fills the gap with its last entry. Each entry carries the value
//! of a second function, so most comparisons are saved. The table allocates nothing until the first
//! insert, grows five times at once, and shrinks as late as it may.

use lemmark_api::{Full, HashFunction, HashSource, HashTable, Sizing, View};

const TAGS: usize = 1 << 16;

struct Entry<K, V> {
    tag: usize,
    key: K,
    value: V,
}

/// A table of vectors.
pub struct Chaining<K, V, S: HashSource<K>> {
    chains: Vec<Vec<Entry<K, V>>>,
    /// The function for tags, and the one for buckets.
    functions: Option<(S::Function, S::Function)>,
    count: usize,
    sizing: Sizing,
    source: S,
}

impl<K: Eq, V, S: HashSource<K>> Chaining<K, V, S> {
    /// The chain of `key`, and its place there. The search starts at the end.
    fn locate(&self, key: &K) -> Option<(usize, usize)> {
        let (tags, buckets) = self.functions.as_ref()?;
        let (tag, chain) = (tags.hash(key), buckets.hash(key));
        let at = self.chains[chain].iter().rposition(|it| it.tag == tag && *key == it.key)?;
        Some((chain, at))
    }

    fn append(&mut self, key: K, value: V) {
        let (tags, buckets) = self.functions.as_ref().expect("the table has buckets");
        self.chains[buckets.hash(&key)].push(Entry { tag: tags.hash(&key), key, value });
    }

    /// Takes the size at which the keys are at `share` of the load limit.
    fn rebuild(&mut self, share: f64) {
        let roomy = ((self.count + 1) as f64 / self.sizing.max_load() / share).ceil();
        let size = self.sizing.fixed_cells().unwrap_or(roomy as usize);
        self.functions = Some((self.source.draw(TAGS), self.source.draw(size)));
        let empty = std::iter::repeat_with(Vec::new).take(size).collect();
        for entry in std::mem::replace(&mut self.chains, empty).into_iter().flatten() {
            self.append(entry.key, entry.value);
        }
    }
}

impl<K: Eq, V, S: HashSource<K>> HashTable<K, V, S> for Chaining<K, V, S> {
    fn new(sizing: Sizing, source: S) -> Self {
        Self { chains: Vec::new(), functions: None, count: 0, sizing, source }
    }

    fn insert(&mut self, key: K, value: V) -> Result<Option<V>, Full<K, V>> {
        let old = self.locate(&key).map(|(chain, at)| self.chains[chain].swap_remove(at).value);
        self.count += usize::from(old.is_none());
        if self.chains.is_empty() || !self.sizing.allows(self.count, self.chains.len()) {
            self.rebuild(0.2);
        }
        self.append(key, value);
        Ok(old)
    }

    fn find(&self, key: &K) -> Option<&V> {
        self.locate(key).map(|(chain, at)| &self.chains[chain][at].value)
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        let (chain, at) = self.locate(key)?;
        let entry = self.chains[chain].swap_remove(at);
        self.count -= 1;
        let most = 32.0 * (self.count + 8) as f64 / self.sizing.max_load();
        if self.sizing.fixed_cells().is_none() && self.chains.len() as f64 > most {
            self.rebuild(0.5);
        }
        Some(entry.value)
    }

    fn len(&self) -> usize {
        self.count
    }

    fn view(&self) -> View<'_, K, S::Function> {
        let Some((_, function)) = self.functions.as_ref().filter(|_| self.count > 0) else {
            return View::empty();
        };
        let keys = self.chains.iter().map(|chain| chain.iter().map(|entry| &entry.key));
        View::nested([function], keys.map(|keys| View::array(None, keys)))
    }
}
