//! Simple tabulation: `h(x) = T0[x0] ^ T1[x1] ^ ...`, where x0 is the key's lowest byte, x1 the next,
//! and `^` is XOR.
//!
//! Write `Tabulation`, a `HashFamily` over `u64` keys. Each byte of a key has a table of its own, with
//! 256 entries. `draw` picks every entry from `0..2^l`, uniformly and independently, so there are
//! m = 2^l buckets. `coefficients` returns all entries, table by table: `Ti[v]` is at `256 * i + v`.
//!
//! The parameters are `params.bytes`, from 1 to 8, and `params.l`, from 0 to 64. Keys are below
//! 256^bytes. A shift of a `u64` by 64 panics in the grader; `random.word()` gives 64 random bits.
//!
//! The family is 3-independent: any three different keys take any three given values with probability
//! 1/m^3 over the draw. So two different keys collide with probability 1/m. It is not 4-independent:
//! the values of 0, 1, 256 and 257 always XOR to 0. `lemmark grade --verbose` shows how often two
//! functions give a cuckoo graph with a cycle. Nothing is promised about that.
//!
//! Left free: the order of the draws, and how the tables are stored.

/// Selects a tabulation family.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Params {
    /// The number of bytes in a key, and so of tables: from 1 to 8.
    pub bytes: usize,
    /// The number of bits in a value, from 0 to 64.
    pub l: u32,
}

impl Params {
    /// The family from `bytes` bytes to `l` bits. Panics unless `1 <= bytes <= 8` and `l <= 64`.
    pub fn new(bytes: usize, l: u32) -> Self {
        assert!((1..=8).contains(&bytes) && l <= 64, "need 1 <= bytes <= 8 and l <= 64");
        Self { bytes, l }
    }
}
