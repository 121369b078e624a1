//! Keys that break faulty families.

use crate::lab::Lab;
use rand::RngExt;

/// Up to `count` different integers in `0..=last`, for `m` buckets. First come the ends of the range,
/// keys that differ by m, and the top bit alone. Then come powers of two, and random keys.
pub(crate) fn integers(lab: &mut Lab<'_>, last: u64, m: u64, count: usize) -> Vec<u64> {
    let top = 1 << last.max(1).ilog2();
    let mut wanted = vec![0, 1, last, m, top, 2, m.saturating_mul(2), m.saturating_add(1)];
    wanted.extend([last.saturating_sub(1), last.saturating_sub(m), top + 1, top / 2, last / 2, 3]);
    wanted.extend([32, 16, 8, 48, 31, 56, 4, 24, 40, 33].map(|bit| 1 << bit));
    wanted.extend([(1 << 32) + 1, u64::from(u32::MAX), (1 << 16) + 1]);

    let count = count.min(usize::try_from(last).unwrap_or(usize::MAX).saturating_add(1));
    let random = std::iter::repeat_with(|| lab.rng.random_range(0..=last));
    let mut keys = Vec::with_capacity(count);
    for key in wanted.into_iter().chain(random) {
        if keys.len() == count {
            break;
        }
        if key <= last && !keys.contains(&key) {
            keys.push(key);
        }
    }
    keys
}
