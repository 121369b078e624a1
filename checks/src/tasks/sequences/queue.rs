use crate::catalogue::{Interface, Task};
use crate::kinds::container;
use crate::kinds::sequence::{Kind, Line, Sequence, answers, memory, time};
use crate::script::{Rule, replay};
use lemmark_runner::protocol::sequence::Setup;

pub(super) const TASK: Task = Task {
    name: "queue",
    summary: "First in, first out, in amortised constant time and linear space",
    type_name: "Queue",
    interface: Interface {
        traits: &["Fifo<T>"],
        parameters: &[("T", "")],
        associated: &[],
        driver: "queue::<{}<Token>>",
    },
    checks: &[
        answers::basics::<Queue>(),
        answers::order::<Queue>(
            "pop_front removes the oldest item, and gives None on an empty queue.",
            "If the script empties the queue on its way, look for a stale last pointer, which still \
             names the removed node. In a cyclic array, head == tail cannot mean both full and \
             empty, and a resize must start at the head.",
        ),
        answers::peek::<Queue>("first shows the oldest item, or None, in constant time."),
        answers::size::<Queue>(),
        answers::resize::<Queue>(),
        time::amortised::<Queue>(),
        memory::growth::<Queue>(),
        memory::space::<Queue>(),
        container::drops::<Sequence<Queue>>(),
        container::instances::<Sequence<Queue>>(),
        container::churn::<Sequence<Queue>>(),
        container::large::<Sequence<Queue>>(),
    ],
    replay: replay::<Sequence<Queue>>,
};

struct Queue;

impl Kind for Queue {
    const RULES: &'static [Rule<Line>] = &[container::ownership(), memory::SPACE];

    fn setup(_: u64) -> Setup {
        Setup::Queue
    }
}
