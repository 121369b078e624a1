//! Linked and sorted lists.

mod doubly_linked_list;

use crate::catalogue::Task;

pub(super) const TASKS: &[Task] = &[doubly_linked_list::TASK];
