//! Scripts for hash families. The setup draws one function; the view is its coefficients.

wire! {
    /// Which family is meant.
    pub enum Params {
        CarterWegman { p: u64, m: u64 },
    }
}

wire! {
    /// A key of any family.
    #[derive(Eq, PartialOrd, Ord)]
    pub enum Key {
        Integer(integer: u64),
    }
}

wire! {
    /// A family and its randomness.
    pub struct Setup {
        /// The family.
        pub params: Params,
        /// Selects the stream of random numbers from which functions are drawn.
        pub seed: u64,
    }
}

wire! {
    /// One call, or many for a statistic.
    pub enum Op {
        /// Draws the next function, in place of the present one.
        Draw,
        Hash(key: Key),
        /// Draws `draws` functions and hashes every key with each. The answer lists the values,
        /// function by function.
        Sample { draws: usize, keys: Vec<Key> },
        /// Draws `draws` functions. The answer lists their coefficients, function by function.
        SampleCoefficients { draws: usize },
    }
}
