//! A singly linked list of boxes: no array, and an allocation for every push.

use lemmark_api::Lifo;

/// A stack whose top is the first node.
pub struct Stack<T> {
    top: Option<Box<Node<T>>>,
    len: usize,
}

struct Node<T> {
    item: T,
    below: Option<Box<Node<T>>>,
}

impl<T> Lifo<T> for Stack<T> {
    fn new() -> Self {
        Self { top: None, len: 0 }
    }

    fn push(&mut self, item: T) {
        self.top = Some(Box::new(Node { item, below: self.top.take() }));
        self.len += 1;
    }

    fn pop(&mut self) -> Option<T> {
        let Node { item, below } = *self.top.take()?;
        self.top = below;
        self.len -= 1;
        Some(item)
    }

    fn top(&self) -> Option<&T> {
        self.top.as_ref().map(|node| &node.item)
    }

    fn len(&self) -> usize {
        self.len
    }
}

impl<T> Drop for Stack<T> {
    fn drop(&mut self) {
        while self.pop().is_some() {}
    }
}
