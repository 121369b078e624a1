//! Judges cost by how it grows with n. Constants are the submission's own business.

use crate::evidence::{CostCurve, CostPoint};
use crate::lab::{Alpha, Lab};
use crate::script::{Examiner, Model, Plan, Script, Spec};
use crate::text::{figure, thousands};
use crate::verdict::{Cause, Halt, Trail, Verdict};
use std::ops::Range;

/// The size that is judged, on the usual scale.
pub(crate) const LARGE: u64 = 16_640;
/// The large size may cost this many times the dearest small one, plus the scale's slack.
const FACTOR: f64 = 4.0;
/// One run of a correct randomised structure is taken to fail with at most this probability. It takes
/// about eight unlucky rebuilds in a row at the large size to quadruple the cost.
const UNLUCKY: f64 = 0.01;

/// The sizes at which a cost is measured, and how it may grow with them.
pub(crate) struct Scale {
    /// The sizes that set the baseline.
    pub small: &'static [u64],
    /// Tried first if there is reason to expect a failure, which spares a slow submission its time.
    pub middle: Option<u64>,
    /// The size that is judged.
    pub large: u64,
    /// The growth that is allowed. Every cost is divided by this function of n.
    pub per: fn(u64) -> u64,
    /// Keeps the limit above zero for work that costs next to nothing.
    pub slack: f64,
    /// Whether the work that is not measured may take quadratic time.
    pub unhurried: bool,
    /// What it means if the cost grows.
    pub lesson: &'static str,
}

/// The small sizes span a factor of 8, so that one of them lies just past a resize, where amortised
/// cost is highest, for any growth factor up to 8. At the middle size linear cost is 8 times the
/// baseline. At the large size it is 32 times, and a square root 5.6 times.
const CONSTANT: Scale = Scale {
    small: &[65, 130, 260, 520],
    middle: Some(4_160),
    large: LARGE,
    per: |_| 1,
    slack: 32.0,
    unhurried: false,
    lesson: "That must not grow with n.",
};

/// What is measured.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Meter {
    /// Steps of the measured operations, for each unit.
    Steps,
    /// Steps of the dearest measured operation.
    WorstSteps,
    /// Bytes held after the last measured operation, for each unit.
    Held,
}

/// A script for one size.
pub(crate) struct Workload<M: Model> {
    pub script: Script<M>,
    /// The moments that count: 0 is the setup, and operation i is moment i + 1.
    pub measured: Range<usize>,
    /// What the cost is divided by.
    pub units: u64,
}

impl<M: Model> Workload<M> {
    /// Runs `prepare` for free, and measures the cost for each operation of `work`.
    pub fn of(
        setup: M::Setup,
        prepare: impl IntoIterator<Item = M::Op>,
        work: impl IntoIterator<Item = M::Op>,
    ) -> Self {
        let mut script = Script::new(setup, prepare);
        let prepared = script.ops.len();
        script.ops.extend(work);
        // With nothing to prepare, the setup counts too: it may allocate ahead.
        let first = if prepared == 0 { 0 } else { prepared + 1 };
        let units = (script.ops.len() - prepared) as u64;
        Self { measured: first..script.ops.len() + 1, units, script }
    }

    /// The same, with the cost divided by `units`.
    pub fn per(self, units: u64) -> Self {
        Self { units, ..self }
    }
}

/// Makes the workload for size n.
pub(crate) type Work<'a, M> = &'a dyn Fn(&mut Lab<'_>, u64) -> Verdict<Workload<M>>;

/// A promise that some cost does not grow with n.
pub(crate) struct Flat<'a, M: Model> {
    /// The work, in terms of n, as the subject of a sentence: "Filling a table with n keys".
    pub name: &'a str,
    pub meter: Meter,
    /// What the values count: "steps per insert".
    pub unit: &'a str,
    pub work: Work<'a, M>,
}

