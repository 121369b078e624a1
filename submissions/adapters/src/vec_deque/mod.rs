//! `VecDeque`.

pub mod deque;
pub mod queue;
pub mod stack;
