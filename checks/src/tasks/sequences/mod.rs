//! Sequences that are used at their ends.

mod deque;
mod queue;
mod ring_buffer;
mod stack;

use crate::catalogue::Task;

pub(super) const TASKS: &[Task] = &[stack::TASK, queue::TASK, ring_buffer::TASK, deque::TASK];
