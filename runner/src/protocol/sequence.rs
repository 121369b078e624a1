//! Scripts for sequences that are used at their ends: stacks, queues, deques and rings.

wire! {
    /// An empty sequence.
    #[derive(Copy)]
    pub enum Setup {
        Stack,
        Queue,
        Deque,
        Ring { capacity: usize },
    }
}

wire! {
    /// Where an operation works.
    #[derive(Copy)]
    pub enum End {
        Front,
        Back,
        /// The back of a stack, whose methods have names of their own.
        Top,
    }
}

wire! {
    /// One call, or for `Drain` a run of calls.
    #[derive(Copy)]
    pub enum Op {
        Push { end: End, item: u64 },
        Pop { end: End },
        Peek { end: End },
        Get { index: u64 },
        Len,
        IsEmpty,
        /// Pops until there is no item, and answers how many there were.
        Drain { end: End },
    }
}

wire! {
    /// The inside of a ring. The other sequences show nothing.
    pub struct Ring {
        /// The item in each cell.
        pub cells: Vec<Option<u64>>,
        /// The cell of the first item.
        pub head: usize,
        /// The cell behind the last item.
        pub tail: usize,
    }
}
