//! Open addressing.

mod backward_shift;
mod brent;
mod double_hashing;
mod linear_probing;
mod quadratic_probing;

use crate::catalogue::Task;

pub(super) const TASKS: &[Task] = &[
    linear_probing::TASK,
    backward_shift::TASK,
    quadratic_probing::TASK,
    double_hashing::TASK,
    brent::TASK,
];
