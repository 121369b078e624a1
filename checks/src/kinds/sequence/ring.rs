//! What must hold of a ring's cells.

use super::Line;
use crate::script::{Finding, Model, Rule, Test, require};
use crate::text::count;
use crate::verdict::Cause;
use lemmark_runner::protocol::Answer;
use lemmark_runner::protocol::sequence::{End, Op, Ring};

/// The items lie in order from the head to the tail, in n + 1 cells.
pub(crate) const LAYOUT: Rule<Line> = Rule {
    name: "layout",
    cause: Cause::BrokenInvariant,
    spoils: true,
    test: Test::State(|line: &Line, view: &Option<Ring>| match (line.capacity(), view) {
        (Some(capacity), Some(ring)) => layout(line, capacity, ring),
        _ => Err("It shows no ring.".into()),
    }),
};

fn layout(line: &Line, capacity: usize, ring: &Ring) -> Finding {
    let Ring { ref cells, head, tail } = *ring;
    let (wanted, len) = (capacity + 1, line.len());
    require!(
        cells.len() == wanted,
        "It has {}, but capacity {capacity} needs {wanted}.{}",
        count(cells.len(), "cell"),
        if cells.len() < wanted { " Without a spare cell, full looks like empty." } else { "" }
    );
    for (name, cell) in [("head", head), ("tail", tail)] {
        require!(cell < wanted, "The {name} is {cell}, but the last cell is {capacity}.");
    }
    let size = (tail + wanted - head) % wanted;
    require!(
        size == len,
        "Head {head} and tail {tail} in {} mean {}, but it should hold {len}.",
        count(wanted, "cell"),
        count(size, "item")
    );
    for place in 0..wanted {
        let cell = (head + place) % wanted;
        let (seen, expected) = (cells[cell], line.items().get(place).copied());
        require!(seen == expected, "Cell {cell} holds {seen:?}, but should hold {expected:?}.");
    }
    Ok(())
}

/// The far end stays where it is. With [`LAYOUT`], that keeps each item in its cell.
pub(crate) const STILL: Rule<Line> = Rule {
    name: "still",
    cause: Cause::BrokenInvariant,
    spoils: false,
    test: Test::Traced(|step| {
        let (Some(Some(before)), Some(Some(after))) = (step.before, step.view) else {
            return Ok(());
        };
        let (end, stayed) = match (step.op, &step.expected) {
            (Some(Op::Push { end, .. }), Some(Answer::Done)) => (end, step.model.len() - 1),
            (Some(Op::Push { end, .. } | Op::Pop { end }), _) => (end, step.model.len()),
            _ => return Ok(()),
        };
        let (name, from, to) = match end {
            End::Front => ("tail", before.tail, after.tail),
            End::Back | End::Top => ("head", before.head, after.head),
        };
        require!(
            stayed == 0 || from == to,
            "The {name} moved from cell {from} to cell {to}, but items must stay in their cells."
        );
        Ok(())
    }),
};

/// Only `new` allocates.
pub(crate) const NO_ALLOCATION: Rule<Line> = Rule {
    name: "allocation",
    cause: Cause::TooCostly,
    spoils: false,
    test: Test::Counted(|step| {
        let bytes = step.seen.cost.allocated;
        match step.op.filter(|_| bytes > 0) {
            Some(op) => Err(format!("{} allocated {}.", Line::op_text(op), count(bytes, "byte"))),
            None => Ok(()),
        }
    }),
};
