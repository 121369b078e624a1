//! Draws b before a, by rejection from raw bits, and multiplies without 128-bit numbers.

use lemmark_api::tasks::carter_wegman::Params;
use lemmark_api::{Coefficients, HashFamily, Random};

/// The function `((a * x + b) mod p) mod m`.
pub struct CarterWegman {
    params: Params,
    b: u64,
    a: u64,
}

impl HashFamily for CarterWegman {
    type Params = Params;
    type Key = u64;

    fn draw(params: &Params, random: &mut dyn Random) -> Self {
        let mut residue = |least: u64| loop {
            let candidate = random.word() >> params.p.leading_zeros();
            if (least..params.p).contains(&candidate) {
                break candidate;
            }
        };
        Self { params: *params, b: residue(0), a: residue(1) }
    }

    fn hash(&self, key: &u64) -> u64 {
        // Horner's rule on digits of two bits: 4 * sum + 3 * a stays below 2^64.
        let digits = (u64::BITS - key.leading_zeros()).div_ceil(2);
        let step =
            |sum: u64, digit: u32| (4 * sum + (key >> (2 * digit) & 3) * self.a) % self.params.p;
        ((0..digits).rev().fold(0, step) + self.b) % self.params.p % self.params.m
    }
}

impl Coefficients for CarterWegman {
    fn coefficients(&self) -> Vec<u64> {
        [self.a, self.b].into()
    }
}
