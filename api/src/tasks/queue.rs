//! A first-in, first-out queue without a bound on its size.
//!
//! Write `Queue<T>`, which implements `Fifo`. The usual ways are a cyclic array that grows, and a
//! singly linked list with a pointer to its last node. In safe Rust the nodes of such a list
//! usually lie in a `Vec`, and a pointer is an index into it.
//!
//! Promises:
//!
//! - Pushes and pops take amortised constant time, also when they alternate at a size at which an
//!   array is resized. So an array grows by a factor and not by a constant, and if it shrinks, it
//!   does so by a factor and well below the size at which it grew.
//! - `first` and `len` take constant time in the worst case.
//! - The order survives a resize, also when the items wrap round the end of the array.
//! - Memory is linear in the largest number n of items that the queue has held at once: at most
//!   64 KiB plus n KiB, where an item has 16 bytes. So the room of popped items is used again.
//!
//! Left free: the layout, so there is no view; an array's first size, and any growth factor up to
//! 8; and whether memory is given back after pops.
