//! Checks for families whose task fixes the formula, and whose functions show their coefficients.

use super::{Family, Law, RANGE, key_text, numbers, params_text, script};
use crate::lab::Lab;
use crate::script::{Examiner, Finding, Rule, Test, require};
use crate::stats::binomial::{self, Event};
use crate::text::{count, list, thousands};
use crate::verdict::{Cause, Halt, Verdict};
use lemmark_runner::protocol::Answer;
use lemmark_runner::protocol::family::{Key, Op, Params};
use std::collections::BTreeSet;

/// A number that is drawn uniformly from `first..=last`.
pub(crate) struct Coefficient {
    pub name: String,
    pub first: u64,
    pub last: u64,
}

impl Coefficient {
    fn choices(&self) -> u128 {
        u128::from(self.last - self.first) + 1
    }
}

/// The formula of a family.
pub(crate) trait Formula: Law {
    /// What is drawn, in the order in which it is shown.
    fn coefficients(params: &Params) -> Vec<Coefficient>;

    /// The value of `key`, in arithmetic that cannot overflow. The coefficients are in their ranges.
    fn value(params: &Params, coefficients: &[u64], key: &Key) -> u64;
}

fn in_range(wanted: &[Coefficient], shown: &[u64]) -> Finding {
    require!(
        shown.len() == wanted.len(),
        "coefficients returned {}, and should return [{}].",
        count(shown.len(), "number"),
        list(wanted.iter().map(|it| &it.name))
    );
    for (Coefficient { name, first, last }, value) in wanted.iter().zip(shown) {
        require!(
            (first..=last).contains(&value),
            "The function has {name} = {value}, but {name} must be from {first} to {last}."
        );
    }
    Ok(())
}

/// Every coefficient is in its range.
pub(crate) const fn coefficients_rule<F: Formula>() -> Rule<Family> {
    Rule {
        name: "coefficients",
        cause: Cause::BrokenInvariant,
        spoils: true,
        test: Test::State(|family: &Family, shown: &Vec<u64>| {
            in_range(&F::coefficients(&family.params), shown)
        }),
    }
}

/// Every value is that of the formula, for the coefficients that the function shows. A function whose
/// coefficients are out of range is left to the rule above, so that this one slip costs one check.
pub(crate) const fn formula_rule<F: Formula>() -> Rule<Family> {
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
            let wanted = F::coefficients(params);
            if shown.len() != wanted.len() {
                return in_range(&wanted, shown);
            }
            let expected = F::value(params, shown, key);
            require!(
                *seen == expected,
                "hash({}) returned {seen}, but with {} the formula gives {expected}.",
                key_text(key),
                list(wanted.iter().zip(shown).map(|(it, value)| format!("{} = {value}", it.name)))
            );
            Ok(())
        }),
    }
}

/// Compares values with the formula, for hard keys under several functions of each family.
pub(crate) fn hold_values<F: Formula>(lab: &mut Lab<'_>, families: &[Params]) -> Verdict {
    let mut scripts = Vec::new();
    for params in families {
        let keys = F::keys(lab, params, 40);
        for _ in 0..12 {
            let twice = keys.iter().chain(keys.iter().take(3));
            scripts.push(script(lab, params, twice.cloned().map(Op::Hash).collect()));
        }
    }
    Examiner::new::<F>(const { &[formula_rule::<F>(), RANGE] }).hold(lab, scripts)
}

const DRAWS: usize = 4_000;
/// A family with at most this many functions has each of them counted.
const FEW: u128 = 64;
/// A coefficient is sorted into this many classes by its top digits, and again by its last digit.
const CLASSES: u128 = 8;

