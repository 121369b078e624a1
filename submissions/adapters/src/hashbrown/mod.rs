//! hashbrown's map.

pub mod dictionary;
