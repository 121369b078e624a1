//! One maker for each use of a table.

use super::{Table, value_of};
use crate::script::{Maker, Model, Pick};
use lemmark_runner::protocol::table::Op;

fn present(table: &Table, pick: Pick<'_>) -> Option<u64> {
    table.entries.keys().nth(pick(table.len())?).copied()
}

/// One of the smallest keys that are absent. Keys that were removed come back soon this way.
fn absent(table: &Table, pick: Pick<'_>) -> Option<u64> {
    let mut key = pick(2 + table.len() / 2)? as u64;
    for taken in table.entries.keys() {
        if *taken > key {
            break;
        }
        key += 1;
    }
    Some(key)
}

/// Each insert has a value of its own, so that a stale one shows.
fn insert(table: &Table, key: u64) -> Op {
    Op::Insert { key, value: value_of(table.writes) }
}

pub(crate) const INSERT_NEW: Maker<Table> = |table, pick| Some(insert(table, absent(table, pick)?));
pub(crate) const OVERWRITE: Maker<Table> = |table, pick| Some(insert(table, present(table, pick)?));
pub(crate) const HIT: Maker<Table> = |table, pick| Some(Op::Find { key: present(table, pick)? });
pub(crate) const MISS: Maker<Table> = |table, pick| Some(Op::Find { key: absent(table, pick)? });
pub(crate) const REMOVE: Maker<Table> =
    |table, pick| Some(Op::Remove { key: present(table, pick)? });
pub(crate) const REMOVE_ABSENT: Maker<Table> =
    |table, pick| Some(Op::Remove { key: absent(table, pick)? });
pub(crate) const LEN: Maker<Table> = |_, _| Some(Op::Len);
