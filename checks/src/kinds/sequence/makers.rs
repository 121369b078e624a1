//! One maker for each operation on a sequence. Each picks among the ends that the task has.

use super::{Line, entries, exits};
use crate::script::{Maker, Model, Pick};
use lemmark_runner::protocol::sequence::{End, Op};

fn any(ends: &[End], pick: Pick<'_>) -> Option<End> {
    Some(ends[pick(ends.len())?])
}

/// A push, even if the ring is full.
pub(crate) const ANY_PUSH: Maker<Line> =
    |line, pick| Some(Op::Push { end: any(entries(line.setup()), pick)?, item: line.fresh() });

/// A push for which there is room.
pub(crate) const PUSH: Maker<Line> = |line, pick| ANY_PUSH(line, pick).filter(|_| !line.is_full());

pub(crate) const POP: Maker<Line> =
    |line, pick| Some(Op::Pop { end: any(exits(line.setup()), pick)? });

pub(crate) const PEEK: Maker<Line> =
    |line, pick| Some(Op::Peek { end: any(exits(line.setup()), pick)? });

pub(crate) const LEN: Maker<Line> = |_, _| Some(Op::Len);
pub(crate) const IS_EMPTY: Maker<Line> = |_, _| Some(Op::IsEmpty);

/// Every index in range, and those past it that a cyclic array may take for one in range: the next
/// few, some that go round the array once, and the largest, which overflows when the head is added.
pub(crate) const GET: Maker<Line> = |line, pick| {
    let len = line.len() as u64;
    let round = line.capacity().map_or(len.next_power_of_two(), |capacity| capacity as u64 + 1);
    let past = [len, len + 1, round, 2 * round, 4 * round, 1 << 32, u64::MAX];
    let choice = pick(line.len() + past.len())?;
    Some(Op::Get { index: choice.checked_sub(line.len()).map_or(choice as u64, |at| past[at]) })
};
