//! Parameters and keys, as messages show them.

use super::keys::POPULAR_PRIMES;
use crate::text::{count, list};
use lemmark_runner::protocol::family::{Key, Params};

/// A large number as its distance from a power of two, if that is small.
pub(super) fn number_text(number: u64) -> String {
    let power = (u128::from(number) + 64).ilog2();
    match i128::from(number) - (1 << power) {
        _ if power < 16 => number.to_string(),
        0 => format!("2^{power}"),
        offset @ -64..=64 => format!("2^{power}{offset:+}"),
        _ => number.to_string(),
    }
}

pub(crate) fn params_text(params: &Params) -> String {
    let p_and_m = |p, m: Option<u64>| {
        let m = m.map(|m| format!(", m = {}", number_text(m)));
        format!("p = {}{}", number_text(p), m.unwrap_or_default())
    };
    match *params {
        Params::CarterWegman { p, m } => p_and_m(p, Some(m)),
        Params::MultiplyShift { w, l } => format!("w = {w}, l = {l}"),
        Params::Polynomial { p, m, k } => format!("{}, k = {k}", p_and_m(p, Some(m))),
        Params::ScalarProduct { p, d, offset, m } => {
            let form = m.map_or(if offset { "offset" } else { "plain" }, |_| "reduced");
            format!("{}, d = {d}, {form} form", p_and_m(p, m))
        }
        Params::StringPolynomial { p, m, .. } => p_and_m(p, m),
        Params::Tabulation { bytes, l } => format!("bytes = {bytes}, l = {l}"),
        Params::Universal { m, c_bits, k, .. } => {
            format!("m = {}, c = {}, k = {k}", number_text(m), f64::from_bits(c_bits))
        }
    }
}

pub(crate) fn key_text(key: &Key) -> String {
    match key {
        Key::Integer(integer) => number_text(*integer),
        Key::Tuple(pieces) => format!("[{}]", list(pieces.iter().copied().map(number_text))),
        Key::Bytes(bytes) if bytes.len() > 12 => {
            let (start, end) = (list(&bytes[..3]), list(&bytes[bytes.len() - 3..]));
            format!("[{start}, ..., {end}] of {}", count(bytes.len(), "byte"))
        }
        Key::Bytes(bytes) => format!("[{}]", list(bytes)),
    }
}

/// How two different keys differ, where that hints at why they collide.
pub(super) fn contrast(x: &Key, y: &Key) -> Option<String> {
    match (x, y) {
        (Key::Integer(x), Key::Integer(y)) => {
            if let Some(prime) = POPULAR_PRIMES.into_iter().find(|p| x % p == y % p) {
                return Some(format!("The two keys are equal mod {}.", number_text(prime)));
            }
            let [mut xs, mut ys] = [x, y].map(|it| it.to_le_bytes());
            xs.sort_unstable();
            ys.sort_unstable();
            match (x ^ y).trailing_zeros() {
                _ if xs == ys => Some("The two keys have the same bytes in another order.".into()),
                0 | 1 => None,
                low => Some(format!(
                    "The two keys agree in their low {low} bits, and differ only above."
                )),
            }
        }
        (Key::Tuple(x), Key::Tuple(y)) => sequence_contrast(x, y, "piece"),
        (Key::Bytes(x), Key::Bytes(y)) => sequence_contrast(x, y, "byte"),
        _ => None,
    }
}

fn sequence_contrast<T: Ord + Copy + Default>(x: &[T], y: &[T], part: &str) -> Option<String> {
    let (short, long) = if x.len() <= y.len() { (x, y) } else { (y, x) };
    if short.len() < long.len() {
        let zeros = long.strip_prefix(short)?.iter().all(|it| *it == T::default());
        let more = if zeros { "zeros".into() } else { format!("more {part}s") };
        return Some(format!("One key is the other with {more} at the end."));
    }
    let sorted = |parts: &[T]| {
        let mut parts = parts.to_vec();
        parts.sort_unstable();
        parts
    };
    match (0..x.len()).filter(|at| x[*at] != y[*at]).collect::<Vec<_>>()[..] {
        [at] if at + 1 == x.len() => Some(format!("The two keys differ only in the last {part}.")),
        [at] => Some(format!("The two keys differ only in the {part} at index {at}.")),
        _ if sorted(x) == sorted(y) => {
            Some(format!("The two keys have the same {part}s in another order."))
        }
        _ => None,
    }
}
