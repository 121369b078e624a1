//! Open addressing.

use crate::catalogue::Task;

pub(super) const TASKS: &[Task] = &[];
