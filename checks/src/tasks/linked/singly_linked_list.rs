use crate::catalogue::{Check, Interface, Task};
use crate::growth::{Flat, Meter, Workload};
use crate::kinds::container::{self, Container, Tour};
use crate::kinds::cost;
use crate::kinds::list::Pool;
use crate::kinds::list::checks::{
    self, Linked, TWO_LISTS, filled, node, push, scripts, short_scripts,
};
use crate::kinds::list::makers::*;
use crate::kinds::list::rules::{LAST_POINTER, ORDER};
use crate::lab::Lab;
use crate::script::{Examiner, Mix, Rule, Spec, replay};
use crate::verdict::Verdict;
use lemmark_runner::protocol::list::{Op, Setup};

pub(super) const TASK: Task = Task {
    name: "singly-linked-list",
    summary: "Rings with dummy heads and last pointers, with push_back and splice in constant time",
    type_name: "SinglyLinkedList",
    interface: Interface {
        traits: &["SinglyLinked<T>"],
        parameters: &[("T", "Eq")],
        associated: &[],
        driver: "singly_linked::<{}<Token>>",
    },
    checks: &[
        checks::basics::<Lists>(),
        ENDS,
        INSERT_REMOVE,
        SPLICES,
        FIND,
        // This one tests the order too, so it comes after the checks that are about the order.
        LAST_IS_RIGHT,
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
    const RULES: &'static [Rule<Pool>] = &[ORDER, LAST_POINTER, container::ownership()];
}

impl Container for Lists {
    const RANDOMISED: bool = false;
    const ADDS: Mix<'static, Pool> = &[(1, PUSH_BACK), (1, PUSH_FRONT), (1, INSERT_AFTER)];
    const REMOVES: Mix<'static, Pool> = &[(1, POP_FRONT), (2, REMOVE_AFTER)];
    const CHANGES: Mix<'static, Pool> = &[(12, SPLICE_AFTER), (1, NEW_LIST)];
    const READS: Mix<'static, Pool> = &[(4, NEXT), (4, ITEM)];

    fn any_setup(_: &mut Lab<'_>, _: u64) -> Setup {
        TWO_LISTS
    }

    fn usual_setup(_: &mut Lab<'_>, _: u64) -> Setup {
        TWO_LISTS
    }

    fn add(serial: u64) -> Op {
        push(0, serial)
    }

    fn remove(_: u64) -> Op {
        Op::PopFront { list: 0 }
    }
}

impl Linked for Lists {
    fn append(serial: u64) -> Op {
        let new = node(serial);
        Op::InsertAfter { t: serial.checked_sub(1).map_or(0, node), item: value(new), new }
    }

    fn splice(before: usize, _: usize, b: usize, t: usize) -> Op {
        Op::SpliceAfter { before, b, t }
    }

    fn remove_nine(first: u64) -> Vec<Op> {
        let mut ops = vec![Op::RemoveAfter { t: node(first + 4) }; 4];
        ops.extend((first..first + 5).map(Self::remove));
        ops
    }
}

/// Holds `mix` to the model. The lists are filled first, so that no `push_back` meets a last pointer
/// that `mix` has left stale.
fn keeps_order(lab: &mut Lab<'_>, mix: Mix<'_, Pool>) -> Verdict {
    let mut scripts = short_scripts(mix);
    for (first, second) in [(3, 3), (5, 2), (8, 0), (12, 12), (40, 20), (150, 50)] {
        scripts.push(filled(first, second).then_random(lab, mix, 200));
    }
    Examiner::new::<Lists>(&[ORDER]).hold(lab, scripts)
}

const ENDS: Check = Check {
    name: "ends",
    points: 2,
    promise: "push_front, push_back and pop_front work, also on an empty list.",
    method: "All short scripts and random longer ones. Answers and order are compared with a model.",
    hint: "A pop on an empty list must not remove the head. The first item of a list is also its \
           last, whichever push brought it.",
    requires: &[],
    run: |lab| {
        let tour = Tour::new(&[(1, PUSH_BACK), (1, PUSH_FRONT)], &[(1, POP_FRONT)]);
        let scripts = scripts::<Lists>(lab, &tour);
        Examiner::new::<Lists>(&[ORDER]).hold(lab, scripts)
    },
};

const INSERT_REMOVE: Check = Check {
    name: "insert-remove",
    points: 2,
    promise: "insert_after and remove_after work at any node, and other handles stay valid.",
    method: "All short scripts and random longer ones. Answers and order are compared with a model.",
    hint: "Behind the last node there is nothing to remove. A node that is used again needs a new \
           link, and Vec::remove or swap_remove would move other nodes away from their handles.",
    requires: &[],
    run: |lab| {
        let tour =
            Tour::new(&[(1, INSERT_AFTER)], &[(1, REMOVE_AFTER)]).with(&[(1, NEW_LIST), (4, ITEM)]);
        let scripts = scripts::<Lists>(lab, &tour);
        Examiner::new::<Lists>(&[ORDER]).hold(lab, scripts)
    },
};

const SPLICES: Check = Check {
    name: "splice",
    points: 3,
    promise: "splice(before, b, t) moves the run after `before`, up to b, behind t, in any list.",
    method: "Every splice on short lists, and random ones on longer lists. After each, every handle \
             must lead to its item and to the right next node.",
    hint: "The run starts after `before`, which stays. Read t.next only after the run is cut out: t \
           may be `before`.",
    requires: &[],
    run: |lab| keeps_order(lab, &[(1, SPLICE_AFTER)]),
};

const FIND: Check = Check {
    name: "find",
    points: 1,
    promise: "find_next returns the node before the first match, and stops at the head.",
    method: "Every search on short lists, and random ones on longer lists with repeated items.",
    hint: "Look at the item of the next node, and return the node on which you stand. Stop at any \
           head, not only when `from` comes round again.",
    requires: &[],
    run: |lab| keeps_order(lab, &[(1, FIND_BEFORE)]),
};

const LAST_IS_RIGHT: Check = Check {
    name: "last",
    points: 4,
    promise: "The last pointer of every list is right after every splice, insertion and removal.",
    method: "After each change, last is asked of every list, and next of every node. The scripts are \
             all pairs of changes on short lists, and random ones on up to 200 items.",
    hint: "Whenever a link is made to lead into a head, the node that it leaves is that list's last. \
           A splice can do so twice: where the run was, and where it goes.",
    requires: &[],
    run: |lab| {
        let scripts = scripts::<Lists>(lab, &Tour::changing::<Lists>());
        Examiner::new::<Lists>(&[ORDER, LAST_POINTER]).hold(lab, scripts)
    },
};

const COST: Check = Check {
    promise: "Every operation but find_next takes amortised constant time, push_back too.",
    method: "Steps are counted while a list is filled by push_back, emptied and churned, and while \
             the other operations are used in the middle and at the end of a long list. Steps per \
             operation at n = 16,640 may be at most 4 times those at n = 65 to 520.",
    hint: "Look for a walk to the last node, in push_back or after a removal, for a search for a \
           free node, and for a pool that grows by a constant.",
    run: |lab| {
        let [fill, rest @ ..] = cost::amortised_promises::<Lists>();
        Flat { name: "Adding n items with push_back", ..fill }.hold::<Lists>(lab)?;
        cost::hold_all::<Lists>(lab, &rest)?;
        let (meter, unit) = (Meter::Steps, "steps per operation");
        let work = &|_: &mut Lab<'_>, n| {
            let rounds = (0..n / 8).flat_map(|round| every_operation(n, round));
            Ok(Workload::of(TWO_LISTS, [], (0..n).map(Lists::add).chain(rounds)))
        };
        let name = "Inserting, removing and reading in the middle and at both ends of n items";
        Flat { name, meter, unit, work }.hold::<Lists>(lab)
    },
    ..cost::amortised::<Lists>()
};

/// Calls of each operation of constant cost but `splice`, on a list of n items, which stay.
fn every_operation(n: u64, round: u64) -> [Op; 12] {
    let (middle, last, list, item) = (node(n / 2), node(n - 1), 0, 1);
    let [a, b, c, d] = [0, 1, 2, 3].map(|offset| node(n + 4 * round + offset));
    [
        Op::InsertAfter { t: middle, item, new: a },
        Op::RemoveAfter { t: middle },
        Op::InsertAfter { t: last, item, new: b },
        Op::RemoveAfter { t: last },
        Op::PushBack { list, item, new: c },
        Op::RemoveAfter { t: last },
        Op::RemoveAfter { t: last },
        Op::PushFront { list, item, new: d },
        Op::PopFront { list },
        Op::Next { node: middle },
        Op::Item { node: middle },
        Op::LastNode { list },
    ]
}
