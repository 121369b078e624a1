use crate::catalogue::{Check, Interface, Task};
use crate::kinds::container;
use crate::kinds::sequence::{Kind, Line, Sequence, answers, memory, time};
use crate::script::{Rule, replay};
use lemmark_runner::protocol::sequence::Setup;

pub(super) const TASK: Task = Task {
    name: "stack",
    summary: "Last in, first out, in amortised constant time and linear space",
    type_name: "Stack",
    interface: Interface {
        traits: &["Lifo<T>"],
        parameters: &[("T", "")],
        associated: &[],
        driver: "stack::<{}<Token>>",
    },
    checks: &[
        Check {
            hint: "Start with new, push and pop. The other checks need these.",
            ..answers::basics::<Stack>()
        },
        answers::order::<Stack>(
            "pop removes the item that was pushed last, and gives None on an empty stack.",
            "With n items in an array, the top one is in cell n - 1. A pop that finds nothing must \
             change nothing.",
        ),
        answers::peek::<Stack>(
            "top shows the item that was pushed last, or None, in constant time.",
        ),
        answers::size::<Stack>(),
        Check {
            promise: "The order survives growing and shrinking.",
            hint: "Move every item to the same place in the new array.",
            ..answers::resize::<Stack>()
        },
        time::amortised::<Stack>(),
        memory::growth::<Stack>(),
        memory::space::<Stack>(),
        container::drops::<Sequence<Stack>>(),
        container::instances::<Sequence<Stack>>(),
        container::churn::<Sequence<Stack>>(),
        container::large::<Sequence<Stack>>(),
    ],
    replay: replay::<Sequence<Stack>>,
};

struct Stack;

impl Kind for Stack {
    const RULES: &'static [Rule<Line>] = &[container::ownership(), memory::SPACE];

    fn setup(_: u64) -> Setup {
        Setup::Stack
    }
}
