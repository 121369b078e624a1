//! Checks for families whose task fixes the formula, and whose functions show their coefficients.

use super::slips::{self, Call, Slip};
use super::{Family, Law, RANGE, key_text, keys, remark, script};
use crate::lab::Lab;
use crate::script::{Examiner, Finding, Plan, Rule, Script, Test, Watch, require};
use crate::text::{count, list};
use crate::verdict::{Cause, Error, Halt, Verdict};
use lemmark_runner::protocol::Answer;
use lemmark_runner::protocol::family::{Key, Op, Params};

/// What a coefficient is drawn from, uniformly: `first..=last`, or the odd numbers in it.
#[derive(Clone, Copy)]
pub(crate) struct Choices {
    first: u64,
    last: u64,
    pub(super) step: u64,
}

impl Choices {
    pub fn between(first: u64, last: u64) -> Self {
        Self { first, last, step: 1 }
    }

    pub fn odd_up_to(last: u64) -> Self {
        Self { first: 1, last, step: 2 }
    }

    pub(super) fn count(self) -> u128 {
        self.rank(self.last) + 1
    }

    /// How many choices are smaller than this one.
    pub(super) fn rank(self, choice: u64) -> u128 {
        u128::from((choice - self.first) / self.step)
    }

    pub(super) fn nth(self, rank: u128) -> u64 {
        self.first + rank as u64 * self.step
    }
}

/// The formula of a family. Coefficients are numbered in the order in which they are shown.
pub(crate) trait Formula: Law {
    /// The number of coefficients.
    fn count(params: &Params) -> usize;

    fn name(params: &Params, index: usize) -> String;

    fn choices(params: &Params, index: usize) -> Choices;

    /// The value of `key`, in arithmetic that cannot overflow, whatever the coefficients are.
    fn value(params: &Params, coefficients: &[u64], key: &Key) -> u64;

    /// The coefficients on which the value of `key` depends.
    fn used(params: &Params, _key: &Key) -> Vec<usize> {
        (0..Self::count(params)).collect()
    }

    /// What the usual mistakes in this formula would give.
    fn slips(_params: &Params, _coefficients: &[u64], _key: &Key) -> Vec<Slip> {
        Vec::new()
    }
}

/// `(a * x + b) mod p`.
pub(crate) fn mul_add(a: u64, x: u64, b: u64, p: u64) -> u64 {
    ((u128::from(a) * u128::from(x) + u128::from(b)) % u128::from(p)) as u64
}

/// The value at `x` of a polynomial whose leading coefficient comes first.
pub(crate) fn horner(descending: impl Iterator<Item = u64>, x: u64, p: u64) -> u64 {
    descending.fold(0, |sum, coefficient| mul_add(sum, x, coefficient, p))
}

pub(super) fn in_range<F: Formula>(params: &Params, shown: &[u64]) -> Finding {
    require!(
        shown.len() == F::count(params),
        "coefficients returned {}, and should return {}: [{}].",
        count(shown.len(), "number"),
        F::count(params),
        list((0..F::count(params)).map(|index| F::name(params, index)))
    );
    for (index, value) in shown.iter().enumerate() {
        let Choices { first, last, step } = F::choices(params, index);
        let demand = match value {
            _ if step == 2 && value % 2 == 0 => "odd".into(),
            _ if !(first..=last).contains(value) => format!("from {first} to {last}"),
            _ => continue,
        };
        let name = F::name(params, index);
        return Err(format!("The function has {name} = {value}, but {name} must be {demand}."));
    }
    Ok(())
}

/// The rules of a task with a formula.
pub(crate) const fn rules<F: Formula>() -> [Rule<Family>; 3] {
    [formula_rule::<F>(), RANGE, coefficients_rule::<F>()]
}

/// Every coefficient is in its range.
pub(super) const fn coefficients_rule<F: Formula>() -> Rule<Family> {
    Rule {
        name: "coefficients",
        cause: Cause::BrokenInvariant,
        spoils: true,
        test: Test::State(|family: &Family, shown: &Vec<u64>| in_range::<F>(&family.params, shown)),
    }
}

/// Every value is that of the formula, for the coefficients that the function shows. A function whose
/// coefficients are out of range is left to the rule above, so that this one slip costs one check.
const fn formula_rule<F: Formula>() -> Rule<Family> {
    Rule {
        name: "formula",
        cause: Cause::WrongAnswer,
        spoils: true,
        test: Test::Traced(|step| {
            let (Some(Op::Hash(key)), Some(shown), Answer::Number(seen)) =
                (step.op, step.view, &step.seen.answer)
            else {
                return Ok(());
            };
            let params = &step.model.params;
            if shown.len() != F::count(params) {
                return in_range::<F>(params, shown);
            }
            let expected = F::value(params, shown, key);
            let named = |index| format!("{} = {}", F::name(params, index), shown[index]);
            require!(
                *seen == expected,
                "hash({}) returned {seen}, but with {} the formula gives {expected}.",
                key_text(key),
                list(F::used(params, key).into_iter().map(named))
            );
            Ok(())
        }),
    }
}

/// Compares values with the formula, for hard keys under several functions of each family.
pub(crate) fn hold_values<F: Formula>(lab: &mut Lab<'_>, families: &[Params]) -> Verdict {
    let mut scripts = Vec::new();
    for params in families {
        let keys = [keys::hard(lab, params, 40), keys::long_strings(lab, params)].concat();
        for _ in 0..12 {
            let twice = keys.iter().chain(keys.iter().take(3));
            scripts.push(script(lab, params, twice.cloned().map(Op::Hash).collect()));
        }
    }
    let verdict = Examiner::new::<F>(const { &[formula_rule::<F>(), RANGE] }).hold(lab, &scripts);
    let explanation = match verdict {
        Err(Halt::Failed { cause: Cause::WrongAnswer, .. }) => explain::<F>(lab, &scripts)?,
        _ => None,
    };
    remark(verdict, || explanation)
}

/// Runs `scripts` to their ends, and looks for one mistake that accounts for all their values.
fn explain<F: Formula>(
    lab: &mut Lab<'_>,
    scripts: &[Script<Family>],
) -> Result<Option<String>, Error> {
    let filed = (std::mem::take(&mut lab.evidence), lab.output.take());
    let (mut shown, mut seen) = (vec![Vec::new(); scripts.len()], Vec::new());
    let plan = Plan { watch: Watch::At(vec![0]), ..Plan::default() };
    Examiner::new::<F>(&[]).search(lab, scripts, &plan, &mut |index, step| match (
        step.moment,
        step.view,
        &step.seen.answer,
    ) {
        (0, Some(view), _) => shown[index].clone_from(view),
        (1.., _, Answer::Number(value)) => seen.push((index, step.moment - 1, *value)),
        _ => {}
    })?;
    (lab.evidence, lab.output) = filed;
    let call = |(index, op, seen): (usize, usize, u64)| {
        let (params, coefficients) = (&scripts[index].setup.params, &shown[index][..]);
        let Op::Hash(key) = scripts[index].ops.get(op)? else { return None };
        (coefficients.len() == F::count(params)).then_some(Call { params, coefficients, key, seen })
    };
    Ok(slips::explain::<F>(&seen.into_iter().filter_map(call).collect::<Vec<_>>()))
}
