//! Polynomial hashing: `h(x) = ((a0 + a1 * x + ... + a(k-1) * x^(k-1)) mod p) mod m`.
//!
//! Write `Polynomial`, a `HashFamily` over `u64` keys. `draw` picks k coefficients from `0..p`,
//! uniformly and independently. Each of them may be 0, the leading one too. `coefficients` returns
//! `[a0, a1, ...]`, the constant term first.
//!
//! The parameters are `params.p`, a prime of at most 2^61 - 1; `params.m`, with `1 <= m <= p`; and
//! `params.k`, from 1 to 64. Keys are below `p`. Overflow panics in the grader.
//!
//! The family is k-independent with the constant c = (1 + m/p)^k: any k different keys take any k
//! given values with probability at most c/m^k over the draw. It follows that:
//!
//! - for k >= 2, two different keys collide with probability at most c/m;
//! - k = ceil(6 log2 n) is enough for cuckoo hashing, if p is large. Draw two functions onto
//!   m = 2sn cells, with s > 1, and join the two cells of each of n keys by an edge. This graph has a
//!   cycle with probability at most 1/(s - 1).
//!
//! Left free: the order of the draws, and how the polynomial is evaluated.

/// Selects a family of polynomials.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Params {
    /// The modulus: a prime of at most 2^61 - 1, above every key.
    pub p: u64,
    /// The number of buckets, from 1 to `p`.
    pub m: u64,
    /// The number of coefficients, which is one more than the degree.
    pub k: usize,
}

impl Params {
    /// The polynomials with `k` coefficients mod the prime `p`, onto `m` buckets. Panics unless
    /// `p >= 2`, `1 <= m <= p` and `k >= 1`.
    pub fn new(p: u64, m: u64, k: usize) -> Self {
        assert!(p >= 2 && (1..=p).contains(&m) && k >= 1, "need a prime p, 1 <= m <= p and k >= 1");
        Self { p, m, k }
    }
}
