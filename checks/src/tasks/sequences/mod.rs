//! Sequences that are used at their ends.

use crate::catalogue::Task;

pub(super) const TASKS: &[Task] = &[];
