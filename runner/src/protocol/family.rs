//! Scripts for hash families. The setup draws one function; the view is its coefficients.

use crate::wire::Wire;

wire! {
    /// Which family is meant.
    pub enum Params {
        CarterWegman { p: u64, m: u64 },
        MultiplyShift { w: u64, l: u64 },
        Polynomial { p: u64, m: u64, k: usize },
        /// An `m` comes only with an offset.
        ScalarProduct { p: u64, d: usize, offset: bool, m: Option<u64> },
        /// Keys have at most `d` bytes. The submission is not told that.
        StringPolynomial { p: u64, m: Option<u64>, d: usize },
        Tabulation { bytes: usize, l: u64 },
        /// `c_bits` holds the bits of the `f64` c. `strings` is the submission's own choice of keys.
        Universal { m: u64, c_bits: u64, k: usize, strings: bool },
    }
}

impl Wire for u8 {
    fn put(&self, out: &mut Vec<u8>) {
        out.push(*self);
    }

    fn take(input: &mut &[u8]) -> Option<Self> {
        input.split_off_first().copied()
    }
}

wire! {
    /// A key of any family.
    #[derive(Eq, PartialOrd, Ord)]
    pub enum Key {
        Integer(integer: u64),
        Tuple(pieces: Vec<u64>),
        Bytes(bytes: Vec<u8>),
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
        Pieces(integer: u64),
        /// Asks whether the submission's keys are byte strings.
        TakesStrings,
    }
}
