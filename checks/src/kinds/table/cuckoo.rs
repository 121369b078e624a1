//! The rules and checks of cuckoo hashing, in one table or in two.

use super::dynamic::{self, Scheme, Tables, insert, resizing, size_rule};
use super::makers::{HIT, INSERT_NEW};
use super::rules::{arrays, compares_only, each_key_once, functions, key_in, lookup};
use super::{Table, setup};
use crate::catalogue::Check;
use crate::growth::Meter;
use crate::kinds::container::ownership;
use crate::kinds::cost;
use crate::lab::Lab;
use crate::script::{Examiner, Model, Rule, Script, Test, require};
use crate::stats::cuckoo_graph::Graph;
use crate::text::count;
use crate::verdict::{Cause, Verdict};
use lemmark_runner::hashing::{Drawn, Rig};
use lemmark_runner::protocol::table::{Array, Op, Size, View};

/// Where a cuckoo table keeps a key.
pub(crate) trait Homes: Scheme {
    /// Each of the two functions with the array that it leads into, or what is wrong with the view.
    fn sides(view: &View) -> Result<[(&Array, Drawn); 2], String>;
}

pub(crate) const fn rules<S: Homes>() -> [Rule<Table>; 7] {
    [
        shape_rule::<S>(),
        placement_rule::<S>(),
        lookup_rule::<S>(),
        patience_rule::<S>(),
        FRESH,
        size_rule::<S>(),
        ownership(),
    ]
}

/// A table with keys shows two functions.
pub(crate) const fn shape_rule<S: Homes>() -> Rule<Table> {
    Rule {
        name: "placement",
        cause: Cause::BrokenInvariant,
        spoils: true,
        test: Test::State(
            |table, view| if table.len() == 0 { Ok(()) } else { S::sides(view).map(drop) },
        ),
    }
}

/// Each key is stored once, in one of its two cells.
const fn placement_rule<S: Homes>() -> Rule<Table> {
    Rule {
        test: Test::State(|table, view| {
            if table.len() == 0 {
                return each_key_once(table, view);
            }
            let sides = S::sides(view)?;
            let [(_, h1), (_, h2)] = sides;
            require!(h1 != h2, "Both functions are the same one, draw {}. Draw two.", h1.index);
            each_key_once(table, view)?;
            for &(cell, key) in arrays(view).flat_map(|array| &array.keys) {
                let [first, second] = [h1, h2].map(|function| table.cell(function, key));
                require!(
                    key_in(sides[0].0, first) == Some(key)
                        || key_in(sides[1].0, second) == Some(key),
                    "Key {key} is in cell {cell}, but h1 sends it to {first} and h2 to {second}."
                );
            }
            require!(
                arrays(view).all(|array| array.marks.is_empty()),
                "A cuckoo table has no marks."
            );
            Ok(())
        }),
        ..shape_rule::<S>()
    }
}

/// A lookup compares its key only with those in its two cells.
const fn lookup_rule<S: Homes>() -> Rule<Table> {
    Rule {
        name: "two-cells",
        cause: Cause::TooCostly,
        spoils: false,
        test: Test::Traced(|step| {
            let Some((key, view)) = lookup(step) else { return Ok(()) };
            let Ok(sides) = S::sides(view) else {
                return compares_only(step, key, &[], "in cells");
            };
            let homes = sides.map(|(array, function)| (array, step.model.cell(function, key)));
            let allowed: Vec<u64> =
                homes.iter().filter_map(|(array, at)| key_in(array, *at)).collect();
            compares_only(
                step,
                key,
                &allowed,
                &format!("in cells {} and {}", homes[0].1, homes[1].1),
            )
        }),
    }
}

