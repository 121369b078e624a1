//! Doubly linked lists in one pool. Inserting and moving are special cases of `splice`.

use lemmark_api::{DoublyLinked, Handle};

/// A pool of lists, each a ring through a dummy head.
#[derive(Clone, Debug)]
pub struct DoublyLinkedList<T> {
    nodes: Vec<Node<T>>,
    /// Removed nodes, to be used again.
    free: Vec<Handle>,
}

#[derive(Clone, Debug)]
struct Node<T> {
    next: Handle,
    prev: Handle,
    /// `None` in a head and in a free node.
    item: Option<T>,
}

impl<T> DoublyLinkedList<T> {
    /// A node that is a ring of its own.
    fn allocate(&mut self, item: Option<T>) -> Handle {
        let handle = self.free.pop().unwrap_or(Handle(self.nodes.len()));
        let node = Node { next: handle, prev: handle, item };
        match self.nodes.get_mut(handle.0) {
            Some(unused) => *unused = node,
            None => self.nodes.push(node),
        }
        handle
    }

    /// Makes `right` the node after `left`.
    fn link(&mut self, left: Handle, right: Handle) {
        self.nodes[left.0].next = right;
        self.nodes[right.0].prev = left;
    }
}

impl<T: Eq> DoublyLinked<T> for DoublyLinkedList<T> {
    fn new() -> Self {
        Self { nodes: Vec::new(), free: Vec::new() }
    }

    fn new_list(&mut self) -> Handle {
        self.allocate(None)
    }

    fn next(&self, node: Handle) -> Handle {
        self.nodes[node.0].next
    }

    fn prev(&self, node: Handle) -> Handle {
        self.nodes[node.0].prev
    }

    fn item(&self, node: Handle) -> Option<&T> {
        self.nodes[node.0].item.as_ref()
    }

    fn is_empty(&self, list: Handle) -> bool {
        self.next(list) == list
    }

    fn first(&self, list: Handle) -> Option<Handle> {
        (!self.is_empty(list)).then(|| self.next(list))
    }

    fn last(&self, list: Handle) -> Option<Handle> {
        (!self.is_empty(list)).then(|| self.prev(list))
    }

    fn splice(&mut self, a: Handle, b: Handle, t: Handle) {
        // Cut the run out first: if `t` is just before it, that changes the node after `t`.
        self.link(self.prev(a), self.next(b));
        self.link(b, self.next(t));
        self.link(t, a);
    }

    fn move_after(&mut self, node: Handle, t: Handle) {
        // A run must not hold its own target.
        if node != t {
            self.splice(node, node, t);
        }
    }

    fn move_to_front(&mut self, node: Handle, list: Handle) {
        self.move_after(node, list);
    }

    fn move_to_back(&mut self, node: Handle, list: Handle) {
        self.move_after(node, self.prev(list));
    }

    fn insert_after(&mut self, t: Handle, item: T) -> Handle {
        let node = self.allocate(Some(item));
        self.splice(node, node, t);
        node
    }

    fn insert_before(&mut self, t: Handle, item: T) -> Handle {
        self.insert_after(self.prev(t), item)
    }

    fn push_front(&mut self, list: Handle, item: T) -> Handle {
        self.insert_after(list, item)
    }

    fn push_back(&mut self, list: Handle, item: T) -> Handle {
        self.insert_before(list, item)
    }

    fn pop_front(&mut self, list: Handle) -> Option<T> {
        self.first(list).map(|node| self.remove(node))
    }

    fn pop_back(&mut self, list: Handle) -> Option<T> {
        self.last(list).map(|node| self.remove(node))
    }

    fn remove(&mut self, node: Handle) -> T {
        let item = self.nodes[node.0].item.take().expect("the node holds an item");
        self.link(self.prev(node), self.next(node));
        self.free.push(node);
        item
    }

    fn find_next(&self, from: Handle, item: &T) -> Option<Handle> {
        let mut node = self.next(from);
        // Only the head has no item, and there the search ends.
        while self.item(node)? != item {
            node = self.next(node);
        }
        Some(node)
    }
}
