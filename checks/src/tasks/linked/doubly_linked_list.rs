use crate::catalogue::{BASICS, Check, Interface, Task};
use crate::growth::{Flat, Meter, Workload};
use crate::kinds::container::{self, Container, Tour};
use crate::kinds::cost;
use crate::kinds::list::makers::*;
use crate::kinds::list::rules::{LINKS, ORDER};
use crate::kinds::list::{FIRST_ITEM, Pool};
use crate::lab::Lab;
use crate::script::{Examiner, Mix, Rule, Script, Spec, replay};
use crate::verdict::Verdict;
use lemmark_runner::protocol::list::{Op, Setup};

pub(super) const TASK: Task = Task {
    name: "doubly-linked-list",
    summary: "Rings with dummy heads in one pool, with splice in constant time",
    type_name: "DoublyLinkedList",
    interface: Interface {
        traits: &["DoublyLinked<T>"],
        parameters: &[("T", "Eq")],
        associated: &[],
        driver: "doubly_linked::<{}<Token>>",
    },
    checks: &[
        BASIC_USE,
        LINKS_MATCH,
        ENDS,
        INSERT_REMOVE,
        SPLICES,
        MOVES,
        FIND,
        SPLICE_COST,
        COST,
        REUSE,
        container::drops::<Lists>(),
        container::instances::<Lists>(),
        container::churn::<Lists>(),
        container::large::<Lists>(),
    ],
    replay: replay::<Lists>,
};

struct Lists;

const TWO_LISTS: Setup = Setup { lists: 2 };

impl Spec for Lists {
    type Model = Pool;
    const RULES: &'static [Rule<Pool>] = &[LINKS, ORDER, container::ownership()];
}

impl Container for Lists {
    const RANDOMISED: bool = false;
    const ADDS: Mix<'static, Pool> =
        &[(1, PUSH_BACK), (1, PUSH_FRONT), (1, INSERT_AFTER), (1, INSERT_BEFORE)];
    const REMOVES: Mix<'static, Pool> = &[(1, POP_FRONT), (1, POP_BACK), (2, REMOVE)];
    const CHANGES: Mix<'static, Pool> =
        &[(6, SPLICE), (2, MOVE_AFTER), (2, MOVE_TO_FRONT), (2, MOVE_TO_BACK), (1, NEW_LIST)];
    const READS: Mix<'static, Pool> = &[(4, NEXT), (4, PREV), (4, ITEM)];

    fn any_setup(_: &mut Lab<'_>, _: u64) -> Setup {
        TWO_LISTS
    }

    fn usual_setup(_: &mut Lab<'_>, _: u64) -> Setup {
        TWO_LISTS
    }

    fn add(serial: u64) -> Op {
        push(0, serial)
    }

    fn remove(serial: u64) -> Op {
        Op::Remove { node: node(serial) }
    }
}

fn node(serial: u64) -> usize {
    FIRST_ITEM + serial as usize
}

fn push(list: usize, serial: u64) -> Op {
    Op::PushBack { list, item: value(node(serial)), new: node(serial) }
}

/// Every script of `depth` operations from `mix` on lists of up to two and one items, and every single
/// operation on somewhat longer lists. Then the random scripts of `tour`.
fn scripts(
    lab: &mut Lab<'_>,
    tour: &Tour<Pool>,
    mix: Mix<'_, Pool>,
    depth: usize,
) -> Vec<Script<Pool>> {
    let mut scripts = Vec::new();
    for (first, second) in [(0, 0), (1, 0), (2, 0), (2, 1), (3, 0), (4, 2)] {
        let fill = (0..first + second).map(|serial| push(usize::from(serial >= first), serial));
        let depth = if first > 2 { 1 } else { depth };
        scripts.extend(Script::new(TWO_LISTS, fill).then_every(mix, depth));
    }
    scripts.extend(tour.scripts::<Lists>(lab));
    scripts
}

/// Holds `mix` to the model, on lists that `push_back` alone fills.
fn keeps_order(lab: &mut Lab<'_>, mix: Mix<'_, Pool>) -> Verdict {
    let scripts = scripts(lab, &Tour::new(&[(1, PUSH_BACK)], &[]).with(mix), mix, 2);
    Examiner::new::<Lists>(&[ORDER]).hold(lab, scripts)
}

