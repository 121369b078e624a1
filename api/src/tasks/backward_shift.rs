//! Linear probing without marks: a removal moves keys back.
//!
//! Write `BackwardShift<K, V, S>`, a `HashTable` with m cells and one function h, drawn onto all of
//! them. The probe sequence of a key x is (h(x) + i) mod m for i = 0, 1, ..., m-1. A search follows
//! the sequence until it meets the key or an empty cell, or has seen all m cells. A new key takes
//! the first empty cell of its sequence.
//!
//! A removal leaves a hole. Go on from there, cell by cell and round the end of the table, up to an
//! empty cell. Each key on the way whose search passes the hole moves into it, and leaves the hole
//! in its own cell.
//!
//! A table that resizes has a `max_load` below 1. To change its size it rebuilds: it draws a new
//! function and places all keys again.
//!
//! A table of fixed size takes m keys. Then `insert` of a new key returns
//! `Err(Full { key, value })`, but a present key still gets its new value. The table keeps its
//! function, and a removal must also work when no cell is empty.
//!
//! Promises:
//!
//! - Each key is stored once, and no empty cell comes before it in its probe sequence.
//! - After a removal, the cells are as if the key had never entered the present array. There are no
//!   marks.
//! - An insert moves no other key, unless it rebuilds.
//! - `find`, and `remove` of an absent key, compare their key only with the keys that its search
//!   meets. `find` compares with each at most twice.
//! - In a table that resizes, all operations take expected amortised constant time.
//! - After n inserts into a table of fixed size, the mean number of cells that a search inspects is
//!   Knuth's: (1 + Q0(m, n-1))/2 for a hit and (1 + Q1(m, n))/2 for a miss. Here Qr(m, n) is the
//!   sum over k >= 0 of C(r+k, k) n(n-1)...(n-k+1)/m^k. For large m and a = n/m, these tend to
//!   (1 + 1/(1-a))/2 and (1 + 1/(1-a)^2)/2.
//!
//! The view is `View::array([&h], cells)`, where a cell is an `Option<&K>`. While it has no keys, a
//! table may show `View::empty()`.
//!
//! Left free: how a removal arrives at these cells, and the order in which a rebuild places the
//! keys. Hash values may be cached.
