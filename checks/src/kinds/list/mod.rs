//! Pools of linked lists: the model, the makers of operations, and the rules on links.

pub(crate) mod makers;
mod model;
pub(crate) mod rules;
mod text;

pub(crate) use model::{FIRST_ITEM, Pool};
