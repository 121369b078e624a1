/// A stack: the item that came last leaves first.
///
/// It owns its items, keeps none that was popped, and drops the rest when it is dropped. It does so
/// without deep recursion: it may hold 100,000 items, and the call stack has 1 MiB.
pub trait Lifo<T> {
    /// An empty stack.
    fn new() -> Self
    where
        Self: Sized;

    /// Puts `item` on top.
    fn push(&mut self, item: T);

    /// Removes the top item. An empty stack stays as it is, and gives `None`.
    fn pop(&mut self) -> Option<T>;

    /// The top item, or `None` if the stack is empty.
    fn top(&self) -> Option<&T>;

    /// The number of items.
    fn len(&self) -> usize;

    /// Whether there are no items.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

/// A queue: items leave in the order in which they came.
///
/// It owns its items, keeps none that was popped, and drops the rest when it is dropped. It does so
/// without deep recursion: it may hold 100,000 items, and the call stack has 1 MiB.
pub trait Fifo<T> {
    /// An empty queue.
    fn new() -> Self
    where
        Self: Sized;

    /// Adds `item` at the back.
    fn push_back(&mut self, item: T);

    /// Removes the first item. An empty queue stays as it is, and gives `None`.
    fn pop_front(&mut self) -> Option<T>;

    /// The item that would leave next, or `None` if the queue is empty.
    fn first(&self) -> Option<&T>;

    /// The number of items.
    fn len(&self) -> usize;

    /// Whether there are no items.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

/// A sequence of any length, which items enter and leave at both ends.
///
/// It owns its items, keeps none that was popped, and drops the rest when it is dropped. It does so
/// without deep recursion: it may hold 100,000 items, and the call stack has 1 MiB.
pub trait DoubleEnded<T> {
    /// An empty deque.
    fn new() -> Self
    where
        Self: Sized;

    /// Adds `item` before the first item.
    fn push_front(&mut self, item: T);

    /// Adds `item` behind the last item.
    fn push_back(&mut self, item: T);

    /// Removes the first item. An empty deque stays as it is, and gives `None`.
    fn pop_front(&mut self) -> Option<T>;

    /// Removes the last item. An empty deque stays as it is, and gives `None`.
    fn pop_back(&mut self) -> Option<T>;

    /// The first item, or `None` if the deque is empty.
    fn first(&self) -> Option<&T>;

    /// The last item, or `None` if the deque is empty.
    fn last(&self) -> Option<&T>;

    /// The item at `index`, where the first is at 0. `None` for every index from `len()` on.
    fn get(&self, index: usize) -> Option<&T>;

    /// The number of items.
    fn len(&self) -> usize;

    /// Whether there are no items.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

/// A sequence of bounded length in a cyclic array, which items enter and leave at both ends.
///
/// It owns its items, keeps none that was popped, and drops the rest when it is dropped. It does so
/// without deep recursion: it may hold 100,000 items, and the call stack has 1 MiB.
pub trait Cyclic<T> {
    /// An empty ring with room for `capacity` items. That may be 0.
    fn new(capacity: usize) -> Self
    where
        Self: Sized;

    /// Adds `item` before the first item. A full ring stays as it is, and gives `Err(item)`.
    fn push_front(&mut self, item: T) -> Result<(), T>;

    /// Adds `item` behind the last item. A full ring stays as it is, and gives `Err(item)`.
    fn push_back(&mut self, item: T) -> Result<(), T>;

    /// Removes the first item. An empty ring stays as it is, and gives `None`.
    fn pop_front(&mut self) -> Option<T>;

    /// Removes the last item. An empty ring stays as it is, and gives `None`.
    fn pop_back(&mut self) -> Option<T>;

    /// The first item, or `None` if the ring is empty.
    fn first(&self) -> Option<&T>;

    /// The last item, or `None` if the ring is empty.
    fn last(&self) -> Option<&T>;

    /// The item at `index`, where the first is at 0. `None` for every index from `len()` on.
    fn get(&self, index: usize) -> Option<&T>;

    /// The number of items.
    fn len(&self) -> usize;

    /// Whether there are no items.
    fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The inside: `RingView::new(cells, head, tail)`, where `cells` yields an `Option<&T>` for
    /// each cell of the array, from cell 0 on. Its time and memory are not counted.
    fn view(&self) -> RingView<'_, T>;
}

/// The inside of a cyclic array.
#[derive(Debug)]
pub struct RingView<'a, T> {
    cells: Vec<Option<&'a T>>,
    head: usize,
    tail: usize,
}

impl<'a, T> RingView<'a, T> {
    /// All cells in the order of the array, and the two positions in it.
    pub fn new(cells: impl IntoIterator<Item = Option<&'a T>>, head: usize, tail: usize) -> Self {
        Self { cells: cells.into_iter().collect(), head, tail }
    }

    /// What each cell holds.
    pub fn cells(&self) -> &[Option<&'a T>] {
        &self.cells
    }

    /// The cell of the first item.
    pub fn head(&self) -> usize {
        self.head
    }

    /// The cell behind the last item.
    pub fn tail(&self) -> usize {
        self.tail
    }
}
