//! Tables with buckets, and those whose lookups are constant in the worst case.

mod cuckoo_one_table;
mod fks;

use crate::catalogue::Task;

pub(super) const TASKS: &[Task] = &[fks::TASK, cuckoo_one_table::TASK];
