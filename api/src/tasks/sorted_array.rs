//! An array that is kept sorted by key, with binary search.
//!
//! Write `SortedArray<K, V>`, which implements `SortedSequence`. `insert` and `remove` shift the
//! entries on one side of their key by one place.
//!
//! Promises, for n entries:
//!
//! - After every operation, the view shows exactly the keys that are stored, in ascending order.
//! - `find` makes at most ceil(log2 n) + 2 comparisons of keys, whether the key is there or not.
//!   Each `==`, `<`, `cmp` and the like counts as one, also in an assertion. So a round of the search
//!   can afford one comparison, and not `==` followed by `<`.
//! - `find` takes logarithmic time.
//! - `insert` and `remove` take at most linear time, amortised.
//! - Memory is linear in the largest number of entries that the array has held at once. It does not
//!   follow the number of insertions.
//! - Nothing recurses once for each entry: the array may hold 100,000, and the stack has 1 MiB.
//!
//! Left free: one array or two, spare room and where it lies, how `insert` and `remove` find their
//! place, whether the search stops early at an equal key, and which of two equal keys is kept.
