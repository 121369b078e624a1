use crate::catalogue::{Check, Interface, Task};
use crate::kinds::family::formula::{self, Choices, Formula, mul_add};
use crate::kinds::family::independence::{self, Independence};
use crate::kinds::family::params::{FOREIGN, P31, P61, buckets, ones};
use crate::kinds::family::{self, Family, Law, Slip, checks, collisions, draws, keys};
use crate::lab::Lab;
use crate::script::{Examiner, Rule, Spec};
use crate::verdict::Verdict;
use lemmark_runner::protocol::family::{Key, Op, Params};

pub(super) const TASK: Task = Task {
    name: "scalar-product",
    summary: "The scalar product mod p over tuples: universal, and with an offset 2-independent",
    type_name: "ScalarProduct",
    interface: Interface {
        traits: &["HashFamily", "Coefficients", "Pieces"],
        parameters: &[],
        associated: &[("Params", "Params"), ("Key", "[u64]")],
        driver: "tuple_family::<{}>",
    },
    checks: &[
        family::basics::<ScalarProduct>(),
        FORMULA,
        DRAW,
        PIECES,
        COLLISIONS,
        WORST_PAIR,
        INDEPENDENCE,
        REDUCED,
    ],
    replay: family::replay::<ScalarProduct>,
};

struct ScalarProduct;

const fn plain(p: u64, d: usize) -> Params {
    Params::ScalarProduct { p, d, offset: false, m: None }
}

const fn offset(p: u64, d: usize) -> Params {
    Params::ScalarProduct { p, d, offset: true, m: None }
}

const fn reduced(p: u64, d: usize, m: u64) -> Params {
    Params::ScalarProduct { p, d, offset: true, m: Some(m) }
}

/// p, d, and the number of buckets.
fn parts(params: &Params) -> (u64, usize, u64) {
    let Params::ScalarProduct { p, d, m, .. } = *params else { unreachable!("{FOREIGN}") };
    (p, d, m.unwrap_or(p))
}

/// The factor between the family's bounds and ideal hashing.
fn constant(params: &Params) -> f64 {
    if matches!(params, Params::ScalarProduct { m: Some(_), .. }) { 4.0 } else { 1.0 }
}

impl Spec for ScalarProduct {
    type Model = Family;
    const RULES: &'static [Rule<Family>] = &formula::rules::<Self>();
}

impl Law for ScalarProduct {
    const VARIANT: &'static str = "scalar_product";

    fn roomy(_: &mut Lab<'_>) -> Verdict<Params> {
        Ok(plain(1_000_003, 3))
    }

    fn collision_bound(params: &Params) -> f64 {
        constant(params) / buckets(params)
    }
}

impl Formula for ScalarProduct {
    fn count(params: &Params) -> usize {
        parts(params).1 + usize::from(matches!(params, Params::ScalarProduct { offset: true, .. }))
    }

    fn name(params: &Params, index: usize) -> String {
        if index < parts(params).1 { format!("a{}", index + 1) } else { "b".into() }
    }

    fn choices(params: &Params, _: usize) -> Choices {
        Choices::between(0, parts(params).0 - 1)
    }

    fn value(params: &Params, coefficients: &[u64], key: &Key) -> u64 {
        let ((p, d, m), Key::Tuple(pieces)) = (parts(params), key) else {
            unreachable!("{FOREIGN}")
        };
        let b = coefficients.get(d).copied().unwrap_or(0);
        coefficients.iter().zip(pieces).fold(b, |sum, (a, x)| mul_add(*a, *x, sum, p)) % m
    }

    fn slips(params: &Params, coefficients: &[u64], key: &Key) -> Vec<Slip> {
        let d = parts(params).1;
        let without = |index| {
            let mut coefficients = coefficients.to_vec();
            coefficients.get_mut(index).into_iter().for_each(|it: &mut u64| *it = 0);
            Self::value(params, &coefficients, key)
        };
        vec![
            ("b is not added", without(d)),
            ("the last piece is ignored", without(d - 1)),
            ("the first piece is ignored", without(0)),
        ]
    }
}

fn hold_independence(lab: &mut Lab<'_>, families: [Params; 2]) -> Verdict {
    let promises = families.map(|params| Independence { k: 2, c: constant(&params), params });
    independence::hold::<ScalarProduct>(lab, &promises)
}

