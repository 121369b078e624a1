//! Simple tabulation.

use lemmark_api::tasks::tabulation::Params;
use lemmark_api::{Coefficients, HashFamily, Random};

/// The function `T0[x0] ^ T1[x1] ^ ...` of a key's bytes.
#[derive(Clone, Debug)]
pub struct Tabulation {
    tables: Vec<[u64; 256]>,
}

impl HashFamily for Tabulation {
    type Params = Params;
    type Key = u64;

    fn draw(params: &Params, random: &mut dyn Random) -> Self {
        let mask = ((1_u128 << params.l) - 1) as u64;
        let mut table = || std::array::from_fn(|_| random.word() & mask);
        // With one table for all positions, keys with the same bytes in another order would collide.
        Self { tables: (0..params.bytes).map(|_| table()).collect() }
    }

    fn hash(&self, key: &u64) -> u64 {
        let mut value = 0;
        for (table, byte) in self.tables.iter().zip(key.to_le_bytes()) {
            value ^= table[usize::from(byte)];
        }
        value
    }
}

impl Coefficients for Tabulation {
    fn coefficients(&self) -> Vec<u64> {
        self.tables.concat()
    }
}
