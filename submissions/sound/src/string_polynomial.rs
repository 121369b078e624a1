//! Draws all three numbers in both forms, and reads the string forwards with a running power.

use lemmark_api::tasks::string_polynomial::Params;
use lemmark_api::{Coefficients, HashFamily, Random};

/// A string polynomial mod p.
pub struct StringPolynomial {
    params: Params,
    c_b_a: [u64; 3],
}

impl HashFamily for StringPolynomial {
    type Params = Params;
    type Key = [u8];

    fn draw(params: &Params, random: &mut dyn Random) -> Self {
        Self { params: *params, c_b_a: [(); 3].map(|()| random.below(params.p)) }
    }

    fn hash(&self, key: &[u8]) -> u64 {
        let ([c, b, a], p) = (self.c_b_a.map(u128::from), u128::from(self.params.p));
        // Starting the powers at c multiplies the whole sum by it.
        let (mut sum, mut power) = if self.params.m.is_some() { (b, c) } else { (0, 1) };
        for byte in key {
            sum += power * u128::from(*byte) + power;
            power = power * a % p;
        }
        (sum % p) as u64 % self.params.m.unwrap_or(u64::MAX)
    }
}

impl Coefficients for StringPolynomial {
    fn coefficients(&self) -> Vec<u64> {
        self.c_b_a.into_iter().rev().take(self.params.m.map_or(1, |_| 3)).collect()
    }
}
