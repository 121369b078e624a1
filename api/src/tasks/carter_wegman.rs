//! The Carter-Wegman family: `h(x) = ((a * x + b) mod p) mod m`.
//!
//! Write `CarterWegman`, a `HashFamily` over `u64` keys. `draw` picks `a` from `1..p` and `b` from
//! `0..p`, uniformly and independently. `random.below(n)` gives a number in `0..n`. `coefficients`
//! returns `[a, b]`.
//!
//! The parameters are `params.p`, a prime of at most 2^61 - 1, and `params.m`, with `1 <= m <= p`.
//! Keys are below `p`. Overflow panics in the grader.
//!
//! The family is 1-universal: two different keys collide with probability at most 1/m over the
//! draw. For any n keys it follows that:
//!
//! - the bucket of a given key holds at most 1 + n/m keys on average;
//! - with m = n, the squares of the bucket sizes sum to less than 2n on average;
//! - with m = n^2, the probability that there is no collision at all is at least 1/2.
//!
//! Left free: the order of the draws, and how the arithmetic is done.

/// Selects a Carter-Wegman family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Params {
    /// The modulus: a prime of at most 2^61 - 1, above every key.
    pub p: u64,
    /// The number of buckets, from 1 to `p`.
    pub m: u64,
}

impl Params {
    /// The family with the prime `p` and `m` buckets. Panics unless `1 <= m <= p` and `p >= 2`.
    pub fn new(p: u64, m: u64) -> Self {
        assert!(p >= 2 && (1..=p).contains(&m), "need a prime p and 1 <= m <= p");
        Self { p, m }
    }
}
