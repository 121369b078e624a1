use crate::catalogue::{Check, Interface, Task};
use crate::kinds::family::independence::{self, Independence, MOST_OUTCOMES};
use crate::kinds::family::keys::KeySet;
use crate::kinds::family::params::FOREIGN;
use crate::kinds::family::{self, Family, Law, checks, collisions};
use crate::lab::{Claim, Lab};
use crate::script::{Examiner, Plan, Rule, Spec};
use crate::verdict::{Error, Verdict};
use lemmark_runner::protocol::Answer;
use lemmark_runner::protocol::family::{Op, Params};

pub(super) const TASK: Task = Task {
    name: "universal-family",
    summary: "Any family over integers or strings, held to the rubric's c and k by its values alone",
    type_name: "UniversalFamily",
    interface: Interface {
        traits: &["HashFamily"],
        parameters: &[],
        associated: &[("Params", "Params"), ("Key", "u64")],
        driver: "opaque_family::<{}>",
    },
    checks: &[family::basics::<Universal>(), WORST_PAIR, MANY_BUCKETS, SECOND_MOMENT, INDEPENDENCE],
    replay: family::replay::<Universal>,
};

/// Beyond this many keys, every outcome is too rare for 18,000 draws to say much.
const MOST_JOINT_KEYS: u32 = 8;
const ROOMY: u64 = 1 << 20;

struct Universal;

/// Asks which keys the submission takes, and returns its family for each m.
fn families(lab: &mut Lab<'_>) -> Verdict<impl Fn(u64) -> Params + use<>> {
    let Claim { c, k } = lab.claim;
    if !lab.claim.is_valid() {
        return Err(Error::Check(format!("it cannot judge the claim c = {c}, k = {k}")).into());
    }
    let family =
        move |m, strings| Params::Universal { m, c_bits: c.to_bits(), k: k as usize, strings };
    let script = family::script(lab, &family(ROOMY, false), vec![Op::TakesStrings]);
    let mut strings = false;
    Examiner::new::<Universal>(&[]).observe(lab, &[script], &Plan::default(), &mut |_, step| {
        strings |= step.seen.answer == Answer::Flag(true);
    })?;
    Ok(move |m| family(m, strings))
}

/// Few buckets give a test the most power. These are 8, or as many as keep c/m at 1/4 or below.
fn few_buckets(claim: Claim) -> u64 {
    ((4.0 * claim.c).ceil() as u64).next_power_of_two().max(8)
}

impl Spec for Universal {
    type Model = Family;
    const RULES: &'static [Rule<Family>] = &[family::RANGE];
}

impl Law for Universal {
    const VARIANT: &'static str = "universal";

    fn roomy(lab: &mut Lab<'_>) -> Verdict<Params> {
        Ok(families(lab)?(ROOMY))
    }

    fn collision_bound(params: &Params) -> f64 {
        let Params::Universal { m, c_bits, .. } = *params else { unreachable!("{FOREIGN}") };
        f64::from_bits(c_bits) / m as f64
    }
}

const WORST_PAIR: Check = checks::worst_pair(
    "No pair of keys collides with probability above c/m.",
    "Look at how the two keys differ. The low bits of a product depend only on the low bits of its \
     factors. Keys that differ by a multiple of a prime are the same mod that prime. A string's \
     length must count.",
    |lab| {
        let family = families(lab)?(few_buckets(lab.claim));
        collisions::hold_worst_pair::<Universal>(lab, &[family])
    },
);

const MANY_BUCKETS: Check = Check {
    name: "many-buckets",
    points: 2,
    promise: "The bound c/m also holds with many buckets, and for long strings.",
    method: "Hard keys go into 2^16 and 2^32 buckets. Strings have up to 1,025 bytes, and differ at \
             the end, in the middle or at the start. All pairs are scanned on 100 draws, and the \
             four worst are tested on 200 fresh ones, with an exact binomial test.",
    hint: "The values must reach all m buckets, and every bit of a key must count.",
    requires: &[],
    run: |lab| {
        let families = [1 << 16, 1 << 32].map(families(lab)?);
        collisions::hold_rare_collisions::<Universal>(lab, &families)
    },
};

