//! The checks of a sorted sequence's answers and order.

use super::rules::{AS_STORED, ASCENDING};
use super::scripts::{FIND, FIND_PRESENT, LEN};
use super::{Entries, Order, Sorted, insert, sequence};
use crate::catalogue::{BASICS, Check};
use crate::kinds::container::{Container, Tour};
use crate::lab::Lab;
use crate::script::{Examiner, Maker, Script};
use lemmark_runner::protocol::sorted::Op;

/// Short scripts use the keys 1 to 4. Four operations can put those in any order.
const FEW: usize = 4;

const INSERT_FEW: Maker<Entries> = |entries, pick| Some(entries.insertion(pick(FEW)? as u64 + 1));
const REMOVE_FEW: Maker<Entries> = |_, pick| Some(Op::Remove { key: pick(FEW)? as u64 + 1 });

/// Every script of four insertions.
fn insertions() -> Vec<Script<Entries>> {
    sequence([]).then_every(&[(1, INSERT_FEW)], FEW)
}

/// Every script of three updates, on an empty sequence and on one that holds all the keys.
fn updates() -> Vec<Script<Entries>> {
    let every =
        |n| sequence((1..=n).map(insert)).then_every(&[(1, INSERT_FEW), (1, REMOVE_FEW)], 3);
    [0, FEW as u64].into_iter().flat_map(every).collect()
}

fn each_then(mut scripts: Vec<Script<Entries>>, ops: &[Op]) -> Vec<Script<Entries>> {
    scripts.iter_mut().for_each(|script| script.ops.extend_from_slice(ops));
    scripts
}

/// For each size, a script that looks for every key, and for a missing one in every gap.
pub(crate) fn searches(
    lab: &mut Lab<'_>,
    sizes: impl IntoIterator<Item = u64>,
) -> Vec<Script<Entries>> {
    let script = |n| {
        let mut script = Order::Random.fill(lab, n);
        script.ops.extend((0..=2 * n).map(|key| Op::Find { key }));
        script
    };
    sizes.into_iter().map(script).collect()
}

pub(crate) const BASIC_USE: Check = Check {
    name: BASICS,
    points: 1,
    promise: "A key that is inserted into an empty sequence is found, with its value.",
    method: "One key goes into each of two sequences. Only new, insert and find are called.",
    hint: "Start with new, insert and find. The other checks need these. A search must also look at \
           a range of one entry.",
    requires: &[],
    run: |lab| {
        let scripts = [1, 2].map(|key| sequence([insert(key), Op::Find { key }]));
        Examiner::new::<Sorted>(&[]).hold(lab, scripts)
    },
};

pub(crate) const SORTED: Check = Check {
    name: "sorted",
    points: 4,
    promise: "After every operation the keys are stored in ascending order, each of them once.",
    method: "The view is compared with a model after each change, and must itself compare no keys. \
             The scripts are all short ones on four keys, and random ones on up to 200.",
    hint: "Try a new smallest key, a new largest key, and a key that is present. swap_remove does \
           not keep the order.",
    requires: &[],
    run: |lab| {
        let scripts = [insertions(), updates(), Tour::changing::<Sorted>().scripts::<Sorted>(lab)];
        Examiner::new::<Sorted>(&[ASCENDING, AS_STORED]).hold(lab, scripts.concat())
    },
};

pub(crate) const INSERTS: Check = Check {
    name: "insert",
    points: 2,
    promise: "insert adds a new key. A key that is present gets the new value, and gives back the old.",
    method: "All short scripts of insert, and random longer ones. The answers of insert and len are \
             compared with a model.",
    hint: "A key that is present must not be added again, or counted again.",
    requires: &[],
    run: |lab| {
        let tour = Tour::new(Sorted::ADDS, &[]).with(Sorted::CHANGES).with(&[(1, LEN)]);
        let scripts = [each_then(insertions(), &[Op::Len]), tour.scripts::<Sorted>(lab)];
        Examiner::new::<Sorted>(&[]).hold(lab, scripts.concat())
    },
};

pub(crate) const FINDS: Check = Check {
    name: "find",
    points: 3,
    promise: "find returns the value of a key that is present, and None for any other.",
    method: "At every size up to 33, each key is looked for, and a missing one in each gap and at \
             both ends. Random scripts of insert and find follow.",
    hint: "Try the empty sequence, the first key, the last key, and keys beyond both. The place \
           where a search ends may hold another key, or none.",
    requires: &[],
    run: |lab| {
        let tour = Tour::new(Sorted::ADDS, &[]).with(&[(1, FIND), (1, FIND_PRESENT)]);
        let scripts = [searches(lab, 0..=33), tour.scripts::<Sorted>(lab)];
        Examiner::new::<Sorted>(&[]).hold(lab, scripts.concat())
    },
};

pub(crate) const REMOVES: Check = Check {
    name: "remove",
    points: 2,
    promise: "remove takes out its key and no other, and leaves all as it is if the key is absent.",
    method: "All short scripts of insert and remove, each followed by len and the removal of every \
             key, and random longer ones. The answers are compared with a model.",
    hint: "Check that the key at the place you found is the one asked for. The entries behind it \
           must stay, and the count goes down only if something was removed.",
    requires: &[],
    run: |lab| {
        let mut audit = vec![Op::Len];
        audit.extend((1..=FEW as u64).map(|key| Op::Remove { key }));
        let tour = Tour::new(Sorted::ADDS, Sorted::REMOVES).with(&[(1, LEN)]);
        let scripts = [each_then(updates(), &audit), tour.scripts::<Sorted>(lab)];
        Examiner::new::<Sorted>(&[]).hold(lab, scripts.concat())
    },
};
