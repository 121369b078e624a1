//! A seeded hash in the manner of FxHash: rotate, XOR the key in, and multiply by a fixed number.

use lemmark_api::tasks::universal_family::Params;
use lemmark_api::{HashFamily, Random};

const MULTIPLIER: u64 = 0x517c_c1b7_2722_0a95;

/// The hash under one seed, reduced by its low bits.
pub struct UniversalFamily {
    seed: u64,
    m: u64,
}

impl HashFamily for UniversalFamily {
    type Params = Params;
    type Key = u64;

    fn draw(params: &Params, random: &mut dyn Random) -> Self {
        Self { seed: random.word(), m: params.m }
    }

    fn hash(&self, key: &u64) -> u64 {
        (self.seed.rotate_left(5) ^ key).wrapping_mul(MULTIPLIER) % self.m
    }
}
