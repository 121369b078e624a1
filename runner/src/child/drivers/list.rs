use super::{Driver, done};
use crate::child::meter::inside;
use crate::child::{Session, Token};
use crate::protocol::Answer;
use crate::protocol::list::{Node, Op, Setup, UNKNOWN};
use lemmark_api::{DoublyLinked, Handle, SinglyLinked};
use std::collections::BTreeMap;

/// Serves a pool of doubly linked lists.
pub fn doubly_linked<L: DoublyLinked<Token> + 'static>(session: &mut Session<'_>) {
    run_doubly(session, || Box::new(L::new()));
}

/// Serves a pool of singly linked lists.
pub fn singly_linked<L: SinglyLinked<Token> + 'static>(session: &mut Session<'_>) {
    run_singly(session, || Box::new(L::new()));
}

fn run_doubly(session: &mut Session<'_>, new: fn() -> Box<dyn DoublyLinked<Token>>) {
    session.run(&|setup| with_lists(Doubly { pool: inside(new), names: Names::default() }, setup));
}

fn run_singly(session: &mut Session<'_>, new: fn() -> Box<dyn SinglyLinked<Token>>) {
    let empty = || Singly { pool: inside(new), names: Names::default(), lists: 0 };
    session.run(&|setup| with_lists(empty(), setup));
}

fn with_lists<D: Driver<Op = Op>>(mut pool: D, setup: &Setup) -> D {
    for new in 0..setup.lists {
        pool.apply(&Op::NewList { new }, 0);
    }
    pool
}

/// Only a script that was edited by hand, or stored for the other kind of list, gets here.
fn foreign(op: &Op) -> ! {
    panic!("this kind of list has no operation {op:?}")
}

/// Translates between the script's names and the submission's handles.
#[derive(Default)]
struct Names {
    /// The handle of each node, and whether the node is alive.
    handles: Vec<(Handle, bool)>,
    /// The last node that had each handle. A link to a removed node still gets its name.
    names: BTreeMap<Handle, usize>,
}

impl Names {
    fn handle(&self, name: usize) -> Handle {
        self.handles[name].0
    }

    fn name(&self, handle: Handle) -> usize {
        self.names.get(&handle).copied().unwrap_or(UNKNOWN)
    }

    fn node(&self, handle: Option<Handle>) -> Answer {
        Answer::Node(handle.map(|handle| self.name(handle)))
    }

    /// Names a new node. The answer is that name, unless a living node has the handle already.
    fn add(&mut self, name: usize, handle: Handle) -> Answer {
        if self.handles.len() <= name {
            self.handles.resize(name + 1, (handle, false));
        }
        let owner = self.names.insert(handle, name).filter(|owner| self.handles[*owner].1);
        self.handles[name] = (handle, true);
        Answer::Node(Some(owner.unwrap_or(name)))
    }

    /// Notes that the node of `item` is gone.
    fn remove(&mut self, item: Option<Token>) -> Answer {
        if let Some(entry) = item.as_ref().and_then(|item| self.handles.get_mut(item.tag as usize))
        {
            entry.1 = false;
        }
        Answer::Item(item.map(|item| item.number))
    }

    fn alive(&self) -> impl Iterator<Item = (usize, Handle)> {
        let named = self.handles.iter().enumerate();
        named.filter_map(|(name, (handle, alive))| alive.then_some((name, *handle)))
    }
}

struct Doubly {
    pool: Box<dyn DoublyLinked<Token>>,
    names: Names,
}

impl Driver for Doubly {
    type Setup = Setup;
    type Op = Op;
    type View = Vec<Node>;

