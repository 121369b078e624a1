//! Perfect hashing with updates, after Dietzfelbinger, Karlin, Mehlhorn, Meyer auf der Heide, Rohnert
//! and Tarjan.
//!
//! Write `DynamicPerfect<K, V, S>`, a `HashTable` in two levels. A top function, drawn onto m buckets,
//! names the bucket of a key. Each bucket has an array of cells, and a function onto them under which
//! its keys do not collide. What `HashTable` and `Sizing` call cells are the m buckets. `max_load` is at
//! most 1, and a table of fixed size is never given more than m keys. `insert` never returns `Err`.
//!
//! 1. A bucket with a capacity of b keys has about b^2 cells. When it outgrows its capacity, double it.
//! 2. When a new key collides in its bucket, or the bucket grows, draw functions for that bucket until
//!    its keys do not collide. Many draws in a row can fail. That is no reason to grow.
//! 3. The space condition limits the cells of all buckets together to a multiple of m, or of n. Choose
//!    one that a random top function keeps with probability 1/2 or more: the squares of the bucket sizes
//!    sum to less than 2n on average. Test it before you allocate the cells.
//! 4. Rebuild everything when a growing bucket would break the space condition, when the limits of
//!    `HashTable` call for another m, and after about n updates. A rebuild draws top functions until one
//!    keeps the space condition, and then builds each bucket.
//!
//! Promises:
//!
//! - Each key is stored once, in the cell that the two functions name.
//! - `find` evaluates at most two hash functions, compares at most one key, and takes constant time in
//!   the worst case. `remove` compares its key with no other than that one, rebuilding aside.
//! - In a table that resizes, `insert` and `remove` take expected amortised constant time, and the
//!   table takes O(n) space at every moment.
//! - However bad a top function is, the buckets never have more than 128 (m + 8) cells together.
//!
//! The view is `View::nested([&top], buckets)`, with one `View::array([&function], cells)` for each of
//! the m buckets, in order. A cell is an `Option<&K>` or a `Cell`. A bucket with no function passes
//! `None` in place of `[&function]`. A bucket or a table with no keys and no cells may be
//! `View::empty()`.
//!
//! Left free: all constants within these limits, such as the cells of a bucket and its growth, the
//! space condition, and the updates between two rebuilds; whether a bucket of one cell draws a
//! function; whether buckets shrink; and whether a removal leaves a mark.
