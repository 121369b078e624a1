//! The checks of time and space. Filling a sorted sequence may take quadratic time, so the sizes are
//! smaller than those of [`Flat`].

use super::scripts::unhurried;
use super::{Entries, Order, Sorted};
use crate::catalogue::Check;
use crate::evidence::{CostCurve, CostPoint};
use crate::growth::{Flat, Meter, Workload};
use crate::kinds::container::Container;
use crate::lab::Lab;
use crate::script::{Examiner, Plan};
use crate::text::{figure, thousands};
use crate::verdict::{Cause, Halt, Verdict};
use lemmark_runner::protocol::sorted::{Op, Setup};

/// The sizes that set the baseline. Each lies just past a power of two, where arrays tend to grow.
const SMALL: [u64; 3] = [17, 33, 65];
/// One factor of n too many costs 16 times the baseline here.
const LARGE: u64 = 1_040;
/// Linear cost divided by log2 n is 32 times the baseline here.
const LARGE_FOR_SEARCH: u64 = 4_160;
/// The large size may cost this many times the dearest small one, plus `SLACK`. A factor of log n
/// stays below it.
const FACTOR: f64 = 4.0;
/// Keeps the limit above zero for work that costs next to nothing.
const SLACK: f64 = 8.0;

/// A promise that some cost, divided by the units of its workload, does not grow with n.
struct Bounded<'a> {
    /// The work, as the subject of a sentence.
    name: &'a str,
    meter: Meter,
    unit: &'a str,
    /// What it means if the cost grows.
    lesson: &'a str,
    large: u64,
    work: &'a dyn Fn(&mut Lab<'_>, u64) -> Workload<Entries>,
}

impl Bounded<'_> {
    fn hold(&self, lab: &mut Lab<'_>) -> Verdict {
        let mut points = Vec::new();
        for n in SMALL {
            points.push(self.measure(lab, n, None)?.0);
        }
        let baseline = points.iter().map(|point| point.cost).fold(0.0, f64::max);
        let limit = FACTOR * baseline + SLACK;
        let (large, stopped) = self.measure(lab, self.large, Some(limit))?;
        points.push(large);
        let (name, unit) = (self.name.into(), self.unit.into());
        lab.evidence.costs.push(CostCurve { name, unit, points, limit, stopped, runs: 1 });
        if large.cost <= limit && !stopped {
            return Ok(());
        }
        let message = format!(
            "{} takes {}{} {} at n = {}, but at most {} for n up to {}. {}",
            self.name,
            if stopped { "more than " } else { "" },
            figure(large.cost),
            self.unit,
            thousands(self.large),
            figure(baseline),
            SMALL[SMALL.len() - 1],
            self.lesson,
        );
        Err(Halt::failed(Cause::TooCostly, message))
    }

    /// The cost at size `n`, and whether the run was stopped because it was past `limit` already.
    fn measure(&self, lab: &mut Lab<'_>, n: u64, limit: Option<f64>) -> Verdict<(CostPoint, bool)> {
        let Workload { script, measured, units } = (self.work)(lab, n);
        let rationed = limit.filter(|_| self.meter == Meter::Steps);
        let plan = match rationed {
            Some(limit) => {
                let steps = (limit * units as f64).ceil() as u64;
                Plan { ration: Some((measured.clone(), steps)), ..Plan::default() }
            }
            None => unhurried(&script),
        };
        let (examiner, mut total) = (Examiner::new::<Sorted>(&[]), 0_u64);
        let found = examiner.search(lab, &[script], &plan, &mut |_, step| {
            if measured.contains(&step.moment) {
                total = match self.meter {
                    Meter::Steps => total.saturating_add(step.seen.cost.steps),
                    Meter::WorstSteps => total.max(step.seen.cost.steps),
                    Meter::Held => step.seen.cost.held,
                };
            }
        })?;
        let cost = total as f64 / units as f64;
        let Some(found) = found else { return Ok((CostPoint { n, cost }, false)) };
        let spent = found.violation.cause == Cause::OutOfSteps
            && measured.contains(&found.violation.moment);
        match rationed.filter(|_| spent) {
            Some(limit) => Ok((CostPoint { n, cost: cost.max(limit) }, true)),
            None => Err(examiner.convict(lab, found)?),
        }
    }
}

/// Measures `work` on a sequence of n keys.
fn on_filled(lab: &mut Lab<'_>, n: u64, work: impl Iterator<Item = Op>) -> Workload<Entries> {
    Workload::of(Setup::Empty, Order::Random.fill(lab, n).ops, work)
}