const BASIC_USE: Check = Check {
    name: BASICS,
    points: 1,
    promise: "An item that is pushed into an empty list can be read through its handle.",
    method: "One item goes into each of two lists. Only new, new_list, push_back and item are called.",
    hint: "Start with new, new_list, push_back and item. The other checks need these.",
    requires: &[],
    run: |lab| {
        let read = |node| Op::Item { node };
        let ops = [push(0, 0), read(node(0)), push(1, 1), read(node(1)), read(node(0))];
        Examiner::new::<Lists>(&[]).hold(lab, [Script::new(TWO_LISTS, ops)])
    },
};

const LINKS_MATCH: Check = Check {
    name: "links",
    points: 4,
    promise: "Every node must satisfy next.prev == this and prev.next == this.",
    method: "After each change, next and prev are asked of every node, heads included. The scripts \
             are all pairs of changes on short lists, and random ones on up to 200 items.",
    hint: "A splice changes six links, an insertion four and a removal two. Is the node after the \
           target updated, and the node after the gap?",
    requires: &[],
    run: |lab| {
        let tour = Tour::changing::<Lists>();
        let scripts = scripts(lab, &tour, &tour.mix(1, 1), 2);
        Examiner::new::<Lists>(&[LINKS]).hold(lab, scripts)
    },
};

const ENDS: Check = Check {
    name: "ends",
    points: 2,
    promise: "push, pop, first, last and is_empty work at both ends, also on an empty list.",
    method: "All short scripts and random longer ones. Answers and order are compared with a model.",
    hint: "A pop on an empty list must not remove the head, and first and last must not return it.",
    requires: &[],
    run: |lab| {
        let tour = Tour::new(&[(1, PUSH_BACK), (1, PUSH_FRONT)], &[(1, POP_FRONT), (1, POP_BACK)])
            .with(&[(1, IS_EMPTY), (1, FIRST), (1, LAST)]);
        let scripts = scripts(lab, &tour, &tour.mix(1, 1), 2);
        Examiner::new::<Lists>(&[ORDER]).hold(lab, scripts)
    },
};

const INSERT_REMOVE: Check = Check {
    name: "insert-remove",
    points: 2,
    promise: "insert_after, insert_before and remove work at any node, and other handles stay valid.",
    method: "All short scripts and random longer ones. Answers and order are compared with a model.",
    hint: "Before a head means at the back. A node that is used again needs new links, and \
           Vec::remove or swap_remove would move other nodes away from their handles.",
    requires: &[],
    run: |lab| {
        let tour = Tour::new(&[(1, INSERT_AFTER), (1, INSERT_BEFORE)], &[(1, REMOVE)])
            .with(&[(1, NEW_LIST), (4, ITEM)]);
        let scripts = scripts(lab, &tour, &tour.mix(1, 1), 2);
        Examiner::new::<Lists>(&[ORDER]).hold(lab, scripts)
    },
};

const SPLICES: Check = Check {
    name: "splice",
    points: 3,
    promise: "splice(a, b, t) moves the run from a to b behind t, within a list or across lists.",
    method: "Every splice on short lists, and random ones on longer lists. After each, every handle \
             must lead to its item and to the right next node.",
    hint: "Read t.next only after the run is cut out: t may be the node just before a.",
    requires: &[],
    run: |lab| keeps_order(lab, &[(1, SPLICE)]),
};

const MOVES: Check = Check {
    name: "moves",
    points: 2,
    promise: "move_after, move_to_front and move_to_back work, also on an item that is in place.",
    method: "Every move on short lists, and random ones on longer lists, compared with a model.",
    hint: "move_after(b, b), and move_to_back of the last item, would splice a node behind itself. \
           That breaks the precondition of splice, so handle it first.",
    requires: &[],
    run: |lab| keeps_order(lab, &[(1, MOVE_AFTER), (1, MOVE_TO_FRONT), (1, MOVE_TO_BACK)]),
};

const FIND: Check = Check {
    name: "find",
    points: 1,
    promise: "find_next returns the first match after the given node, and stops at the head.",
    method: "Every search on short lists, and random ones on longer lists with repeated items.",
    hint: "Start at the node after `from`. Stop at any head, not only when `from` comes round again.",
    requires: &[],
    run: |lab| keeps_order(lab, &[(1, FIND_NEXT)]),
};