/// Tests that the coefficients are in range, uniform and independent.
pub(crate) fn hold_draws<F: Formula>(lab: &mut Lab<'_>, families: &[Params]) -> Verdict {
    let fresh = |params| (0..40).map(move |_| params);
    let scripts: Vec<_> =
        families.iter().flat_map(fresh).map(|it| script(lab, it, vec![])).collect();
    Examiner::new::<F>(const { &[coefficients_rule::<F>()] }).hold(lab, scripts)?;

    for params in families {
        let wanted = F::coefficients(params);
        let shown = numbers::<F>(lab, params, Op::SampleCoefficients { draws: DRAWS }, &[])?;
        let rows: Vec<&[u64]> = shown.chunks(wanted.len()).collect();
        let place = params_text(params);
        let lawful = match rows.len() {
            DRAWS => rows.iter().try_for_each(|row| in_range(&wanted, row)),
            _ => Err("coefficients returned lists of different lengths.".into()),
        };
        lawful.map_err(|text| Halt::failed(Cause::BrokenInvariant, format!("{text} ({place})")))?;

        let functions = wanted.iter().fold(1, |all: u128, it| all.saturating_mul(it.choices()));
        let mut events =
            if functions <= FEW { each_function(&wanted, &rows) } else { classes(&wanted, &rows) };
        events.iter_mut().for_each(|it| it.name = format!("frequency of {} ({place})", it.name));
        let alpha = lab.alpha(2 * families.len())?;
        lab.weigh(binomial::each_exactly(events, DRAWS as u64, alpha))?;

        // A generator that is seeded with a few bits looks uniform, but repeats itself. Whatever came
        // before, a fresh draw is a repeat with probability below DRAWS / functions.
        let repeats = (DRAWS - rows.iter().collect::<BTreeSet<_>>().len()) as u64;
        let (bound, alpha) = (DRAWS as f64 / functions as f64, lab.alpha(2 * families.len())?);
        if bound < 0.5 {
            let name = format!("share of draws that repeat an earlier function ({place})");
            lab.weigh(binomial::at_most(name, repeats, DRAWS as u64, bound, alpha))?;
        }
    }
    Ok(())
}

/// One event for each function of a tiny family.
fn each_function(wanted: &[Coefficient], rows: &[&[u64]]) -> Vec<Event> {
    let mut functions = vec![Vec::new()];
    for coefficient in wanted {
        let longer = |start: Vec<u64>| {
            (coefficient.first..=coefficient.last).map(move |value| [&start[..], &[value]].concat())
        };
        functions = functions.into_iter().flat_map(longer).collect();
    }
    let event = |function: &Vec<u64>| Event {
        name: list(wanted.iter().zip(function).map(|(it, value)| format!("{} = {value}", it.name))),
        hits: rows.iter().filter(|row| **row == function).count() as u64,
        probability: 1.0 / functions.len() as f64,
    };
    functions.iter().map(event).collect()
}

/// For each coefficient, one event for each eighth of its range and for each remainder.
fn classes(wanted: &[Coefficient], rows: &[&[u64]]) -> Vec<Event> {
    let mut events = Vec::new();
    for (index, coefficient) in wanted.iter().enumerate() {
        let (Coefficient { name, first, .. }, choices) = (coefficient, coefficient.choices());
        let offsets: Vec<u128> = rows.iter().map(|row| u128::from(row[index] - first)).collect();
        let mut event = |name, size: u128, holds: &dyn Fn(u128) -> bool| {
            let hits = offsets.iter().filter(|offset| holds(**offset)).count() as u64;
            events.push(Event { name, hits, probability: size as f64 / choices as f64 });
        };
        let classes = CLASSES.min(choices);
        for class in 0..classes {
            let span = class * choices / classes..(class + 1) * choices / classes;
            let [from, to] = [span.start, span.end - 1].map(|it| thousands(first + it as u64));
            event(format!("{name} from {from} to {to}"), span.end - span.start, &|it| {
                span.contains(&it)
            });
            let remainder = (u128::from(*first) + class) % classes;
            let size = (choices - class).div_ceil(classes);
            event(format!("{name} = {remainder} mod {classes}"), size, &|it| it % classes == class);
        }
    }
    events
}
