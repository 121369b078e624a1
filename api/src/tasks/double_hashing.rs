//! Double hashing.
//!
//! Write `DoubleHashing<K, V, S>`, a `HashTable` with m cells and two functions: h1 = `draw(m)` and
//! h2 = `draw(m - 1)`, drawn in either order. m is always a prime: a fixed size is one (2
//! included), and a table that resizes must choose one. The step of a key x is 1 + h2(x), so it is
//! never 0. Its probe sequence is (h1(x) + i * step) mod m for i = 0, 1, ..., m-1, which reaches
//! every cell. A search follows the sequence until it meets the key or an empty cell, or has seen
//! all m cells.
//!
//! A removal leaves a mark in the key's cell. Searches pass over marks, and a cell is free if it is
//! empty or marked. A new key takes the first free cell of its sequence, once the search has shown
//! that it is new.
//!
//! A table that resizes has a `max_load` below 1, and its marks count toward the load:
//! keys + marks <= max_load * m. To keep that, it rebuilds: it draws new functions, also if the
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
//! - After n inserts into a table of fixed size, searches inspect exactly as many cells as this
//!   rule gives for the table's functions. That is close to uniform probing: (m+1)/(m-n+1) for a
//!   miss, and ln(1/(1-a))/a for a hit, where a = n/m.
//!
//! The view is `View::array([&h1, &h2], cells)`, where a cell is `Cell::Empty`, `Cell::Mark` or
//! `Cell::Key(&key)`. While it has no keys, a table may show `View::empty()`.
//!
//! Left free: when to rebuild, and the order in which a rebuild places the keys. A new key may pass
//! over marks and take a later free cell, up to the first empty one. A mark that no stored key's
//! search passes may become an empty cell. Hash values may be cached.
