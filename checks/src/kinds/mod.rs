//! One model and one set of generic checks for each group of related tasks.

pub(crate) mod container;
pub(crate) mod cost;
pub(crate) mod family;
pub(crate) mod list;
pub(crate) mod map;
pub(crate) mod sequence;
pub(crate) mod sorted;
pub(crate) mod table;
