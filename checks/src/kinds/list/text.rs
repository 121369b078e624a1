//! List scripts and views, as a student would write and draw them.

use super::FIRST_ITEM;
use crate::script::answer_text;
use crate::text::list;
use lemmark_runner::protocol::Answer;
use lemmark_runner::protocol::list::{Node, Op, Setup, UNKNOWN};

/// `head0`, `a`, `b`, ... `z`, `a1`, `b1`, ...
pub(crate) fn name(node: usize) -> String {
    match node.checked_sub(FIRST_ITEM) {
        _ if node == UNKNOWN => "an unknown handle".into(),
        None => format!("head{node}"),
        Some(index) => {
            let letter = char::from(b'a' + (index % 26) as u8);
            if index < 26 { letter.into() } else { format!("{letter}{}", index / 26) }
        }
    }
}

pub(super) fn setup(setup: &Setup) -> String {
    format!("a pool with the empty lists {}", list((0..setup.lists).map(name)))
}

pub(super) fn op(op: &Op) -> String {
    let call = |method: &str, nodes: &[usize]| {
        format!("{method}({})", list(nodes.iter().map(|node| name(*node))))
    };
    let make =
        |method: &str, at, item, new| format!("{} = {method}({}, {item})", name(new), name(at));
    match *op {
        Op::NewList { new } => format!("{} = new_list()", name(new)),
        Op::Next { node } => call("next", &[node]),
        Op::Prev { node } => call("prev", &[node]),
        Op::Item { node } => call("item", &[node]),
        Op::IsEmpty { list } => call("is_empty", &[list]),
        Op::First { list } => call("first", &[list]),
        Op::Last { list } | Op::LastNode { list } => call("last", &[list]),
        Op::Splice { a, b, t } | Op::SpliceAfter { before: a, b, t } => call("splice", &[a, b, t]),
        Op::MoveAfter { node, t } => call("move_after", &[node, t]),
        Op::MoveToFront { node, list } => call("move_to_front", &[node, list]),
        Op::MoveToBack { node, list } => call("move_to_back", &[node, list]),
        Op::InsertAfter { t, item, new } => make("insert_after", t, item, new),
        Op::InsertBefore { t, item, new } => make("insert_before", t, item, new),
        Op::PushFront { list, item, new } => make("push_front", list, item, new),
        Op::PushBack { list, item, new } => make("push_back", list, item, new),
        Op::PopFront { list } => call("pop_front", &[list]),
        Op::PopBack { list } => call("pop_back", &[list]),
        Op::Remove { node } => call("remove", &[node]),
        Op::RemoveAfter { t } => call("remove_after", &[t]),
        Op::FindNext { from, item } | Op::FindBefore { from, item } => {
            format!("find_next({}, {item})", name(from))
        }
    }
}

pub(super) fn answer(answer: &Answer) -> String {
    match answer {
        Answer::Node(Some(UNKNOWN)) => name(UNKNOWN),
        Answer::Node(Some(node)) => format!("the handle of {}", name(*node)),
        other => answer_text(other),
    }
}

/// Each list as the `next` links lead through it, and then its `prev` links or its last pointer.
pub(super) fn view(lists: usize, view: &[Node]) -> Vec<String> {
    const SHOWN: usize = 20;
    let shown = |name: usize| view.iter().find(|node| node.name == name);
    let walk = |head: usize, step: fn(&Node) -> Option<usize>| {
        let mut path = vec![head];
        while let Some(node) = path.last().and_then(|at| step(shown(*at)?)) {
            let again = path.contains(&node);
            path.push(node);
            if again || path.len() > SHOWN {
                break;
            }
        }
        let more = if path.len() > SHOWN { " -> ..." } else { "" };
        path.into_iter().map(name).collect::<Vec<_>>().join(" -> ") + more
    };
    let lines = |head| {
        let back = match shown(head).and_then(|head| head.last) {
            Some(last) => format!("last: {}", name(last)),
            None => format!("prev: {}", walk(head, |it| it.prev)),
        };
        [format!("next: {}", walk(head, |it| Some(it.next))), back]
    };
    (0..lists).flat_map(lines).collect()
}
