//! A ring buffer. One cell always stays free, so that `head == tail` means empty and never full.

use lemmark_api::{Cyclic, RingView};

/// Up to n items in a cyclic array of n + 1 cells.
#[derive(Clone, Debug)]
pub struct RingBuffer<T> {
    cells: Vec<Option<T>>,
    /// The cell of the first item.
    head: usize,
    /// The cell behind the last item.
    tail: usize,
}

impl<T> RingBuffer<T> {
    /// The most items that it can hold.
    pub fn capacity(&self) -> usize {
        self.cells.len() - 1
    }

    /// Whether a push would be refused.
    pub fn is_full(&self) -> bool {
        self.after(self.tail) == self.head
    }

    fn after(&self, cell: usize) -> usize {
        (cell + 1) % self.cells.len()
    }

    fn before(&self, cell: usize) -> usize {
        (cell + self.cells.len() - 1) % self.cells.len()
    }
}

impl<T> Cyclic<T> for RingBuffer<T> {
    fn new(capacity: usize) -> Self {
        Self { cells: (0..=capacity).map(|_| None).collect(), head: 0, tail: 0 }
    }

    fn push_front(&mut self, item: T) -> Result<(), T> {
        if self.is_full() {
            return Err(item);
        }
        self.head = self.before(self.head);
        self.cells[self.head] = Some(item);
        Ok(())
    }

    fn push_back(&mut self, item: T) -> Result<(), T> {
        if self.is_full() {
            return Err(item);
        }
        self.cells[self.tail] = Some(item);
        self.tail = self.after(self.tail);
        Ok(())
    }

    fn pop_front(&mut self) -> Option<T> {
        if self.head == self.tail {
            return None;
        }
        let item = self.cells[self.head].take();
        self.head = self.after(self.head);
        item
    }

    fn pop_back(&mut self) -> Option<T> {
        if self.head == self.tail {
            return None;
        }
        self.tail = self.before(self.tail);
        self.cells[self.tail].take()
    }

    fn first(&self) -> Option<&T> {
        self.cells[self.head].as_ref()
    }

    fn last(&self) -> Option<&T> {
        self.cells[self.before(self.tail)].as_ref()
    }

    fn get(&self, index: usize) -> Option<&T> {
        if index >= self.len() {
            return None;
        }
        self.cells[(self.head + index) % self.cells.len()].as_ref()
    }

    fn len(&self) -> usize {
        (self.tail + self.cells.len() - self.head) % self.cells.len()
    }

    fn view(&self) -> RingView<'_, T> {
        RingView::new(self.cells.iter().map(Option::as_ref), self.head, self.tail)
    }
}