const SPLICE_COST: Check = Check {
    name: "splice-cost",
    points: 3,
    promise: "A splice costs the same for a run of any length, within a list and across lists.",
    method: "Runs of n/2 items are moved back and forth. The dearest splice at n = 16,640 may take \
             at most 4 times the steps of the dearest at n = 65 to 520.",
    hint: "Touch only the ends of the run. Do not count its items, or store in each node which list \
           it is in.",
    requires: &["splice"],
    run: |lab| {
        let shuttle = |n: u64, far: usize| {
            let (a, b) = (node(n / 4), node(3 * n / 4));
            let splices = [far, node(n / 4 - 1)].map(|t| Op::Splice { a, b, t });
            Ok(Workload::of(TWO_LISTS, (0..n).map(Lists::add), splices.into_iter().cycle().take(8)))
        };
        let (meter, unit) = (Meter::WorstSteps, "steps");
        let within = &|_: &mut Lab<'_>, n| shuttle(n, node(n - 1));
        let across = &|_: &mut Lab<'_>, n| shuttle(n, 1);
        cost::hold_all::<Lists>(
            lab,
            &[
                Flat { name: "A splice of n/2 items within a list", meter, unit, work: within },
                Flat { name: "A splice of n/2 items across lists", meter, unit, work: across },
            ],
        )
    },
};

const COST: Check = Check {
    promise: "Every operation but find_next takes amortised constant time.",
    method: "Steps are counted while a list is filled, emptied and churned, and while every \
             operation is used on a long list. Steps per operation at n = 16,640 may be at most 4 \
             times those at n = 65 to 520.",
    hint: "Look for a search for a free node, for a walk to find prev or the last item, and for a \
           pool that grows by a constant.",
    run: |lab| {
        let (meter, unit) = (Meter::Steps, "steps per operation");
        cost::hold_all::<Lists>(lab, &cost::amortised_promises::<Lists>())?;
        let work = &|_: &mut Lab<'_>, n| {
            let rounds = (0..n / 8).flat_map(|round| every_operation(n, round));
            Ok(Workload::of(TWO_LISTS, [], (0..n).map(Lists::add).chain(rounds)))
        };
        Flat { name: "Using every operation on a list of n items", meter, unit, work }
            .hold::<Lists>(lab)
    },
    ..cost::amortised::<Lists>()
};

/// One call of each operation of constant cost, in the middle of a list of n items, which stay.
fn every_operation(n: u64, round: u64) -> [Op; 17] {
    let (middle, list, item) = (node(n / 2), 0, 1);
    let [a, b, c, d] = [0, 1, 2, 3].map(|offset| node(n + 4 * round + offset));
    [
        Op::InsertAfter { t: middle, item, new: a },
        Op::InsertBefore { t: middle, item, new: b },
        Op::PushFront { list, item, new: c },
        Op::PushBack { list, item, new: d },
        Op::Next { node: middle },
        Op::Prev { node: middle },
        Op::Item { node: middle },
        Op::IsEmpty { list },
        Op::First { list },
        Op::Last { list },
        Op::MoveAfter { node: d, t: middle },
        Op::Remove { node: d },
        Op::MoveToFront { node: a, list },
        Op::MoveToBack { node: b, list },
        Op::PopFront { list },
        Op::PopFront { list },
        Op::PopBack { list },
    ]
}

const REUSE: Check = Check {
    name: "reuse",
    points: 2,
    promise: "Removed nodes are used again, so churn does not grow memory.",
    method: "A list of 9 items is emptied and filled again, through remove and both pops. The bytes \
             held after 16,640 insertions may be at most 4 times those after 65 to 520.",
    hint: "Put every removed node on a free list, also in pop_front and pop_back, and look there \
           before the pool grows.",
    requires: &[],
    run: |lab| {
        let work = &|_: &mut Lab<'_>, n: u64| {
            let round = |first: u64| {
                let removals = (first + 3..first + 6).map(Lists::remove);
                let pops = [Op::PopFront { list: 0 }, Op::PopBack { list: 0 }];
                (first..first + 9)
                    .map(Lists::add)
                    .chain(removals)
                    .chain(pops.into_iter().cycle().take(6))
            };
            Ok(Workload::of(TWO_LISTS, [], (0..n).step_by(9).flat_map(round)).per(1))
        };
        let name = "A pool that has had n insertions, and never more than 9 items,";
        Flat { name, meter: Meter::Held, unit: "bytes", work }.hold::<Lists>(lab)
    },
};
