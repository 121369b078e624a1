//! Scripts and views of sequences, as a student would write and draw them.

use crate::script::answer_text;
use crate::text::{list, thousands};
use lemmark_runner::protocol::Answer;
use lemmark_runner::protocol::sequence::{End, Op, Ring, Setup};

pub(super) fn setup(setup: Setup) -> String {
    match setup {
        Setup::Stack => "an empty stack".into(),
        Setup::Queue => "an empty queue".into(),
        Setup::Deque => "an empty deque".into(),
        Setup::Ring { capacity } => {
            format!("an empty ring of capacity {}", thousands(capacity as u64))
        }
    }
}

/// The name of the method that `op` calls.
pub(super) fn method(op: Op) -> &'static str {
    let at = |end, [front, back, top]: [&'static str; 3]| match end {
        End::Front => front,
        End::Back => back,
        End::Top => top,
    };
    match op {
        Op::Push { end, .. } => at(end, ["push_front", "push_back", "push"]),
        Op::Pop { end } | Op::Drain { end } => at(end, ["pop_front", "pop_back", "pop"]),
        Op::Peek { end } => at(end, ["first", "last", "top"]),
        Op::Get { .. } => "get",
        Op::Len => "len",
        Op::IsEmpty => "is_empty",
    }
}

pub(super) fn op(op: Op) -> String {
    let method = method(op);
    match op {
        Op::Get { index: u64::MAX } => "get(usize::MAX)".into(),
        Op::Push { item: number, .. } | Op::Get { index: number } => format!("{method}({number})"),
        Op::Drain { .. } => format!("iter::from_fn(|| {method}()).count()"),
        _ => format!("{method}()"),
    }
}

pub(super) fn answer(answer: &Answer) -> String {
    match answer {
        // This is shown only where it differs from the model, so it is from the push of a ring.
        Answer::Done => "Ok(())".into(),
        other => answer_text(other),
    }
}

fn cell(cell: Option<u64>) -> String {
    cell.map_or("_".into(), |item| item.to_string())
}

pub(super) fn view(ring: &Ring) -> Vec<String> {
    let cells = list(ring.cells.iter().copied().map(cell));
    vec![format!("cells [{cells}], head {}, tail {}", ring.head, ring.tail)]
}
