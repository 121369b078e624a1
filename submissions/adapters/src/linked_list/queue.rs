//! `LinkedList` as a queue.

use lemmark_api::Fifo;
use std::collections::LinkedList;

/// The adapter.
pub struct Queue<T>(LinkedList<T>);

impl<T> Fifo<T> for Queue<T> {
    fn new() -> Self {
        Self(LinkedList::new())
    }

    fn push_back(&mut self, item: T) {
        self.0.push_back(item);
    }

    fn pop_front(&mut self) -> Option<T> {
        self.0.pop_front()
    }

    fn first(&self) -> Option<&T> {
        self.0.front()
    }

    fn len(&self) -> usize {
        self.0.len()
    }
}
