//! Polynomial hashing, which is k-independent.

use crate::modular::horner;
use lemmark_api::tasks::polynomial::Params;
use lemmark_api::{Coefficients, HashFamily, Random};

/// The function `((a0 + a1 * x + a2 * x^2 + ...) mod p) mod m`.
#[derive(Clone, Debug)]
pub struct Polynomial {
    a: Vec<u64>,
    p: u64,
    m: u64,
}

impl HashFamily for Polynomial {
    type Params = Params;
    type Key = u64;

    fn draw(params: &Params, random: &mut dyn Random) -> Self {
        let Params { p, m, k, .. } = *params;
        // Exactly one of these p^k polynomials goes through any k points.
        let a = (0..k).map(|_| random.below(p)).collect();
        Self { a, p, m }
    }

    fn hash(&self, key: &u64) -> u64 {
        horner(self.a.iter().copied(), *key, self.p) % self.m
    }
}

impl Coefficients for Polynomial {
    fn coefficients(&self) -> Vec<u64> {
        self.a.clone()
    }
}
