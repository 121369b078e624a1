/// What one cell of a table holds.
#[derive(Debug)]
#[non_exhaustive]
pub enum Cell<'a, K> {
    /// Nothing.
    Empty,
    /// The mark that a removal left.
    Mark,
    /// An entry with this key.
    Key(&'a K),
}

impl<'a, K> From<&'a K> for Cell<'a, K> {
    fn from(key: &'a K) -> Self {
        Self::Key(key)
    }
}

impl<'a, K> From<Option<&'a K>> for Cell<'a, K> {
    fn from(key: Option<&'a K>) -> Self {
        key.map_or(Self::Empty, Self::Key)
    }
}

/// The inside of a table: an array of cells, or several arrays as parts, with the hash functions
/// that are in use. Each task says which shape it expects.
#[derive(Debug)]
pub struct View<'a, K, F> {
    functions: Vec<&'a F>,
    cells: Vec<Cell<'a, K>>,
    parts: Vec<Self>,
}

impl<'a, K, F> View<'a, K, F> {
    /// One array and the functions that lead into it. A cell is a `Cell`, a `&K` or an `Option<&K>`.
    pub fn array(
        functions: impl IntoIterator<Item = &'a F>,
        cells: impl IntoIterator<Item = impl Into<Cell<'a, K>>>,
    ) -> Self {
        Self {
            functions: functions.into_iter().collect(),
            cells: cells.into_iter().map(Into::into).collect(),
            parts: Vec::new(),
        }
    }

    /// Several arrays, such as buckets, and the functions that choose among them.
    pub fn nested(
        functions: impl IntoIterator<Item = &'a F>,
        parts: impl IntoIterator<Item = Self>,
    ) -> Self {
        Self {
            functions: functions.into_iter().collect(),
            cells: Vec::new(),
            parts: parts.into_iter().collect(),
        }
    }

    /// A table or a part with no cells and no functions.
    pub fn empty() -> Self {
        Self { functions: Vec::new(), cells: Vec::new(), parts: Vec::new() }
    }

    /// The functions of this level.
    pub fn functions(&self) -> &[&'a F] {
        &self.functions
    }

    /// The cells of an array.
    pub fn cells(&self) -> &[Cell<'a, K>] {
        &self.cells
    }

    /// The parts of a nested view.
    pub fn parts(&self) -> &[Self] {
        &self.parts
    }
}
