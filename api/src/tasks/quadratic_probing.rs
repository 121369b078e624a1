//! Quadratic probing with triangular numbers.
//!
//! Write `QuadraticProbing<K, V, S>`, a `HashTable` with m cells and one function h, drawn onto all
//! of them. m is always a power of two: a fixed size is one (1 included), and a table that resizes
//! must choose one. The probe sequence of a key x is (h(x) + i(i+1)/2) mod m for i = 0, 1, ...,
//! m-1, so it lies 0, 1, 3, 6, 10, ... cells after h(x). For such an m it reaches every cell. A
//! search follows the sequence until it meets the key or an empty cell, or has seen all m cells.
//!
//! A removal leaves a mark in the key's cell. Searches pass over marks, and a cell is free if it is
//! empty or marked. A new key takes the first free cell of its sequence, once the search has shown
//! that it is new.
//!
//! A table that resizes has a `max_load` below 1, and its marks count toward the load:
//! keys + marks <= max_load * m. To keep that, it rebuilds: it draws a new function, also if the
//! size stays the same, and places all keys again, without marks. Choose the new size from the
//! number of keys, and leave room for many more updates.
//!
//! A table of fixed size takes m keys. Then `insert` of a new key returns
//! `Err(Full { key, value })`, but a present key still gets its new value. The table must also work
//! when keys and marks leave no cell empty. It may rebuild to clear its marks, but not before its
//! first removal.
//!
//! Promises:
//!
//! - Each key is stored once, and no empty cell comes before it in its probe sequence.
//! - Only a rebuild moves a key.
//! - `find` and `remove` compare their key only with the keys that its search meets, rebuilds
//!   aside. `find` compares with each at most twice.
//! - In a table that resizes, all operations take expected amortised constant time. While removals
//!   and inserts alternate at a steady size of 150 keys or more, at most one in 8 of them rebuilds.
//! - After inserts into a table of fixed size, searches inspect exactly as many cells as this rule
//!   gives for the table's function.
//!
//! The view is `View::array([&h], cells)`, where a cell is `Cell::Empty`, `Cell::Mark` or
//! `Cell::Key(&key)`. While it has no keys, a table may show `View::empty()`.
//!
//! Left free: when to rebuild, and the order in which a rebuild places the keys. A new key may pass
//! over marks and take a later free cell, up to the first empty one. A mark that no stored key's
//! search passes may become an empty cell. Hash values may be cached.