const SECOND_MOMENT: Check = checks::second_moment(
    "For n keys, the squares of the bucket sizes sum to at most n + cn(n - 1)/m on average.",
    "This follows from c-universality, and shows a small excess that many pairs share. Do the values \
     reach all m buckets, and evenly?",
    |lab| {
        let family = families(lab)?(few_buckets(lab.claim).max(64));
        let sets = KeySet::patterns(lab, &family, 64);
        collisions::hold_second_moment::<Universal>(lab, &sets)
    },
);

const INDEPENDENCE: Check = Check {
    method: "For each number of keys from 2 to k, but at most 8, up to 500 sets of hard keys and all \
             their values are scanned on 6,000 draws. The three most frequent outcomes are then tested \
             on 18,000 fresh draws, with an exact binomial test. With k = 1, the worst pair is tested \
             in the same way, among eight times the buckets of worst-pair.",
    ..checks::independence(
        "Any k different keys take any k given values with probability at most c/m^k. If k = 1, the \
         family need only be c-universal.",
        "A polynomial needs k coefficients, and tabulation stops at k = 3. From k = 2 on, no key may \
         have a fixed value.",
        |lab| {
            let (family, Claim { c, k }) = (families(lab)?, lab.claim);
            if k == 1 {
                let family = family(8 * few_buckets(lab.claim));
                return collisions::hold_worst_pair::<Universal>(lab, &[family]);
            }
            // A value that follows from the others multiplies a probability by m, so m must exceed c.
            let m = (c as u64 + 1).next_power_of_two();
            // The claim for k keys implies the same for fewer, where a breach is easier to see.
            let sizes = (2..=k.min(MOST_JOINT_KEYS)).take_while(|k| m.pow(*k) <= MOST_OUTCOMES);
            let promise = |k| Independence { params: family(m), k: k as usize, c };
            independence::hold::<Universal>(lab, &sizes.map(promise).collect::<Vec<_>>())
        },
    )
};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kinds::family::keys::integer;
    use crate::kinds::family::params::last_bucket;
    use crate::kinds::family::simulated::Simulated;
    use crate::lab::{DEFAULT_BUDGET, Settings};
    use crate::verdict::{Cause, Outcome};
    use lemmark_runner::hashing::stream;
    use lemmark_runner::protocol::family::Key;

    type Hash = fn(&Params, u64, &Key) -> u64;

    fn ideal(params: &Params, function: u64, key: &Key) -> u64 {
        stream(function, integer(key)) & last_bucket(params)
    }

    fn tabulation(params: &Params, function: u64, key: &Key) -> u64 {
        let bytes = (0..).zip(integer(key).to_le_bytes());
        let entries = bytes.map(|(table, byte)| stream(function, 256 * table + u64::from(byte)));
        entries.fold(0, |value, entry| value ^ entry) & last_bucket(params)
    }

    fn independence(hash: Hash, c: f64, k: u32, seed: u64) -> Result<Outcome, Error> {
        let settings = Settings { seed, budget: DEFAULT_BUDGET, claim: Claim { c, k } };
        TASK.run(&INDEPENDENCE, &mut Simulated(hash), settings)
    }

    #[test]
    fn tabulation_is_found_3_independent_and_not_4_independent() {
        for (seed, c) in [(1, 1.0), (2, 1.5), (3, 2.0)] {
            assert_eq!(independence(tabulation, c, 3, seed).unwrap().cause, None);
            let outcome = independence(tabulation, c, 4, seed).unwrap();
            assert_eq!(outcome.cause, Some(Cause::Improbable));
            assert_eq!(outcome.evidence.statistics.len(), 3, "{}", outcome.message);
        }
    }

    #[test]
    fn ideal_functions_keep_the_extreme_claims() {
        for (c, k) in [(1.0, 1), (1.0, 64), (64.0, 1), (64.0, 64)] {
            assert_eq!(independence(ideal, c, k, 1).unwrap().cause, None);
        }
    }

    #[test]
    fn a_claim_out_of_range_gets_no_verdict() {
        for (c, k) in [(0.5, 2), (f64::NAN, 2), (65.0, 2), (2.0, 0)] {
            assert!(independence(ideal, c, k, 1).is_err());
        }
    }
}
