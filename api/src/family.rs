/// A source of independent, uniform random numbers.
pub trait Random {
    /// A number in `0..n`, each equally likely. Panics if `n` is 0.
    #[track_caller]
    fn below(&mut self, n: u64) -> u64;

    /// 64 random bits.
    fn word(&mut self) -> u64;
}

/// A family of hash functions. A value of the type is one function, drawn from the family.
pub trait HashFamily {
    /// What selects the family: its modulus, its number of buckets, and so on.
    type Params;
    /// What its functions hash.
    type Key: ?Sized;

    /// Draws one function. All its randomness comes from `random`.
    fn draw(params: &Self::Params, random: &mut dyn Random) -> Self
    where
        Self: Sized;

    /// The bucket of `key`. One function gives one key the same bucket every time.
    fn hash(&self, key: &Self::Key) -> u64;
}

/// Shows which function was drawn, so that its values can be compared with the task's formula.
pub trait Coefficients {
    /// The numbers that were drawn, in the order that the task names.
    fn coefficients(&self) -> Vec<u64>;
}
