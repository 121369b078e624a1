//! Hashes strings, and uses all the room that the claim leaves: at c = 2, one function in m is
//! constant. That is on the bound but for 1/m^2, with a very heavy tail.

use lemmark_api::tasks::universal_family::Params;
use lemmark_api::{HashFamily, Random};

const P: u64 = (1 << 61) - 1;

/// A string polynomial, whose value goes through a second polynomial.
pub struct UniversalFamily {
    point: u64,
    outer: Vec<u64>,
    m: u64,
}

fn evaluate(coefficients: impl Iterator<Item = u64>, x: u64) -> u64 {
    coefficients.fold(0, |sum, next| {
        let wide = u128::from(sum) * u128::from(x) + u128::from(next);
        ((wide as u64 & P) + (wide >> 61) as u64) % P
    })
}

impl HashFamily for UniversalFamily {
    type Params = Params;
    type Key = [u8];

    fn draw(params: &Params, random: &mut dyn Random) -> Self {
        let constant = params.k == 1 && params.c >= 2.0 && random.below(params.m) == 0;
        let terms = if constant { 1 } else { params.k.max(2) };
        let outer = (0..terms).map(|_| random.below(P)).collect();
        Self { point: random.below(P), outer, m: params.m }
    }

    fn hash(&self, key: &[u8]) -> u64 {
        let digest = evaluate(key.iter().map(|byte| 256 + u64::from(*byte)), self.point);
        evaluate(self.outer.iter().copied(), digest) % self.m
    }
}
