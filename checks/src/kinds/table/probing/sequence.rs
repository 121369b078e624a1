//! The probe sequences, and the usual ways to get them wrong.

/// How far probe i lies after a key's home, given i and h2 of the key. Any multiple of m may be added.
pub(super) type Offset = fn(i128, i128) -> i128;

/// The order in which a key tries the cells.
pub(crate) struct Sequence {
    pub(super) offset: Offset,
    /// The cell of probe i, as the task writes it.
    pub(super) formula: &'static str,
    /// Whether there is a second function, drawn onto m - 1.
    pub(super) stepped: bool,
    /// The sizes at which the sequence reaches every cell, and their name.
    pub(super) sizes: (fn(u64) -> bool, &'static str),
    /// Other sequences that a message can name, if a table follows one of them.
    pub(super) mistakes: &'static [(Offset, &'static str)],
}

impl Sequence {
    /// The least size from `cells` on at which the sequence reaches every cell.
    pub fn size_from(&self, cells: u64) -> u64 {
        (cells..).find(|size| self.sizes.0(*size)).expect("there is a larger size")
    }
}

fn is_prime(number: u64) -> bool {
    number >= 2 && (2..=number.isqrt()).all(|divisor| !number.is_multiple_of(divisor))
}

pub(crate) const LINEAR: &Sequence = &Sequence {
    offset: |i, _| i,
    formula: "h(x) + i",
    stepped: false,
    sizes: (|m| m > 0, "positive"),
    mistakes: &[
        (|i, _| -i, "a walk backwards"),
        (|i, _| i * (i + 1) / 2, "adding i to the previous cell instead of to h(x)"),
    ],
};

pub(crate) const QUADRATIC: &Sequence = &Sequence {
    offset: |i, _| i * (i + 1) / 2,
    formula: "h(x) + i(i+1)/2",
    stepped: false,
    sizes: (u64::is_power_of_two, "a power of two"),
    mistakes: &[
        (
            |i, _| i * (i + 1) * (i + 2) / 6,
            "adding i(i+1)/2 to the previous cell instead of to h(x)",
        ),
        (|i, _| i * i, "offsets of i^2"),
        (|i, _| i, "a step that is always 1"),
    ],
};

pub(crate) const DOUBLE: &Sequence = &Sequence {
    offset: |i, h2| i * (1 + h2),
    formula: "h1(x) + i (1 + h2(x))",
    stepped: true,
    sizes: (is_prime, "a prime"),
    mistakes: &[
        (|i, h2| i * h2, "a step of h2(x), which can be 0"),
        (|i, _| i, "a step that is always 1"),
        (
            |i, h2| i * (i + 1) / 2 * (1 + h2),
            "adding i steps to the previous cell instead of to h1(x)",
        ),
    ],
};

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn every_sequence_reaches_every_cell_at_its_sizes() {
        for sequence in [LINEAR, QUADRATIC, DOUBLE] {
            for m in (1..70).map(|cells| i128::from(sequence.size_from(cells))) {
                for h2 in 0..(m - 1).max(1) {
                    let cells: BTreeSet<_> = (0..m).map(|i| (sequence.offset)(i, h2) % m).collect();
                    assert_eq!(cells.len() as i128, m, "{}", sequence.formula);
                }
            }
        }
    }
}