fn at_most_linear(
    lab: &mut Lab<'_>,
    name: &str,
    work: &dyn Fn(&mut Lab<'_>, u64) -> Workload<Entries>,
) -> Verdict {
    let work = &|lab: &mut Lab<'_>, n| {
        let workload = work(lab, n);
        let calls = workload.units;
        workload.per(calls * n)
    };
    let (unit, lesson) = ("steps per call and entry", "So one call takes more than linear time.");
    Bounded { name, meter: Meter::Steps, unit, lesson, large: LARGE, work }.hold(lab)
}

pub(crate) const LINEAR: Check = Check {
    name: "cost",
    points: 2,
    promise: "insert, find and remove take at most linear time.",
    method: "Steps are counted while n keys are inserted and removed in ascending, descending and \
             random order, and looked for. Steps per call, divided by n, may at n = 1,040 be at \
             most 4 times those at n = 17 to 65.",
    hint: "Look for a loop within a loop: a walk from the front to reach each index, a len that \
           counts, or a simple sort after each insertion.",
    requires: &[],
    run: |lab| {
        const ORDERS: [Order; 3] = [Order::Ascending, Order::Descending, Order::Random];
        for order in ORDERS {
            at_most_linear(
                lab,
                &format!("insert, of n keys in {} order,", order.name()),
                &|lab, n| {
                    // The setup is left out: room that it allocates ahead would raise the baseline.
                    let script = order.fill(lab, n);
                    Workload { measured: 1..script.ops.len() + 1, units: n, script }
                },
            )?;
        }
        at_most_linear(lab, "find, among n keys,", &|lab, n| on_filled(lab, n, spread_finds(n)))?;
        ORDERS.into_iter().try_for_each(|order| {
            at_most_linear(
                lab,
                &format!("remove, of n keys in {} order,", order.name()),
                &|lab, n| {
                    let keys = order.keys(lab, n);
                    on_filled(lab, n, keys.into_iter().map(|key| Op::Remove { key }))
                },
            )
        })
    },
};

/// Looks for 65 keys at even distances from end to end, and for a missing key before and after each.
fn spread_finds(n: u64) -> impl Iterator<Item = Op> {
    let ranks = (0..=64).map(move |part| part * (n - 1) / 64);
    ranks.flat_map(|rank| 2 * rank..=2 * rank + 2).map(|key| Op::Find { key })
}

pub(crate) const LOGARITHMIC: Check = Check {
    name: "find-cost",
    points: 2,
    promise: "find takes logarithmic time.",
    method: "Keys that are present and missing are looked for all over the array. The steps of the \
             dearest find, divided by log2 n, may at n = 4,160 be at most 4 times those at n = 17 \
             to 65.",
    hint: "Do not scan, copy, collect or count the entries, even where that compares no keys. Reach \
           the middle one by its index.",
    requires: &["cost"],
    run: |lab| {
        let order = super::large::cheap_order(lab)?.unwrap_or(Order::Ascending);
        let work = &|lab: &mut Lab<'_>, n: u64| {
            Workload::of(Setup::Empty, order.fill(lab, n).ops, spread_finds(n))
                .per(n.ilog2().into())
        };
        let (name, unit) = ("The dearest find among n keys", "steps for each halving of n");
        let (meter, lesson) = (Meter::WorstSteps, "So find takes more than logarithmic time.");
        Bounded { name, meter, unit, lesson, large: LARGE_FOR_SEARCH, work }.hold(lab)
    },
};

pub(crate) const SPACE: Check = Check {
    name: "space",
    points: 1,
    promise: "Memory is linear in the largest number of entries held at once, so churn does not grow it.",
    method: "Allocated bytes are counted. With 8 entries that are replaced in turn, those after 16,640 \
             insertions may be at most 4 times those after 65 to 520. Bytes per entry at n = 1,040 may \
             be at most 4 times those at n = 17 to 65.",
    hint: "Free the room of a removed entry, or use it again. An entry that is only marked as \
           removed stays for good.",
    requires: &["cost"],
    run: |lab| {
        let work = &|_: &mut Lab<'_>, n| {
            let rounds = (8..n).flat_map(|new| [Sorted::remove(new - 8), Sorted::add(new)]);
            Ok(Workload::of(Setup::Empty, [], (0..8).map(Sorted::add).chain(rounds)).per(1))
        };
        let (meter, name) = (Meter::Held, "Holding 8 entries after n insertions");
        Flat { name, meter, unit: "bytes", work }.hold::<Sorted>(lab)?;
        let work =
            &|lab: &mut Lab<'_>, n| Workload::of(Setup::Empty, [], Order::Random.fill(lab, n).ops);
        let (name, unit) = ("Holding n entries", "bytes per entry");
        let lesson = "That must not grow with n.";
        Bounded { name, meter, unit, lesson, large: LARGE, work }.hold(lab)
    },
};
