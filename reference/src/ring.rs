//! Resizing, which makes a queue or a deque of a ring buffer.
//!
//! A resize leaves the ring half full. So about half as many operations as it has moved items must
//! pass before the next one, and they pay for it.

use crate::ring_buffer::RingBuffer;
use lemmark_api::Cyclic;

pub(crate) const MIN_CAPACITY: usize = 4;

/// Doubles a full ring.
pub(crate) fn make_room<T>(ring: &mut RingBuffer<T>) {
    if ring.is_full() {
        resize(ring, 2 * ring.capacity());
    }
}

/// Halves a ring that is only a quarter full.
pub(crate) fn release_room<T>(ring: &mut RingBuffer<T>) {
    if ring.capacity() > MIN_CAPACITY && ring.len() <= ring.capacity() / 4 {
        resize(ring, ring.capacity() / 2);
    }
}

/// Takes the result of a push into a ring that has room.
pub(crate) fn fits<T>(pushed: Result<(), T>) {
    assert!(pushed.is_ok(), "the ring has room");
}

/// The items move in their order and not cell by cell, since they may wrap round the old array.
fn resize<T>(ring: &mut RingBuffer<T>, capacity: usize) {
    let mut old = std::mem::replace(ring, RingBuffer::new(capacity));
    while let Some(item) = old.pop_front() {
        fits(ring.push_back(item));
    }
}
