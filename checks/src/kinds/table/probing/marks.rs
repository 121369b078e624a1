//! The marks that removals leave in a table that resizes, and the rebuilds that clear them.

use super::scripts::churn;
use super::{Open, OpenTables, Probing};
use crate::catalogue::Check;
use crate::kinds::container::Container;
use crate::kinds::table::dynamic::{Scheme, insert, resizing, size_rule};
use crate::kinds::table::{Table, setup};
use crate::lab::Lab;
use crate::script::{Examiner, Model, Plan, Rule, Script, Test, require};
use crate::text::{count, thousands};
use crate::verdict::{Cause, Halt, Verdict};
use lemmark_runner::hashing::Rig;
use lemmark_runner::protocol::table::Size;

/// The tasks allow one update in this many to rebuild, at a steady size of `STEADY_KEYS` or more. A
/// table whose rebuilds leave room for a tenth more keys needs one in 30 there.
const REBUILD_GAP: u64 = 8;
const STEADY_KEYS: u64 = 150;

/// Marks count toward the load, but are no reason to outgrow the limit of `HashTable`. As in the rule
/// on sizes, a cell is allowed for rounding.
pub(crate) const MARKS_RULE: Rule<Table> = Rule {
    name: "marks",
    cause: Cause::BrokenInvariant,
    spoils: false,
    test: Test::Traced(|step| {
        let (Size::Resizing { keys, cells }, Some(view), true) =
            (step.model.setup.size, step.view, step.fresh)
        else {
            return Ok(());
        };
        let (n, marks, m) = (step.model.len() as u64, view.top.marks.len() as u64, view.top.cells);
        require!(
            marks == 0 || m >= ((n + marks) * cells).div_ceil(keys) - 1,
            "The table has {} and {} in {}. Marks count toward the load, so that is above \
             {keys}/{cells}.",
            count(n, "key"),
            count(marks, "mark"),
            count(m, "cell")
        );
        let Some(before) = step.before.map(|it| &it.top).filter(|it| it.cells < m) else {
            return Ok(());
        };
        require!(
            before.marks.is_empty() || m <= 32 * (n + 8) * cells / keys + 1,
            "The table grew from {} to {} for only {}, because it had {}. A rebuild clears the \
             marks, so choose its size from the keys alone.",
            thousands(before.cells),
            count(m, "cell"),
            count(n, "key"),
            count(before.marks.len(), "mark")
        );
        Ok(())
    }),
};

pub(crate) const fn marks<P: Probing>() -> Check {
    Check {
        name: "marks",
        points: 3,
        promise: "In a table that resizes, marks count toward the load, and do not make it grow \
                  without end.",
        method: "At a steady size of 1 to 24 keys, one is removed and a new one added for up to \
                 1,000 rounds, at each load limit. Keys, marks and cells are counted in each view.",
        hint: "Test the load with keys plus marks, but choose the new size from the keys alone. It \
               may be the same size, or a smaller one.",
        requires: &[],
        run: |lab| {
            let mut scripts = Vec::new();
            for (n, rounds) in [(1, 1000), (5, 200), (24, 200)] {
                for load in Open::<P>::LOADS {
                    let setup = setup(lab, resizing(*load), Rig::Ideal);
                    scripts.push(Script::new(setup, churn(n, rounds)));
                }
            }
            let rules = const { &[MARKS_RULE, size_rule::<Open<P>>()] };
            Examiner::new::<OpenTables<P>>(rules).hold(lab, scripts)
        },
    }
}

/// The moments at which `script` draws functions.
fn rebuilds_in<P: Probing>(lab: &mut Lab<'_>, script: Script<Table>) -> Verdict<Vec<u64>> {
    let mut moments = Vec::new();
    Examiner::new::<OpenTables<P>>(&[]).observe(
        lab,
        &[script],
        &Plan::default(),
        &mut |_, step| {
            moments.extend((step.seen.cost.draws > 0).then_some(step.moment as u64));
        },
    )?;
    Ok(moments)
}

pub(crate) const fn rebuilds<P: Probing>() -> Check {
    Check {
        name: "rebuilds",
        points: 2,
        promise: "At a steady size, many updates lie between two rebuilds.",
        method: "A table is filled to just below, and to just past, a size at which it grows. Then \
                 each key is replaced four times over. At most one update in 8 may draw functions.",
        hint: "Reset the count of marks, or of used cells, in a rebuild. If the keys alone are near \
               the load limit, grow: clearing a few marks makes room for only a few inserts.",
        requires: &[],
        run: |lab| {
            let (setup, most) = (OpenTables::<P>::usual_setup(lab, 0), 4 * STEADY_KEYS);
            let growths = rebuilds_in::<P>(lab, Script::new(setup.clone(), (0..most).map(insert)))?;
            let growth = growths.into_iter().find(|n| *n > STEADY_KEYS).unwrap_or(most);
            for n in [growth - 1, growth] {
                let moments = rebuilds_in::<P>(lab, Script::new(setup.clone(), churn(n, 4 * n)))?;
                let (rebuilds, updates) = (moments.iter().filter(|it| **it > n).count(), 8 * n);
                if rebuilds as u64 * REBUILD_GAP > updates {
                    let message = format!(
                        "With a steady {}, {} of {} removals and inserts rebuilt the table. At most \
                         one in {REBUILD_GAP} may. A rebuild leaves no room for more marks: either \
                         the count of used cells survives it, or the new array is too small.",
                        count(n, "key"),
                        thousands(rebuilds as u64),
                        thousands(updates)
                    );
                    return Err(Halt::failed(Cause::TooCostly, message));
                }
            }
            Ok(())
        },
    }
}