    fn apply(&mut self, op: &Op, _: u64) -> Answer {
        let (pool, names) = (&mut *self.pool, &mut self.names);
        let at = |name| names.handle(name);
        match *op {
            Op::NewList { new } => names.add(new, inside(|| pool.new_list())),
            Op::Next { node } => names.node(Some(inside(|| pool.next(at(node))))),
            Op::Prev { node } => names.node(Some(inside(|| pool.prev(at(node))))),
            Op::Item { node } => Answer::Item(inside(|| pool.item(at(node))).map(|it| it.number)),
            Op::IsEmpty { list } => Answer::Flag(inside(|| pool.is_empty(at(list)))),
            Op::First { list } => names.node(inside(|| pool.first(at(list)))),
            Op::Last { list } => names.node(inside(|| pool.last(at(list)))),
            Op::Splice { a, b, t } => done(|| pool.splice(at(a), at(b), at(t))),
            Op::MoveAfter { node, t } => done(|| pool.move_after(at(node), at(t))),
            Op::MoveToFront { node, list } => done(|| pool.move_to_front(at(node), at(list))),
            Op::MoveToBack { node, list } => done(|| pool.move_to_back(at(node), at(list))),
            Op::InsertAfter { t, item, new }
            | Op::InsertBefore { t, item, new }
            | Op::PushFront { list: t, item, new }
            | Op::PushBack { list: t, item, new } => {
                let (t, item) = (at(t), Token::tagged(item, new as u32));
                let handle = inside(|| match op {
                    Op::InsertAfter { .. } => pool.insert_after(t, item),
                    Op::InsertBefore { .. } => pool.insert_before(t, item),
                    Op::PushFront { .. } => pool.push_front(t, item),
                    _ => pool.push_back(t, item),
                });
                names.add(new, handle)
            }
            Op::PopFront { list: node } | Op::PopBack { list: node } | Op::Remove { node } => {
                let item = inside(|| match op {
                    Op::PopFront { .. } => pool.pop_front(at(node)),
                    Op::PopBack { .. } => pool.pop_back(at(node)),
                    _ => Some(pool.remove(at(node))),
                });
                names.remove(item)
            }
            Op::FindNext { from, item } => {
                let item = Token::new(item);
                names.node(inside(|| pool.find_next(at(from), &item)))
            }
            _ => foreign(op),
        }
    }

    fn view(&self) -> Vec<Node> {
        let node = |(name, handle)| {
            let pool = &self.pool;
            let (next, prev, item) =
                inside(|| (pool.next(handle), pool.prev(handle), pool.item(handle)));
            let (next, prev) = (self.names.name(next), Some(self.names.name(prev)));
            Node { name, next, prev, last: None, item: item.map(|item| item.number) }
        };
        self.names.alive().map(node).collect()
    }

    fn finish(self) {
        inside(|| drop(self.pool));
    }
}

struct Singly {
    pool: Box<dyn SinglyLinked<Token>>,
    names: Names,
    /// The names below this one are those of heads.
    lists: usize,
}

impl Driver for Singly {
    type Setup = Setup;
    type Op = Op;
    type View = Vec<Node>;

    fn apply(&mut self, op: &Op, _: u64) -> Answer {
        let (pool, names) = (&mut *self.pool, &mut self.names);
        let at = |name| names.handle(name);
        match *op {
            Op::NewList { new } => {
                self.lists += 1;
                names.add(new, inside(|| pool.new_list()))
            }
            Op::Next { node } => names.node(Some(inside(|| pool.next(at(node))))),
            Op::Item { node } => Answer::Item(inside(|| pool.item(at(node))).map(|it| it.number)),
            Op::LastNode { list } => names.node(Some(inside(|| pool.last(at(list))))),
            Op::SpliceAfter { before, b, t } => done(|| pool.splice(at(before), at(b), at(t))),
            Op::InsertAfter { t, item, new }
            | Op::PushFront { list: t, item, new }
            | Op::PushBack { list: t, item, new } => {
                let (t, item) = (at(t), Token::tagged(item, new as u32));
                let handle = inside(|| match op {
                    Op::InsertAfter { .. } => pool.insert_after(t, item),
                    Op::PushFront { .. } => pool.push_front(t, item),
                    _ => pool.push_back(t, item),
                });
                names.add(new, handle)
            }
            Op::PopFront { list: t } | Op::RemoveAfter { t } => {
                let item = inside(|| match op {
                    Op::PopFront { .. } => pool.pop_front(at(t)),
                    _ => pool.remove_after(at(t)),
                });
                names.remove(item)
            }
            Op::FindBefore { from, item } => {
                let item = Token::new(item);
                names.node(inside(|| pool.find_next(at(from), &item)))
            }
            _ => foreign(op),
        }
    }

    fn view(&self) -> Vec<Node> {
        let node = |(name, handle)| {
            let pool = &self.pool;
            let (next, item) = inside(|| (pool.next(handle), pool.item(handle)));
            let last = (name < self.lists).then(|| self.names.name(inside(|| pool.last(handle))));
            let (next, item) = (self.names.name(next), item.map(|item| item.number));
            Node { name, next, prev: None, last, item }
        };
        self.names.alive().map(node).collect()
    }

    fn finish(self) {
        inside(|| drop(self.pool));
    }
}
