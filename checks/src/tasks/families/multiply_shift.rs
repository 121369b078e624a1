use crate::catalogue::{Check, Interface, Task};
use crate::kinds::family::formula::{self, Choices, Formula};
use crate::kinds::family::keys::{KeySet, integer};
use crate::kinds::family::params::{FOREIGN, buckets, ones};
use crate::kinds::family::{self, Family, Law, Slip, checks, collisions, draws};
use crate::kinds::family::{key_text, params_text};
use crate::lab::Lab;
use crate::script::{Rule, Spec};
use crate::stats::binomial::{self, Event};
use crate::verdict::Verdict;
use lemmark_runner::protocol::family::{Key, Params};

pub(super) const TASK: Task = Task {
    name: "multiply-shift",
    summary: "The 2-universal family (ax mod 2^w) >> (w - l)",
    type_name: "MultiplyShift",
    interface: Interface {
        traits: &["HashFamily", "Coefficients"],
        parameters: &[],
        associated: &[("Params", "Params"), ("Key", "u64")],
        driver: "family::<{}, tasks::multiply_shift::Params, u64>",
    },
    checks: &[
        family::basics::<MultiplyShift>(),
        FORMULA,
        EXTREMES,
        DRAW,
        WORST_PAIR,
        TIGHT,
        SECOND_MOMENT,
    ],
    replay: family::replay::<MultiplyShift>,
};

struct MultiplyShift;

const fn family((w, l): (u64, u64)) -> Params {
    Params::MultiplyShift { w, l }
}

fn w_and_l(params: &Params) -> (u64, u64) {
    let Params::MultiplyShift { w, l } = *params else { unreachable!("{FOREIGN}") };
    (w, l)
}

impl Spec for MultiplyShift {
    type Model = Family;
    const RULES: &'static [Rule<Family>] = &formula::rules::<Self>();
}

impl Law for MultiplyShift {
    const VARIANT: &'static str = "multiply_shift";

    fn roomy(_: &mut Lab<'_>) -> Verdict<Params> {
        Ok(family((30, 20)))
    }

    fn collision_bound(params: &Params) -> f64 {
        2.0 / buckets(params)
    }
}

impl Formula for MultiplyShift {
    fn count(_: &Params) -> usize {
        1
    }

    fn name(_: &Params, _: usize) -> String {
        "a".into()
    }

    fn choices(params: &Params, _: usize) -> Choices {
        Choices::odd_up_to(ones(w_and_l(params).0))
    }

    fn value(params: &Params, coefficients: &[u64], key: &Key) -> u64 {
        let (w, l) = w_and_l(params);
        (coefficients[0].wrapping_mul(integer(key)) & ones(w)).unbounded_shr((w - l) as u32)
    }

    fn slips(params: &Params, coefficients: &[u64], key: &Key) -> Vec<Slip> {
        let ((w, l), product) = (w_and_l(params), coefficients[0].wrapping_mul(integer(key)));
        let shifted = |word: u64, bits: u64| word.unbounded_shr(bits as u32);
        vec![
            ("the low l bits of the product are taken, and not the high ones", product & ones(l)),
            ("the product is not reduced mod 2^w", shifted(product, w - l)),
            ("w is always 64", shifted(product, 64 - l)),
            ("the shift is by l, and not by w - l", shifted(product & ones(w), l)),
        ]
    }
}

/// The pair that collides with probability 2/m, for 1 <= l <= w - 2.
fn tight_pair(params: &Params) -> [Key; 2] {
    let (w, l) = w_and_l(params);
    [1, 3].map(|factor| Key::Integer(factor << (w - l - 2)))
}

const FORMULA: Check = checks::formula(
    "hash(x) is (a * x mod 2^w) >> (w - l), for the a that the function shows.",
    "Multiply in u128 or with wrapping_mul, keep the low w bits, and take the top l of those.",
    |lab| {
        let narrow = [(2, 1), (4, 2), (8, 3), (16, 15), (31, 8), (32, 10)];
        let wide = [(33, 1), (63, 40), (64, 1), (64, 20), (64, 63)];
        let families: Vec<_> = narrow.into_iter().chain(wide).map(family).collect();
        formula::hold_values::<MultiplyShift>(lab, &families)
    },
);

