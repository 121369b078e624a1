//! Hashing with a chain for each bucket.
//!
//! Write `Chaining<K, V, S>`, a `HashTable` with m buckets and a function h, drawn onto all m of them.
//! A key x lives in the chain of bucket h(x). What `HashTable` and `Sizing` call cells are the buckets.
//!
//! A chain takes any number of keys. So `max_load` may be above 1, a table of fixed size may be given
//! many more keys than it has buckets, and `insert` never returns `Err`. Draw h once for each size. A
//! long chain is no reason to draw again: in this task, every function that you get may be constant.
//!
//! Promises:
//!
//! - Each key is stored once, in its own bucket.
//! - `find` and `remove` compare their key only with the keys of that bucket.
//! - With n keys and an ideal function, `find` takes on average at most n/m comparisons for an absent
//!   key, and 1 + (n-1)/(2m) for a present one. So compare with each key once, and stop at the match.
//! - In a table that resizes, all operations take expected amortised constant time.
//! - The table takes O(n + m) space. The room of a removed entry is freed or used again.
//! - The answers stay right if all keys share one bucket, and a chain of 100,000 keys does not
//!   overflow a stack of 1 MiB. Mind that a chain of `Box` is dropped by recursion, unless you write a
//!   `Drop` with a loop.
//!
//! The view is `View::nested([&h], buckets)`, with one `View::array(None, keys)` for each of the m
//! buckets, in order. `keys` yields a `&K` for each key of the chain. An empty bucket, and a table with
//! no keys, may be `View::empty()`.
//!
//! Left free: what a chain is made of (boxes, indices into a pool, a `Vec`), and the order of its
//! keys. To save comparisons, an entry may carry the value of a second function, which the view omits.
