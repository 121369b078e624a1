//! The Carter-Wegman family.

use lemmark_api::tasks::carter_wegman::Params;
use lemmark_api::{Coefficients, HashFamily, Random};

/// The function `((a * x + b) mod p) mod m`.
#[derive(Clone, Debug)]
pub struct CarterWegman {
    a: u64,
    b: u64,
    p: u64,
    m: u64,
}

impl HashFamily for CarterWegman {
    type Params = Params;
    type Key = u64;

    fn draw(params: &Params, random: &mut dyn Random) -> Self {
        let Params { p, m, .. } = *params;
        // With a = 0 all keys would collide.
        let a = 1 + random.below(p - 1);
        let b = random.below(p);
        Self { a, b, p, m }
    }

    fn hash(&self, key: &u64) -> u64 {
        // The product of two 61-bit numbers needs 122 bits.
        let line = u128::from(self.a) * u128::from(*key) + u128::from(self.b);
        (line % u128::from(self.p)) as u64 % self.m
    }
}

impl Coefficients for CarterWegman {
    fn coefficients(&self) -> Vec<u64> {
        vec![self.a, self.b]
    }
}
