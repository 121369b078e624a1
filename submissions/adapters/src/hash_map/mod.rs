//! `HashMap`.

pub mod dictionary;
