//! Thin adapters for code that was not written for lemmark. Each folder is a submission of loose
//! modules. `submissions/libraries/` has the verdicts that each must get, with the reasons.

pub mod fxhash;
pub mod hash_map;
pub mod hashbrown;
pub mod indexmap;
pub mod linked_list;
pub mod siphash;
pub mod vec;
pub mod vec_deque;
