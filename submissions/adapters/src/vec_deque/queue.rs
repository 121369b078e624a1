//! `VecDeque` as a queue.

use lemmark_api::Fifo;
use std::collections::VecDeque;

/// The adapter.
pub struct Queue<T>(VecDeque<T>);

impl<T> Fifo<T> for Queue<T> {
    fn new() -> Self {
        Self(VecDeque::new())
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
