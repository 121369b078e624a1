//! Correct solutions that use the freedoms of each task's text. If one of them loses a point, a check
//! tests the reference and not the contract.

pub mod backward_shift;
pub mod brent;
pub mod carter_wegman;
pub mod chaining;
pub mod cuckoo_one_table;
pub mod cuckoo_two_tables;
pub mod deque;
pub mod dictionary;
pub mod direct_address;
pub mod double_hashing;
pub mod doubly_linked_list;
pub mod dynamic_perfect;
pub mod fks;
pub mod linear_probing;
pub mod multiply_shift;
pub mod polynomial;
pub mod quadratic_probing;
pub mod queue;
pub mod ring_buffer;
pub mod scalar_product;
pub mod singly_linked_list;
pub mod sorted_array;
pub mod sorted_list;
pub mod stack;
pub mod string_polynomial;
pub mod tabulation;
pub mod universal_family;
