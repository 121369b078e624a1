//! A stack without a bound on its size.
//!
//! Write `Stack<T>`, which implements `Lifo`. The usual ways are an array that grows, and a singly
//! linked list.
//!
//! Promises:
//!
//! - Pushes and pops take amortised constant time, also when they alternate at a size at which an
//!   array is resized. So an array grows by a factor and not by a constant, and if it shrinks, it
//!   does so by a factor and well below the size at which it grew.
//! - `top` and `len` take constant time in the worst case.
//! - Memory is linear in the largest number n of items that the stack has held at once: at most
//!   64 KiB plus n KiB, where an item has 16 bytes. An array of a fixed size that is large enough
//!   for the other checks breaks this promise, and no other.
//!
//! Left free: the layout, so there is no view; an array's first size, and any growth factor up to
//! 8; and whether memory is given back after pops.
