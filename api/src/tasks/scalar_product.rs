//! The scalar product `a.x = a1 * x1 + ... + ad * xd`, as a hash of tuples.
//!
//! Write `ScalarProduct`, a `HashFamily` over `[u64]` keys. `params.p` is a prime of at most
//! 2^61 - 1. A key has exactly `params.d` pieces, with 1 <= d <= 64, and each piece is below `p`.
//! `params.form` selects one of three families:
//!
//! - `Form::Plain` is `a.x mod p`. It is 1-universal: two different keys collide with probability
//!   exactly 1/p over the draw. The key of zeros always goes to 0, and that is correct.
//! - `Form::Offset` is `(a.x + b) mod p`. It is 2-independent: two different keys take two given
//!   values with probability 1/p^2.
//! - `Form::Reduced { m }` is `((a.x + b) mod p) mod m`, with `1 <= m <= p`. Two different keys take
//!   two given values with probability at most 4/m^2.
//!
//! `draw` picks every number from `0..p`, uniformly and independently. `coefficients` returns
//! `[a1, ..., ad]` in the plain form, and `[a1, ..., ad, b]` in the others. Overflow panics in the
//! grader.
//!
//! An integer becomes a key through `pieces`. With p = 269 and d = 4, a piece has 8 bits, so
//! 0x0b070403 is cut into (11, 7, 4, 3). With a = (2, 4, 261, 16), its plain value is 66.
//!
//! Left free: the order of the draws, and how the arithmetic is done.

/// Selects a family of scalar products.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Params {
    /// The modulus: a prime of at most 2^61 - 1, above every piece.
    pub p: u64,
    /// The number of pieces in a key.
    pub d: usize,
    /// What is done with the product.
    pub form: Form,
}

impl Params {
    /// The family over `d` pieces below the prime `p`. Panics unless `p >= 2`, `d >= 1` and, in the
    /// reduced form, `1 <= m <= p`.
    pub fn new(p: u64, d: usize, form: Form) -> Self {
        assert!(p >= 2 && d >= 1, "need a prime p and d >= 1");
        if let Form::Reduced { m } = form {
            assert!((1..=p).contains(&m), "need 1 <= m <= p");
        }
        Self { p, d, form }
    }
}

/// The three families.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// `a.x mod p`
    Plain,
    /// `(a.x + b) mod p`
    Offset,
    /// `((a.x + b) mod p) mod m`
    Reduced {
        /// The number of buckets, from 1 to `p`.
        m: u64,
    },
}

/// Turns integers into keys. A piece has floor(log2 p) bits, so it is always below p.
pub trait Pieces {
    /// Cuts `integer` into exactly d pieces, the most significant first. It is small enough to fit.
    /// The pieces together may have more than 64 bits, and then the first ones are padded with zeros.
    fn pieces(&self, integer: u64) -> Vec<u64>;
}
