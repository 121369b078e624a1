//! Static perfect hashing in two levels, after Fredman, Komlós and Szemerédi.
//!
//! Write `Fks<K, V, S>`, a `StaticTable`. To build it from n entries:
//!
//! 1. Draw a top function onto n buckets. Let b_i be the number of keys in bucket i. Draw again
//!    until the sum of all b_i^2 is below 4n.
//! 2. Give bucket i exactly b_i^2 cells. Draw a function onto them, again and again, until the keys
//!    of the bucket do not collide.
//!
//! Mind two cases in which these loops never end: n = 0, and equal keys. Equal keys are an error,
//! however many of them there are. Keys offer only `==`, and comparing all n^2 pairs is too slow. But
//! equal keys share a bucket under every function.
//!
//! Promises:
//!
//! - `find` evaluates at most two hash functions, compares at most one key, and takes constant time.
//! - The top level and each bucket need at most 2 draws on average.
//! - Building takes expected linear time, and the table takes linear space.
//!
//! The view is `View::nested([&top], buckets)`, with one `View::array([&function], cells)` for each
//! bucket, in order. A cell is an `Option<&K>`. A bucket with no function passes `None` in place of
//! `[&function]`. An empty bucket, and an empty table, may be `View::empty()`.
//!
//! Left free: a stricter limit, down to 3n; whether a bucket of one key draws a function; the order
//! in which the buckets draw; and whether their cells share one array.
