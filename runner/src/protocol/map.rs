//! Scripts for maps and sets that draw no functions and show no inside.

wire! {
    /// Which structure is built.
    #[derive(Copy)]
    pub enum Setup {
        /// A map for any keys.
        Map,
        Table { universe: u64 },
        Set { universe: u64 },
    }
}

wire! {
    /// One call. The last three are those of a set, and `Len` is everyone's.
    pub enum Op {
        Insert { key: u64, value: u64 },
        Find { key: u64 },
        Remove { key: u64 },
        Len,
        Add { key: u64 },
        Contains { key: u64 },
        Discard { key: u64 },
    }
}
