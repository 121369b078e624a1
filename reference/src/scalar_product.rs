//! The scalar product, as a hash of tuples.

use crate::modular::mul_add;
use lemmark_api::tasks::scalar_product::{Form, Params, Pieces};
use lemmark_api::{Coefficients, HashFamily, Random};

/// The function `((a.x + b) mod p) mod m`. The simpler forms have no b, or m = p.
#[derive(Clone, Debug)]
pub struct ScalarProduct {
    a: Vec<u64>,
    b: Option<u64>,
    p: u64,
    m: u64,
}

impl HashFamily for ScalarProduct {
    type Params = Params;
    type Key = [u64];

    fn draw(params: &Params, random: &mut dyn Random) -> Self {
        let Params { p, d, form, .. } = *params;
        let a = (0..d).map(|_| random.below(p)).collect();
        let b = (form != Form::Plain).then(|| random.below(p));
        let m = if let Form::Reduced { m } = form { m } else { p };
        Self { a, b, p, m }
    }

    fn hash(&self, key: &[u64]) -> u64 {
        assert_eq!(key.len(), self.a.len(), "a key has d pieces");
        let mut sum = self.b.unwrap_or(0);
        for (a, x) in self.a.iter().zip(key) {
            sum = mul_add(*a, *x, sum, self.p);
        }
        sum % self.m
    }
}

impl Coefficients for ScalarProduct {
    fn coefficients(&self) -> Vec<u64> {
        self.a.iter().copied().chain(self.b).collect()
    }
}

impl Pieces for ScalarProduct {
    fn pieces(&self, mut integer: u64) -> Vec<u64> {
        let bits = self.p.ilog2();
        let mut pieces = vec![0; self.a.len()];
        for piece in pieces.iter_mut().rev() {
            *piece = integer % (1 << bits);
            integer >>= bits;
        }
        pieces
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worked_example_gives_66() {
        let function = ScalarProduct { a: vec![2, 4, 261, 16], b: None, p: 269, m: 269 };
        assert_eq!(function.hash(&function.pieces(0x0b07_0403)), 66);
    }
}
