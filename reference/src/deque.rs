//! A deque in a ring buffer that is resized.

use crate::ring::{MIN_CAPACITY, fits, make_room, release_room};
use crate::ring_buffer::RingBuffer;
use lemmark_api::{Cyclic, DoubleEnded};

/// A double-ended queue with indexing.
#[derive(Clone, Debug)]
pub struct Deque<T> {
    ring: RingBuffer<T>,
}

impl<T> DoubleEnded<T> for Deque<T> {
    fn new() -> Self {
        Self { ring: RingBuffer::new(MIN_CAPACITY) }
    }

    fn push_front(&mut self, item: T) {
        make_room(&mut self.ring);
        fits(self.ring.push_front(item));
    }

    fn push_back(&mut self, item: T) {
        make_room(&mut self.ring);
        fits(self.ring.push_back(item));
    }

    fn pop_front(&mut self) -> Option<T> {
        let item = self.ring.pop_front();
        release_room(&mut self.ring);
        item
    }

    fn pop_back(&mut self) -> Option<T> {
        let item = self.ring.pop_back();
        release_room(&mut self.ring);
        item
    }

    fn first(&self) -> Option<&T> {
        self.ring.first()
    }

    fn last(&self) -> Option<&T> {
        self.ring.last()
    }

    fn get(&self, index: usize) -> Option<&T> {
        self.ring.get(index)
    }

    fn len(&self) -> usize {
        self.ring.len()
    }
}
