//! Keeps heads and items in separate arrays, and tells them apart by a bit of the handle. The last
//! pointers are set case by case. Free cells form a queue, so the oldest is used first.

use lemmark_api::{Handle, SinglyLinked};
use std::collections::VecDeque;

/// A pool of lists.
pub struct SinglyLinkedList<T> {
    heads: Vec<Head>,
    cells: Vec<(Handle, Option<Box<T>>)>,
    free: VecDeque<usize>,
}

struct Head {
    first: Handle,
    last: Handle,
}

/// Handles count down from the largest number, with the heads on the odd ones.
fn handle(index: usize, head: bool) -> Handle {
    Handle(!(2 * index + usize::from(!head)))
}

fn index(node: Handle) -> usize {
    !node.0 / 2
}

fn is_head(node: Handle) -> bool {
    node.0 % 2 == 1
}

impl<T> SinglyLinkedList<T> {
    /// Sets the link out of `node`, and returns the old one.
    fn redirect(&mut self, node: Handle, to: Handle) -> Handle {
        let link = match is_head(node) {
            true => &mut self.heads[index(node)].first,
            false => &mut self.cells[index(node)].0,
        };
        std::mem::replace(link, to)
    }

    fn note_last(&mut self, node: Handle, follower: Handle) {
        if is_head(follower) {
            self.heads[index(follower)].last = node;
        }
    }
}

impl<T: Eq> SinglyLinked<T> for SinglyLinkedList<T> {
    fn new() -> Self {
        Self { heads: Vec::new(), cells: Vec::with_capacity(1000), free: VecDeque::new() }
    }

    fn new_list(&mut self) -> Handle {
        let head = handle(self.heads.len(), true);
        self.heads.push(Head { first: head, last: head });
        head
    }

    fn next(&self, node: Handle) -> Handle {
        if is_head(node) { self.heads[index(node)].first } else { self.cells[index(node)].0 }
    }

    fn item(&self, node: Handle) -> Option<&T> {
        if is_head(node) { None } else { self.cells[index(node)].1.as_deref() }
    }

    fn last(&self, list: Handle) -> Handle {
        self.heads[index(list)].last
    }

    fn splice(&mut self, before: Handle, b: Handle, t: Handle) {
        if before == t {
            return;
        }
        let after_target = self.redirect(t, self.next(before));
        let after_run = self.redirect(b, after_target);
        self.redirect(before, after_run);
        self.note_last(before, after_run);
        self.note_last(b, after_target);
    }

    fn insert_after(&mut self, t: Handle, item: T) -> Handle {
        let follower = self.next(t);
        let cell = self.free.pop_front().unwrap_or(self.cells.len());
        if cell == self.cells.len() {
            self.cells.push((follower, None));
        }
        self.cells[cell] = (follower, Some(Box::new(item)));
        let node = handle(cell, false);
        self.redirect(t, node);
        self.note_last(node, follower);
        node
    }

    fn remove_after(&mut self, t: Handle) -> Option<T> {
        let node = Some(self.next(t)).filter(|node| !is_head(*node))?;
        let follower = self.next(node);
        self.redirect(t, follower);
        self.note_last(t, follower);
        self.free.push_back(index(node));
        self.cells[index(node)].1.take().map(|item| *item)
    }

    fn push_front(&mut self, list: Handle, item: T) -> Handle {
        self.insert_after(list, item)
    }

    fn push_back(&mut self, list: Handle, item: T) -> Handle {
        let last = self.last(list);
        let node = self.push_front(list, item);
        if last != list {
            self.splice(list, node, last);
        }
        node
    }

    fn pop_front(&mut self, list: Handle) -> Option<T> {
        self.remove_after(list)
    }

    fn find_next(&self, from: Handle, item: &T) -> Option<Handle> {
        std::iter::successors(Some(from), |node| Some(self.next(*node)))
            .take_while(|node| !is_head(self.next(*node)))
            .find(|node| self.item(self.next(*node)) == Some(item))
    }
}
