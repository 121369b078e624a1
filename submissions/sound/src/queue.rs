//! A singly linked list with a pointer to its last node. The pool of nodes never shrinks.

use lemmark_api::Fifo;

/// A queue whose links are indices into a pool.
pub struct Queue<T> {
    nodes: Vec<Node<T>>,
    free: Vec<usize>,
    first: Option<usize>,
    last: Option<usize>,
}

struct Node<T> {
    item: Option<T>,
    next: Option<usize>,
}

impl<T> Fifo<T> for Queue<T> {
    fn new() -> Self {
        Self { nodes: Vec::new(), free: Vec::new(), first: None, last: None }
    }

    fn push_back(&mut self, item: T) {
        let node = Node { item: Some(item), next: None };
        let new = self.free.pop().unwrap_or(self.nodes.len());
        match self.nodes.get_mut(new) {
            Some(unused) => *unused = node,
            None => self.nodes.push(node),
        }
        match self.last.replace(new) {
            Some(last) => self.nodes[last].next = Some(new),
            None => self.first = Some(new),
        }
    }

    fn pop_front(&mut self) -> Option<T> {
        let old = self.first?;
        self.first = self.nodes[old].next;
        if self.first.is_none() {
            self.last = None;
        }
        self.free.push(old);
        self.nodes[old].item.take()
    }

    fn first(&self) -> Option<&T> {
        self.nodes[self.first?].item.as_ref()
    }

    fn len(&self) -> usize {
        self.nodes.len() - self.free.len()
    }
}
