//! Arithmetic mod p, for the hash families.

/// `(a * x + b) mod p`. The product of two 61-bit numbers needs 122 bits.
pub fn mul_add(a: u64, x: u64, b: u64, p: u64) -> u64 {
    ((u128::from(a) * u128::from(x) + u128::from(b)) % u128::from(p)) as u64
}

/// The value at `x` of the polynomial with these coefficients, the constant term first, by Horner's
/// rule.
pub fn horner(coefficients: impl DoubleEndedIterator<Item = u64>, x: u64, p: u64) -> u64 {
    coefficients.rev().fold(0, |sum, coefficient| mul_add(sum, x, coefficient, p))
}
