//! Interleaves the tables in one array of whole words, and keeps the top bits only at the end.

use lemmark_api::tasks::tabulation::Params;
use lemmark_api::{Coefficients, HashFamily, Random};

/// A tabulation function.
pub struct Tabulation {
    params: Params,
    words: Vec<u64>,
}

impl Tabulation {
    fn word(&self, position: usize, byte: u8) -> u64 {
        self.words[usize::from(byte) * self.params.bytes + position]
    }

    fn top(&self, word: u64) -> u64 {
        word.unbounded_shr(64 - self.params.l)
    }
}

impl HashFamily for Tabulation {
    type Params = Params;
    type Key = u64;

    fn draw(params: &Params, random: &mut dyn Random) -> Self {
        Self { params: *params, words: (0..256 * params.bytes).map(|_| random.word()).collect() }
    }

    fn hash(&self, key: &u64) -> u64 {
        let words = (0..self.params.bytes).rev().map(|at| self.word(at, (key >> (8 * at)) as u8));
        self.top(words.fold(0, |all, word| all ^ word))
    }
}

impl Coefficients for Tabulation {
    fn coefficients(&self) -> Vec<u64> {
        (0..self.words.len()).map(|at| self.top(self.word(at / 256, at as u8))).collect()
    }
}
