use super::Driver;
use crate::child::meter::inside;
use crate::child::{Hashable, Ordered, Session, Token};
use crate::protocol::Answer;
use crate::protocol::map::{Op, Setup};
use lemmark_api::{Dictionary, DirectSet, DirectTable};

/// Serves a map for any keys.
pub fn dictionary<M: Dictionary<Hashable, Token> + 'static>(session: &mut Session<'_>) {
    run(session, |_| Map::Any(Box::new(M::new())));
}

/// Serves a table and a set for small keys.
pub fn direct<T: DirectTable<Token> + 'static, S: DirectSet + 'static>(session: &mut Session<'_>) {
    run(session, |setup| match setup {
        Setup::Table { universe } => Map::Table(Box::new(T::new(universe as usize))),
        Setup::Set { universe } => Map::Set(Box::new(S::new(universe as usize))),
        Setup::Map => unreachable!("direct addressing needs a universe"),
    });
}

fn run(session: &mut Session<'_>, new: fn(Setup) -> Map) {
    session.run(&|setup: &Setup| inside(|| new(*setup)));
}

enum Map {
    Any(Box<dyn Dictionary<Hashable, Token>>),
    Table(Box<dyn DirectTable<Token>>),
    Set(Box<dyn DirectSet>),
}

impl Driver for Map {
    type Setup = Setup;
    type Op = Op;
    type View = bool;

    fn apply(&mut self, op: &Op, _: u64) -> Answer {
        let hashable = |key| Hashable(Ordered(Token::new(key)));
        let item = |value: Option<&Token>| Answer::Item(value.map(|value| value.number));
        match (self, op) {
            (Self::Any(map), &Op::Insert { key, value }) => {
                let (key, value) = (hashable(key), Token::new(value));
                item(inside(|| map.insert(key, value)).as_ref())
            }
            (Self::Any(map), &Op::Find { key }) => {
                let key = hashable(key);
                item(inside(|| map.find(&key)))
            }
            (Self::Any(map), &Op::Remove { key }) => {
                let key = hashable(key);
                item(inside(|| map.remove(&key)).as_ref())
            }
            (Self::Table(table), &Op::Insert { key, value }) => {
                let value = Token::new(value);
                item(inside(|| table.insert(key as usize, value)).as_ref())
            }
            (Self::Table(table), &Op::Find { key }) => item(inside(|| table.find(key as usize))),
            (Self::Table(table), &Op::Remove { key }) => {
                item(inside(|| table.remove(key as usize)).as_ref())
            }
            (Self::Set(set), &Op::Add { key }) => Answer::Flag(inside(|| set.insert(key as usize))),
            (Self::Set(set), &Op::Contains { key }) => {
                Answer::Flag(inside(|| set.contains(key as usize)))
            }
            (Self::Set(set), &Op::Discard { key }) => {
                Answer::Flag(inside(|| set.remove(key as usize)))
            }
            (Self::Any(map), Op::Len) => Answer::Number(inside(|| map.len()) as u64),
            (Self::Table(table), Op::Len) => Answer::Number(inside(|| table.len()) as u64),
            (Self::Set(set), Op::Len) => Answer::Number(inside(|| set.len()) as u64),
            _ => unreachable!("the operation is one of another structure"),
        }
    }

    /// There is nothing to show.
    fn view(&self) -> bool {
        false
    }

    fn finish(self) {
        inside(|| drop(self));
    }
}
