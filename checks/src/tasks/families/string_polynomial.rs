use crate::catalogue::{Check, Interface, Task};
use crate::kinds::family::formula::{self, Choices, Formula, horner, mul_add};
use crate::kinds::family::params::{FOREIGN, P31, P61};
use crate::kinds::family::{self, Family, Law, Slip, checks, collisions, draws};
use crate::lab::Lab;
use crate::script::{Rule, Spec};
use crate::verdict::Verdict;
use lemmark_runner::protocol::family::{Key, Params};

pub(super) const TASK: Task = Task {
    name: "string-polynomial",
    summary: "Strings of any length as polynomials, evaluated at a random point mod p",
    type_name: "StringPolynomial",
    interface: Interface {
        traits: &["HashFamily", "Coefficients"],
        parameters: &[],
        associated: &[("Params", "Params"), ("Key", "[u8]")],
        driver: "family::<{}, tasks::string_polynomial::Params, [u8]>",
    },
    checks: &[family::basics::<StringPolynomial>(), FORMULA, DRAW, WORST_PAIR, REDUCED, LONG_KEYS],
    replay: family::replay::<StringPolynomial>,
};

struct StringPolynomial;

/// The family without m, on strings of up to `d` bytes.
const fn plain(p: u64, d: usize) -> Params {
    Params::StringPolynomial { p, m: None, d }
}

const fn reduced(p: u64, m: u64, d: usize) -> Params {
    Params::StringPolynomial { p, m: Some(m), d }
}

fn parts(params: &Params) -> (u64, Option<u64>, usize) {
    let Params::StringPolynomial { p, m, d } = *params else { unreachable!("{FOREIGN}") };
    (p, m, d)
}

/// The symbols of `key`, the constant term first.
fn symbols(key: &Key) -> impl DoubleEndedIterator<Item = u64> {
    let Key::Bytes(bytes) = key else { unreachable!("{FOREIGN}") };
    bytes.iter().map(|byte| u64::from(*byte) + 1)
}

fn evaluate(params: &Params, coefficients: &[u64], descending: impl Iterator<Item = u64>) -> u64 {
    let (p, m, _) = parts(params);
    let sum = horner(descending, coefficients[0], p);
    m.map_or(sum, |m| mul_add(coefficients[2], sum, coefficients[1], p) % m)
}

impl Spec for StringPolynomial {
    type Model = Family;
    const RULES: &'static [Rule<Family>] = &formula::rules::<Self>();
}

impl Law for StringPolynomial {
    const VARIANT: &'static str = "string_polynomial";

    fn roomy(_: &mut Lab<'_>) -> Verdict<Params> {
        Ok(plain(1_000_003, 2))
    }

    /// With an m, the checks keep d at p/m or below.
    fn collision_bound(params: &Params) -> f64 {
        let (p, m, d) = parts(params);
        m.map_or(d as f64 / p as f64, |m| 2.0 / m as f64)
    }
}

impl Formula for StringPolynomial {
    fn count(params: &Params) -> usize {
        parts(params).1.map_or(1, |_| 3)
    }

    fn name(_: &Params, index: usize) -> String {
        ["a", "b", "c"][index].into()
    }

    fn choices(params: &Params, _: usize) -> Choices {
        Choices::between(0, parts(params).0 - 1)
    }

    fn value(params: &Params, coefficients: &[u64], key: &Key) -> u64 {
        evaluate(params, coefficients, symbols(key).rev())
    }

    fn slips(params: &Params, coefficients: &[u64], key: &Key) -> Vec<Slip> {
        let with = |symbols: &mut dyn Iterator<Item = u64>| evaluate(params, coefficients, symbols);
        let down = || symbols(key).rev();
        vec![
            (
                "a symbol is the byte itself, and not the byte plus 1",
                with(&mut down().map(|x| x - 1)),
            ),
            ("255 + 1 wraps to 0 in a u8", with(&mut down().map(|x| x % 256))),
            ("the first byte has the highest power of a", with(&mut symbols(key))),
            ("the last byte is ignored", with(&mut down().skip(1))),
            ("every power of a is one too high", with(&mut down().chain([0]))),
        ]
    }
}

const FORMULA: Check = checks::formula(
    "hash(x) is the task's formula, for the coefficients that the function shows.",
    "Widen a byte before you add 1. The first byte is the constant term, so Horner's rule starts at \
     the last. Compute in u128.",
    |lab| {
        let narrow = [(2, 2, 3), (5, 4, 4), (257, 257, 9), (65_537, 1, 17), (P31, 1 << 20, 65)];
        let wide = [((1 << 32) + 15, 97, 17), (P61, 1000, 1_025)];
        let forms = |(p, m, d)| [plain(p, d), reduced(p, m, d)];
        let families: Vec<_> = narrow.into_iter().chain(wide).flat_map(forms).collect();
        formula::hold_values::<StringPolynomial>(lab, &families)
    },
);

const DRAW: Check = checks::draw(
    "a, and with an m also b and c, are uniform in 0..p, independently.",
    "Call random.below(p) once for each. A fixed a, such as 31, has strings that always collide.",
    |lab| {
        let families = [plain(7, 0), reduced(3, 2, 0), plain(P61, 0), reduced(P61, 8, 0)];
        draws::hold::<StringPolynomial>(lab, &families)
    },
);

const WORST_PAIR: Check = checks::worst_pair(
    "Without m, no two strings of at most d bytes collide with probability above d/p.",
    "If one string is the other with zeros at the end: a symbol is its byte plus 1. If they differ \
     only at the end: does the sum reach the last byte?",
    |lab| collisions::hold_worst_pair::<StringPolynomial>(lab, &[plain(257, 9), plain(13, 3)]),
);

const REDUCED: Check = Check {
    name: "reduced",
    ..checks::worst_pair(
        "With m, no two strings of at most p/m bytes collide with probability above 2/m.",
        "Reducing the polynomial's value mod m is not enough: it must go through b + c * s mod p \
         first.",
        |lab| {
            let families = [reduced(P61, 8, 9), reduced(31, 8, 3)];
            collisions::hold_worst_pair::<StringPolynomial>(lab, &families)
        },
    )
};

const LONG_KEYS: Check = Check {
    name: "long-keys",
    points: 2,
    promise: "The bound 2/m also holds for long strings that differ in a single byte.",
    method: "Hard strings, and strings of up to 1,025 bytes that differ at the end, in the middle or \
             at the start, go into 2^20 buckets. All pairs are scanned on 100 draws, and the four \
             worst are tested on 200 fresh ones, with an exact binomial test.",
    hint: "Every byte must count, however long the string is.",
    requires: &[],
    run: |lab| {
        collisions::hold_rare_collisions::<StringPolynomial>(lab, &[reduced(P61, 1 << 20, 1_025)])
    },
};
