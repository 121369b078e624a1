//! Brent's variation of double hashing: an insert may move another key, to make hits cheaper.
//!
//! Write `Brent<K, V, S>`, a `HashTable` with m cells and two functions: h1 = `draw(m)` and
//! h2 = `draw(m - 1)`, drawn in either order. m is always a prime: a fixed size is one (2
//! included), and a table that resizes must choose one. The step of a key x is 1 + h2(x), so it is
//! never 0. Its probe sequence is (h1(x) + i * step) mod m for i = 0, 1, ..., m-1, which reaches
//! every cell. A search follows the sequence until it meets the key or an empty cell, or has seen
//! all m cells.
//!
//! A removal leaves a mark in the key's cell. Searches pass over marks, and a cell is free if it is
//! empty or marked.
//!
//! Once the search has shown that a key x is new, x walks along its sequence and takes the first
//! free cell, with one exception. When x meets a key y, and x's next cell is not free, but the cell
//! one step of y further is free, then y moves on to that cell and x takes its place.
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
//! - Unless it rebuilds, an insert moves at most one other key, and a removal moves none.
//! - Count the cells that the searches for all stored keys inspect. An insert into a table without
//!   marks adds no more to that total than the rule above would.
//! - At m >= 1,000 and load 0.9, hits are cheaper than in plain double hashing on the same
//!   functions, in at least 99 of 100 tables.
//! - `find` and `remove` compare their key only with the keys that its search meets, rebuilds
//!   aside. `find` compares with each at most twice.
//! - In a table that resizes, all operations take expected amortised constant time. While removals
//!   and inserts alternate at a steady size of 150 keys or more, at most one in 8 of them rebuilds.
//!
//! The view is `View::array([&h1, &h2], cells)`, where a cell is `Cell::Empty`, `Cell::Mark` or
//! `Cell::Key(&key)`. While it has no keys, a table may show `View::empty()`.
//!
//! Left free: any move that is at least as good as the rule's. So Brent's full search is allowed, which
//! tries every y on the way and any number of its steps. While there are marks, an insert need not
//! move a key, and may pass over them. Also free: when to rebuild, and how a rebuild places the
//! keys. A mark that no stored key's search passes may become an empty cell. Hash values may be
//! cached.
