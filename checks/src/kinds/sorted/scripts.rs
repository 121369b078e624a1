//! The operations and the scripts from which the checks of sorted sequences are built.

use super::Entries;
use super::model::FIRST_VALUE;
use super::rules::{AS_STORED, ASCENDING};
use crate::kinds::container::{Container, ownership};
use crate::lab::Lab;
use crate::script::{Maker, Mix, Model, Pick, Rule, Script, Spec};
use lemmark_runner::protocol::sorted::{Op, Setup};
use rand::seq::SliceRandom;

/// Either task, as the checks that they share see it.
pub(crate) struct Sorted;

impl Spec for Sorted {
    type Model = Entries;
    const RULES: &'static [Rule<Entries>] = &[ASCENDING, AS_STORED, ownership()];
}

impl Container for Sorted {
    const RANDOMISED: bool = false;
    const ADDS: Mix<'static, Entries> = &[(1, INSERT)];
    const REMOVES: Mix<'static, Entries> = &[(3, REMOVE_PRESENT), (1, REMOVE)];
    const CHANGES: Mix<'static, Entries> = &[(1, REPLACE)];
    const READS: Mix<'static, Entries> = &[(2, FIND_PRESENT), (2, FIND), (1, LEN)];

    fn any_setup(_: &mut Lab<'_>, _: u64) -> Setup {
        Setup::Empty
    }

    fn usual_setup(_: &mut Lab<'_>, _: u64) -> Setup {
        Setup::Empty
    }

    fn add(serial: u64) -> Op {
        insert(scattered(serial))
    }

    fn remove(serial: u64) -> Op {
        Op::Remove { key: scattered(serial) }
    }
}

/// A different key for each serial number below the prime. The factor is about 0.618 of it, so that
/// each key falls between earlier ones.
fn scattered(serial: u64) -> u64 {
    serial * 61_805 % 100_003
}

/// A key that may be present or not, and may lie beyond either end.
fn any_key(entries: &Entries, pick: Pick<'_>) -> Option<u64> {
    Some(pick(3 * entries.len() + 8)? as u64)
}

fn present_key(entries: &Entries, pick: Pick<'_>) -> Option<u64> {
    entries.keys().nth(pick(entries.len())?)
}

const INSERT: Maker<Entries> = |entries, pick| Some(entries.insertion(any_key(entries, pick)?));
const REPLACE: Maker<Entries> =
    |entries, pick| Some(entries.insertion(present_key(entries, pick)?));
const REMOVE: Maker<Entries> = |entries, pick| Some(Op::Remove { key: any_key(entries, pick)? });
const REMOVE_PRESENT: Maker<Entries> =
    |entries, pick| Some(Op::Remove { key: present_key(entries, pick)? });
pub(super) const FIND: Maker<Entries> =
    |entries, pick| Some(Op::Find { key: any_key(entries, pick)? });
pub(super) const FIND_PRESENT: Maker<Entries> =
    |entries, pick| Some(Op::Find { key: present_key(entries, pick)? });
pub(super) const LEN: Maker<Entries> = |_, _| Some(Op::Len);

/// An insertion whose value follows from its key.
pub(crate) fn insert(key: u64) -> Op {
    Op::Insert { key, value: FIRST_VALUE + key }
}

pub(crate) fn sequence(ops: impl IntoIterator<Item = Op>) -> Script<Entries> {
    Script::new(Setup::Empty, ops)
}

/// An order in which to go through n keys.
#[derive(Clone, Copy)]
pub(crate) enum Order {
    Ascending,
    Descending,
    Random,
}

impl Order {
    /// The odd keys below 2n. That leaves a missing key in each gap, and at both ends.
    pub fn keys(self, lab: &mut Lab<'_>, n: u64) -> Vec<u64> {
        let mut keys: Vec<_> = (0..n).map(|rank| 2 * rank + 1).collect();
        match self {
            Self::Ascending => {}
            Self::Descending => keys.reverse(),
            Self::Random => keys.shuffle(&mut lab.rng),
        }
        keys
    }

    /// A script that inserts those keys.
    pub fn fill(self, lab: &mut Lab<'_>, n: u64) -> Script<Entries> {
        sequence(self.keys(lab, n).into_iter().map(insert))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Ascending => "ascending",
            Self::Descending => "descending",
            Self::Random => "random",
        }
    }
}
