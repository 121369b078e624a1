//! Keeps links and items in separate arrays, which are allocated ahead. Handles carry a generation, so
//! none is ever given out twice. Free nodes wait in a ring of their own, oldest first.

use lemmark_api::{DoublyLinked, Handle};

/// The head of the ring of free nodes.
const FREE: usize = 0;

/// A pool of lists.
pub struct DoublyLinkedList<T> {
    after: Vec<u32>,
    before: Vec<u32>,
    generation: Vec<u16>,
    items: Vec<Option<Box<T>>>,
}

fn slot(handle: Handle) -> usize {
    handle.0 >> 16
}

impl<T> DoublyLinkedList<T> {
    fn handle(&self, slot: u32) -> Handle {
        Handle((slot as usize) << 16 | usize::from(self.generation[slot as usize]))
    }

    fn grow(&mut self) -> usize {
        let slot = self.items.len();
        self.after.push(slot as u32);
        self.before.push(slot as u32);
        self.generation.push(0);
        self.items.push(None);
        slot
    }

    fn shift(&mut self, first: usize, last: usize, target: usize) {
        if first == target || self.before[first] as usize == target {
            return;
        }
        let (left, right, follower) = (self.before[first], self.after[last], self.after[target]);
        (self.after[left as usize], self.before[right as usize]) = (right, left);
        (self.after[target], self.before[first]) = (first as u32, target as u32);
        (self.after[last], self.before[follower as usize]) = (follower, last as u32);
    }

    fn add(&mut self, target: usize, item: T) -> Handle {
        let slot = match self.after[FREE] as usize {
            FREE => self.grow(),
            oldest => oldest,
        };
        self.items[slot] = Some(Box::new(item));
        self.shift(slot, slot, target);
        self.handle(slot as u32)
    }

    fn take(&mut self, slot: usize) -> Option<T> {
        let item = self.items[slot].take()?;
        self.generation[slot] = self.generation[slot].wrapping_add(1);
        self.shift(slot, slot, self.before[FREE] as usize);
        Some(*item)
    }
}

impl<T: Eq> DoublyLinked<T> for DoublyLinkedList<T> {
    fn new() -> Self {
        let mut pool = Self {
            after: Vec::with_capacity(1000),
            before: Vec::with_capacity(1000),
            generation: Vec::with_capacity(1000),
            items: Vec::with_capacity(1000),
        };
        pool.grow();
        pool
    }

    fn new_list(&mut self) -> Handle {
        let head = self.grow();
        self.handle(head as u32)
    }

    fn next(&self, node: Handle) -> Handle {
        self.handle(self.after[slot(node)])
    }

    fn prev(&self, node: Handle) -> Handle {
        self.handle(self.before[slot(node)])
    }

    fn item(&self, node: Handle) -> Option<&T> {
        self.items[slot(node)].as_deref()
    }

    fn is_empty(&self, list: Handle) -> bool {
        self.last(list).is_none()
    }

    fn first(&self, list: Handle) -> Option<Handle> {
        Some(self.next(list)).filter(|node| *node != list)
    }

    fn last(&self, list: Handle) -> Option<Handle> {
        Some(self.prev(list)).filter(|node| *node != list)
    }

    fn splice(&mut self, a: Handle, b: Handle, t: Handle) {
        self.shift(slot(a), slot(b), slot(t));
    }

    fn move_after(&mut self, node: Handle, t: Handle) {
        self.shift(slot(node), slot(node), slot(t));
    }

    fn move_to_front(&mut self, node: Handle, list: Handle) {
        self.shift(slot(node), slot(node), slot(list));
    }

    fn move_to_back(&mut self, node: Handle, list: Handle) {
        self.shift(slot(node), slot(node), self.before[slot(list)] as usize);
    }

    fn insert_after(&mut self, t: Handle, item: T) -> Handle {
        self.add(slot(t), item)
    }

    fn insert_before(&mut self, t: Handle, item: T) -> Handle {
        self.add(self.before[slot(t)] as usize, item)
    }

    fn push_front(&mut self, list: Handle, item: T) -> Handle {
        self.add(slot(list), item)
    }

    fn push_back(&mut self, list: Handle, item: T) -> Handle {
        self.add(self.before[slot(list)] as usize, item)
    }

    fn pop_front(&mut self, list: Handle) -> Option<T> {
        self.take(self.after[slot(list)] as usize)
    }

    fn pop_back(&mut self, list: Handle) -> Option<T> {
        self.take(self.before[slot(list)] as usize)
    }

    fn remove(&mut self, node: Handle) -> T {
        self.take(slot(node)).expect("not a head")
    }

    fn find_next(&self, from: Handle, item: &T) -> Option<Handle> {
        std::iter::successors(Some(self.next(from)), |node| Some(self.next(*node)))
            .take_while(|node| self.item(*node).is_some())
            .find(|node| self.item(*node) == Some(item))
    }
}
