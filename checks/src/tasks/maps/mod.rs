//! Dictionaries that draw no functions from the grader.

use crate::catalogue::Task;

pub(super) const TASKS: &[Task] = &[];
