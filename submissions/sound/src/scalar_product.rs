//! Draws b first and in every form, and reduces mod p only once.

use lemmark_api::tasks::scalar_product::{Form, Params, Pieces};
use lemmark_api::{Coefficients, HashFamily, Random};

/// A scalar product mod p.
pub struct ScalarProduct {
    params: Params,
    /// b, then ad down to a1.
    drawn: Box<[u64]>,
}

impl HashFamily for ScalarProduct {
    type Params = Params;
    type Key = [u64];

    fn draw(params: &Params, random: &mut dyn Random) -> Self {
        Self { params: *params, drawn: (0..=params.d).map(|_| random.below(params.p)).collect() }
    }

    fn hash(&self, key: &[u64]) -> u64 {
        // 64 terms below 2^122 fit into 128 bits.
        let terms = self.drawn.iter().rev().zip(key).map(|(a, x)| u128::from(*a) * u128::from(*x));
        let product = (terms.sum::<u128>() % u128::from(self.params.p)) as u64;
        match self.params.form {
            Form::Plain => product,
            Form::Offset => (product + self.drawn[0]) % self.params.p,
            Form::Reduced { m } => (product + self.drawn[0]) % self.params.p % m,
        }
    }
}

impl Coefficients for ScalarProduct {
    fn coefficients(&self) -> Vec<u64> {
        let unused = usize::from(self.params.form == Form::Plain);
        self.drawn[unused..].iter().rev().copied().collect()
    }
}

impl Pieces for ScalarProduct {
    fn pieces(&self, integer: u64) -> Vec<u64> {
        let bits = 63 - self.params.p.leading_zeros();
        let piece = |index| integer.unbounded_shr(index * bits) & !(u64::MAX << bits);
        (0..self.params.d as u32).rev().map(piece).collect()
    }
}
