//! The traits that lemmark grades. A submission depends on this crate and on nothing else.
//!
//! Each module in [`tasks`] states one assignment. A solution is a module of the same name in your
//! own crate, with one public type that implements the task's trait:
//!
//! ```
//! // src/carter_wegman.rs
//! use lemmark_api::tasks::carter_wegman::Params;
//! use lemmark_api::{Coefficients, HashFamily, Random};
//!
//! pub struct CarterWegman;
//!
//! impl HashFamily for CarterWegman {
//!     type Params = Params;
//!     type Key = u64;
//!
//!     fn draw(params: &Params, random: &mut dyn Random) -> Self {
//!         todo!()
//!     }
//!
//!     fn hash(&self, key: &u64) -> u64 {
//!         todo!()
//!     }
//! }
//!
//! impl Coefficients for CarterWegman {
//!     fn coefficients(&self) -> Vec<u64> {
//!         todo!()
//!     }
//! }
//! ```
//!
//! The grader brings its own keys, values, randomness and hash functions, and counts how they are
//! used. Its keys and values offer what the trait asks for, and `Debug`: add `K: Debug` to your
//! `impl` to print them. Any other bound, such as `Clone` or `Hash`, does not compile in the grader.

mod family;
mod hashing;
mod linked;
mod map;
mod sequence;
mod sorted;
mod table;
pub mod tasks;
mod view;

pub use family::*;
pub use hashing::{HashFunction, HashSource};
pub use linked::*;
pub use map::*;
pub use sequence::*;
pub use sorted::*;
pub use table::{DuplicateKey, Full, HashTable, Sizing, StaticTable};
pub use view::{Cell, View};
