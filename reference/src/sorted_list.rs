//! A sorted chain of boxes. An update first walks to the link at which its key belongs.

use lemmark_api::SortedSequence;
use std::{fmt, iter, mem};

/// A singly linked list in ascending order of keys.
pub struct SortedList<K, V> {
    first: Link<K, V>,
    len: usize,
}

type Link<K, V> = Option<Box<Node<K, V>>>;

struct Node<K, V> {
    key: K,
    value: V,
    next: Link<K, V>,
}

impl<K, V> SortedList<K, V> {
    fn nodes(&self) -> impl Iterator<Item = &Node<K, V>> {
        iter::successors(self.first.as_deref(), |node| node.next.as_deref())
    }
}

impl<K: Ord, V> SortedList<K, V> {
    /// The link to the first node whose key is not below `key`, or the empty link at the end.
    fn locate(&mut self, key: &K) -> &mut Link<K, V> {
        let mut link = &mut self.first;
        while link.as_ref().is_some_and(|node| node.key < *key) {
            link = &mut link.as_mut().expect("the link leads to a node").next;
        }
        link
    }
}

impl<K: Ord, V> SortedSequence<K, V> for SortedList<K, V> {
    fn new() -> Self {
        Self { first: None, len: 0 }
    }

    fn insert(&mut self, key: K, value: V) -> Option<V> {
        let link = self.locate(&key);
        if let Some(node) = link.as_mut().filter(|node| node.key == key) {
            return Some(mem::replace(&mut node.value, value));
        }
        let next = link.take();
        *link = Some(Box::new(Node { key, value, next }));
        self.len += 1;
        None
    }

    fn find(&self, key: &K) -> Option<&V> {
        let node = self.nodes().find(|node| node.key >= *key)?;
        (node.key == *key).then_some(&node.value)
    }

    fn remove(&mut self, key: &K) -> Option<V> {
        let link = self.locate(key);
        let node = link.take_if(|node| node.key == *key)?;
        *link = node.next;
        self.len -= 1;
        Some(node.value)
    }

    fn len(&self) -> usize {
        self.len
    }

    fn view(&self) -> Vec<&K> {
        self.nodes().map(|node| &node.key).collect()
    }
}

/// Left to itself, each box would drop the next, and a long list would overflow the stack.
impl<K, V> Drop for SortedList<K, V> {
    fn drop(&mut self) {
        while let Some(node) = self.first.take() {
            self.first = node.next;
        }
    }
}

impl<K: fmt::Debug, V: fmt::Debug> fmt::Debug for SortedList<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.nodes().map(|node| (&node.key, &node.value))).finish()
    }
}
