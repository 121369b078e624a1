//! Scripts for dictionaries.

use crate::hashing::{Drawn, Hashing};

wire! {
    /// How many cells a table has.
    #[derive(Copy)]
    pub enum Size {
        /// A static table decides for itself.
        Static,
        /// Scripts keep at most `keys` keys in it.
        Fixed { cells: u64, keys: u64 },
        /// The load limit is `keys / cells`.
        Resizing { keys: u64, cells: u64 },
        /// A fixed size that scripts may exceed: with a key in every cell, it refuses new keys.
        Bounded { cells: u64 },
    }
}

wire! {
    /// A table and its functions.
    pub struct Setup {
        /// Its size.
        pub size: Size,
        /// Its functions.
        pub hashing: Hashing,
    }
}

wire! {
    /// One call.
    pub enum Op {
        Insert { key: u64, value: u64 },
        Find { key: u64 },
        Remove { key: u64 },
        Len,
        /// Adds an entry to those from which a static table will be built.
        Add { key: u64, value: u64 },
        Build,
    }
}

wire! {
    /// An array of cells. Only those that are not empty are listed, in order.
    #[derive(Default)]
    pub struct Array {
        /// The functions that lead into it.
        pub functions: Vec<Drawn>,
        /// The number of cells.
        pub cells: u64,
        /// Each cell that holds a key, with the key.
        pub keys: Vec<(u64, u64)>,
        /// Each cell that holds a mark.
        pub marks: Vec<u64>,
    }
}

wire! {
    /// A table, as the submission shows it.
    #[derive(Default)]
    pub struct View {
        /// The top level.
        pub top: Array,
        /// Its parts.
        pub parts: Vec<Array>,
    }
}
