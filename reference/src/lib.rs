//! A model solution of every lemmark task. It is graded like any other submission, and it works as
//! an ordinary library:
//!
//! ```
//! use lemmark_api::{HashTable, Sizing};
//! use lemmark_reference::{cuckoo_one_table::CuckooOneTable, source::RandomSource};
//!
//! let mut ages = CuckooOneTable::new(Sizing::resizing(0.25), RandomSource);
//! ages.insert("oak", 300)?;
//! assert_eq!(ages.find(&"oak"), Some(&300));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod backward_shift;
pub mod brent;
pub mod carter_wegman;
pub mod chaining;
mod cuckoo;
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
mod modular;
pub mod multiply_shift;
pub mod polynomial;
mod probing;
pub mod quadratic_probing;
pub mod queue;
mod ring;
pub mod ring_buffer;
pub mod scalar_product;
pub mod singly_linked_list;
pub mod sorted_array;
pub mod sorted_list;
pub mod source;
pub mod stack;
pub mod string_polynomial;
pub mod tabulation;
pub mod universal_family;
