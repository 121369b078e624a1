//! Keeps the multiplier at the top of a word, so that wrapping does the reduction mod 2^w.

use lemmark_api::tasks::multiply_shift::Params;
use lemmark_api::{Coefficients, HashFamily, Random};

/// The function `(a * x mod 2^w) >> (w - l)`.
pub struct MultiplyShift {
    raised: u64,
    params: Params,
}

impl HashFamily for MultiplyShift {
    type Params = Params;
    type Key = u64;

    fn draw(params: &Params, random: &mut dyn Random) -> Self {
        let odd = std::iter::repeat_with(|| random.word()).find(|word| word % 2 == 1);
        Self { raised: odd.unwrap_or(1) << (64 - params.w), params: *params }
    }

    fn hash(&self, key: &u64) -> u64 {
        self.raised.wrapping_mul(*key).unbounded_shr(64 - self.params.l)
    }
}

impl Coefficients for MultiplyShift {
    fn coefficients(&self) -> Vec<u64> {
        vec![self.raised >> (64 - self.params.w)]
    }
}
