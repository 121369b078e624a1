//! Keys that break faulty families.

use super::params::{Domain, FOREIGN, P31, P61, last_bucket};
use super::params_text;
use crate::lab::Lab;
use lemmark_runner::protocol::family::{Key, Params};
use rand::RngExt;

/// Moduli of families that take any `u64`. Such a family cannot tell its prime from 0.
pub(super) const POPULAR_PRIMES: [u64; 7] =
    [P61, P31, 1_000_000_007, 998_244_353, (1 << 32) - 5, (1 << 32) + 15, u64::MAX - 58];
/// Strings that are hashed many thousands of times are at most this long: two words and a byte.
const SHORT: usize = 17;

/// The number in a key of a family over integers.
pub(crate) fn integer(key: &Key) -> u64 {
    let Key::Integer(integer) = key else { unreachable!("{FOREIGN}") };
    *integer
}

/// Some keys in a family.
pub(crate) struct KeySet {
    pub params: Params,
    /// Completes "n ...": "consecutive keys".
    pub name: &'static str,
    pub keys: Vec<Key>,
}

impl KeySet {
    /// Up to `n` [`hard`] keys.
    pub fn mixed(lab: &mut Lab<'_>, params: Params, n: usize) -> Self {
        Self { keys: hard(lab, &params, n), name: "mixed keys", params }
    }

    /// The integers 0, `step`, 2 * `step` and so on.
    pub fn spaced(params: Params, name: &'static str, n: usize, step: u64) -> Self {
        Self { params, name, keys: (0..n as u64).map(|i| Key::Integer(i * step)).collect() }
    }

    /// Sets of `n` integers or strings. Keys in a pattern are where a weak draw shows.
    pub fn patterns(lab: &mut Lab<'_>, params: &Params, n: usize) -> [Self; 3] {
        let mixed = Self::mixed(lab, params.clone(), n);
        if let Domain::Strings { .. } = Domain::of(params) {
            let strings = |name, string: fn(usize) -> Vec<u8>| Self {
                params: params.clone(),
                name,
                keys: (0..n).map(string).map(Key::Bytes).collect(),
            };
            let numerals = strings("decimal numerals", |i| i.to_string().into());
            return [numerals, strings("runs of zero bytes", |i| vec![0; i]), mixed];
        }
        let spaced = |name, step| Self::spaced(params.clone(), name, n, step);
        [spaced("consecutive keys", 1), spaced("multiples of m", last_bucket(params) + 1), mixed]
    }

    pub(super) fn text(&self) -> String {
        format!("{} {} ({})", self.keys.len(), self.name, params_text(&self.params))
    }
}

/// Up to `count` different keys, the ones that faulty families get wrong first.
pub(crate) fn hard(lab: &mut Lab<'_>, params: &Params, count: usize) -> Vec<Key> {
    match Domain::of(params) {
        Domain::Integers { last } => {
            let m = last_bucket(params).saturating_add(1);
            integers(lab, last, m, count).into_iter().map(Key::Integer).collect()
        }
        Domain::Tuples { last, pieces } => {
            tuples(lab, last, pieces, count).into_iter().map(Key::Tuple).collect()
        }
        Domain::Strings { last, longest } => {
            strings(lab, last, longest.min(SHORT), count).into_iter().map(Key::Bytes).collect()
        }
    }
}

/// For each of a few lengths that the family takes: a random string, and the same with its last,
/// its middle and its first byte changed. A family over other keys has none.
pub(crate) fn long_strings(lab: &mut Lab<'_>, params: &Params) -> Vec<Key> {
    let Domain::Strings { last: last @ 1.., longest } = Domain::of(params) else {
        return Vec::new();
    };
    let mut keys = Vec::new();
    // One byte past a block of 64, and past what a counter of 8 or of 10 bits reaches.
    for length in [65, 257, 1_025].into_iter().filter(|length| *length <= longest) {
        let string: Vec<u8> = (0..length).map(|_| lab.rng.random_range(0..=last)).collect();
        keys.push(Key::Bytes(string.clone()));
        for at in [length - 1, length / 2, 0] {
            let mut changed = string.clone();
            changed[at] = changed[at].checked_sub(1).unwrap_or(last);
            keys.push(Key::Bytes(changed));
        }
    }
    keys
}

