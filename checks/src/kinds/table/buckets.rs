//! What the tables share whose top function chooses a bucket: chaining, and perfect hashing.

use super::Table;
use super::rules::{compares_only, each_key_once, key_in, lookup};
use crate::growth::Workload;
use crate::lab::Lab;
use crate::script::{Examiner, Finding, Model, Plan, Rule, Script, Spec, Test, require};
use crate::text::count;
use crate::verdict::{Cause, Verdict};
use lemmark_runner::protocol::table::{Array, Op, View};

/// Each key is stored once, in the bucket that the top function names.
pub(crate) fn in_buckets(table: &Table, view: &View) -> Finding {
    if table.len() == 0 {
        return each_key_once(table, view);
    }
    let ([top], [_, ..]) = (&view.top.functions[..], &view.parts[..]) else {
        return Err(format!(
            "The view has {} and {}. It should be View::nested, with one function and the buckets.",
            count(view.top.functions.len(), "function"),
            count(view.parts.len(), "part")
        ));
    };
    require!(
        top.cells == view.parts.len() as u64,
        "The view has {}, but the function that chooses among them was drawn onto {}.",
        count(view.parts.len(), "bucket"),
        top.cells
    );
    each_key_once(table, view)?;
    for (index, bucket) in (0..).zip(&view.parts) {
        for &(_, key) in &bucket.keys {
            let home = table.cell(*top, key);
            require!(home == index, "Key {key} is in bucket {index}, but hashes to {home}.");
        }
    }
    Ok(())
}

/// Each key is in the cell that the function of its bucket names. One cell needs no function.
pub(crate) fn in_cells(table: &Table, view: &View) -> Finding {
    for (index, bucket) in view.parts.iter().enumerate().filter(|(_, it)| !it.keys.is_empty()) {
        let cells = bucket.cells;
        let function = match bucket.functions[..] {
            [] if cells == 1 => continue,
            [function] if function.cells == cells => function,
            _ => {
                let has = count(cells, "cell");
                return Err(format!(
                    "Bucket {index} has {has}, so it needs one function onto {cells}."
                ));
            }
        };
        for &(cell, key) in &bucket.keys {
            let home = table.cell(function, key);
            require!(home == cell, "Key {key} is in cell {cell} of bucket {index}, not in {home}.");
        }
    }
    Ok(())
}

/// Where the function of `array` sends `key`. With no function there is one place.
pub(crate) fn home(table: &Table, array: &Array, key: u64) -> u64 {
    array.functions.first().map_or(0, |function| table.cell(*function, key))
}

/// A lookup compares only with the key in the one possible cell. `find` does so once, after two hash
/// evaluations.
pub(crate) const ONE_PROBE: Rule<Table> = Rule {
    name: "one-probe",
    cause: Cause::TooCostly,
    spoils: false,
    test: Test::Traced(|step| {
        let Some((key, view)) = lookup(step) else { return Ok(()) };
        let cost = step.seen.cost;
        require!(
            matches!(step.op, Some(Op::Remove { .. })) || cost.hashes <= 2 && cost.comparisons <= 1,
            "find({key}) took {} and {}. Two evaluations and one comparison are enough.",
            count(cost.hashes, "hash evaluation"),
            count(cost.comparisons, "comparison")
        );
        let bucket = view.parts.get(home(step.model, &view.top, key) as usize);
        let stored = bucket.and_then(|bucket| key_in(bucket, home(step.model, bucket, key)));
        compares_only(step, key, stored.as_slice(), "in the one cell that the two functions name")
    }),
};

/// `script` up to the moment at which the table holds the most bytes for each of n + 8 keys.
///
/// What a table holds at the end of a script depends on how long ago it last cleaned up, and so can
/// differ widely between two sizes. Its worst moment does not.
pub(crate) fn worst_moment<S: Spec<Model = Table>>(
    lab: &mut Lab<'_>,
    script: Script<Table>,
) -> Verdict<Workload<Table>> {
    let (mut most, mut moment, mut units) = (0.0, 0, 1);
    let scripts = [script];
    Examiner::new::<S>(&[]).observe(lab, &scripts, &Plan::default(), &mut |_, step| {
        // The 8 is that of the limit on cells in `HashTable`.
        let keys = step.model.len() as u64 + 8;
        let bytes = step.seen.cost.held as f64 / keys as f64;
        if step.op.is_some() && bytes > most {
            (most, moment, units) = (bytes, step.moment, keys);
        }
    })?;
    let [Script { setup, ops, .. }] = scripts;
    Ok(Workload::of(setup, [], ops.into_iter().take(moment)).per(units))
}
