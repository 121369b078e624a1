use crate::catalogue::Task;
use crate::kinds::container;
use crate::kinds::sorted::{INTERFACE, Sorted, answers, cost, large};
use crate::script::replay;

pub(super) const TASK: Task = Task {
    name: "sorted-list",
    summary: "A linked list in order of keys, with operations in linear time",
    type_name: "SortedList",
    interface: INTERFACE,
    checks: &[
        answers::BASIC_USE,
        answers::SORTED,
        answers::INSERTS,
        answers::FINDS,
        answers::REMOVES,
        cost::LINEAR,
        cost::SPACE,
        container::drops::<Sorted>(),
        container::instances::<Sorted>(),
        container::churn::<Sorted>(),
        large::LARGE,
    ],
    replay: replay::<Sorted>,
};
