//! Doubly linked lists with dummy heads, in one pool of nodes.
//!
//! Write `DoublyLinkedList<T>`, which implements `DoublyLinked`. In safe Rust the pool is usually a
//! `Vec` of nodes, and a link is an index into it. `Handle(i)` wraps a `usize` of your choice.
//!
//! Promises:
//!
//! - After every operation, `prev(next(x)) == x` and `next(prev(x)) == x` at every node, heads too.
//! - `splice` costs the same for a run of any length. So a list cannot keep a count of its items.
//! - Every other operation but `find_next` takes amortised constant time.
//! - Removed nodes are used again, say through a free list. Memory follows the largest number of
//!   nodes that the pool has held at once, and not the number of insertions.
//! - The pool keeps no item that was removed, and drops the rest when it is dropped. It does so
//!   without deep recursion: it may hold 100,000 items, and the stack has 1 MiB.
//!
//! Left free: the layout of nodes, the numbers in handles, and which free node is used next.
