//! Cycles in the cuckoo graph of two functions from a family.

use super::keys::KeySet;
use super::params::buckets;
use super::{Law, sample};
use crate::evidence::{Statistic, Test};
use crate::lab::Lab;
use crate::stats::binomial;
use crate::stats::cuckoo_graph::{Graph, cycle_probability};
use crate::verdict::Verdict;

const GRAPHS: u64 = 300;

/// The frequency of cycles as a statistic that tests nothing, and the number of graphs with one.
fn measure<L: Law>(lab: &mut Lab<'_>, set: &KeySet) -> Verdict<(Statistic, u64)> {
    let (n, m) = (set.keys.len(), buckets(&set.params));
    let values = sample::<L>(lab, &set.params, &set.keys, 2 * GRAPHS as usize)?;
    let graph = |pair: &[u64]| Graph::new((0..n).map(|key| [pair[key], pair[n + key]]));
    let hits = values.chunks(2 * n).map(graph).filter(Graph::has_cycle).count() as u64;
    let slack = m / (2 * n) as f64;
    let statistic = Statistic {
        name: format!("frequency of a cycle in the cuckoo graph of {}", set.text()),
        test: Test::Binomial,
        samples: GRAPHS,
        observed: hits as f64 / GRAPHS as f64,
        bound: 1.0 / (slack - 1.0),
        exact: Some(cycle_probability(n, m as usize)),
        chi_square: None,
        p_value: 1.0,
        alpha: 0.0,
        detects: None,
    };
    Ok((statistic, hits))
}

/// Holds the probability of a cycle to 1/(s-1), for n keys in m = 2sn cells.
pub(crate) fn hold<L: Law>(lab: &mut Lab<'_>, sets: &[KeySet]) -> Verdict {
    sets.iter().try_for_each(|set| {
        let (Statistic { name, bound, exact, .. }, hits) = measure::<L>(lab, set)?;
        let alpha = lab.alpha(sets.len())?;
        lab.weigh(Statistic { exact, ..binomial::at_most(name, hits, GRAPHS, bound, alpha) })
    })
}

/// Files the frequency of cycles as evidence, for a family that promises nothing about it.
pub(crate) fn show<L: Law>(lab: &mut Lab<'_>, set: &KeySet) -> Verdict {
    let (mut statistic, _) = measure::<L>(lab, set)?;
    statistic.name += ", shown and not tested";
    lab.evidence.statistics.push(statistic);
    Ok(())
}
