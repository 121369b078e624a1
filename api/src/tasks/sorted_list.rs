//! A linked list that is kept sorted by key.
//!
//! Write `SortedList<K, V>`, which implements `SortedSequence`. Each operation walks the list
//! from the front, to find the place where its key is or would be.
//!
//! Promises, for n entries:
//!
//! - After every operation, the view shows exactly the keys that are stored, in ascending order.
//! - `insert`, `find` and `remove` take at most linear time, amortised.
//! - Memory is linear in the largest number of entries that the list has held at once. It does not
//!   follow the number of insertions.
//! - Nothing recurses once for each entry: the list may hold 100,000, and the stack has 1 MiB. That
//!   goes for the drop too, and the drop that Rust writes for a chain of `Box` is recursive.
//!
//! Left free: boxes or indices into a `Vec`, single or double links, a dummy head, whether a search
//! stops at the first larger key, and which of two equal keys is kept.
