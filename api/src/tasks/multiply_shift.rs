//! The multiply-shift family: `h(x) = (a * x mod 2^w) >> (w - l)`.
//!
//! Write `MultiplyShift`, a `HashFamily` over `u64` keys. `draw` picks `a` uniformly from the odd
//! numbers below 2^w. The value is the top l of the product's low w bits, so there are m = 2^l
//! buckets. `coefficients` returns `[a]`.
//!
//! The parameters are `params.w`, from 1 to 64, and `params.l`, from 0 to w. Keys are below 2^w.
//! Both ends must work: with l = 0 every value is 0, and with l = w nothing is shifted out. Overflow
//! panics in the grader, and so does a shift of a `u64` by 64.
//!
//! The family is 2-universal: two different keys collide with probability at most 2/m over the draw.
//! So with m = n, the squares of the bucket sizes sum to less than 3n on average. The bound is tight
//! for 1 <= l <= w - 2: the keys 2^(w-l-2) and 3 * 2^(w-l-2) collide with probability exactly 2/m.
//! Key 0 goes to bucket 0 under every function, and that is correct.
//!
//! Left free: how `a` is made from the random numbers, and how the arithmetic is done.

/// Selects a multiply-shift family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Params {
    /// The number of bits in a key, from 1 to 64.
    pub w: u32,
    /// The number of bits in a value, from 0 to `w`.
    pub l: u32,
}

impl Params {
    /// The family from `w` bits to `l` bits. Panics unless `1 <= w <= 64` and `l <= w`.
    pub fn new(w: u32, l: u32) -> Self {
        assert!((1..=64).contains(&w) && l <= w, "need 1 <= w <= 64 and l <= w");
        Self { w, l }
    }
}
