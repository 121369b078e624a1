//! `Vec` as a stack.

use lemmark_api::Lifo;

/// The adapter.
pub struct Stack<T>(Vec<T>);

impl<T> Lifo<T> for Stack<T> {
    fn new() -> Self {
        Self(Vec::new())
    }

    fn push(&mut self, item: T) {
        self.0.push(item);
    }

    fn pop(&mut self) -> Option<T> {
        self.0.pop()
    }

    fn top(&self) -> Option<&T> {
        self.0.last()
    }

    fn len(&self) -> usize {
        self.0.len()
    }
}
