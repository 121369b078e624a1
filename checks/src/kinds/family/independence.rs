//! The check of k-independence. It reads values only, so it holds any construction to its bound.

use super::params::{buckets, last_bucket};
use super::{Law, key_text, keys, params_text, sample};
use crate::lab::Lab;
use crate::stats::binomial;
use crate::text::list;
use crate::verdict::Verdict;
use lemmark_runner::protocol::family::{Key, Params};
use std::cmp::Reverse;

/// The search takes as many hard keys as give at most this many sets of k. For k = 4 that is 12 keys,
/// and four of them differ in two bytes in all four ways, which is what defeats tabulation.
const SEARCHED_SETS: usize = 500;
const SUSPECTS: usize = 3;
/// The most outcomes, m^k, that can be counted.
pub(crate) const MOST_OUTCOMES: u64 = 1 << 16;

/// The promise that any `k` different keys take any `k` values with probability at most c/m^k.
pub(crate) struct Independence {
    pub params: Params,
    pub k: usize,
    pub c: f64,
}

/// Some keys, by their columns in a sample, and a value for each.
struct Outcome {
    columns: Vec<usize>,
    values: Vec<u64>,
    hits: usize,
}

/// Every set of `k` out of `0..n`, those of the earliest numbers first.
fn subsets(n: usize, k: usize) -> Vec<Vec<usize>> {
    if k == 0 {
        return vec![Vec::new()];
    }
    let ending = |last| subsets(last, k - 1).into_iter().map(move |it| [it, vec![last]].concat());
    (k - 1..n).flat_map(ending).collect()
}

/// For each set of `k` keys its most frequent values, and of those the most frequent few.
fn suspects(values: &[u64], keys: usize, k: usize, m: u64) -> Vec<Outcome> {
    assert!(m.pow(k as u32) <= MOST_OUTCOMES, "too many outcomes to count");
    let column = |key| values.iter().skip(key).step_by(keys).map(|it| *it as u16).collect();
    let all: Vec<Vec<u16>> = (0..keys).map(column).collect();
    let commonest = |columns: Vec<usize>| {
        // The values of the set under one function are the digits of a number in base m.
        let mut codes = all[columns[0]].clone();
        for column in &columns[1..] {
            for (code, value) in codes.iter_mut().zip(&all[*column]) {
                *code = code.wrapping_mul(m as u16).wrapping_add(*value);
            }
        }
        let mut counts = vec![0; m.pow(k as u32) as usize];
        codes.iter().for_each(|code| counts[usize::from(*code)] += 1);
        let code = (0..counts.len()).rev().max_by_key(|code| counts[*code]).unwrap_or(0);
        let values = (0..k as u32).rev().map(|digit| code as u64 / m.pow(digit) % m).collect();
        Outcome { columns, values, hits: counts[code] }
    };
    let mut outcomes: Vec<_> = subsets(keys, k).into_iter().map(commonest).collect();
    outcomes.sort_by_key(|outcome| Reverse(outcome.hits));
    outcomes.truncate(SUSPECTS);
    outcomes
}

/// Searches many keys and all their values on one set of draws, and tests the worst few on fresh ones.
pub(crate) fn hold<L: Law>(lab: &mut Lab<'_>, promises: &[Independence]) -> Verdict {
    for &Independence { ref params, k, c } in promises {
        let sets = |n: usize| (0..k).fold(1, |sets, i| sets * (n - i) / (i + 1));
        let wanted = (k..=SEARCHED_SETS).take_while(|n| sets(*n) <= SEARCHED_SETS).last();
        let keys = keys::hard(lab, params, wanted.unwrap_or(k));
        let values = sample::<L>(lab, params, &keys, L::EFFORT.search)?;
        let suspects = suspects(&values, keys.len(), k, last_bucket(params) + 1);

        let columns = suspects.iter().flat_map(|suspect| &suspect.columns);
        let chosen: Vec<Key> = columns.map(|column| keys[*column].clone()).collect();
        let values = sample::<L>(lab, params, &chosen, L::EFFORT.confirm)?;
        let hits = |index: usize| {
            let seen = values.chunks(k).skip(index).step_by(suspects.len());
            seen.filter(|seen| seen.iter().eq(&suspects[index].values)).count() as u64
        };
        let worst = (0..suspects.len()).rev().max_by_key(|it| hits(*it)).expect("there are k keys");
        let name = format!(
            "frequency with which the keys {} take the values {} ({})",
            list(chosen[k * worst..][..k].iter().map(key_text)),
            list(&suspects[worst].values),
            params_text(params)
        );
        // Testing the worst of several outcomes is testing each of them.
        let alpha = lab.alpha(promises.len() * SUSPECTS)?;
        let (draws, bound) = (L::EFFORT.confirm as u64, c / buckets(params).powi(k as i32));
        lab.weigh(binomial::at_most(name, hits(worst), draws, bound, alpha))?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn subsets_of_early_numbers_come_first() {
        assert_eq!(subsets(4, 2), [[0, 1], [0, 2], [1, 2], [0, 3], [1, 3], [2, 3]]);
        assert_eq!(subsets(12, 4).len(), 495);
    }

    #[test]
    fn the_commonest_outcome_keeps_the_order_of_its_keys() {
        let found = suspects(&[0, 1, 2, 1, 1, 2, 2, 1, 2], 3, 2, 3);
        let Outcome { columns, values, hits } = &found[0];
        assert_eq!((&columns[..], &values[..], *hits), (&[1, 2][..], &[1, 2][..], 3));
    }
}
