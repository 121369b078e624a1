//! Scripts for pools of linked lists. A script names its nodes with numbers of its own, and the
//! child translates between these and the submission's handles.

/// The name of a handle that the submission never gave out.
pub const UNKNOWN: usize = u32::MAX as usize;

wire! {
    /// A pool.
    pub struct Setup {
        /// How many lists it starts with. Their heads are named 0, 1 and so on.
        pub lists: usize,
    }
}

wire! {
    /// One call. `new` is the name for the node that the call makes. The last four are those of
    /// singly linked lists: `last`, `splice`, `remove_after` and `find_next`.
    pub enum Op {
        NewList { new: usize },
        Next { node: usize },
        Prev { node: usize },
        Item { node: usize },
        IsEmpty { list: usize },
        First { list: usize },
        Last { list: usize },
        Splice { a: usize, b: usize, t: usize },
        MoveAfter { node: usize, t: usize },
        MoveToFront { node: usize, list: usize },
        MoveToBack { node: usize, list: usize },
        InsertAfter { t: usize, item: u64, new: usize },
        InsertBefore { t: usize, item: u64, new: usize },
        PushFront { list: usize, item: u64, new: usize },
        PushBack { list: usize, item: u64, new: usize },
        PopFront { list: usize },
        PopBack { list: usize },
        Remove { node: usize },
        FindNext { from: usize, item: u64 },
        LastNode { list: usize },
        SpliceAfter { before: usize, b: usize, t: usize },
        RemoveAfter { t: usize },
        FindBefore { from: usize, item: u64 },
    }
}

wire! {
    /// One node, as the submission shows it. A view lists all that are alive, in order of name.
    pub struct Node {
        /// Its name.
        pub name: usize,
        /// The name of the node after it.
        pub next: usize,
        /// The name of the node before it, in a doubly linked list.
        pub prev: Option<usize>,
        /// The name of the last node, in the head of a singly linked list.
        pub last: Option<usize>,
        /// Its item.
        pub item: Option<u64>,
    }
}
