use crate::catalogue::{Check, Task};
use crate::kinds::table::dynamic::{self, insert, size_rule};
use crate::kinds::table::probing::scripts::{crowded, pinned, snug};
use crate::kinds::table::probing::{DOUBLE, Layout, Open, OpenTables, Probing, Sequence};
use crate::kinds::table::probing::{counts, marks, placement};
use crate::kinds::table::{Table, setup};
use crate::kinds::{container, cost};
use crate::script::{Examiner, Finding, Rule, Script, Step, Test, replay, require};
use crate::stats::binomial;
use crate::text::{count, figure};
use crate::verdict::Cause;
use lemmark_runner::hashing::Rig;
use lemmark_runner::protocol::table::Op;

pub(super) const TASK: Task = Task {
    name: "brent",
    summary: "Brent's variation of double hashing",
    type_name: "Brent",
    interface: dynamic::INTERFACE,
    checks: &[
        dynamic::basics::<Open<Yielding>>(),
        placement::sequence::<Yielding>(),
        placement::placement::<Yielding>(),
        dynamic::answers::<Open<Yielding>>(),
        placement::moves::<Yielding>(),
        placement::lookups::<Yielding>(),
        placement::full::<Yielding>(),
        dynamic::resize::<Open<Yielding>>(),
        marks::marks::<Yielding>(),
        marks::rebuilds::<Yielding>(),
        YIELDS,
        CHEAPER_HITS,
        cost::amortised::<This>(),
        cost::space::<This>(),
        container::drops::<This>(),
        container::instances::<This>(),
        container::churn::<This>(),
        container::large::<This>(),
    ],
    replay: replay::<This>,
};

struct Yielding;
type This = OpenTables<Yielding>;

impl Probing for Yielding {
    const SEQUENCE: &'static Sequence = DOUBLE;
    const RULES: &'static [Rule<Table>] = &[
        placement::placement_rule::<Self>(),
        placement::moves_rule::<Self>(),
        placement::lookup_rule::<Self>(),
        YIELD_RULE,
        marks::MARKS_RULE,
        size_rule::<Open<Self>>(),
        container::ownership(),
    ];
    const DISPLACES: usize = 1;
}

/// An insert adds no more to the probes of all hits than the task's rule does. Brent's full search
/// tries that rule's move among others, and takes the best.
const YIELD_RULE: Rule<Table> =
    Rule { name: "yields", cause: Cause::TooCostly, spoils: false, test: Test::Traced(yielded) };

/// What the task's rule adds to the probes of all hits when `key` comes, and how it does that.
fn simple_rule(layout: Layout<'_>, key: u64) -> Option<(u64, String)> {
    let mut cells = layout.probes(key).peekable();
    for probes in 1.. {
        let cell = cells.next()?;
        let Some(other) = layout.key_in(cell) else {
            return Some((probes, format!("puts key {key} into cell {cell}")));
        };
        let aside = layout.probes(other).nth(layout.search(other).count());
        let blocked = !layout.is_empty(*cells.peek()?);
        if let Some(aside) = aside.filter(|aside| blocked && layout.is_empty(*aside)) {
            let how =
                format!("moves key {other} on to cell {aside}, and gives cell {cell} to key {key}");
            return Some((probes + 1, how));
        }
    }
    None
}

fn yielded(step: &Step<'_, Table>) -> Finding {
    let (Some(&Op::Insert { key, .. }), Some((before, after))) =
        (step.op, Layout::around::<Yielding>(step))
    else {
        return Ok(());
    };
    if !before.array.marks.is_empty() || after.array.keys.len() <= before.array.keys.len() {
        return Ok(());
    }
    let Some((most, how)) = simple_rule(before, key) else { return Ok(()) };
    let added = after.hit_cost().saturating_sub(before.hit_cost());
    require!(
        added <= most,
        "This insert added {} to the searches for all keys. Brent's rule adds {most}: it {how}.{}",
        count(added, "probe"),
        if before.moves(after).is_empty() {
            " No key moved, as in plain double hashing."
        } else {
            ""
        }
    );
    Ok(())
}

const YIELDS: Check = Check {
    name: "yields",
    points: 4,
    promise: "An insert adds no more to the probes of all hits than Brent's rule would.",
    method: "Scripted functions make a new key pass up to 6 others, of which one can step aside. \
             Then tables are filled, and random scripts run. After each insert into a table without \
             marks, the probes are computed from the views before and after it.",
    hint: "At each key y on the way, look at the new key's next cell first. If that is taken, try the \
           cell one step of y further: y's own step, not that of the new key.",
    requires: &[],
    run: |lab| {
        let mut scripts = Vec::new();
        for run in 2..=6 {
            for nimble in 0..run {
                // The keys lie at home in cells 0..run, and the last walks over them with step 1.
                // So do they, but for one whose step of 8 leads to an empty cell.
                let lying = (0..run).map(|key| [key, if key == nimble { 7 } else { 0 }]);
                for rig in pinned::<Yielding>(&lying.chain([[0, 0]]).collect::<Vec<_>>()) {
                    let setup = setup(lab, snug::<Yielding>(17), rig);
                    scripts.push(Script::new(setup, (0..=run).map(insert)));
                }
            }
        }
        for m in [5, 7, 13, 31, 61].repeat(4) {
            let setup = setup(lab, snug::<Yielding>(m), Rig::Ideal);
            scripts.push(Script::new(setup, (0..m).map(insert)));
        }
        scripts.extend(crowded::<Yielding>(lab, false));
        let rules = const { &[placement::placement_rule::<Yielding>(), YIELD_RULE] };
        Examiner::new::<This>(rules).hold(lab, scripts)
    },
};

const CHEAPER_HITS: Check = Check {
    name: "cheaper-hits",
    points: 2,
    promise: "At load 0.9, hits are cheaper than in plain double hashing on the same functions.",
    method: "908 keys go into each of 12 tables of 1,009 cells. The probes of all hits are computed \
             from each view, and from a model of plain double hashing. An exact binomial test holds \
             the share of tables that are not cheaper to 1 in 100.",
    hint: "Move a key only if that saves more probes than it costs.",
    requires: &[],
    run: |lab| {
        let (tables, m, n) = (12, 1009, 908);
        let probes = counts::beside_plain::<Yielding>(lab, (tables, m, n))?;
        let mean = |hits: fn(&counts::Probes) -> u64| {
            figure(probes.iter().map(hits).sum::<u64>() as f64 / (n * tables as u64) as f64)
        };
        let name = format!(
            "share of tables whose hits are no cheaper than in plain double hashing (on average {} \
             probes against {})",
            mean(|it| it.seen[0]),
            mean(|it| it.plain[0])
        );
        let dear = probes.iter().filter(|it| it.seen[0] >= it.plain[0]).count();
        let alpha = lab.alpha(1)?;
        lab.weigh(binomial::at_most(name, dear as u64, tables as u64, 0.01, alpha))
    },
};