const FORMULA: Check = checks::formula(
    "hash(x) is the formula of its form, for the coefficients that the function shows.",
    "Each product needs up to 122 bits: compute in u128. Add b before the last reduction mod p, and \
     reduce mod m after it.",
    |lab| {
        let narrow = [(2, 1, 1), (5, 2, 4), (269, 4, 269), (P31, 9, 1 << 20)];
        let wide = [((1 << 32) + 15, 2, 97), (P61, 3, 1000), (P61, 64, P61 - 1)];
        let forms = |(p, d, m)| [plain(p, d), offset(p, d), reduced(p, d, m)];
        let families: Vec<_> = narrow.into_iter().chain(wide).flat_map(forms).collect();
        formula::hold_values::<ScalarProduct>(lab, &families)
    },
);

const DRAW: Check = checks::draw(
    "Every coefficient is uniform in 0..p, independently.",
    "Call random.below(p) once for each piece, and once more for b. Any of them may be 0.",
    |lab| {
        let tiny = [plain(2, 5), offset(3, 2), reduced(7, 1, 4)];
        let large = [plain(P31, 2), offset(P61, 4), reduced(P61, 2, 8)];
        draws::hold::<ScalarProduct>(lab, &[tiny, large].concat())
    },
);

const PIECES: Check = Check {
    name: "pieces",
    points: 2,
    promise: "pieces cuts an integer into d pieces of floor(log2 p) bits, the most significant first.",
    method: "The worked example and hard integers are cut, for pieces of 1 to 60 bits that together \
             have fewer bits than a u64, as many, and more.",
    hint: "p.ilog2() is floor(log2 p); with one bit more, a piece could reach p. A u64 cannot be \
           shifted by 64 or more.",
    requires: &[],
    run: |lab| {
        let mut scripts = vec![family::script(lab, &plain(269, 4), vec![Op::Pieces(0x0b07_0403)])];
        let sizes = [(2, 3), (7, 2), (269, 4), (257, 8), (3, 64), (P31, 3), (P61, 1), (P61, 4)];
        for (p, d) in sizes {
            let integers = keys::integers(lab, ones(u64::from(p.ilog2()) * d as u64), p, 48);
            let ops = integers.into_iter().map(Op::Pieces).collect();
            scripts.push(family::script(lab, &plain(p, d), ops));
        }
        Examiner::new::<ScalarProduct>(&[]).hold(lab, scripts)
    },
};

const COLLISIONS: Check = Check {
    name: "collisions",
    points: 2,
    promise: "In the plain form, every pair of keys collides with probability exactly 1/p.",
    method: "16 hard pairs each get their own draws, at p = 2 and 7. A chi-square test compares their \
             collisions with 1/p, in both directions.",
    hint: "Each piece needs a coefficient of its own, and that may be 0.",
    requires: &[],
    run: |lab| {
        let families = [plain(2, 5), plain(7, 3)];
        collisions::hold_exact_rate::<ScalarProduct>(lab, &families, ScalarProduct::collision_bound)
    },
};

const WORST_PAIR: Check = checks::worst_pair(
    "In the plain form, no pair of keys collides with probability above 1/p.",
    "Look at how the two keys differ. In one piece: does the sum reach it? In the order of their \
     pieces: do two pieces share a coefficient?",
    |lab| collisions::hold_worst_pair::<ScalarProduct>(lab, &[plain(7, 2), plain(11, 5)]),
);

const INDEPENDENCE: Check = checks::independence(
    "In the offset form, two different keys take two given values with probability at most 1/p^2.",
    "Without a uniform b, the key of zeros has no uniform value.",
    |lab| hold_independence(lab, [offset(3, 3), offset(5, 2)]),
);

const REDUCED: Check = Check {
    name: "reduced",
    points: 2,
    ..checks::independence(
        "In the reduced form, two different keys take two given values with probability at most \
         4/m^2.",
        "Add b in this form too. Reduce the whole sum mod p, and only then mod m.",
        |lab| hold_independence(lab, [reduced(11, 2, 8), reduced(P61, 3, 16)]),
    )
};

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_worked_example_gives_66() {
        let key = Key::Tuple(vec![11, 7, 4, 3]);
        assert_eq!(ScalarProduct::value(&plain(269, 4), &[2, 4, 261, 16], &key), 66);
    }
}
