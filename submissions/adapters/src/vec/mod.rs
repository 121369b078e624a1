//! `Vec`.

pub mod sorted_array;
pub mod stack;
