//! Linked and sorted lists.

mod doubly_linked_list;
mod singly_linked_list;
mod sorted_array;
mod sorted_list;

use crate::catalogue::Task;

pub(super) const TASKS: &[Task] =
    &[doubly_linked_list::TASK, singly_linked_list::TASK, sorted_list::TASK, sorted_array::TASK];
