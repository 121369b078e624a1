//! indexmap's map.

pub mod dictionary;