/// A table of fixed size does not rehash while its graph is a forest and the evictions fit the limit.
const fn patience_rule<S: Homes>() -> Rule<Table> {
    Rule {
        name: "evictions",
        cause: Cause::TooCostly,
        spoils: false,
        test: Test::Traced(|step| {
            let (table, sides) = (step.model, step.before.map(S::sides));
            let (
                Some(&Op::Insert { key, .. }),
                Size::Fixed { cells, .. },
                Some(Ok(sides)),
                Some(view),
            ) = (step.op, table.setup.size, sides, step.view)
            else {
                return Ok(());
            };
            // A table may also renew its functions after m^2 inserts, as Pagh and Rodler's does.
            let aged = table.writes >= sides[0].0.cells.saturating_pow(2);
            if aged || functions(view).contains(&sides[0].1) {
                return Ok(());
            }
            // A vertex is a cell, with the number of its array in the lowest bit.
            let apart = u64::from(!std::ptr::eq(sides[0].0, sides[1].0));
            let ends = |key| {
                [0, 1].map(|side| table.cell(sides[side].1, key) << 1 | (side as u64 & apart))
            };
            if Graph::new(table.entries.keys().map(|key| ends(*key))).has_cycle() {
                return Ok(());
            }
            let evict = |vertex: &u64| {
                let evicted = key_in(sides[(vertex & 1) as usize].0, vertex >> 1)?;
                ends(evicted).into_iter().find(|other| other != vertex)
            };
            let chain =
                |start| std::iter::successors(Some(start), evict).take(table.len() + 1).count() - 1;
            let needed = ends(key).map(chain).into_iter().max().unwrap_or(0);
            let limit = (6.0 * (cells as f64).log2()).ceil() as usize;
            require!(
                needed >= limit.min(table.len()),
                "The table drew new functions, though its graph had no cycle. From either of its \
                 cells, key {key} needed at most {}.",
                count(needed, "eviction")
            );
            Ok(())
        }),
    }
}

/// A rehash replaces both functions.
const FRESH: Rule<Table> = Rule {
    name: "fresh-functions",
    cause: Cause::BrokenInvariant,
    spoils: false,
    test: Test::Traced(|step| {
        let Some((before, after)) = step.before.zip(step.view).filter(|_| step.fresh) else {
            return Ok(());
        };
        let (before, after) = (functions(before), functions(after));
        let (kept, new): (Vec<Drawn>, Vec<Drawn>) =
            after.iter().partition(|it| before.contains(it));
        match kept.first().filter(|_| !new.is_empty()) {
            Some(kept) => Err(format!("The rehash kept draw {}. Draw both anew.", kept.index)),
            None => Ok(()),
        }
    }),
};

pub(crate) const fn placement<S: Homes>() -> Check {
    Check {
        name: "placement",
        points: 4,
        promise: "Each key is stored exactly once, in one of its two cells.",
        method: "The view is read after each change of all short scripts and of random ones. The \
                 grader computes each key's two cells from the functions that the view shows.",
        hint: "Look in both cells before you insert. An evicted key goes to its other cell. When the \
               evictions fail, the key in your hand is not the new key, and must be kept too.",
        requires: &[],
        run: |lab| {
            let scripts = dynamic::scripts::<S>(lab, false);
            Examiner::new::<Tables<S>>(const { &[placement_rule::<S>()] }).hold(lab, scripts)
        },
    }
}

pub(crate) const fn lookups<S: Homes>() -> Check {
    Check {
        name: "lookups",
        points: 3,
        promise: "find and remove look at two cells at most.",
        method: "The grader's keys record their comparisons, which must be with the keys that the \
                 view shows in the two cells. The dearest find among 16,640 keys may take at most 4 \
                 times the steps of the dearest among 65 to 520.",
        hint: "Hash the key twice, and look there. Nothing else can hold it.",
        requires: &[],
        run: |lab| {
            let scripts = dynamic::scripts::<S>(lab, true);
            Examiner::new::<Tables<S>>(const { &[lookup_rule::<S>()] }).hold(lab, scripts)?;
            cost::hold_all::<Tables<S>>(lab, &[dynamic::flat_lookups::<S>(Meter::WorstSteps)])
        },
    }
}

