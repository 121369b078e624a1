/// A hash function onto the number of cells for which it was drawn.
pub trait HashFunction<K>: Clone {
    /// The cell of `key`. Equal keys get the same cell.
    fn hash(&self, key: &K) -> usize;
}

/// Where a table gets its hash functions.
///
/// The grader's functions are usually ideal: every key gets an independent, uniform cell. Some are
/// rigged to collide, and a table must stay correct under those too. Drawing again helps in the end.
pub trait HashSource<K> {
    /// The type of the functions.
    type Function: HashFunction<K>;

    /// A new function onto `0..cells`, independent of the earlier ones. Panics if `cells` is 0.
    fn draw(&mut self, cells: usize) -> Self::Function;
}
