//! `VecDeque` as a stack.

use lemmark_api::Lifo;
use std::collections::VecDeque;

/// The adapter.
pub struct Stack<T>(VecDeque<T>);

impl<T> Lifo<T> for Stack<T> {
    fn new() -> Self {
        Self(VecDeque::new())
    }

    fn push(&mut self, item: T) {
        self.0.push_back(item);
    }

    fn pop(&mut self) -> Option<T> {
        self.0.pop_back()
    }

    fn top(&self) -> Option<&T> {
        self.0.back()
    }

    fn len(&self) -> usize {
        self.0.len()
    }
}
