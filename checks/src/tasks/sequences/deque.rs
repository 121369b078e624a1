use crate::catalogue::{Interface, Task};
use crate::kinds::container;
use crate::kinds::sequence::{Kind, Line, Sequence, answers, memory, time};
use crate::script::{Rule, replay};
use lemmark_runner::protocol::sequence::Setup;

pub(super) const TASK: Task = Task {
    name: "deque",
    summary: "Both ends and indexing, in space that follows the items up and down",
    type_name: "Deque",
    interface: Interface {
        traits: &["DoubleEnded<T>"],
        parameters: &[("T", "")],
        associated: &[],
        driver: "deque::<{}<Token>>",
    },
    checks: &[
        answers::basics::<Deque>(),
        answers::order::<Deque>(
            "Pushes and pops work at both ends, and a pop gives None on an empty deque.",
            "In a cyclic array, count from the head: the last item is in cell (head + len - 1) mod \
             cells, and a resize must start at the head. In a list, removing the only node changes \
             both ends.",
        ),
        answers::peek::<Deque>(
            "first and last show the items at the two ends, or None, in constant time.",
        ),
        answers::size::<Deque>(),
        answers::resize::<Deque>(),
        answers::index::<Deque>(),
        time::amortised::<Deque>(),
        memory::growth::<Deque>(),
        memory::space::<Deque>(),
        memory::shrink::<Deque>(),
        container::drops::<Sequence<Deque>>(),
        container::instances::<Sequence<Deque>>(),
        container::churn::<Sequence<Deque>>(),
        container::large::<Sequence<Deque>>(),
    ],
    replay: replay::<Sequence<Deque>>,
};

struct Deque;

impl Kind for Deque {
    const RULES: &'static [Rule<Line>] = &[container::ownership(), memory::SPACE, memory::SHRINK];

    fn setup(_: u64) -> Setup {
        Setup::Deque
    }
}
