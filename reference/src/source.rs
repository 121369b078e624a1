//! Hash functions for using the tables outside the grader.

use lemmark_api::{HashFunction, HashSource};
use std::hash::{BuildHasher, Hash, RandomState};

/// Draws functions from the standard library's keyed hash.
#[derive(Clone, Copy, Debug, Default)]
pub struct RandomSource;

/// A function from [`RandomSource`].
#[derive(Clone, Debug)]
pub struct RandomFunction {
    state: RandomState,
    cells: usize,
}

impl<K: Hash> HashSource<K> for RandomSource {
    type Function = RandomFunction;

    fn draw(&mut self, cells: usize) -> RandomFunction {
        assert!(cells > 0, "there is no hash function onto 0 cells");
        RandomFunction { state: RandomState::new(), cells }
    }
}

impl<K: Hash> HashFunction<K> for RandomFunction {
    fn hash(&self, key: &K) -> usize {
        self.state.hash_one(key) as usize % self.cells
    }
}
