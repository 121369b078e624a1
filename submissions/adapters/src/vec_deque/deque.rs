//! `VecDeque` as a deque.

use lemmark_api::DoubleEnded;
use std::collections::VecDeque;

/// The adapter.
pub struct Deque<T>(VecDeque<T>);

impl<T> DoubleEnded<T> for Deque<T> {
    fn new() -> Self {
        Self(VecDeque::new())
    }

    fn push_front(&mut self, item: T) {
        self.0.push_front(item);
    }

    fn push_back(&mut self, item: T) {
        self.0.push_back(item);
    }

    fn pop_front(&mut self) -> Option<T> {
        self.0.pop_front()
    }

    fn pop_back(&mut self) -> Option<T> {
        self.0.pop_back()
    }

    fn first(&self) -> Option<&T> {
        self.0.front()
    }

    fn last(&self) -> Option<&T> {
        self.0.back()
    }

    fn get(&self, index: usize) -> Option<&T> {
        self.0.get(index)
    }

    fn len(&self) -> usize {
        self.0.len()
    }
}
