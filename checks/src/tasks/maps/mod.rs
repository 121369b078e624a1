//! Dictionaries that draw no functions from the grader.

mod dictionary;
mod direct_address;

use crate::catalogue::Task;

pub(super) const TASKS: &[Task] = &[direct_address::TASK, dictionary::TASK];
