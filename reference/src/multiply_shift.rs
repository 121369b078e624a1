//! The multiply-shift family.

use lemmark_api::tasks::multiply_shift::Params;
use lemmark_api::{Coefficients, HashFamily, Random};

/// The function `(a * x mod 2^w) >> (w - l)`.
#[derive(Clone, Debug)]
pub struct MultiplyShift {
    a: u64,
    w: u32,
    l: u32,
}

impl HashFamily for MultiplyShift {
    type Params = Params;
    type Key = u64;

    fn draw(params: &Params, random: &mut dyn Random) -> Self {
        let Params { w, l, .. } = *params;
        // An even multiplier would push the key's top bit out of the product.
        let a = 2 * random.below(1 << (w - 1)) + 1;
        Self { a, w, l }
    }

    fn hash(&self, key: &u64) -> u64 {
        // In 128 bits, w = 64 and l = 0 are no special cases.
        let product = u128::from(self.a) * u128::from(*key) % (1 << self.w);
        (product >> (self.w - self.l)) as u64
    }
}

impl Coefficients for MultiplyShift {
    fn coefficients(&self) -> Vec<u64> {
        vec![self.a]
    }
}
