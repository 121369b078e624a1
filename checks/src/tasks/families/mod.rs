//! Hash families.

mod carter_wegman;

use crate::catalogue::Task;

pub(super) const TASKS: &[Task] = &[carter_wegman::TASK];
