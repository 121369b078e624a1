//! Makes Brent's full search: any key on the way may move, by any number of its steps.

use crate::double_hashing::Strides;
use crate::linear_probing::table::Table;

/// Double hashing in which each insert makes the best single move.
pub type Brent<K, V, S> = Table<K, V, S, Strides<true>>;
