//! The assignments. Each module's text, with the docs of the trait that it names, is the whole task.

pub mod carter_wegman;
pub mod cuckoo_one_table;
pub mod doubly_linked_list;
pub mod fks;
