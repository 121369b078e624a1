use crate::catalogue::{Check, Interface, Task};
use crate::growth::{Flat, Meter, Workload};
use crate::kinds::container::{self, Container, Tour};
use crate::kinds::cost;
use crate::kinds::list::Pool;
use crate::kinds::list::checks::{self, Linked, TWO_LISTS, node, push, scripts, short_scripts};
use crate::kinds::list::makers::*;
use crate::kinds::list::rules::{LINKS, ORDER};
use crate::lab::Lab;
use crate::script::{Examiner, Mix, Rule, Spec, replay};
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
        checks::basics::<Lists>(),
        LINKS_MATCH,
        ENDS,
        INSERT_REMOVE,
        SPLICES,
        MOVES,
        FIND,
        checks::splice_cost::<Lists>(),
        COST,
        checks::reuse::<Lists>(),
        container::drops::<Lists>(),
        container::instances::<Lists>(),
        container::churn::<Lists>(),
        container::large::<Lists>(),
    ],
    replay: replay::<Lists>,
};

struct Lists;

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

impl Linked for Lists {
    fn append(serial: u64) -> Op {
        Self::add(serial)
    }

    fn splice(_: usize, a: usize, b: usize, t: usize) -> Op {
        Op::Splice { a, b, t }
    }

    fn remove_nine(first: u64) -> Vec<Op> {
        let pops = [Op::PopFront { list: 0 }, Op::PopBack { list: 0 }];
        (first + 3..first + 6).map(Self::remove).chain(pops.into_iter().cycle().take(6)).collect()
    }
}

/// Holds `mix` to the model, on lists that `push_back` alone fills.
fn keeps_order(lab: &mut Lab<'_>, mix: Mix<'_, Pool>) -> Verdict {
    let mut scripts = short_scripts(mix);
    scripts.extend(Tour::new(&[(1, PUSH_BACK)], &[]).with(mix).scripts::<Lists>(lab));
    Examiner::new::<Lists>(&[ORDER]).hold(lab, scripts)
}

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
        let scripts = scripts::<Lists>(lab, &tour);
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
        let scripts = scripts::<Lists>(lab, &tour);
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
        let scripts = scripts::<Lists>(lab, &tour);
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
