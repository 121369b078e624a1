//! Scripts in which keys get in each other's way.

use super::{Open, OpenTables, Probing};
use crate::kinds::container::{Container, Tour};
use crate::kinds::table::dynamic::{self, insert, resizing};
use crate::kinds::table::{Table, setup};
use crate::lab::Lab;
use crate::script::Script;
use lemmark_runner::hashing::Rig;
use lemmark_runner::protocol::table::{Op, Size};

/// Functions that reach only `width` cells around the end of the table, for several rebuilds.
pub(crate) fn narrow(width: u64) -> Rig {
    Rig::Narrow { from: 0, to: 16, width }
}

pub(super) fn find(key: u64) -> Op {
    Op::Find { key }
}

/// A fixed size of at least `cells` cells, which scripts fill but do not exceed.
pub(crate) fn snug<P: Probing>(cells: u64) -> Size {
    let cells = P::SEQUENCE.size_from(cells);
    Size::Fixed { cells, keys: cells }
}

/// Every two changes of three colliding keys, then random scripts whose runs cross the end of the
/// table, then those of any table. With `reads`, there are lookups too.
pub(crate) fn crowded<P: Probing>(lab: &mut Lab<'_>, reads: bool) -> Vec<Script<Table>> {
    let tour = Tour::changing::<OpenTables<P>>();
    let mut scripts = Vec::new();
    for width in [1, 3] {
        let start = Script::new(setup(lab, snug::<P>(7), narrow(width)), (0..3).map(insert));
        scripts.extend(start.then_every(&tour.mix(1, 1), 2));
    }
    if reads {
        scripts.iter_mut().for_each(|script| script.ops.extend((0..5).map(find)));
    }
    let tour = if reads { tour.with(OpenTables::<P>::READS) } else { tour };
    for peak in [4, 7, 12, 24] {
        for rig in [narrow(1), narrow(2), narrow(4), narrow(7), Rig::Ideal] {
            let cells = P::SEQUENCE.size_from(peak + 1);
            for size in [Size::Fixed { cells, keys: cells - 1 }, resizing((3, 4))] {
                let setup = setup(lab, size, rig.clone());
                scripts.push(tour.script(lab, setup, peak as usize));
            }
        }
    }
    scripts.extend(dynamic::scripts::<Open<P>>(lab, reads));
    scripts
}

/// Stores `n` keys, and then replaces the oldest by a new one, `rounds` times.
pub(super) fn churn(n: u64, rounds: u64) -> impl Iterator<Item = Op> {
    let rounds = (0..rounds).flat_map(move |old| [Op::Remove { key: old }, insert(n + old)]);
    (0..n).map(insert).chain(rounds)
}

/// Scripted functions that give key i the home and the value of h2 in `values[i]`. With two functions
/// there is a rig for each order in which a table may draw them.
pub(crate) fn pinned<P: Probing>(values: &[[u64; 2]]) -> Vec<Rig> {
    let pins = |side: &usize| (0..).zip(values).map(|(key, pair)| (key, pair[*side])).collect();
    let orders: &[&[usize]] = if P::SEQUENCE.stepped { &[&[0, 1], &[1, 0]] } else { &[&[0]] };
    orders.iter().map(|order| Rig::Pinned(order.iter().map(pins).collect())).collect()
}
