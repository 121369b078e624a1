//! Singly linked lists in one pool. Every link is set in `link`, which also keeps the last pointers.

use lemmark_api::{Handle, SinglyLinked};
use std::mem;

/// A pool of lists, each a ring through a dummy head.
#[derive(Clone, Debug)]
pub struct SinglyLinkedList<T> {
    nodes: Vec<Node<T>>,
    /// Removed nodes, to be used again.
    free: Vec<Handle>,
}

#[derive(Clone, Debug)]
struct Node<T> {
    next: Handle,
    content: Content<T>,
}

#[derive(Clone, Debug)]
enum Content<T> {
    Head { last: Handle },
    Item(T),
    Free,
}

impl<T> SinglyLinkedList<T> {
    /// A free node, which is in no list yet.
    fn allocate(&mut self) -> Handle {
        self.free.pop().unwrap_or_else(|| {
            let node = Handle(self.nodes.len());
            self.nodes.push(Node { next: node, content: Content::Free });
            node
        })
    }

    /// Makes `right` the node after `left`. The node before a head is the last of its list.
    fn link(&mut self, left: Handle, right: Handle) {
        self.nodes[left.0].next = right;
        if let Content::Head { last } = &mut self.nodes[right.0].content {
            *last = left;
        }
    }
}

impl<T: Eq> SinglyLinked<T> for SinglyLinkedList<T> {
    fn new() -> Self {
        Self { nodes: Vec::new(), free: Vec::new() }
    }

    fn new_list(&mut self) -> Handle {
        let head = self.allocate();
        self.nodes[head.0] = Node { next: head, content: Content::Head { last: head } };
        head
    }

    fn next(&self, node: Handle) -> Handle {
        self.nodes[node.0].next
    }

    fn item(&self, node: Handle) -> Option<&T> {
        match &self.nodes[node.0].content {
            Content::Item(item) => Some(item),
            _ => None,
        }
    }

    fn last(&self, list: Handle) -> Handle {
        match self.nodes[list.0].content {
            Content::Head { last } => last,
            _ => panic!("a list is named by its head"),
        }
    }

    fn splice(&mut self, before: Handle, b: Handle, t: Handle) {
        let a = self.next(before);
        // Cut the run out first: if `t` is `before`, that changes the node after `t`.
        self.link(before, self.next(b));
        self.link(b, self.next(t));
        self.link(t, a);
    }

    fn insert_after(&mut self, t: Handle, item: T) -> Handle {
        let node = self.allocate();
        self.nodes[node.0].content = Content::Item(item);
        self.link(node, self.next(t));
        self.link(t, node);
        node
    }

    fn remove_after(&mut self, t: Handle) -> Option<T> {
        let node = self.next(t);
        // After the last node comes the head, which stays.
        self.item(node)?;
        self.link(t, self.next(node));
        self.free.push(node);
        match mem::replace(&mut self.nodes[node.0].content, Content::Free) {
            Content::Item(item) => Some(item),
            _ => unreachable!("the node holds an item"),
        }
    }

    fn push_front(&mut self, list: Handle, item: T) -> Handle {
        self.insert_after(list, item)
    }

    fn push_back(&mut self, list: Handle, item: T) -> Handle {
        self.insert_after(self.last(list), item)
    }

    fn pop_front(&mut self, list: Handle) -> Option<T> {
        self.remove_after(list)
    }

    fn find_next(&self, from: Handle, item: &T) -> Option<Handle> {
        let mut before = from;
        // Only the head has no item, and there the search ends.
        while self.item(self.next(before))? != item {
            before = self.next(before);
        }
        Some(before)
    }
}
