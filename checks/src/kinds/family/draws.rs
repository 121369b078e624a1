//! Tests that the coefficients which functions show are uniform and independent.

use super::formula::{Choices, Formula, coefficients_rule, in_range};
use super::{numbers, params_text, script};
use crate::lab::Lab;
use crate::script::Examiner;
use crate::stats::binomial::{self, Event};
use crate::text::{list, thousands};
use crate::verdict::{Cause, Halt, Verdict};
use lemmark_runner::protocol::family::{Op, Params};
use std::collections::BTreeSet;

const DRAWS: usize = 4_000;
/// A family with at most this many functions has each of them counted.
const FEW: u128 = 64;
/// A coefficient is sorted into this many classes by its top digits, and again by its last digit.
const CLASSES: u128 = 8;

/// A coefficient's name, and what it is drawn from.
type Coefficient = (String, Choices);

/// Holds the coefficients of a few functions to their ranges, in scripts that can be shrunk.
pub(crate) fn hold_ranges<F: Formula>(lab: &mut Lab<'_>, families: &[Params]) -> Verdict {
    let fresh = |params| (0..40).map(move |_| params);
    let scripts: Vec<_> =
        families.iter().flat_map(fresh).map(|it| script(lab, it, vec![])).collect();
    Examiner::new::<F>(const { &[coefficients_rule::<F>()] }).hold(lab, scripts)
}

/// The coefficients of `draws` fresh functions, function by function. They are in their ranges.
pub(crate) fn shown<F: Formula>(
    lab: &mut Lab<'_>,
    params: &Params,
    draws: usize,
) -> Verdict<Vec<u64>> {
    let shown = numbers::<F>(lab, params, Op::SampleCoefficients { draws }, &[])?;
    let lawful = if shown.len() == draws * F::count(params) {
        shown.chunks(F::count(params)).try_for_each(|row| in_range::<F>(params, row))
    } else {
        Err("coefficients returned lists of different lengths.".into())
    };
    let place = params_text(params);
    lawful.map_err(|text| Halt::failed(Cause::BrokenInvariant, format!("{text} ({place})")))?;
    Ok(shown)
}

/// Tests that the coefficients are in range, uniform and independent.
pub(crate) fn hold<F: Formula>(lab: &mut Lab<'_>, families: &[Params]) -> Verdict {
    hold_ranges::<F>(lab, families)?;
    for params in families {
        let coefficient = |index| (F::name(params, index), F::choices(params, index));
        let wanted: Vec<Coefficient> = (0..F::count(params)).map(coefficient).collect();
        let (shown, place) = (shown::<F>(lab, params, DRAWS)?, params_text(params));
        let rows: Vec<&[u64]> = shown.chunks(wanted.len()).collect();

        let functions = wanted.iter().fold(1, |all: u128, (_, it)| all.saturating_mul(it.count()));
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
    for (_, choices) in wanted {
        let longer = |start: Vec<u64>| {
            (0..choices.count()).map(move |rank| [&start[..], &[choices.nth(rank)]].concat())
        };
        functions = functions.into_iter().flat_map(longer).collect();
    }
    let event = |function: &Vec<u64>| Event {
        name: list(wanted.iter().zip(function).map(|(it, value)| format!("{} = {value}", it.0))),
        hits: rows.iter().filter(|row| **row == function).count() as u64,
        probability: 1.0 / functions.len() as f64,
    };
    functions.iter().map(event).collect()
}

/// For each coefficient, one event for each eighth of its range and for each remainder.
fn classes(wanted: &[Coefficient], rows: &[&[u64]]) -> Vec<Event> {
    let mut events = Vec::new();
    for (index, (name, range)) in wanted.iter().enumerate() {
        let choices = range.count();
        let offsets: Vec<u128> = rows.iter().map(|row| range.rank(row[index])).collect();
        let mut event = |name, size: u128, holds: &dyn Fn(u128) -> bool| {
            let hits = offsets.iter().filter(|offset| holds(**offset)).count() as u64;
            events.push(Event { name, hits, probability: size as f64 / choices as f64 });
        };
        let classes = CLASSES.min(choices);
        for class in 0..classes {
            let span = class * choices / classes..(class + 1) * choices / classes;
            let [from, to] = [span.start, span.end - 1].map(|it| thousands(range.nth(it)));
            event(format!("{name} from {from} to {to}"), span.end - span.start, &|it| {
                span.contains(&it)
            });
            let modulus = classes as u64 * range.step;
            let remainder = range.nth(class) % modulus;
            let size = (choices - class).div_ceil(classes);
            event(format!("{name} = {remainder} mod {modulus}"), size, &|it| it % classes == class);
        }
    }
    events
}
