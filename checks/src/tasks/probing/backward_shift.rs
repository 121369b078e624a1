use crate::catalogue::{Check, Task};
use crate::kinds::table::dynamic::{self, insert, size_rule};
use crate::kinds::table::probing::scripts::{crowded, pinned, snug};
use crate::kinds::table::probing::{LINEAR, Layout, Open, OpenTables, Probing, Sequence};
use crate::kinds::table::probing::{counts, placement};
use crate::kinds::table::{Table, setup};
use crate::kinds::{container, cost};
use crate::script::{Examiner, Finding, Rule, Script, Step, Test, replay, require};
use crate::verdict::Cause;
use lemmark_runner::protocol::table::Op;
use std::collections::BTreeMap;

pub(super) const TASK: Task = Task {
    name: "backward-shift",
    summary: "Linear probing whose removal moves keys back",
    type_name: "BackwardShift",
    interface: dynamic::INTERFACE,
    checks: &[
        dynamic::basics::<Open<Shifting>>(),
        placement::sequence::<Shifting>(),
        SHIFT,
        placement::placement::<Shifting>(),
        dynamic::answers::<Open<Shifting>>(),
        placement::moves::<Shifting>(),
        placement::lookups::<Shifting>(),
        placement::full::<Shifting>(),
        dynamic::resize::<Open<Shifting>>(),
        counts::probes::<Shifting>(),
        counts::knuth::<Shifting>(),
        cost::amortised::<This>(),
        cost::space::<This>(),
        container::drops::<This>(),
        container::instances::<This>(),
        container::churn::<This>(),
        container::large::<This>(),
    ],
    replay: replay::<This>,
};

struct Shifting;
type This = OpenTables<Shifting>;

impl Probing for Shifting {
    const SEQUENCE: &'static Sequence = LINEAR;
    const RULES: &'static [Rule<Table>] = &[
        SHIFT_RULE,
        placement::placement_rule::<Self>(),
        placement::moves_rule::<Self>(),
        placement::lookup_rule::<Self>(),
        size_rule::<Open<Self>>(),
        container::ownership(),
    ];
    const MARKS: bool = false;
}

/// A removal leaves the cells as if the key had never entered the array.
const SHIFT_RULE: Rule<Table> = Rule {
    name: "shift",
    cause: Cause::BrokenInvariant,
    spoils: true,
    test: Test::Traced(shifted),
};

/// The cells as they would be, had the key in `hole` never come. Of the keys that passed that cell,
/// the first to arrive would have taken it. That one lies nearest to it, so the order of arrival need
/// not be known. The same then holds for the cell which that key leaves.
fn without(before: Layout<'_>, mut hole: u64) -> BTreeMap<u64, u64> {
    let m = before.array.cells;
    let distance = |from: u64, to: u64| (to + m - from) % m;
    let mut cells: BTreeMap<u64, u64> = before.array.keys.iter().copied().collect();
    cells.remove(&hole);
    let mut cell = (hole + 1) % m;
    while let Some(&key) = cells.get(&cell) {
        if distance(before.home(key), hole) < distance(before.home(key), cell) {
            cells.remove(&cell);
            cells.insert(hole, key);
            hole = cell;
        }
        cell = (cell + 1) % m;
    }
    cells
}

fn shifted(step: &Step<'_, Table>) -> Finding {
    if let Some(cell) = step.view.and_then(|view| view.top.marks.first()) {
        return Err(format!("Cell {cell} holds a mark. This table moves keys back instead."));
    }
    let (Some(&Op::Remove { key: removed }), Some((before, after))) =
        (step.op, Layout::around::<Shifting>(step))
    else {
        return Ok(());
    };
    let cell_of =
        |layout: Layout<'_>, key| layout.array.keys.iter().find(|it| it.1 == key).map(|it| it.0);
    // Keys that were misplaced before are not this removal's fault.
    let Some(hole) = cell_of(before, removed).filter(|_| before.stranded().is_none()) else {
        return Ok(());
    };
    for (cell, key) in without(before, hole) {
        let (Some(was), Some(is)) = (cell_of(before, key), cell_of(after, key)) else { continue };
        let home = before.home(key);
        require!(
            is == cell,
            "Key {key}, with home {home}, {}. Had key {removed} never been in cell {hole}, it would \
             be in cell {cell}.{}",
            if is == was {
                format!("stayed in cell {is}")
            } else {
                format!("moved from cell {was} to {is}")
            },
            if was < home.max(hole) { " Its run wraps round the end of the table." } else { "" }
        );
    }
    Ok(())
}

const SHIFT: Check = Check {
    name: "shift",
    points: 4,
    promise: "After a removal, the cells are as if the key had never entered the array.",
    method: "Three keys get every choice of homes around the end of a table, and of a full one, and \
             each is removed. Random scripts on crowded tables follow. After each removal, the view \
             must equal the cells that the grader computes from the view before it.",
    hint: "Go on up to an empty cell, also past keys that stay. A key moves if the hole lies between \
           its home and its cell: compare distances modulo m, not indices.",
    requires: &[],
    run: |lab| {
        let mut scripts = Vec::new();
        for (m, homes) in [(8, &[6, 7, 0, 1][..]), (3, &[0, 1, 2])] {
            let choices = homes.len();
            for number in 0..choices.pow(3) {
                let values = [0, 1, 2].map(|key| [homes[number / choices.pow(key) % choices], 0]);
                for rig in pinned::<Shifting>(&values) {
                    let setup = setup(lab, snug::<Shifting>(m), rig);
                    let ops = |key| (0..3).map(insert).chain([Op::Remove { key }]);
                    scripts.extend((0..3).map(|key| Script::new(setup.clone(), ops(key))));
                }
            }
        }
        scripts.extend(crowded::<Shifting>(lab, false));
        let rules = const { &[SHIFT_RULE, placement::placement_rule::<Shifting>()] };
        Examiner::new::<This>(rules).hold(lab, scripts)
    },
};
