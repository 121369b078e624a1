use super::Driver;
use crate::child::meter::{Counter, inside};
use crate::child::{Ordered, Session, Token, tokens};
use crate::protocol::Answer;
use crate::protocol::sorted::{Op, Setup, View};
use lemmark_api::SortedSequence;
use std::{cmp::Ordering, fmt, mem};

/// The lowest address on the stack at which a key was used in this call. Stacks grow downwards.
static LOWEST: Counter = Counter::new(u64::MAX);

/// Serves a sorted sequence.
pub fn sorted<S: SortedSequence<SortedKey, Token> + 'static>(session: &mut Session<'_>) {
    run(session, || Box::new(S::new()));
}

type Sequence = Box<dyn SortedSequence<SortedKey, Token>>;

fn run(session: &mut Session<'_>, new: fn() -> Sequence) {
    session.run(&|_: &Setup| Sorted { sequence: inside(new), new, depth: 0 });
}

/// An ordered key that notes how deep the stack is when it is compared or dropped. That shows a
/// recursion in a sequence that is too slow to be filled until the stack overflows.
pub struct SortedKey(Ordered);

impl SortedKey {
    fn new(number: u64) -> Self {
        Self(Ordered(Token::new(number)))
    }
}

#[inline]
fn stack_address() -> u64 {
    let local = 0_u8;
    std::hint::black_box(&raw const local).addr() as u64
}

#[inline]
fn note_depth() {
    LOWEST.set(LOWEST.get().min(stack_address()));
}

impl PartialEq for SortedKey {
    #[inline(never)]
    fn eq(&self, other: &Self) -> bool {
        note_depth();
        self.0 == other.0
    }
}

impl Eq for SortedKey {}

impl Ord for SortedKey {
    #[inline(never)]
    fn cmp(&self, other: &Self) -> Ordering {
        note_depth();
        self.0.cmp(&other.0)
    }
}

impl PartialOrd for SortedKey {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Drop for SortedKey {
    #[inline(never)]
    fn drop(&mut self) {
        note_depth();
    }
}

impl fmt::Debug for SortedKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

struct Sorted {
    sequence: Sequence,
    new: fn() -> Sequence,
    /// The most bytes of stack that any call has been seen to use.
    depth: u64,
}

impl Driver for Sorted {
    type Setup = Setup;
    type Op = Op;
    type View = View;

    fn apply(&mut self, op: &Op, _: u64) -> Answer {
        let top = stack_address();
        LOWEST.set(top);
        let sequence = &mut self.sequence;
        let answer = match *op {
            Op::Insert { key, value } => {
                let (key, value) = (SortedKey::new(key), Token::new(value));
                Answer::Item(inside(|| sequence.insert(key, value)).map(|old| old.number))
            }
            Op::Find { key } => {
                let key = SortedKey::new(key);
                Answer::Item(inside(|| sequence.find(&key)).map(|value| value.number))
            }
            Op::Remove { key } => {
                let key = SortedKey::new(key);
                Answer::Item(inside(|| sequence.remove(&key)).map(|value| value.number))
            }
            Op::Len => Answer::Number(inside(|| sequence.len()) as u64),
            Op::Discard => {
                inside(|| *sequence = (self.new)());
                return Answer::Number(mem::take(&mut self.depth).max(top - LOWEST.get()));
            }
        };
        self.depth = self.depth.max(top - LOWEST.get());
        answer
    }

    fn view(&self) -> View {
        let shown = inside(|| self.sequence.view());
        let keys = shown.iter().map(|key| key.0.0.number).collect();
        inside(|| drop(shown));
        View { keys, comparisons: tokens::uses().0.comparisons }
    }

    fn finish(self) {
        inside(|| drop(self.sequence));
    }
}
