//! A family that meets every claim: polynomials over the field with 2^64 elements.
//!
//! Every `u64` is an element of that field, and m divides its size. So k random coefficients make the
//! family k-independent with c = 1 exactly.

use lemmark_api::tasks::universal_family::Params;
use lemmark_api::{HashFamily, Random};

/// The function `(a0 + a1 * x + a2 * x^2 + ...) mod m`, computed in the field.
#[derive(Clone, Debug)]
pub struct UniversalFamily {
    a: Vec<u64>,
    m: u64,
}

impl HashFamily for UniversalFamily {
    type Params = Params;
    type Key = u64;

    fn draw(params: &Params, random: &mut dyn Random) -> Self {
        // Universality is about two keys, so it takes two coefficients.
        let a = (0..params.k.max(2)).map(|_| random.word()).collect();
        Self { a, m: params.m }
    }

    fn hash(&self, key: &u64) -> u64 {
        // Horner's rule. The field's addition is XOR.
        let value = self.a.iter().rev().fold(0, |sum, a| multiply(*key, sum) ^ a);
        value % self.m
    }
}

/// The field's product. The bits of a word are the coefficients of a polynomial in t, taken modulo
/// the irreducible t^64 + t^4 + t^3 + t + 1.
fn multiply(mut x: u64, mut y: u64) -> u64 {
    let mut product = 0;
    while x != 0 && y != 0 {
        product ^= (x & 1) * y;
        y = (y << 1) ^ ((y >> 63) * 0b1_1011);
        x >>= 1;
    }
    product
}

#[cfg(test)]
mod tests {
    use super::*;

    /// If the modulus had factors, the order of this map would be less than 64, or it would miss t.
    #[test]
    fn squaring_t_returns_to_it_after_exactly_64_steps() {
        let squares = std::iter::successors(Some(2), |x| Some(multiply(*x, *x)));
        assert_eq!(squares.skip(1).take(64).position(|x| x == 2), Some(63));
    }
}