/// The first `count` different candidates. There must be that many.
fn different<T: PartialEq>(candidates: impl Iterator<Item = T>, count: usize) -> Vec<T> {
    let mut keys = Vec::with_capacity(count);
    for key in candidates {
        if keys.len() == count {
            break;
        }
        if !keys.contains(&key) {
            keys.push(key);
        }
    }
    keys
}

/// The number of sequences of `length` parts from `0..=last`, or the largest `usize`.
fn sequences(last: u64, length: usize) -> usize {
    usize::try_from(last).unwrap_or(usize::MAX).saturating_add(1).saturating_pow(length as u32)
}

/// Up to `count` different integers in `0..=last`, for `m` buckets. First come the ends of the range,
/// keys that differ by m, and the top bit alone. Then come powers of two, and random keys.
pub(crate) fn integers(lab: &mut Lab<'_>, last: u64, m: u64, count: usize) -> Vec<u64> {
    let top = 1 << last.max(1).ilog2();
    let mut wanted = vec![0, 1, last, m, top, 2, m.saturating_mul(2), m.saturating_add(1)];
    wanted.extend([last.saturating_sub(1), last.saturating_sub(m), top + 1, top / 2, last / 2, 3]);
    wanted.extend([32, 16, 8, 48, 31, 56, 4, 24, 40, 33].map(|bit| 1 << bit));
    wanted.extend([(1 << 32) + 1, u64::from(u32::MAX), (1 << 16) + 1]);
    if last > P61 {
        wanted.extend(POPULAR_PRIMES);
    }
    let random = std::iter::repeat_with(|| lab.rng.random_range(0..=last));
    let candidates = wanted.into_iter().chain(random).filter(|key| *key <= last);
    different(candidates, count.min(sequences(last, 1)))
}

/// Zeros, the largest pieces, single pieces at either end, and swapped and repeated ones.
fn tuples(lab: &mut Lab<'_>, last: u64, pieces: usize, count: usize) -> Vec<Vec<u64>> {
    let ends = |first, end| {
        let mut tuple = vec![0; pieces];
        tuple[pieces - 1] = end;
        tuple[0] = tuple[0].max(first);
        tuple
    };
    let mut wanted = vec![ends(0, 0), ends(0, 1), vec![last; pieces], ends(1, 0), vec![1; pieces]];
    wanted.extend([ends(1, last), ends(last, 1)]);
    for piece in integers(lab, last, 8, 16) {
        wanted.extend([ends(0, piece), ends(piece, 0)]);
    }
    let random = || (0..pieces).map(|_| lab.rng.random_range(0..=last)).collect();
    let candidates = wanted.into_iter().chain(std::iter::repeat_with(random));
    different(candidates, count.min(sequences(last, pieces)))
}

/// Padded, swapped and repeated bytes, the empty string, and strings that differ just past a word.
fn strings(lab: &mut Lab<'_>, last: u8, longest: usize, count: usize) -> Vec<Vec<u8>> {
    let a = last.min(b'a');
    let ending = |length: usize, end| [vec![a; length - 1], vec![end]].concat();
    let mut wanted = vec![vec![a], vec![a, 0], vec![last; longest], ending(9, 0), vec![], vec![0]];
    wanted.extend([[0, 0], [0, 1], [1, 0], [1, 1], [0, a], [a, a], [0, last]].map(Vec::from));
    wanted.extend([1, last, 128, 8].map(|byte| vec![byte]));
    wanted.extend([3, 4, 5, 8, 9, 16, 17].into_iter().flat_map(|n| [ending(n, 0), ending(n, 1)]));
    // These collide in the usual polynomials at the fixed points 31 and 33.
    wanted.extend([b"Aa", b"BB", b"Ez", b"FY"].map(Vec::from));
    wanted.push(vec![0; 8]);
    wanted.retain(|it| it.len() <= longest && it.iter().all(|byte| *byte <= last));

    let reach = longest.min(7);
    let all =
        (0..=reach).map(|length| sequences(last.into(), length)).fold(0, usize::saturating_add);
    let random = || {
        let length = lab.rng.random_range(0..=reach);
        (0..length).map(|_| lab.rng.random_range(0..=last)).collect()
    };
    different(wanted.into_iter().chain(std::iter::repeat_with(random)), count.min(all))
}
