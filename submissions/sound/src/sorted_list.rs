//! Links are indices into an array that never shrinks. No search stops early, and `insert` first
//! removes its key, so no order of insertion is cheap. `len` counts the nodes.

use lemmark_api::SortedSequence;

/// A sorted list.
pub struct SortedList<K, V> {
    /// The link out of each node. Node 0 is a dummy head, and the last node leads back to it.
    next: Vec<usize>,
    entries: Vec<Option<(K, V)>>,
    free: Vec<usize>,
}

impl<K, V> SortedList<K, V> {
    /// Each entry, with its node and the node before that.
    fn walk(&self) -> impl Iterator<Item = (usize, usize, &(K, V))> {
        let nodes = std::iter::successors(Some(0), |node| Some(self.next[*node]));
        nodes.map_while(|before| {
            let node = self.next[before];
            Some((before, node, self.entries[node].as_ref()?))
        })
    }
}

impl<K: Ord, V> SortedSequence<K, V> for SortedList<K, V> {
    fn new() -> Self {
        Self { next: vec![0], entries: vec![None], free: Vec::with_capacity(500) }
    }

    fn insert(&mut self, key: K, value: V) -> Option<V> {
        let old = self.remove(&key);
        let smaller = self.walk().filter(|(_, _, entry)| entry.0 < key);
        let before = smaller.last().map_or(0, |(_, node, _)| node);
        let node = self.free.pop().unwrap_or_else(|| {
            self.next.push(0);
            self.entries.push(None);
            self.next.len() - 1
        });
        self.entries[node] = Some((key, value));
        self.next[node] = std::mem::replace(&mut self.next[before], node);
        old
    }

    fn find(&self, key: &K) -> Option<&V> {
        self.walk().find(|(_, _, entry)| entry.0 == *key).map(|(_, _, entry)| &entry.1)
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        let (before, node, _) = self.walk().find(|(_, _, entry)| entry.0 == *key)?;
        self.next[before] = self.next[node];
        self.free.push(node);
        self.entries[node].take().map(|(_, value)| value)
    }

    fn len(&self) -> usize {
        self.walk().count()
    }

    fn view(&self) -> Vec<&K> {
        self.walk().map(|(_, _, entry)| &entry.0).collect()
    }
}
