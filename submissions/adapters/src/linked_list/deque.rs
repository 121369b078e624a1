//! `LinkedList` as a deque.

use lemmark_api::DoubleEnded;
use std::collections::LinkedList;

/// The adapter.
pub struct Deque<T>(LinkedList<T>);

impl<T> DoubleEnded<T> for Deque<T> {
    fn new() -> Self {
        Self(LinkedList::new())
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
        self.0.iter().nth(index)
    }

    fn len(&self) -> usize {
        self.0.len()
    }
}