pub(crate) const fn evictions<S: Homes>() -> Check {
    Check {
        name: "evictions",
        points: 2,
        promise: "A table of fixed size does not give up its functions while evictions can place the key.",
        method: "The first functions are scripted to make two paths of up to 20 keys in the cuckoo \
                 graph, and a last key joins them. There is no cycle, so no rehash is needed.",
        hint: "An evicted key goes to its other cell, not back to the one that it has just left. \
               Allow at least min(n, 6 log2 m) evictions.",
        requires: &[],
        run: |lab| {
            let mut scripts = Vec::new();
            for length in [1, 2, 3, 5, 9, 20] {
                // Where the free cell of a path ends up is the table's choice, so join all pairs of ends.
                for (near, far) in [(0, 0), (0, length), (length, 0), (length, length)] {
                    // h1 gives even cells and h2 odd ones, so these are paths in two tables as well.
                    let start = length + 1 + (near + length + far) % 2;
                    let links =
                        (0..length).chain(start..start + length).map(|cell| [cell, cell + 1]);
                    let edges: Vec<_> = links.chain([[near, start + far]]).collect();
                    let pins = |parity| {
                        let pin = |(key, [a, b]): (u64, &[u64; 2])| {
                            (key, if a % 2 == parity { *a } else { *b })
                        };
                        (0..).zip(&edges).map(pin).collect()
                    };
                    let keys = edges.len() as u64;
                    let setup = setup(
                        lab,
                        S::fixed(keys, S::LOADS[0]),
                        Rig::Pinned(vec![pins(0), pins(1)]),
                    );
                    scripts.push(Script::new(setup, (0..keys).map(insert)));
                }
            }
            Examiner::new::<Tables<S>>(const { &[patience_rule::<S>()] }).hold(lab, scripts)
        },
    }
}

/// Inserts more keys than the first `draws` functions have cells for, whatever their order. Then
/// reads the keys back, and goes on inserting under the new functions.
fn force_rehashes<S: Homes>(lab: &mut Lab<'_>, draws: &[u64]) -> Verdict {
    let mut scripts = Vec::new();
    for width in [1, 2, 2, 3, 4, 6, 9] {
        for &to in draws {
            // Two tables have `width` such cells each.
            let (keys, load) = (2 * width + 1, S::LOADS[0]);
            for size in [S::fixed(keys + 2, load), resizing(load)] {
                let ops = (0..keys).map(insert).chain((0..keys).map(|key| Op::Find { key }));
                let setup = setup(lab, size, Rig::Narrow { from: 0, to, width });
                let script = Script::new(setup, ops.chain([Op::Len]));
                scripts.push(script.then_random(lab, &[(1, INSERT_NEW), (1, HIT)], 4));
            }
        }
    }
    let rules = const { &[placement_rule::<S>(), FRESH, size_rule::<S>()] };
    Examiner::new::<Tables<S>>(rules).hold(lab, scripts)
}

pub(crate) const fn rehash<S: Homes>() -> Check {
    Check {
        name: "rehash",
        points: 3,
        promise: "When a key cannot be placed, the table draws two new functions and keeps every key.",
        method: "Random keys hardly ever force a rehash. So the first two functions are rigged to \
                 reach only a few cells, and more keys than that are inserted.",
        hint: "Stop the evictions at a limit. Then draw both functions anew, and place every key \
               again, also the one in your hand.",
        requires: &[],
        run: |lab| force_rehashes::<S>(lab, &[2, 2]),
    }
}

pub(crate) const fn nested_rehash<S: Homes>() -> Check {
    Check {
        name: "nested-rehash",
        points: 3,
        promise: "When a rehash fails in turn, no key is lost, and the table does not keep growing.",
        method: "The first 4 to 40 functions are rigged to reach only a few cells, so that up to 19 \
                 rehashes fail in a row.",
        hint: "When a rehash fails, keys are in three places: placed, still waiting, and in your \
               hand. Gather them all, and try again at the same size.",
        requires: &["rehash"],
        run: |lab| force_rehashes::<S>(lab, &[4, 6, 12, 40]),
    }
}
