use crate::catalogue::{Check, Interface, Task};
use crate::kinds::container::{self, Tour};
use crate::kinds::sequence::answers::{self, shifted, states};
use crate::kinds::sequence::makers::{ANY_PUSH, GET, IS_EMPTY, LEN, PEEK, POP, PUSH};
use crate::kinds::sequence::ring::{LAYOUT, NO_ALLOCATION, STILL};
use crate::kinds::sequence::{Kind, Line, Sequence, emptied, memory, time};
use crate::lab::Lab;
use crate::script::{Examiner, Mix, Rule, Script, replay};
use lemmark_runner::protocol::sequence::{End, Op, Setup};

pub(super) const TASK: Task = Task {
    name: "ring-buffer",
    summary: "Up to n items in a cyclic array of n + 1 cells, in constant time",
    type_name: "RingBuffer",
    interface: Interface {
        traits: &["Cyclic<T>"],
        parameters: &[("T", "")],
        associated: &[],
        driver: "ring_buffer::<{}<Token>>",
    },
    checks: &[
        answers::basics::<Ring>(),
        CELLS,
        answers::order::<Ring>(
            "Pushes and pops work at both ends, and a pop gives None on an empty ring.",
            "The last item is in the cell before the tail, wherever the head is. Before cell 0 comes \
             cell n: add n, modulo n + 1, instead of subtracting 1.",
        ),
        FULL,
        answers::peek::<Ring>(
            "first and last show the items at the two ends, or None, in constant time.",
        ),
        answers::size::<Ring>(),
        answers::index::<Ring>(),
        time::worst_case::<Ring>(),
        ALLOCATION,
        Check {
            promise: "Memory is linear in the capacity: at most 64 KiB, and 1 KiB for each item.",
            hint: "Allocate the n + 1 cells, and nothing else.",
            ..memory::space::<Ring>()
        },
        container::drops::<Sequence<Ring>>(),
        container::instances::<Sequence<Ring>>(),
        container::churn::<Sequence<Ring>>(),
        container::large::<Sequence<Ring>>(),
    ],
    replay: replay::<Sequence<Ring>>,
};

struct Ring;

impl Kind for Ring {
    const RULES: &'static [Rule<Line>] =
        &[LAYOUT, STILL, NO_ALLOCATION, container::ownership(), memory::SPACE];

    fn setup(most: u64) -> Setup {
        Setup::Ring { capacity: most as usize }
    }
}

/// Each of `mix` at every size and offset of the rings up to capacity 6, and random scripts with it.
fn scripts(lab: &mut Lab<'_>, mix: Mix<'_, Line>) -> Vec<Script<Line>> {
    let states = states::<Ring>(6);
    let mut scripts: Vec<_> = states.into_iter().flat_map(|it| it.then_every(mix, 1)).collect();
    scripts.extend(Tour::changing::<Sequence<Ring>>().with(mix).scripts::<Sequence<Ring>>(lab));
    scripts
}

const CELLS: Check = Check {
    name: "layout",
    points: 3,
    promise: "The items lie in order from the head to the tail of n + 1 cells, and stay in their cells.",
    method: "The view is compared with a model after each push and pop: at every size and offset up \
             to capacity 6, and in random scripts on up to 200 items.",
    hint: "The tail is the free cell behind the last item. So push_back writes and then steps, and \
           push_front steps and then writes. Both wrap round after cell n.",
    requires: &[],
    run: |lab| {
        let mix: Mix<'_, Line> = &[(1, PUSH), (1, POP)];
        let mut scripts = scripts(lab, mix);
        scripts.extend(Script::new(Ring::setup(0), []).then_every(mix, 1));
        Examiner::new::<Sequence<Ring>>(&[LAYOUT, STILL]).hold(lab, scripts)
    },
};

const FULL: Check = Check {
    name: "full",
    points: 3,
    promise: "A full ring is not taken for an empty one, and hands back the item of a further push.",
    method: "Rings of capacity 0 to 17 are filled at every offset. Each must refuse a push at both \
             ends, take one again after a pop, and give up all its items in order.",
    hint: "The ring is full when the cell after the tail is the head, modulo n + 1: also when the \
           tail is n and the head is 0. Test that before you write or step.",
    requires: &[],
    run: |lab| {
        let mut scripts = Vec::new();
        // Capacity 0 comes last, since it explains the least.
        for capacity in (1..=17).chain([0]) {
            for offset in 0..=capacity {
                for (end, other) in [(End::Back, End::Front), (End::Front, End::Back)] {
                    let mut script = shifted::<Ring>(capacity, offset, capacity);
                    let fresh = script.model().fresh();
                    let push = |end, later| Op::Push { end, item: fresh + later };
                    let pop = Op::Pop { end: other };
                    script.ops.extend([push(end, 0), pop, push(end, 1), push(other, 2)]);
                    scripts.push(emptied(script, end));
                }
            }
        }
        Examiner::new::<Sequence<Ring>>(&[]).hold(lab, scripts)
    },
};

const ALLOCATION: Check = Check {
    name: "allocation",
    points: 2,
    promise: "No operation allocates memory once the ring is made.",
    method: "Allocated bytes are counted in every operation: at every size and offset up to capacity \
             6, in random scripts, and while a ring of capacity 5,000 is turned and filled.",
    hint: "Make all n + 1 cells in new, and put the items straight into them, without a Box.",
    requires: &[],
    run: |lab| {
        let every = [ANY_PUSH, POP, PEEK, LEN, IS_EMPTY, GET].map(|maker| (1, maker));
        let mut scripts = scripts(lab, &every);
        scripts.push(shifted::<Ring>(5_000, 100, 5_000));
        Examiner::new::<Sequence<Ring>>(&[NO_ALLOCATION]).hold(lab, scripts)
    },
};
