//! Two stacks, bottom to bottom. One that runs out takes half of the other, so a single pop may move
//! many items. Memory is given back late: when only a sixteenth is in use.

use lemmark_api::DoubleEnded;

/// A deque without a cyclic array.
pub struct Deque<T> {
    /// The first items, in reverse.
    front: Vec<T>,
    back: Vec<T>,
}

fn pop<T>(near: &mut Vec<T>, far: &mut Vec<T>) -> Option<T> {
    if near.is_empty() {
        let moved = far.len().div_ceil(2);
        near.extend(far.drain(..moved).rev());
    }
    let item = near.pop();
    for stack in [near, far] {
        if stack.len() < stack.capacity() / 16 {
            stack.shrink_to_fit();
        }
    }
    item
}

impl<T> DoubleEnded<T> for Deque<T> {
    fn new() -> Self {
        Self { front: Vec::new(), back: Vec::new() }
    }

    fn push_front(&mut self, item: T) {
        self.front.push(item);
    }

    fn push_back(&mut self, item: T) {
        self.back.push(item);
    }

    fn pop_front(&mut self) -> Option<T> {
        pop(&mut self.front, &mut self.back)
    }

    fn pop_back(&mut self) -> Option<T> {
        pop(&mut self.back, &mut self.front)
    }

    fn first(&self) -> Option<&T> {
        self.front.last().or(self.back.first())
    }

    fn last(&self) -> Option<&T> {
        self.back.last().or(self.front.first())
    }

    fn get(&self, index: usize) -> Option<&T> {
        match index.checked_sub(self.front.len()) {
            Some(index) => self.back.get(index),
            None => self.front.get(self.front.len() - 1 - index),
        }
    }

    fn len(&self) -> usize {
        self.front.len() + self.back.len()
    }
}
