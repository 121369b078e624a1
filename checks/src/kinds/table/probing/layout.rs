//! A view, read as an array that is searched along a probe sequence.

use super::Probing;
use super::sequence::{Offset, Sequence};
use crate::kinds::table::Table;
use crate::kinds::table::rules::key_in;
use crate::script::{Step, require};
use crate::text::count;
use lemmark_runner::protocol::table::{Array, View};
use std::collections::BTreeMap;

/// No submission has the memory for this many cells. Below it, no offset overflows.
const MAX_CELLS: u64 = 1 << 32;

/// An array with the right functions for its size. Its keys may be anywhere.
#[derive(Clone, Copy)]
pub(crate) struct Layout<'a> {
    pub array: &'a Array,
    table: &'a Table,
    sequence: &'static Sequence,
    offset: Offset,
}

impl<'a> Layout<'a> {
    /// The layout that `view` shows, or what is wrong with its shape.
    pub fn of<P: Probing>(table: &'a Table, view: &'a View) -> Result<Self, String> {
        let (array, sequence, m) = (&view.top, P::SEQUENCE, view.top.cells);
        let names = if sequence.stepped { &["h1", "h2"][..] } else { &["h"] };
        require!(
            array.functions.len() == names.len() && view.parts.is_empty(),
            "The view has {} and {}. It should be View::array([&{}], cells).",
            count(array.functions.len(), "function"),
            count(view.parts.len(), "part"),
            names.join(", &")
        );
        let (fits, sizes) = sequence.sizes;
        require!(
            m < MAX_CELLS && fits(m),
            "The table has {}. That must be {sizes}, or the probe sequence misses cells.",
            count(m, "cell")
        );
        let ranges = [(m, "m"), (m - 1, "m - 1, so that the step 1 + h2(x) is never 0 modulo m")];
        for ((function, name), (range, text)) in array.functions.iter().zip(names).zip(ranges) {
            require!(
                function.cells == range,
                "With m = {m}, {name} is drawn onto {}. It must be drawn onto {text}.",
                function.cells
            );
        }
        Ok(Self { array, table, sequence, offset: sequence.offset })
    }

    /// The layouts before and after a change, if both are known and no rebuild lies between them.
    pub fn around<P: Probing>(step: &Step<'a, Table>) -> Option<(Self, Self)> {
        let (before, after) = step.before.zip(step.view).filter(|_| step.fresh)?;
        let [before, after] = [before, after].map(|view| Self::of::<P>(step.model, view).ok());
        before.zip(after).filter(|(before, after)| before.array.functions == after.array.functions)
    }

    /// The same array, searched with other offsets.
    pub(super) fn with(self, offset: Offset) -> Self {
        Self { offset, ..self }
    }

    /// The same functions over other cells.
    pub fn over(self, array: &'a Array) -> Self {
        Self { array, ..self }
    }

    pub fn key_in(self, cell: u64) -> Option<u64> {
        key_in(self.array, cell)
    }

    pub fn is_empty(self, cell: u64) -> bool {
        self.key_in(cell).is_none() && self.array.marks.binary_search(&cell).is_err()
    }

    pub fn home(self, key: u64) -> u64 {
        self.table.cell(self.array.functions[0], key)
    }

    /// The probe sequence of `key`.
    pub fn probes(self, key: u64) -> impl Iterator<Item = u64> + use<> {
        let (home, m, offset) = (self.home(key), self.array.cells, self.offset);
        let h2 =
            if self.sequence.stepped { self.table.cell(self.array.functions[1], key) } else { 0 };
        let cell = move |i: u64| i128::from(home) + offset(i.into(), h2.into());
        (0..m).map(move |i| cell(i).rem_euclid(m.into()) as u64)
    }

    /// The cells that a search for `key` inspects, with the one at which it ends.
    pub fn search(self, key: u64) -> impl Iterator<Item = u64> {
        let mut ended = false;
        let used = self.array.keys.len() + self.array.marks.len();
        self.probes(key).take(used + 1).take_while(move |cell| {
            let ends = self.key_in(*cell).map_or_else(|| self.is_empty(*cell), |it| it == key);
            !std::mem::replace(&mut ended, ends)
        })
    }

    /// A key that its search does not reach, after its cell.
    pub fn stranded(self) -> Option<(u64, u64)> {
        self.array.keys.iter().copied().find(|&(cell, key)| self.search(key).last() != Some(cell))
    }

    /// The number of cells that the searches for `keys` inspect together.
    pub fn cost(self, keys: impl IntoIterator<Item = u64>) -> u64 {
        keys.into_iter().map(|key| self.search(key).count() as u64).sum()
    }

    /// The number of cells that the searches for all stored keys inspect together.
    pub fn hit_cost(self) -> u64 {
        self.cost(self.array.keys.iter().map(|(_, key)| *key))
    }

    /// The keys that lie in another cell in `after`, each with both cells.
    pub fn moves(self, after: Self) -> Vec<(u64, u64, u64)> {
        let gone = self.array.keys.iter().filter(|(cell, key)| after.key_in(*cell) != Some(*key));
        let moved = |&(from, key): &(u64, u64)| {
            after.array.keys.iter().find(|it| it.1 == key).map(|(to, _)| (key, from, *to))
        };
        gone.filter_map(moved).collect()
    }

    /// The array in which each of `keys` in turn took the first empty cell of its sequence.
    pub fn refilled(self, keys: impl IntoIterator<Item = u64>) -> Array {
        let mut cells = BTreeMap::new();
        for key in keys {
            let free = self.probes(key).find(|cell| !cells.contains_key(cell));
            cells.extend(free.map(|cell| (cell, key)));
        }
        Array { keys: cells.into_iter().collect(), marks: Vec::new(), ..self.array.clone() }
    }
}