impl<M: Model> Flat<'_, M> {
    /// Holds a structure without randomness to the promise.
    pub fn hold<S: Spec<Model = M>>(&self, lab: &mut Lab<'_>) -> Verdict {
        self.hold_at::<S>(lab, &CONSTANT)
    }

    /// The same on another scale.
    pub fn hold_at<S: Spec<Model = M>>(&self, lab: &mut Lab<'_>, scale: &Scale) -> Verdict {
        self.hold_within(lab, &Examiner::new::<S>(&[]), scale, None)
    }

    /// Holds a randomised structure to the promise. It fails only if it fails on fresh draws so many
    /// times that bad luck is rarer than `alpha`: 5 or 6 times at the default budget.
    pub fn hold_with_luck<S: Spec<Model = M>>(&self, lab: &mut Lab<'_>, alpha: Alpha) -> Verdict {
        self.hold_within(lab, &Examiner::new::<S>(&[]), &CONSTANT, Some(alpha.spend()))
    }

    fn hold_within(
        &self,
        lab: &mut Lab<'_>,
        examiner: &Examiner<M>,
        scale: &Scale,
        alpha: Option<f64>,
    ) -> Verdict {
        let most_runs = alpha.map_or(1, |alpha| (alpha.ln() / UNLUCKY.ln()).ceil() as u32);
        let (mut runs, last_small) = (0, scale.small.len() - 1);
        let (curve, baseline, passed) = loop {
            runs += 1;
            let mut measure = |n, limit| self.measure(lab, examiner, scale, n, limit);
            let small = scale.small.iter().map(|n| Ok(measure(*n, None)?.0));
            let mut points = small.collect::<Verdict<Vec<_>>>()?;
            let baseline = points.iter().map(|point| point.cost).fold(0.0, f64::max);
            let limit = FACTOR * baseline + scale.slack;
            let within = |(point, stopped): (CostPoint, bool)| point.cost <= limit && !stopped;
            let suspect = runs > 1 || points[last_small].cost > FACTOR / 2.0 * points[0].cost;
            let early =
                scale.middle.filter(|_| suspect).map(|n| measure(n, Some(limit))).transpose()?;
            let (last, stopped) = match early.filter(|early| !within(*early)) {
                Some(failed) => failed,
                None => measure(scale.large, Some(limit))?,
            };
            let passed = within((last, stopped));
            if passed || runs >= most_runs {
                points.push(last);
                let (name, unit) = (self.name.into(), self.unit.into());
                break (
                    CostCurve { name, unit, points, limit, stopped, runs, alpha },
                    baseline,
                    passed,
                );
            }
        };
        let last = curve.points[last_small + 1];
        let message = format!(
            "{} takes {}{} {} at n = {}, but at most {} for n up to {}. {}",
            self.name,
            if curve.stopped { "more than " } else { "" },
            figure(last.cost),
            self.unit,
            thousands(last.n),
            figure(baseline),
            scale.small[last_small],
            scale.lesson,
        );
        lab.evidence.costs.push(curve);
        if passed {
            return Ok(());
        }
        let seen = growth_in(lab.name);
        let trail = Some(Trail { first: seen.clone(), seen });
        Err(Halt::Failed { cause: Cause::TooCostly, message, trail })
    }

    /// The cost at size `n`, and whether the run was stopped because it was past `limit` already.
    fn measure(
        &self,
        lab: &mut Lab<'_>,
        examiner: &Examiner<M>,
        scale: &Scale,
        n: u64,
        limit: Option<f64>,
    ) -> Verdict<(CostPoint, bool)> {
        let Workload { script, measured, units } = (self.work)(lab, n)?;
        let units = if self.meter == Meter::WorstSteps { measured.len() as u64 } else { units };
        let (units, drop) = (units * (scale.per)(n), script.ops.len() + 1);
        let ration = limit.filter(|_| self.meter != Meter::Held);
        let ration = ration.map(|limit| (limit * units as f64).ceil() as u64);
        let rationed = ration.map(|steps| (measured.clone(), steps));
        let plan = Plan { ration: rationed, unhurried: scale.unhurried, ..Plan::default() };

        let (mut steps, mut worst, mut held) = (0, 0, 0);
        let found = examiner.search(lab, &[script], &plan, &mut |_, step| {
            if measured.contains(&step.moment) {
                let cost = step.seen.cost;
                steps = cost.steps.saturating_add(steps);
                (worst, held) = (cost.steps.max(worst), cost.held);
            }
        })?;
        let cost = match self.meter {
            Meter::Steps => steps as f64 / units as f64,
            Meter::WorstSteps => worst as f64 / (scale.per)(n) as f64,
            Meter::Held => held as f64 / units as f64,
        };
        // A drop that overflows the stack is for the check `large` to find.
        let Some(found) = found.filter(|found| found.violation.moment != drop) else {
            return Ok((CostPoint { n, cost }, false));
        };
        let Some(limit) = limit.filter(|_| found.violation.cause == Cause::OutOfSteps) else {
            return Err(examiner.convict(lab, found)?);
        };
        if ration.is_some() && measured.contains(&found.violation.moment) {
            return Ok((CostPoint { n, cost: cost.max(limit) }, true));
        }
        // The small sizes ended, so this is slow rather than endless, and the cost check will say so.
        let message = format!(
            "The script for n = {} is too slow to measure. {}",
            thousands(n),
            found.violation.text
        );
        let trail =
            Some(Trail { seen: format!("preparation of {}", lab.name), first: growth_in("cost") });
        Err(Halt::Failed { cause: Cause::OutOfSteps, message, trail })
    }
}

fn growth_in(check: &str) -> String {
    format!("growth in {check}")
}
