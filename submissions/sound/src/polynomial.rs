//! Draws the leading coefficient first, drops leading zeros, and sums powers without Horner's rule.

use lemmark_api::tasks::polynomial::Params;
use lemmark_api::{Coefficients, HashFamily, Random};

/// A polynomial mod p, reduced mod m.
pub struct Polynomial {
    params: Params,
    descending: Vec<u64>,
}

impl HashFamily for Polynomial {
    type Params = Params;
    type Key = u64;

    fn draw(params: &Params, random: &mut dyn Random) -> Self {
        let drawn = (0..params.k).map(|_| params.p - 1 - random.below(params.p));
        Self { params: *params, descending: drawn.skip_while(|a| *a == 0).collect() }
    }

    fn hash(&self, key: &u64) -> u64 {
        // 64 terms below 2^122 fit into 128 bits.
        let (p, mut power, mut sum) = (u128::from(self.params.p), 1, 0);
        for a in self.descending.iter().rev() {
            sum += u128::from(*a) * power;
            power = power * u128::from(*key) % p;
        }
        (sum % p) as u64 % self.params.m
    }
}

impl Coefficients for Polynomial {
    fn coefficients(&self) -> Vec<u64> {
        self.descending.iter().rev().copied().chain([0; 64]).take(self.params.k).collect()
    }
}
