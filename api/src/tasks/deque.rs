//! A double-ended queue with indexing, without a bound on its size.
//!
//! Write `Deque<T>`, which implements `DoubleEnded`. The usual way is a cyclic array that is
//! replaced by a larger one when it is full, and by a smaller one when it is mostly empty.
//!
//! Promises:
//!
//! - Pushes and pops take amortised constant time, in any mix of the two ends, and also when they
//!   alternate at a size at which an array is resized. So an array grows and shrinks by a factor
//!   and not by a constant, and shrinks well below the size at which it grew.
//! - The order survives a resize, also when the items wrap round the end of the array.
//! - `first`, `last`, `len` and `get` take constant time in the worst case. Only the check `index`
//!   calls `get`, so a doubly linked list can pass all others.
//! - Memory follows the number n of items, down as well as up: after every operation it is at most
//!   64 KiB plus n KiB, where an item has 16 bytes. The check `space` takes for n the most items
//!   that the deque has held at once, and the check `shrink` those that it holds now. So a list
//!   whose nodes lie in a `Vec` must move them to a smaller one at times.
//!
//! Left free: the layout, so there is no view; an array's first size, any growth factor up to 8,
//! and the point at which it shrinks.
