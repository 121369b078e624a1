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

pub mod carter_wegman;
pub mod cuckoo_one_table;
pub mod doubly_linked_list;
pub mod fks;
pub mod source;
