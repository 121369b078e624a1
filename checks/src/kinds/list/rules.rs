//! What must hold of a pool's links.

use super::Pool;
use super::text::name;
use crate::script::{Finding, Rule, Test, require};
use crate::verdict::Cause;
use lemmark_runner::protocol::list::{Node, UNKNOWN};

/// `next.prev == prev.next == this` at every node.
pub(crate) const LINKS: Rule<Pool> = Rule {
    name: "links",
    cause: Cause::BrokenInvariant,
    spoils: true,
    test: Test::State(|pool: &Pool, view: &Vec<Node>| {
        complete(pool, view)?;
        mirrored(view, NEXT, PREV)?;
        mirrored(view, PREV, NEXT)
    }),
};

/// The `next` links and the items are those of the model.
pub(crate) const ORDER: Rule<Pool> = Rule {
    name: "order",
    cause: Cause::WrongAnswer,
    spoils: true,
    test: Test::State(|pool: &Pool, view: &Vec<Node>| {
        complete(pool, view)?;
        for node in view {
            let (next, item) = (pool.next(node.name), pool.item(node.name));
            let this = || name(node.name);
            require!(
                node.next == next,
                "{}.next is {}, but should be {}.",
                this(),
                name(node.next),
                name(next)
            );
            require!(
                node.item == item,
                "{} holds {:?}, but should hold {item:?}.",
                this(),
                node.item
            );
        }
        Ok(())
    }),
};

/// Each head of a singly linked list points to the node before it.
pub(crate) const LAST_POINTER: Rule<Pool> = Rule {
    name: "last",
    cause: Cause::BrokenInvariant,
    spoils: true,
    test: Test::State(|pool: &Pool, view: &Vec<Node>| {
        complete(pool, view)?;
        for head in &view[..pool.lists()] {
            let (last, expected) = (head.last.unwrap_or(UNKNOWN), pool.prev(head.name));
            let removed = last != UNKNOWN && !pool.is_alive(last);
            require!(
                last == expected,
                "The last pointer of {} is {}{}, but should be {}.",
                name(head.name),
                name(last),
                if removed { ", which was removed" } else { "" },
                name(expected)
            );
        }
        Ok(())
    }),
};

/// The child lists the nodes whose items have not come back.
fn complete(pool: &Pool, view: &[Node]) -> Finding {
    require!(
        view.iter().map(|node| node.name).eq(pool.alive()),
        "The item that came back has the right value, but it is the item of another node."
    );
    Ok(())
}

type Link = (&'static str, fn(&Node) -> usize);

const NEXT: Link = ("next", |node| node.next);
const PREV: Link = ("prev", |node| node.prev.unwrap_or(UNKNOWN));

fn mirrored(view: &[Node], (there, forth): Link, (back, follow): Link) -> Finding {
    for node in view {
        let (this, other) = (node.name, forth(node));
        let link = || format!("{}.{there} is {}", name(this), name(other));
        let found = view.binary_search_by_key(&other, |it| it.name);
        let found = &view[found.map_err(|_| format!("{}, which is not in any list.", link()))?];
        require!(
            follow(found) == this,
            "{}, but {}.{back} is {}.",
            link(),
            name(other),
            name(follow(found))
        );
    }
    Ok(())
}
