//! The cuckoo graph: a vertex for each cell, and an edge for each key.

use std::collections::BTreeMap;

/// A multigraph that lists only the vertices with an edge.
pub(crate) struct Graph {
    neighbours: Vec<Vec<usize>>,
    edges: usize,
}

impl Graph {
    pub fn new(edges: impl IntoIterator<Item = [u64; 2]>) -> Self {
        let mut graph = Self { neighbours: Vec::new(), edges: 0 };
        let mut vertices = BTreeMap::new();
        for cells in edges {
            let [a, b] = cells.map(|cell| {
                let next = vertices.len();
                *vertices.entry(cell).or_insert(next)
            });
            graph.neighbours.resize(vertices.len(), Vec::new());
            graph.neighbours[a].push(b);
            graph.neighbours[b].push(a);
            graph.edges += 1;
        }
        graph
    }

    /// The vertices that `start` reaches, itself first, each with its distance.
    fn reach(&self, start: usize) -> Vec<(usize, usize)> {
        let mut found = vec![(start, 0)];
        let mut at = 0;
        while let Some(&(vertex, distance)) = found.get(at) {
            for &next in &self.neighbours[vertex] {
                if found.iter().all(|(seen, _)| *seen != next) {
                    found.push((next, distance + 1));
                }
            }
            at += 1;
        }
        found
    }

    /// Whether there is a cycle. Loops and double edges count.
    pub fn has_cycle(&self) -> bool {
        let vertices = self.neighbours.len();
        let leads = |start: &usize| self.reach(*start).iter().all(|(vertex, _)| vertex >= start);
        // A forest has one edge less than vertices in each component.
        self.edges + (0..vertices).filter(leads).count() > vertices
    }

    /// For each length l, the number of ordered pairs of cells whose shortest path has length l.
    pub fn pairs_by_distance(&self) -> Vec<u64> {
        let mut pairs = vec![0; self.neighbours.len()];
        for start in 0..self.neighbours.len() {
            self.reach(start).iter().for_each(|(_, distance)| pairs[*distance] += 1);
        }
        pairs
    }
}

/// The probability that n keys with ideal functions onto m >= 2n cells make a cycle.
///
/// No cycle means a forest of k = m - n trees. There are m!/k! [x^n] A(x)^k labelled ones, where
/// A(x) = sum of (j+1)^(j-1) x^j / (j+1)! counts trees by their edges. Each is made by n! 2^n of the
/// m^2n choices. The coefficient comes from Miller's recurrence for the power of a series, in which
/// no term is negative, so nothing cancels.
pub(crate) fn cycle_probability(n: usize, m: usize) -> f64 {
    let k = (m - n) as f64;
    let mut log_factorial = vec![0.0; m + 2];
    (1..m + 2).for_each(|i| log_factorial[i] = log_factorial[i - 1] + (i as f64).ln());
    let log_trees: Vec<f64> =
        (0..=n).map(|j| (j as f64 - 1.0) * (j as f64 + 1.0).ln() - log_factorial[j + 1]).collect();
    let mut log_power = vec![0.0];
    for s in 1..=n {
        let scale = log_power[s - 1];
        let term = |j: usize| {
            ((k + 1.0) * j as f64 - s as f64) * (log_trees[j] + log_power[s - j] - scale).exp()
        };
        log_power.push(scale + ((1..=s).map(term).sum::<f64>() / s as f64).ln());
    }
    let log_forests = log_factorial[m] - log_factorial[m - n] + log_power[n];
    let log_ways = log_factorial[n] + n as f64 * (2.0 / (m as f64).powi(2)).ln();
    -(log_forests + log_ways).exp_m1()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The values come from Rényi's formula for forests, in exact fractions.
    #[test]
    fn the_cycle_probability_agrees_with_exact_values() {
        for (n, m, exact) in [
            (64, 192, 0.41386066639054514),
            (1000, 3000, 0.42193104629755696),
            (64, 256, 0.2905715712420363),
            (1000, 4000, 0.292732200350912),
            (64, 384, 0.1829438736161065),
            (1000, 6000, 0.183466633970558),
            (64, 640, 0.10543960918979649),
            (1000, 10_000, 0.10556419691333119),
            (64, 1280, 0.05129147215751676),
            (1000, 20_000, 0.05131508110812406),
        ] {
            let found = cycle_probability(n, m);
            assert!((found - exact).abs() < 1e-8, "{found} is not {exact}");
        }
    }

    #[test]
    fn counting_cycles_over_all_small_graphs_gives_the_formula() {
        let graph = |code: u64| {
            let cell = |digit: u32| code / 6_u64.pow(digit) % 6;
            Graph::new((0..3).map(|key| [cell(2 * key), cell(2 * key + 1)]))
        };
        let cyclic = (0..6_u64.pow(6)).filter(|code| graph(*code).has_cycle()).count();
        assert!((cyclic as f64 / 6_f64.powi(6) - cycle_probability(3, 6)).abs() < 1e-12);
    }

    #[test]
    fn distances_are_those_of_shortest_paths() {
        let square_with_tail = Graph::new([[1, 2], [2, 3], [3, 4], [4, 1], [4, 9]]);
        assert_eq!(square_with_tail.pairs_by_distance(), [5, 10, 8, 2, 0]);
    }
}
