/// Names a node of a pool: a dummy head or an item. The number is the pool's own, say an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Handle(pub usize);

/// A pool of doubly linked lists. Each list is a ring through a dummy head, which holds no item and
/// whose handle names the list. An empty list is a head that links to itself both ways.
///
/// A handle stays valid until its node is removed, wherever the node moves. The grader passes valid
/// handles only, and keeps every precondition.
pub trait DoublyLinked<T: Eq> {
    /// A pool with no lists.
    fn new() -> Self
    where
        Self: Sized;

    /// Adds an empty list, and returns its head.
    fn new_list(&mut self) -> Handle;

    /// The node after `node`, which may be a head. After the last item comes the head.
    fn next(&self, node: Handle) -> Handle;

    /// The node before `node`, which may be a head. Before the first item comes the head.
    fn prev(&self, node: Handle) -> Handle;

    /// The item in `node`, or `None` for a head.
    fn item(&self, node: Handle) -> Option<&T>;

    /// Whether the list has no items.
    fn is_empty(&self, list: Handle) -> bool;

    /// The node of the first item, or `None` if the list is empty.
    fn first(&self, list: Handle) -> Option<Handle>;

    /// The node of the last item, or `None` if the list is empty.
    fn last(&self, list: Handle) -> Option<Handle>;

    /// Moves the run from `a` to `b`, both included, directly behind `t`, in this list or another.
    ///
    /// `b` is `a` or comes after it, and the run holds neither a head nor `t`. `t` may be a head,
    /// and may be the node that is already before `a`.
    fn splice(&mut self, a: Handle, b: Handle, t: Handle);

    /// Moves the item `node` directly behind `t`, which is any node of any list.
    /// If `node` is `t`, nothing changes.
    fn move_after(&mut self, node: Handle, t: Handle);

    /// Makes the item `node`, of any list, the first of `list`. It may be the first already.
    fn move_to_front(&mut self, node: Handle, list: Handle);

    /// Makes the item `node`, of any list, the last of `list`. It may be the last already.
    fn move_to_back(&mut self, node: Handle, list: Handle);

    /// Adds `item` directly behind `t`, which may be a head, and returns its node.
    fn insert_after(&mut self, t: Handle, item: T) -> Handle;

    /// Adds `item` directly before `t`, which may be a head, and returns its node.
    fn insert_before(&mut self, t: Handle, item: T) -> Handle;

    /// Adds `item` at the front of the list, and returns its node.
    fn push_front(&mut self, list: Handle, item: T) -> Handle;

    /// Adds `item` at the back of the list, and returns its node.
    fn push_back(&mut self, list: Handle, item: T) -> Handle;

    /// Removes the first item. An empty list stays as it is, and gives `None`.
    fn pop_front(&mut self, list: Handle) -> Option<T>;

    /// Removes the last item. An empty list stays as it is, and gives `None`.
    fn pop_back(&mut self, list: Handle) -> Option<T>;

    /// Removes `node`, which is not a head, and returns its item.
    fn remove(&mut self, node: Handle) -> T;

    /// The first node after `from` whose item equals `item`. `from` may be a head, and is not itself
    /// looked at. The search ends at the head of the list, with `None`.
    fn find_next(&self, from: Handle, item: &T) -> Option<Handle>;
}

/// A pool of singly linked lists. Each list is a ring through a dummy head, which holds no item and
/// whose handle names the list. The head also points to the last node of its list. An empty list is
/// a head that links to itself, and is its own last node.
///
/// A node does not know the one before it. So an operation that takes nodes out of a list is given
/// their predecessor, and a search returns one.
///
/// A handle stays valid until its node is removed, wherever the node moves. The grader passes valid
/// handles only, and keeps every precondition.
pub trait SinglyLinked<T: Eq> {
    /// A pool with no lists.
    fn new() -> Self
    where
        Self: Sized;

    /// Adds an empty list, and returns its head.
    fn new_list(&mut self) -> Handle;

    /// The node after `node`, which may be a head. After the last item comes the head.
    fn next(&self, node: Handle) -> Handle;

    /// The item in `node`, or `None` for a head.
    fn item(&self, node: Handle) -> Option<&T>;

    /// The last pointer: the node of the last item, or the head itself if the list is empty.
    fn last(&self, list: Handle) -> Handle;

    /// Moves the run from the node after `before` to `b`, both included, directly behind `t`, in this
    /// list or another.
    ///
    /// `b` comes after `before`, and the run holds neither a head nor `t`. `before` and `t` may be
    /// heads. If `t` is `before`, nothing changes.
    fn splice(&mut self, before: Handle, b: Handle, t: Handle);

    /// Adds `item` directly behind `t`, which may be a head, and returns its node.
    fn insert_after(&mut self, t: Handle, item: T) -> Handle;

    /// Removes the item directly behind `t`, which may be a head. If `t` is the last node of its
    /// list, nothing changes, and the answer is `None`.
    fn remove_after(&mut self, t: Handle) -> Option<T>;

    /// Adds `item` at the front of the list, and returns its node.
    fn push_front(&mut self, list: Handle, item: T) -> Handle;

    /// Adds `item` at the back of the list, and returns its node.
    fn push_back(&mut self, list: Handle, item: T) -> Handle;

    /// Removes the first item. An empty list stays as it is, and gives `None`.
    fn pop_front(&mut self, list: Handle) -> Option<T>;

    /// Looks for the first node after `from` whose item equals `item`, and returns the node before
    /// it, which may be `from`. `from` may be a head, and its own item is not looked at. The search
    /// ends at the head of the list, with `None`.
    fn find_next(&self, from: Handle, item: &T) -> Option<Handle>;
}
