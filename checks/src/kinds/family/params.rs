//! What a family's parameters say about its keys and its values.

use crate::lab::Claim;
use lemmark_runner::protocol::family::{Key, Params};

pub(crate) const P31: u64 = (1 << 31) - 1;
pub(crate) const P61: u64 = (1 << 61) - 1;
/// Why a task can take its own parameters and keys apart.
pub(crate) const FOREIGN: &str = "checks make, and replay accepts, only scripts of their own task";
/// The most coefficients of a polynomial, and the most pieces of a tuple, that the tasks allow.
const MOST_TERMS: usize = 64;
const LONGEST_STRING: usize = 2_048;

/// The keys of a family. `last` is the largest integer, piece or byte.
#[derive(Clone, Copy)]
pub(crate) enum Domain {
    Integers { last: u64 },
    Tuples { last: u64, pieces: usize },
    Strings { last: u8, longest: usize },
}

impl Domain {
    pub fn of(params: &Params) -> Self {
        match *params {
            Params::CarterWegman { p, .. } | Params::Polynomial { p, .. } => {
                Self::Integers { last: p - 1 }
            }
            Params::MultiplyShift { w, .. } => Self::Integers { last: ones(w) },
            Params::Tabulation { bytes, .. } => Self::Integers { last: ones(8 * bytes as u64) },
            Params::ScalarProduct { p, d, .. } => Self::Tuples { last: p - 1, pieces: d },
            Params::StringPolynomial { p, d, .. } => {
                Self::Strings { last: u8::try_from(p - 2).unwrap_or(u8::MAX), longest: d }
            }
            Params::Universal { strings: false, .. } => Self::Integers { last: u64::MAX },
            Params::Universal { .. } => Self::Strings { last: u8::MAX, longest: LONGEST_STRING },
        }
    }

    pub fn contains(self, key: &Key) -> bool {
        match (self, key) {
            (Self::Integers { last }, Key::Integer(integer)) => *integer <= last,
            (Self::Tuples { last, pieces }, Key::Tuple(tuple)) => {
                tuple.len() == pieces && tuple.iter().all(|piece| *piece <= last)
            }
            (Self::Strings { last, longest }, Key::Bytes(bytes)) => {
                bytes.len() <= longest && bytes.iter().all(|byte| *byte <= last)
            }
            _ => false,
        }
    }
}

/// The largest `u64` of at most this many bits.
pub(crate) fn ones(bits: u64) -> u64 {
    ((1_u128 << bits.min(64)) - 1) as u64
}

pub(crate) fn last_bucket(params: &Params) -> u64 {
    match *params {
        Params::CarterWegman { m, .. }
        | Params::Polynomial { m, .. }
        | Params::Universal { m, .. } => m - 1,
        Params::ScalarProduct { p, m, .. } | Params::StringPolynomial { p, m, .. } => {
            m.unwrap_or(p) - 1
        }
        Params::MultiplyShift { l, .. } | Params::Tabulation { l, .. } => ones(l),
    }
}

/// The number of buckets, which can be 2^64.
pub(crate) fn buckets(params: &Params) -> f64 {
    last_bucket(params) as f64 + 1.0
}

/// The prime, in a family that has one.
pub(super) fn modulus(params: &mut Params) -> Option<&mut u64> {
    match params {
        Params::CarterWegman { p, .. }
        | Params::Polynomial { p, .. }
        | Params::ScalarProduct { p, .. }
        | Params::StringPolynomial { p, .. } => Some(p),
        _ => None,
    }
}

/// Whether the numbers are in the ranges that their task states.
pub(super) fn are_lawful(params: &Params) -> bool {
    let fits = |p: u64, m: u64| (2..=P61).contains(&p) && (1..=p).contains(&m);
    let terms = 1..=MOST_TERMS;
    match *params {
        Params::CarterWegman { p, m } => fits(p, m),
        Params::MultiplyShift { w, l } => (1..=64).contains(&w) && l <= w,
        Params::Polynomial { p, m, k } => fits(p, m) && terms.contains(&k),
        Params::ScalarProduct { p, d, offset, m } => {
            fits(p, m.unwrap_or(p)) && terms.contains(&d) && (offset || m.is_none())
        }
        Params::StringPolynomial { p, m, d } => fits(p, m.unwrap_or(p)) && d <= LONGEST_STRING,
        Params::Tabulation { bytes, l } => (1..=8).contains(&bytes) && l <= 64,
        Params::Universal { m, c_bits, k, .. } => {
            let claim = Claim { c: f64::from_bits(c_bits), k: k.try_into().unwrap_or(0) };
            m.is_power_of_two() && (2..=1 << 32).contains(&m) && claim.is_valid()
        }
    }
}
