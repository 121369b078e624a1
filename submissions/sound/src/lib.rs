//! Correct solutions that use the freedoms of each task's text. If one of them loses a point, a check
//! tests the reference and not the contract.

pub mod carter_wegman;
pub mod cuckoo_one_table;
pub mod doubly_linked_list;
pub mod fks;
