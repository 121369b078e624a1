//! One maker for each operation on a pool.

use super::{FIRST_ITEM, Pool};
use crate::script::{Maker, Model, Pick};
use lemmark_runner::protocol::list::Op;

/// Items repeat with this period, so that a search has several matches to choose from.
const VALUES: usize = 3;

fn any_node(pool: &Pool, pick: Pick<'_>) -> Option<usize> {
    pool.alive().nth(pick(pool.lists() + pool.len())?)
}

fn any_item(pool: &Pool, pick: Pick<'_>) -> Option<usize> {
    pool.alive().nth(pool.lists() + pick(pool.len())?)
}

/// The first and the last item of a run.
fn any_run(pool: &Pool, pick: Pick<'_>) -> Option<(usize, usize)> {
    let a = any_item(pool, pick)?;
    Some((a, pool.run_from(a).nth(pick(pool.run_from(a).count())?)?))
}

/// The value that the node called `new` gets.
pub(crate) fn value(new: usize) -> u64 {
    ((new - FIRST_ITEM) % VALUES + 1) as u64
}

pub(crate) const NEW_LIST: Maker<Pool> = |pool, _| Some(Op::NewList { new: pool.lists() });
pub(crate) const NEXT: Maker<Pool> = |pool, pick| Some(Op::Next { node: any_node(pool, pick)? });
pub(crate) const PREV: Maker<Pool> = |pool, pick| Some(Op::Prev { node: any_node(pool, pick)? });
pub(crate) const ITEM: Maker<Pool> = |pool, pick| Some(Op::Item { node: any_node(pool, pick)? });
pub(crate) const IS_EMPTY: Maker<Pool> =
    |pool, pick| Some(Op::IsEmpty { list: pick(pool.lists())? });
pub(crate) const FIRST: Maker<Pool> = |pool, pick| Some(Op::First { list: pick(pool.lists())? });
pub(crate) const LAST: Maker<Pool> = |pool, pick| Some(Op::Last { list: pick(pool.lists())? });

pub(crate) const SPLICE: Maker<Pool> = |pool, pick| {
    let (a, b) = any_run(pool, pick)?;
    Some(Op::Splice { a, b, t: any_node(pool, pick)? })
};

pub(crate) const MOVE_AFTER: Maker<Pool> =
    |pool, pick| Some(Op::MoveAfter { node: any_item(pool, pick)?, t: any_node(pool, pick)? });

pub(crate) const MOVE_TO_FRONT: Maker<Pool> =
    |pool, pick| Some(Op::MoveToFront { node: any_item(pool, pick)?, list: pick(pool.lists())? });

pub(crate) const MOVE_TO_BACK: Maker<Pool> =
    |pool, pick| Some(Op::MoveToBack { node: any_item(pool, pick)?, list: pick(pool.lists())? });

pub(crate) const INSERT_AFTER: Maker<Pool> = |pool, pick| {
    Some(Op::InsertAfter { t: any_node(pool, pick)?, item: value(pool.fresh()), new: pool.fresh() })
};

pub(crate) const INSERT_BEFORE: Maker<Pool> = |pool, pick| {
    Some(Op::InsertBefore {
        t: any_node(pool, pick)?,
        item: value(pool.fresh()),
        new: pool.fresh(),
    })
};

pub(crate) const PUSH_FRONT: Maker<Pool> = |pool, pick| {
    Some(Op::PushFront { list: pick(pool.lists())?, item: value(pool.fresh()), new: pool.fresh() })
};

pub(crate) const PUSH_BACK: Maker<Pool> = |pool, pick| {
    Some(Op::PushBack { list: pick(pool.lists())?, item: value(pool.fresh()), new: pool.fresh() })
};

pub(crate) const POP_FRONT: Maker<Pool> =
    |pool, pick| Some(Op::PopFront { list: pick(pool.lists())? });

pub(crate) const POP_BACK: Maker<Pool> =
    |pool, pick| Some(Op::PopBack { list: pick(pool.lists())? });

pub(crate) const REMOVE: Maker<Pool> =
    |pool, pick| Some(Op::Remove { node: any_item(pool, pick)? });

/// Looks for each value that items have, and for 0, which none has.
pub(crate) const FIND_NEXT: Maker<Pool> =
    |pool, pick| Some(Op::FindNext { from: any_node(pool, pick)?, item: pick(VALUES + 1)? as u64 });

pub(crate) const SPLICE_AFTER: Maker<Pool> = |pool, pick| {
    let (a, b) = any_run(pool, pick)?;
    Some(Op::SpliceAfter { before: pool.prev(a), b, t: any_node(pool, pick)? })
};

pub(crate) const REMOVE_AFTER: Maker<Pool> =
    |pool, pick| Some(Op::RemoveAfter { t: any_node(pool, pick)? });

pub(crate) const FIND_BEFORE: Maker<Pool> = |pool, pick| {
    Some(Op::FindBefore { from: any_node(pool, pick)?, item: pick(VALUES + 1)? as u64 })
};
