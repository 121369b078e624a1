//! Hash families.

mod carter_wegman;
mod multiply_shift;
mod polynomial;
mod scalar_product;
mod string_polynomial;
mod tabulation;
mod universal_family;

use crate::catalogue::Task;

pub(super) const TASKS: &[Task] = &[
    carter_wegman::TASK,
    multiply_shift::TASK,
    polynomial::TASK,
    scalar_product::TASK,
    string_polynomial::TASK,
    tabulation::TASK,
    universal_family::TASK,
];
