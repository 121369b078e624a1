//! Checks of collision probability and of what follows from it. They read values only, so they hold
//! any construction to its bound.

use super::keys::{self, KeySet};
use super::text::contrast;
use super::{Effort, Law, key_text, params_text, remark, sample};
use crate::lab::Lab;
use crate::stats::{betting, binomial, chi_square};
use crate::verdict::Verdict;
use lemmark_runner::protocol::family::{Key, Params};

/// The search looks at all pairs of this many keys.
const SEARCHED_KEYS: usize = 48;
const SUSPECTS: usize = 4;
/// Among 2^16 buckets or more, a collision is so rare that a dozen of them convict.
const GLANCE: Effort = Effort { search: 100, confirm: 200 };

/// How often the keys in two columns of a sample collide.
fn collisions(values: &[u64], keys: usize, (x, y): (usize, usize)) -> u64 {
    values.chunks(keys).filter(|row| row[x] == row[y]).count() as u64
}

/// Holds the worst pair of hard keys to the bound, in each of `families`.
pub(crate) fn hold_worst_pair<L: Law>(lab: &mut Lab<'_>, families: &[Params]) -> Verdict {
    families.iter().try_for_each(|params| {
        let keys = keys::hard(lab, params, SEARCHED_KEYS);
        hold_pairs::<L>(lab, params, &keys, L::EFFORT, families.len())
    })
}

/// The same for families with many buckets, which takes few draws. So long strings can take part.
pub(crate) fn hold_rare_collisions<L: Law>(lab: &mut Lab<'_>, families: &[Params]) -> Verdict {
    families.iter().try_for_each(|params| {
        let keys = [keys::hard(lab, params, SEARCHED_KEYS), keys::long_strings(lab, params)];
        hold_pairs::<L>(lab, params, &keys.concat(), GLANCE, families.len())
    })
}

/// Searches all pairs of `keys` on one set of draws, and tests the worst few on fresh draws. That
/// takes one of `parts` parts of the check's share.
fn hold_pairs<L: Law>(
    lab: &mut Lab<'_>,
    params: &Params,
    keys: &[Key],
    effort: Effort,
    parts: usize,
) -> Verdict {
    let values = sample::<L>(lab, params, keys, effort.search)?;
    // The search only ranks pairs, so a digest of each value will do, and is quick to compare.
    let digest = |value: &u64| (value ^ value >> 16 ^ value >> 32 ^ value >> 48) as u16;
    let column = |key| values.iter().skip(key).step_by(keys.len()).map(digest).collect();
    let columns: Vec<Vec<u16>> = (0..keys.len()).map(column).collect();
    let mut pairs: Vec<_> = (0..keys.len()).flat_map(|y| (0..y).map(move |x| (x, y))).collect();
    pairs.sort_by_cached_key(|&(x, y)| {
        let apart = columns[x].iter().zip(&columns[y]).map(|(a, b)| u16::from(a != b));
        apart.fold(0, u16::wrapping_add)
    });
    pairs.truncate(SUSPECTS);

    let suspects: Vec<Key> =
        pairs.iter().flat_map(|&(x, y)| [x, y]).map(|it| keys[it].clone()).collect();
    let values = sample::<L>(lab, params, &suspects, effort.confirm)?;
    let hits = |pair: usize| collisions(&values, suspects.len(), (2 * pair, 2 * pair + 1));
    let worst = (0..pairs.len()).rev().max_by_key(|pair| hits(*pair)).expect("there is a pair");
    let (x, y) = (&suspects[2 * worst], &suspects[2 * worst + 1]);
    let name = format!(
        "collision frequency of the keys {} and {} ({})",
        key_text(x),
        key_text(y),
        params_text(params)
    );
    // Testing the worst of several pairs is testing each of them.
    let (bound, alpha) = (L::collision_bound(params), lab.alpha(parts * SUSPECTS)?);
    let statistic = binomial::at_most(name, hits(worst), effort.confirm as u64, bound, alpha);
    remark(lab.weigh(statistic), || contrast(x, y))
}

