//! A ring buffer: up to n items in a cyclic array of n + 1 cells.
//!
//! Write `RingBuffer<T>`, which implements `Cyclic`. In safe Rust a cell is usually an `Option<T>`.
//! The head h is the cell of the first item, and the tail t is the cell behind the last item. After
//! cell n comes cell 0. One cell always stays free, so h = t means empty and never full.
//!
//! Promises:
//!
//! - The view shows n + 1 cells, and h and t lie in 0..=n. The items are in order in the cells from
//!   h up to, but not including, t. All other cells are `None`.
//! - So the number of items is (t - h + n + 1) mod (n + 1), wherever h is.
//! - Items stay in their cells: a push or a pop at the front moves h by one cell, and one at the
//!   back moves t.
//! - A full ring refuses a push, and hands the item back.
//! - Every operation but `new` and `view` takes constant time in the worst case, and allocates
//!   nothing.
//! - Memory is at most 64 KiB plus n KiB, where an item has 16 bytes.
//!
//! Left free: where h and t are while the ring is empty, which cell the first item then gets, and
//! whether you store t or a count.
