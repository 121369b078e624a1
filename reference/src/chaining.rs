//! Hashing with a linked list for each bucket.

use lemmark_api::{Full, HashFunction, HashSource, HashTable, Sizing, View};
use std::{iter, mem};

/// A table in which the keys that hash alike share a list.
pub struct Chaining<K, V, S: HashSource<K>> {
    buckets: Vec<Chain<K, V>>,
    function: S::Function,
    len: usize,
    sizing: Sizing,
    source: S,
}

struct Chain<K, V> {
    head: Link<K, V>,
}

type Link<K, V> = Option<Box<Node<K, V>>>;

struct Node<K, V> {
    key: K,
    value: V,
    next: Link<K, V>,
}

impl<K, V> Chain<K, V> {
    fn push(&mut self, mut node: Box<Node<K, V>>) {
        node.next = self.head.take();
        self.head = Some(node);
    }

    fn nodes(&self) -> impl Iterator<Item = &Node<K, V>> {
        iter::successors(self.head.as_deref(), |node| node.next.as_deref())
    }
}

/// Left to itself, each node would drop the next one, and a long chain would overflow the stack.
impl<K, V> Drop for Chain<K, V> {
    fn drop(&mut self) {
        while unlink(&mut self.head).is_some() {}
    }
}

/// Takes out the node to which `link` points.
fn unlink<K, V>(link: &mut Link<K, V>) -> Link<K, V> {
    let mut node = link.take()?;
    *link = node.next.take();
    Some(node)
}

fn empty_buckets<K, V>(count: usize) -> Vec<Chain<K, V>> {
    (0..count).map(|_| Chain { head: None }).collect()
}

impl<K: Eq, V, S: HashSource<K>> Chaining<K, V, S> {
    /// The link that points to the node of `key`, or else the empty link at the end of its chain.
    fn link_to(&mut self, key: &K) -> &mut Link<K, V> {
        let mut link = &mut self.buckets[self.function.hash(key)].head;
        while link.as_ref().is_some_and(|node| node.key != *key) {
            link = &mut link.as_mut().expect("the link has a node").next;
        }
        link
    }

    /// Moves the nodes to `size` new buckets. Their keys are distinct, so none is compared.
    fn resize(&mut self, size: usize) {
        self.function = self.source.draw(size);
        for mut chain in mem::replace(&mut self.buckets, empty_buckets(size)) {
            while let Some(node) = unlink(&mut chain.head) {
                self.buckets[self.function.hash(&node.key)].push(node);
            }
        }
    }
}

impl<K: Eq, V, S: HashSource<K>> HashTable<K, V, S> for Chaining<K, V, S> {
    fn new(sizing: Sizing, mut source: S) -> Self {
        let size = sizing.fixed_cells().unwrap_or(1);
        Self { buckets: empty_buckets(size), function: source.draw(size), len: 0, sizing, source }
    }

    fn insert(&mut self, key: K, value: V) -> Result<Option<V>, Full<K, V>> {
        match self.link_to(&key) {
            Some(node) => return Ok(Some(mem::replace(&mut node.value, value))),
            end => *end = Some(Box::new(Node { key, value, next: None })),
        }
        self.len += 1;
        while !self.sizing.allows(self.len, self.buckets.len()) {
            self.resize(2 * self.buckets.len());
        }
        Ok(None)
    }

    fn find(&self, key: &K) -> Option<&V> {
        let chain = &self.buckets[self.function.hash(key)];
        chain.nodes().find(|node| node.key == *key).map(|node| &node.value)
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        let node = unlink(self.link_to(key))?;
        self.len -= 1;
        // Halve at a quarter of the limit, so that many operations lie between two resizes.
        let size = self.buckets.len();
        let sparse = self.sizing.allows(4 * self.len, size);
        if self.sizing.fixed_cells().is_none() && size > 1 && sparse {
            self.resize(size / 2);
        }
        Some(node.value)
    }

    fn len(&self) -> usize {
        self.len
    }

    fn view(&self) -> View<'_, K, S::Function> {
        let keys = self.buckets.iter().map(|chain| chain.nodes().map(|node| &node.key));
        View::nested([&self.function], keys.map(|keys| View::array(None, keys)))
    }
}
