use super::Driver;
use crate::child::meter::inside;
use crate::child::{Function, Session, Source, Token};
use crate::hashing::Hashing;
use crate::protocol::Answer;
use crate::protocol::table::{Array, Op, Setup, Size, View};
use lemmark_api::{Cell, DuplicateKey, Full, HashTable, Sizing, StaticTable};
use std::rc::Rc;

type AnyTable = Box<dyn HashTable<Token, Token, Source>>;
type AnyStatic = Box<dyn StaticTable<Token, Token, Source>>;
type Build = fn(Vec<(Token, Token)>, Source) -> Result<AnyStatic, DuplicateKey>;
type Shown<'a> = lemmark_api::View<'a, Token, Function>;

/// Serves a table with updates.
pub fn hash_table<T: HashTable<Token, Token, Source> + 'static>(session: &mut Session<'_>) {
    run_dynamic(session, |sizing, source| Box::new(T::new(sizing, source)));
}

/// Serves a table that is built once.
pub fn static_table<T: StaticTable<Token, Token, Source> + 'static>(session: &mut Session<'_>) {
    run_static(session, |entries, source| Ok(Box::new(T::build(entries, source)?)));
}

fn run_dynamic(session: &mut Session<'_>, new: fn(Sizing, Source) -> AnyTable) {
    session.run(&|setup: &Setup| {
        let sizing = match setup.size {
            Size::Fixed { cells, .. } | Size::Bounded { cells } => Sizing::fixed(cells as usize),
            Size::Resizing { keys, cells } => Sizing::resizing(keys as f64 / cells as f64),
            Size::Static => unreachable!("a table with updates has a size"),
        };
        let hashing = Rc::new(setup.hashing.clone());
        let source = Source::new(Rc::clone(&hashing));
        Dynamic { table: inside(|| new(sizing, source)), _hashing: hashing }
    });
}

fn run_static(session: &mut Session<'_>, build: Build) {
    session.run(&|setup: &Setup| Static {
        build,
        hashing: Rc::new(setup.hashing.clone()),
        entries: Vec::new(),
        table: None,
    });
}

fn item(token: Option<&Token>) -> Answer {
    Answer::Item(token.map(|token| token.number))
}

/// Copies what a table shows.
fn copy<'a>(show: impl FnOnce() -> Shown<'a>) -> View {
    let array = |shown: &Shown<'_>| {
        let functions = shown.functions().iter().map(|function| function.drawn).collect();
        let mut array = Array { functions, cells: shown.cells().len() as u64, ..Array::default() };
        for (at, cell) in (0..).zip(shown.cells()) {
            match cell {
                Cell::Key(key) => array.keys.push((at, key.number)),
                Cell::Mark => array.marks.push(at),
                _ => {}
            }
        }
        array
    };
    let shown = inside(show);
    let view = View { top: array(&shown), parts: shown.parts().iter().map(array).collect() };
    inside(|| drop(shown));
    view
}

struct Dynamic {
    table: AnyTable,
    /// Outlives the table, so that freeing it is not credited to the submission.
    _hashing: Rc<Hashing>,
}

impl Driver for Dynamic {
    type Setup = Setup;
    type Op = Op;
    type View = View;

    fn apply(&mut self, op: &Op, _: u64) -> Answer {
        match *op {
            Op::Insert { key, value } => {
                let (key, value) = (Token::new(key), Token::new(value));
                match inside(|| self.table.insert(key, value)) {
                    Ok(old) => item(old.as_ref()),
                    Err(Full { key, value }) => Answer::Refused(vec![key.number, value.number]),
                }
            }
            Op::Find { key } => {
                let key = Token::new(key);
                item(inside(|| self.table.find(&key)))
            }
            Op::Remove { key } => {
                let key = Token::new(key);
                item(inside(|| self.table.remove(&key)).as_ref())
            }
            Op::Len => Answer::Number(inside(|| self.table.len()) as u64),
            Op::Add { .. } | Op::Build => unreachable!("only a static table is built"),
        }
    }

    fn view(&self) -> View {
        copy(|| self.table.view())
    }

    fn finish(self) {
        inside(|| drop(self.table));
    }
}

struct Static {
    build: Build,
    hashing: Rc<Hashing>,
    entries: Vec<(Token, Token)>,
    table: Option<AnyStatic>,
}

impl Driver for Static {
    type Setup = Setup;
    type Op = Op;
    type View = View;

    fn apply(&mut self, op: &Op, _: u64) -> Answer {
        match (op, &self.table) {
            (&Op::Add { key, value }, None) => {
                self.entries.push((Token::new(key), Token::new(value)));
                Answer::Done
            }
            (Op::Build, None) => {
                let source = Source::new(Rc::clone(&self.hashing));
                // The table frees or keeps this vector, so it counts as the table's from the start.
                let mut entries = inside(|| Vec::with_capacity(self.entries.len()));
                entries.append(&mut self.entries);
                self.table = inside(|| (self.build)(entries, source).ok());
                if self.table.is_some() { Answer::Done } else { Answer::Refused(Vec::new()) }
            }
            (&Op::Find { key }, Some(table)) => {
                let key = Token::new(key);
                item(inside(|| table.find(&key)))
            }
            (Op::Len, Some(table)) => Answer::Number(inside(|| table.len()) as u64),
            // The build gave a wrong answer, and the grader reads no further than that.
            _ => Answer::Done,
        }
    }

    fn view(&self) -> View {
        self.table.as_ref().map(|table| copy(|| table.view())).unwrap_or_default()
    }

    fn finish(self) {
        inside(|| drop(self.table));
    }
}
