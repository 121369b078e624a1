use super::Driver;
use crate::child::meter::inside;
use crate::child::{Session, Token};
use crate::protocol::Answer;
use crate::protocol::sequence::{End, Op, Ring, Setup};
use lemmark_api::{Cyclic, DoubleEnded, Fifo, Lifo};

/// Serves a stack.
pub fn stack<S: Lifo<Token> + 'static>(session: &mut Session<'_>) {
    run(session, |_| Sequence::Stack(boxed(S::new)));
}

/// Serves a queue.
pub fn queue<Q: Fifo<Token> + 'static>(session: &mut Session<'_>) {
    run(session, |_| Sequence::Queue(boxed(Q::new)));
}

/// Serves a deque.
pub fn deque<D: DoubleEnded<Token> + 'static>(session: &mut Session<'_>) {
    run(session, |_| Sequence::Deque(boxed(D::new)));
}

/// Serves a ring buffer.
pub fn ring_buffer<R: Cyclic<Token> + 'static>(session: &mut Session<'_>) {
    run(session, |capacity| Sequence::Ring(boxed(|| R::new(capacity))));
}

/// The box counts as the submission's memory, since it may hold an array in its own fields.
fn boxed<S>(new: impl FnOnce() -> S) -> Box<S> {
    inside(|| Box::new(new()))
}

fn run(session: &mut Session<'_>, new: fn(usize) -> Sequence) {
    session.run(&|setup: &Setup| match *setup {
        Setup::Ring { capacity } => new(capacity),
        _ => new(0),
    });
}

enum Sequence {
    Stack(Box<dyn Lifo<Token>>),
    Queue(Box<dyn Fifo<Token>>),
    Deque(Box<dyn DoubleEnded<Token>>),
    Ring(Box<dyn Cyclic<Token>>),
}

impl Sequence {
    fn push(&mut self, end: End, item: Token) -> Result<(), Token> {
        match (self, end) {
            (Self::Stack(stack), _) => stack.push(item),
            (Self::Queue(queue), _) => queue.push_back(item),
            (Self::Deque(deque), End::Front) => deque.push_front(item),
            (Self::Deque(deque), _) => deque.push_back(item),
            (Self::Ring(ring), End::Front) => ring.push_front(item)?,
            (Self::Ring(ring), _) => ring.push_back(item)?,
        }
        Ok(())
    }

    fn pop(&mut self, end: End) -> Option<Token> {
        match (self, end) {
            (Self::Stack(stack), _) => stack.pop(),
            (Self::Queue(queue), _) => queue.pop_front(),
            (Self::Deque(deque), End::Front) => deque.pop_front(),
            (Self::Deque(deque), _) => deque.pop_back(),
            (Self::Ring(ring), End::Front) => ring.pop_front(),
            (Self::Ring(ring), _) => ring.pop_back(),
        }
    }

    fn peek(&self, end: End) -> Option<&Token> {
        match (self, end) {
            (Self::Stack(stack), _) => stack.top(),
            (Self::Queue(queue), _) => queue.first(),
            (Self::Deque(deque), End::Front) => deque.first(),
            (Self::Deque(deque), _) => deque.last(),
            (Self::Ring(ring), End::Front) => ring.first(),
            (Self::Ring(ring), _) => ring.last(),
        }
    }

    fn get(&self, index: usize) -> Option<&Token> {
        match self {
            Self::Stack(_) | Self::Queue(_) => None,
            Self::Deque(deque) => deque.get(index),
            Self::Ring(ring) => ring.get(index),
        }
    }

    fn len(&self) -> usize {
        match self {
            Self::Stack(stack) => stack.len(),
            Self::Queue(queue) => queue.len(),
            Self::Deque(deque) => deque.len(),
            Self::Ring(ring) => ring.len(),
        }
    }

    fn is_empty(&self) -> bool {
        match self {
            Self::Stack(stack) => stack.is_empty(),
            Self::Queue(queue) => queue.is_empty(),
            Self::Deque(deque) => deque.is_empty(),
            Self::Ring(ring) => ring.is_empty(),
        }
    }
}

impl Driver for Sequence {
    type Setup = Setup;
    type Op = Op;
    type View = Option<Ring>;

    fn apply(&mut self, op: &Op, _: u64) -> Answer {
        let answer = |item: Option<&Token>| Answer::Item(item.map(|item| item.number));
        match *op {
            Op::Push { end, item } => {
                let item = Token::new(item);
                match inside(|| self.push(end, item)) {
                    Ok(()) => Answer::Done,
                    Err(item) => Answer::Refused(vec![item.number]),
                }
            }
            Op::Pop { end } => answer(inside(|| self.pop(end)).as_ref()),
            Op::Peek { end } => answer(inside(|| self.peek(end))),
            Op::Get { index } => answer(inside(|| self.get(index as usize))),
            Op::Len => Answer::Number(inside(|| self.len()) as u64),
            Op::IsEmpty => Answer::Flag(inside(|| self.is_empty())),
            Op::Drain { end } => {
                Answer::Number(std::iter::from_fn(|| inside(|| self.pop(end))).count() as u64)
            }
        }
    }

    fn view(&self) -> Option<Ring> {
        let Self::Ring(ring) = self else { return None };
        let view = inside(|| ring.view());
        let cells = view.cells().iter().map(|cell| cell.map(|item| item.number)).collect();
        let shown = Ring { cells, head: view.head(), tail: view.tail() };
        inside(|| drop(view));
        Some(shown)
    }

    fn finish(self) {
        inside(|| drop(self));
    }
}
