//! Scripts for sorted sequences.

wire! {
    /// A sorted sequence has no parameters.
    pub enum Setup {
        Empty,
    }
}

wire! {
    /// One call.
    pub enum Op {
        Insert { key: u64, value: u64 },
        Find { key: u64 },
        Remove { key: u64 },
        Len,
        /// Drops the sequence, and makes a new one. The answer is the most bytes of stack that the
        /// old one had in use, in any call, at a moment when it compared or dropped a key.
        Discard,
    }
}

wire! {
    /// A sequence, as the submission shows it.
    pub struct View {
        /// The keys from front to back.
        pub keys: Vec<u64>,
        /// The comparisons that it took to show them.
        pub comparisons: u64,
    }
}