/// Tests that hard pairs, each on draws of its own, collide with exactly the family's probability.
pub(crate) fn hold_exact_rate<L: Law>(
    lab: &mut Lab<'_>,
    families: &[Params],
    probability: fn(&Params) -> f64,
) -> Verdict {
    for params in families {
        let (keys, p) = (keys::hard(lab, params, chi_square::MIN_PAIRS + 1), probability(params));
        let trials = chi_square::trials_for(p);
        let mut pairs = Vec::new();
        for index in 0..chi_square::MIN_PAIRS {
            // Most pairs are the first key, 0, with another: they differ by a hard amount.
            let other = 1 + index % (keys.len() - 1);
            let pair =
                [keys[if index % 4 == 3 { other - 1 } else { 0 }].clone(), keys[other].clone()];
            pairs.push((
                collisions(&sample::<L>(lab, params, &pair, trials as usize)?, 2, (0, 1)),
                pair,
            ));
        }
        let counts: Vec<u64> = pairs.iter().map(|(hits, _)| *hits).collect();
        let name =
            format!("collision frequency of {} pairs ({})", counts.len(), params_text(params));
        let statistic = chi_square::all_exactly(name, &counts, p, lab.alpha(families.len())?);
        remark(lab.weigh(statistic), || {
            let expected = (trials as f64 * p).round() as u64;
            let (hits, [x, y]) = pairs.iter().max_by_key(|(hits, _)| hits.abs_diff(expected))?;
            let (x, y) = (key_text(x), key_text(y));
            Some(format!(
                "Furthest off are the keys {x} and {y}: {hits} collisions in {trials} draws, where \
                 {expected} are expected."
            ))
        })?;
    }
    Ok(())
}

impl KeySet {
    /// What `measure` makes of the keys' values, for each of `draws` functions.
    fn measure<L: Law>(
        &self,
        lab: &mut Lab<'_>,
        draws: usize,
        measure: fn(&mut [u64]) -> usize,
    ) -> Verdict<Vec<f64>> {
        let mut values = sample::<L>(lab, &self.params, &self.keys, draws)?;
        Ok(values.chunks_mut(self.keys.len()).map(|row| measure(row) as f64).collect())
    }
}

fn colliding_pairs(values: &mut [u64]) -> usize {
    values.sort_unstable();
    values.chunk_by(u64::eq).map(|bucket| bucket.len() * (bucket.len() - 1) / 2).sum()
}

/// Holds the sum of the squared bucket sizes to n + n(n-1)q on average, where q bounds a collision.
pub(crate) fn hold_second_moment<L: Law>(lab: &mut Lab<'_>, sets: &[KeySet]) -> Verdict {
    sets.iter().try_for_each(|set| {
        let n = set.keys.len() as f64;
        // The sum is n + 2X for X colliding pairs. The bet is on X, which can be 0 and so pays more.
        let pairs = set.measure::<L>(lab, 1_000, colliding_pairs)?;
        let bound = n * (n - 1.0) / 2.0 * L::collision_bound(&set.params);
        let name = format!("mean sum of squared bucket sizes for {}", set.text());
        let mut statistic = betting::mean_at_most(name, &pairs, bound, lab.alpha(sets.len())?);
        let figures = [&mut statistic.observed, &mut statistic.bound];
        figures.into_iter().chain(&mut statistic.detects).for_each(|it| *it = n + 2.0 * *it);
        lab.weigh(statistic)
    })
}

/// Holds the number of other keys in the bucket of the first key to (n-1)q on average.
pub(crate) fn hold_chain_length<L: Law>(lab: &mut Lab<'_>, sets: &[KeySet]) -> Verdict {
    sets.iter().try_for_each(|set| {
        let sharing =
            |values: &mut [u64]| values[1..].iter().filter(|it| **it == values[0]).count();
        let others = set.measure::<L>(lab, 600, sharing)?;
        let bound = (set.keys.len() - 1) as f64 * L::collision_bound(&set.params);
        let name =
            format!("mean number of other keys in the first key's bucket, for {}", set.text());
        let alpha = lab.alpha(sets.len())?;
        lab.weigh(betting::mean_at_most(name, &others, bound, alpha))
    })
}

/// Holds the probability of any collision to 1/2.
pub(crate) fn hold_perfect<L: Law>(lab: &mut Lab<'_>, sets: &[KeySet]) -> Verdict {
    const DRAWS: usize = 2_000;
    sets.iter().try_for_each(|set| {
        let pairs = set.measure::<L>(lab, DRAWS, colliding_pairs)?;
        let hits = pairs.iter().filter(|pairs| **pairs > 0.0).count() as u64;
        let name = format!("frequency of any collision among {}", set.text());
        let alpha = lab.alpha(sets.len())?;
        lab.weigh(binomial::at_most(name, hits, DRAWS as u64, 0.5, alpha))
    })
}
