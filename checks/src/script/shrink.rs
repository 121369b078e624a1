//! Makes a failing script as short and plain as it can be while it breaks the same rule.

use super::examine::{Counterexample, Examiner};
use super::{Model, Script};
use crate::subject::Subject;
use crate::verdict::{Cause, Error};
use proptest::num::u64::BinarySearch;
use proptest::strategy::ValueTree;

/// The work that shrinking may take, in steps of the submission. It is counted and not timed, so the
/// result is the same on a busy machine. This much is about half a second.
const EFFORT: u64 = 250_000_000;
/// What an attempt and each of its operations cost the grader, on the same scale.
const ATTEMPT_EFFORT: u64 = 50_000;
const OPERATION_EFFORT: u64 = 1_000;
/// A fault costs a new process, and a spent budget the whole budget.
const FAULT_EFFORT: u64 = 1_000_000;
const BUDGET_EFFORT: u64 = 4_000_000;

/// The smallest counterexample found, and whether it also fails in a fresh process.
pub(super) fn shrink<M: Model>(
    examiner: &Examiner<M>,
    subject: &mut dyn Subject,
    found: Counterexample<M>,
) -> Result<(Counterexample<M>, bool), Error> {
    let original = found.script.clone();
    let mut shrinker = Shrinker { examiner, subject, best: found.cut(), effort: 0 };
    while shrinker.remove_chunks()? | shrinker.simplify()? | shrinker.lower_numbers()? {}
    // What a student replays must fail by itself. State left by other scripts could have helped.
    for script in [shrinker.best.script.clone(), original] {
        shrinker.subject.restart();
        shrinker.effort = 0;
        if shrinker.try_script(script)? {
            return Ok((shrinker.best, true));
        }
    }
    Ok((shrinker.best, false))
}

struct Shrinker<'a, M: Model> {
    examiner: &'a Examiner<M>,
    subject: &'a mut dyn Subject,
    best: Counterexample<M>,
    effort: u64,
}

impl<M: Model> Shrinker<'_, M> {
    fn exhausted(&self) -> bool {
        self.effort >= EFFORT
    }

    /// Takes `script` as the best so far, if it breaks the same rule.
    fn try_script(&mut self, script: Script<M>) -> Result<bool, Error> {
        if self.exhausted() {
            return Ok(false);
        }
        let own = ATTEMPT_EFFORT + OPERATION_EFFORT * script.ops.len() as u64;
        let (found, steps) = self.examiner.attempt(self.subject, script.lawful())?;
        let extra = match found.as_ref().map(|found| found.violation.cause) {
            Some(Cause::Timeout) => EFFORT,
            Some(Cause::OutOfSteps | Cause::OutOfMemory) => BUDGET_EFFORT + 20 * own,
            Some(cause) if cause.is_fault() => FAULT_EFFORT,
            _ => 0,
        };
        self.effort += own + extra + steps.min(EFFORT);
        let same = found.filter(|found| found.violation.rule == self.best.violation.rule);
        Ok(same.map(|found| self.best = found.cut()).is_some())
    }

    /// Removes halves, then quarters, and so on down to single operations.
    fn remove_chunks(&mut self) -> Result<bool, Error> {
        let before = self.best.script.ops.len();
        let mut chunk = before.div_ceil(2);
        while chunk > 0 {
            let mut start = 0;
            while start < self.best.script.ops.len() && !self.exhausted() {
                let mut script = self.best.script.clone();
                script.ops.drain(start..script.ops.len().min(start + chunk));
                if !self.try_script(script)? {
                    // Two or three operations may cancel out, wherever they start.
                    start += if chunk <= 3 { 1 } else { chunk };
                }
            }
            chunk = if chunk <= 3 { chunk - 1 } else { chunk.div_ceil(2) };
        }
        Ok(self.best.script.ops.len() < before)
    }

    fn simplify(&mut self) -> Result<bool, Error> {
        if self.exhausted() {
            return Ok(false);
        }
        let script = &self.best.script;
        let single = (script.instances > 1).then(|| Script { instances: 1, ..script.clone() });
        for script in single.into_iter().chain(M::simpler(script)) {
            if self.try_script(script)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Lowers each number, in all the operations that have it.
    fn lower_numbers(&mut self) -> Result<bool, Error> {
        let mut ops = self.best.script.ops.clone();
        let mut numbers: Vec<u64> = ops.iter_mut().filter_map(M::number).map(|it| *it).collect();
        numbers.sort_unstable();
        numbers.dedup();
        let mut lowered = false;
        for mut number in numbers {
            let mut search = BinarySearch::new(number);
            let mut moved = search.simplify();
            while moved && !self.exhausted() {
                let mut script = self.best.script.clone();
                let places = script.ops.iter_mut().filter_map(M::number);
                places.filter(|it| **it == number).for_each(|it| *it = search.current());
                if search.current() < number && self.try_script(script)? {
                    (number, lowered) = (search.current(), true);
                    moved = search.simplify();
                } else {
                    moved = search.complicate();
                }
            }
        }
        Ok(lowered)
    }
}
