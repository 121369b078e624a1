//! A ring that stores a count and no tail. It starts in its last cell, and whenever it is empty, a
//! push or a pop jumps to another cell.

use lemmark_api::{Cyclic, RingView};

/// A ring buffer.
pub struct RingBuffer<T> {
    cells: Box<[Option<T>]>,
    head: usize,
    len: usize,
}

impl<T> RingBuffer<T> {
    /// The cell that lies `places` behind the head, for up to one turn.
    fn cell(&self, places: usize) -> usize {
        let cell = self.head + places;
        cell.checked_sub(self.cells.len()).unwrap_or(cell)
    }

    fn capacity(&self) -> usize {
        self.cells.len() - 1
    }

    fn jump_if_empty(&mut self) {
        if self.len == 0 {
            self.head = self.cell(self.cells.len() / 2);
        }
    }
}

impl<T> Cyclic<T> for RingBuffer<T> {
    fn new(capacity: usize) -> Self {
        let cells = std::iter::repeat_with(|| None).take(capacity + 1).collect();
        Self { cells, head: capacity, len: 0 }
    }

    fn push_front(&mut self, item: T) -> Result<(), T> {
        if self.len == self.capacity() {
            return Err(item);
        }
        self.jump_if_empty();
        self.head = self.cell(self.capacity());
        self.cells[self.head] = Some(item);
        self.len += 1;
        Ok(())
    }

    fn push_back(&mut self, item: T) -> Result<(), T> {
        if self.len == self.capacity() {
            return Err(item);
        }
        self.jump_if_empty();
        self.cells[self.cell(self.len)] = Some(item);
        self.len += 1;
        Ok(())
    }

    fn pop_front(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        let item = self.cells[self.head].take();
        self.head = self.cell(1);
        self.jump_if_empty();
        item
    }

    fn pop_back(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        let item = self.cells[self.cell(self.len)].take();
        self.jump_if_empty();
        item
    }

    fn first(&self) -> Option<&T> {
        self.get(0)
    }

    fn last(&self) -> Option<&T> {
        self.get(self.len.checked_sub(1)?)
    }

    fn get(&self, index: usize) -> Option<&T> {
        (index < self.len).then(|| self.cells[self.cell(index)].as_ref())?
    }

    fn len(&self) -> usize {
        self.len
    }

    fn view(&self) -> RingView<'_, T> {
        RingView::new(self.cells.iter().map(Option::as_ref), self.head, self.cell(self.len))
    }
}
