//! Singly linked lists with dummy heads and last pointers, in one pool of nodes.
//!
//! Write `SinglyLinkedList<T>`, which implements `SinglyLinked`. In safe Rust the pool is usually a
//! `Vec` of nodes, and a link is an index into it. `Handle(i)` wraps a `usize` of your choice.
//!
//! `splice`, `insert_after` and `remove_after` are not told which lists they work on. They need not
//! be: a last pointer changes only when a link into a head changes, and that head is the list.
//!
//! Promises:
//!
//! - After every operation, `next(last(list)) == list` for every list. Mind the splices and removals
//!   that take the last item away, and the splices and insertions behind it.
//! - `splice` costs the same for a run of any length, in lists of any length. So a list cannot keep
//!   a count of its items.
//! - Every other operation but `find_next` takes amortised constant time, `push_back` and `last` too.
//! - Removed nodes are used again, say through a free list. Memory follows the largest number of
//!   nodes that the pool has held at once, and not the number of insertions.
//! - The pool keeps no item that was removed, and drops the rest when it is dropped. It does so
//!   without deep recursion: it may hold 100,000 items, and the stack has 1 MiB.
//!
//! Left free: the layout of nodes, the numbers in handles, and which free node is used next.