const EXTREMES: Check = Check {
    name: "extremes",
    points: 1,
    promise: "The formula also holds with one bucket (l = 0), and with a bucket for every key (l = w).",
    method: "Values are compared with the formula for both, at w = 1, 8, 32 and 64.",
    hint: "A u64 cannot be shifted by 64. Shift a u128, or treat l = 0 apart.",
    requires: &[],
    run: |lab| {
        let families = [1, 8, 32, 64].map(|w| [(w, 0), (w, w)].map(family));
        formula::hold_values::<MultiplyShift>(lab, families.as_flattened())
    },
};

const DRAW: Check = checks::draw(
    "a is uniform among the odd numbers below 2^w.",
    "There are 2^(w-1) of them, so a is 2 * below(2^(w-1)) + 1.",
    |lab| draws::hold::<MultiplyShift>(lab, &[(2, 1), (6, 3), (32, 8), (64, 8)].map(family)),
);

const WORST_PAIR: Check = checks::worst_pair(
    "No pair of keys collides with probability above 2/m.",
    "An even a loses the key's top bit. The low bits of a product depend only on the low bits of \
     the key, so the value must come from the high ones.",
    |lab| collisions::hold_worst_pair::<MultiplyShift>(lab, &[(5, 3), (8, 3), (64, 3)].map(family)),
);

const TIGHT: Check = Check {
    name: "tight",
    points: 1,
    promise: "The keys 2^(w-l-2) and 3 * 2^(w-l-2) collide with probability exactly 2/m.",
    method: "Their collisions are counted over 8,000 draws, at w = 4, 8, 32 and 64. The test is \
             exact and binomial, in both directions.",
    hint: "This follows from the formula and a uniform odd a. Fewer collisions mean another family.",
    requires: &[],
    run: |lab| {
        const DRAWS: usize = 8_000;
        let families = [(4, 2), (8, 3), (32, 4), (64, 3)].map(family);
        families.iter().try_for_each(|params| {
            let pair = tight_pair(params);
            let values = family::sample::<MultiplyShift>(lab, params, &pair, DRAWS)?;
            let ([x, y], place) = (pair.each_ref().map(key_text), params_text(params));
            let event = Event {
                name: format!("collision frequency of the keys {x} and {y} ({place})"),
                hits: values.chunks(2).filter(|row| row[0] == row[1]).count() as u64,
                probability: MultiplyShift::collision_bound(params),
            };
            let alpha = lab.alpha(families.len())?;
            lab.weigh(binomial::each_exactly(vec![event], DRAWS as u64, alpha))
        })
    },
};

const SECOND_MOMENT: Check = checks::second_moment(
    "With m = n, the squares of the bucket sizes sum to less than 3n on average.",
    "This follows from 2-universality. If a is small, small keys all go to bucket 0.",
    |lab| {
        let sets = KeySet::patterns(lab, &family((64, 6)), 64);
        collisions::hold_second_moment::<MultiplyShift>(lab, &sets)
    },
);

#[cfg(test)]
mod tests {
    use super::*;

    fn collisions(params: &Params, multipliers: &[u64], [x, y]: &[Key; 2]) -> usize {
        let value = |a: u64, key| MultiplyShift::value(params, &[a], key);
        multipliers.iter().filter(|a| value(**a, x) == value(**a, y)).count()
    }

    /// The fractions 1/4 and 1/2 were found by an independent enumeration.
    #[test]
    fn enumeration_gives_the_known_worst_pairs() {
        let worst = |multipliers: Vec<u64>| {
            let pairs = (0..256).flat_map(|y| (0..y).map(move |x| [x, y].map(Key::Integer)));
            let hits = pairs.map(|pair| collisions(&family((8, 3)), &multipliers, &pair));
            (hits.max().unwrap(), multipliers.len())
        };
        assert_eq!(worst((1..256).step_by(2).collect()), (32, 128));
        assert_eq!(worst((0..256).collect()), (128, 256));
    }

    #[test]
    fn the_tight_pair_is_exactly_on_the_bound() {
        for (w, l) in (3..=10).flat_map(|w| (1..=w - 2).map(move |l| (w, l))) {
            let (params, odd) = (family((w, l)), (1..1 << w).step_by(2).collect::<Vec<_>>());
            assert_eq!(collisions(&params, &odd, &tight_pair(&params)) << l, 2 * odd.len());
        }
    }
}
