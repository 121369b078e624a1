//! A queue in a ring buffer that is resized.

use crate::ring::{MIN_CAPACITY, fits, make_room, release_room};
use crate::ring_buffer::RingBuffer;
use lemmark_api::{Cyclic, Fifo};

/// A first-in, first-out queue.
#[derive(Clone, Debug)]
pub struct Queue<T> {
    ring: RingBuffer<T>,
}

impl<T> Fifo<T> for Queue<T> {
    fn new() -> Self {
        Self { ring: RingBuffer::new(MIN_CAPACITY) }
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

    fn first(&self) -> Option<&T> {
        self.ring.first()
    }

    fn len(&self) -> usize {
        self.ring.len()
    }
}
