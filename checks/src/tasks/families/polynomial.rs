use crate::catalogue::{Check, Interface, Task};
use crate::kinds::family::formula::{self, Choices, Formula, horner};
use crate::kinds::family::independence::{self, Independence};
use crate::kinds::family::keys::{KeySet, integer};
use crate::kinds::family::params::{FOREIGN, P31, P61, buckets};
use crate::kinds::family::{self, Family, Law, Slip, checks, collisions, cycles, draws};
use crate::lab::Lab;
use crate::script::{Rule, Spec};
use crate::verdict::Verdict;
use lemmark_runner::protocol::family::{Key, Params};

pub(super) const TASK: Task = Task {
    name: "polynomial",
    summary: "The k-independent family of polynomials with k coefficients mod p",
    type_name: "Polynomial",
    interface: Interface {
        traits: &["HashFamily", "Coefficients"],
        parameters: &[],
        associated: &[("Params", "Params"), ("Key", "u64")],
        driver: "family::<{}, tasks::polynomial::Params, u64>",
    },
    checks: &[family::basics::<Polynomial>(), FORMULA, DRAW, INDEPENDENCE, WORST_PAIR, CYCLES],
    replay: family::replay::<Polynomial>,
};

struct Polynomial;

const fn family((p, m, k): (u64, u64, usize)) -> Params {
    Params::Polynomial { p, m, k }
}

fn parts(params: &Params) -> (u64, u64, usize) {
    let Params::Polynomial { p, m, k } = *params else { unreachable!("{FOREIGN}") };
    (p, m, k)
}

/// The constant c of the family's independence. A bucket has fewer than p/m + 1 of the p residues.
fn constant(params: &Params) -> f64 {
    let (p, m, k) = parts(params);
    (1.0 + m as f64 / p as f64).powi(k as i32)
}

impl Spec for Polynomial {
    type Model = Family;
    const RULES: &'static [Rule<Family>] = &formula::rules::<Self>();
}

impl Law for Polynomial {
    const VARIANT: &'static str = "polynomial";

    fn roomy(_: &mut Lab<'_>) -> Verdict<Params> {
        Ok(family((P31, 1_000_003, 3)))
    }

    fn collision_bound(params: &Params) -> f64 {
        constant(params) / buckets(params)
    }
}

impl Formula for Polynomial {
    fn count(params: &Params) -> usize {
        parts(params).2
    }

    fn name(_: &Params, index: usize) -> String {
        format!("a{index}")
    }

    fn choices(params: &Params, _: usize) -> Choices {
        Choices::between(0, parts(params).0 - 1)
    }

    fn value(params: &Params, coefficients: &[u64], key: &Key) -> u64 {
        let (p, m, _) = parts(params);
        horner(coefficients.iter().rev().copied(), integer(key), p) % m
    }

    fn slips(params: &Params, coefficients: &[u64], key: &Key) -> Vec<Slip> {
        let with = |coefficients: &[u64]| Self::value(params, coefficients, key);
        let reversed: Vec<u64> = coefficients.iter().rev().copied().collect();
        let short = &coefficients[..coefficients.len() - 1];
        vec![
            ("the leading coefficient is left out, so the degree is one short", with(short)),
            ("a0 is left out, so the degree is one short", with(&coefficients[1..])),
            ("a0 is the leading coefficient, and not the constant term", with(&reversed)),
            ("every power of x is one too high", with(&[&[0], coefficients].concat())),
        ]
    }
}

const FORMULA: Check = checks::formula(
    "hash(x) is ((a0 + a1 * x + ...) mod p) mod m, for the k coefficients that the function shows.",
    "Horner's rule starts at the leading coefficient. Compute in u128, reduce mod p after every \
     step, and mod m only at the end.",
    |lab| {
        let narrow = [(2, 2, 2), (5, 4, 1), (5, 5, 3), (31, 8, 4), (7, 1, 9), (65_537, 1000, 5)];
        let wide = [(P31, 1 << 20, 3), ((1 << 32) + 15, 97, 2), (P61, P61, 2), (P61, 1000, 64)];
        let families: Vec<_> = narrow.into_iter().chain(wide).map(family).collect();
        formula::hold_values::<Polynomial>(lab, &families)
    },
);

const DRAW: Check = checks::draw(
    "The k coefficients are uniform in 0..p, independently.",
    "Call random.below(p) once for each of the k coefficients. The leading one may be 0 as well.",
    |lab| {
        let families = [(2, 2, 5), (3, 2, 3), (7, 4, 1), (P31, 8, 2), (P61, 8, 5)];
        draws::hold::<Polynomial>(lab, &families.map(family))
    },
);

const INDEPENDENCE: Check = checks::independence(
    "Any k different keys take any k given values with probability at most (1 + m/p)^k / m^k.",
    "It takes k coefficients, so the degree is k - 1. With one less, the values of k - 1 keys decide \
     that of the next.",
    |lab| {
        // A value that follows from the others shows best at a tiny p, where the reduction mod m hides
        // little. A large p makes c nearly 1, and leaves no slack.
        let families = [(P61, 8, 2), (7, 7, 2), (5, 4, 3), (31, 3, 4), (P61, 2, 5)].map(family);
        let promises = families.map(|params| Independence {
            k: parts(&params).2,
            c: constant(&params),
            params,
        });
        independence::hold::<Polynomial>(lab, &promises)
    },
);

const WORST_PAIR: Check = checks::worst_pair(
    "For k >= 2, no pair of keys collides with probability above (1 + m/p)^k / m.",
    "Look at how the two keys differ. By a multiple of m: is there a reduction mod m too early? In \
     high bits only: is the key or a product cut short?",
    |lab| collisions::hold_worst_pair::<Polynomial>(lab, &[(101, 8, 2), (P61, 8, 3)].map(family)),
);

const CYCLES: Check = Check {
    name: "cycles",
    points: 2,
    promise: "With k = ceil(6 log2 n) and m = 2sn, the cuckoo graph of two functions has a cycle with \
              probability at most 1/(s-1).",
    method: "For s = 3, 5 and 10, the graph of 32 keys is built from 300 pairs of functions. Loops and \
             double edges are cycles. An exact binomial test holds their frequency to the bound, and \
             the exact probability under ideal hashing is shown beside it.",
    hint: "This follows from k-independence. Two keys that always collide make a double edge.",
    requires: &[],
    run: |lab| {
        const KEYS: usize = 32;
        let with = |s: u64| family((P61, 2 * s * KEYS as u64, 6 * KEYS.ilog2() as usize));
        let sets = [
            KeySet::spaced(with(3), "consecutive keys", KEYS, 1),
            KeySet::spaced(with(5), "multiples of m", KEYS, parts(&with(5)).1),
            KeySet::mixed(lab, with(10), KEYS),
        ];
        cycles::hold::<Polynomial>(lab, &sets)
    },
};
