//! A string as a polynomial, evaluated at a random point.

use crate::modular::{horner, mul_add};
use lemmark_api::tasks::string_polynomial::Params;
use lemmark_api::{Coefficients, HashFamily, Random};

/// The function `(x1 + x2 * a + x3 * a^2 + ...) mod p`, which may then be reduced to m buckets.
#[derive(Clone, Debug)]
pub struct StringPolynomial {
    a: u64,
    p: u64,
    reduction: Option<Reduction>,
}

/// The function `((b + c * s) mod p) mod m`.
#[derive(Clone, Copy, Debug)]
struct Reduction {
    b: u64,
    c: u64,
    m: u64,
}

impl HashFamily for StringPolynomial {
    type Params = Params;
    type Key = [u8];

    fn draw(params: &Params, random: &mut dyn Random) -> Self {
        let p = params.p;
        let a = random.below(p);
        let reduction = params.m.map(|m| Reduction { b: random.below(p), c: random.below(p), m });
        Self { a, p, reduction }
    }

    fn hash(&self, key: &[u8]) -> u64 {
        // No symbol is 0, so strings of different lengths are different polynomials.
        let symbols = key.iter().map(|byte| u64::from(*byte) + 1);
        let sum = horner(symbols, self.a, self.p);
        match self.reduction {
            None => sum,
            Some(Reduction { b, c, m }) => mul_add(c, sum, b, self.p) % m,
        }
    }
}

impl Coefficients for StringPolynomial {
    fn coefficients(&self) -> Vec<u64> {
        match self.reduction {
            None => vec![self.a],
            Some(Reduction { b, c, .. }) => vec![self.a, b, c],
        }
    }
}
