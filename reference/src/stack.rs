//! A stack in an array that doubles when it is full, and halves when it is a quarter full.
//!
//! A resize leaves the array half full. So about half as many operations as it has moved items must
//! pass before the next one, and they pay for it.

use lemmark_api::Lifo;

const MIN_CELLS: usize = 4;

/// A last-in, first-out stack.
#[derive(Clone, Debug)]
pub struct Stack<T> {
    /// The items from the bottom up, and then free cells.
    cells: Box<[Option<T>]>,
    len: usize,
}

impl<T> Stack<T> {
    fn resize(&mut self, cells: usize) {
        let mut old = std::mem::take(&mut self.cells).into_iter();
        self.cells = (0..cells).map(|_| old.next().flatten()).collect();
    }
}

impl<T> Lifo<T> for Stack<T> {
    fn new() -> Self {
        Self { cells: (0..MIN_CELLS).map(|_| None).collect(), len: 0 }
    }

    fn push(&mut self, item: T) {
        if self.len == self.cells.len() {
            self.resize(2 * self.cells.len());
        }
        self.cells[self.len] = Some(item);
        self.len += 1;
    }

    fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        let item = self.cells[self.len].take();
        if self.cells.len() > MIN_CELLS && self.len <= self.cells.len() / 4 {
            self.resize(self.cells.len() / 2);
        }
        item
    }

    fn top(&self) -> Option<&T> {
        self.cells[self.len.checked_sub(1)?].as_ref()
    }

    fn len(&self) -> usize {
        self.len
    }
}
