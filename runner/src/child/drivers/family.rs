use super::Driver;
use crate::child::meter::{self, inside};
use crate::child::{Session, tokens::Dice};
use crate::protocol::Answer;
use crate::protocol::family::{Key, Op, Params, Setup};
use lemmark_api::tasks::scalar_product::{self, Form, Pieces};
use lemmark_api::tasks::{carter_wegman, multiply_shift, polynomial};
use lemmark_api::tasks::{string_polynomial, tabulation, universal_family};
use lemmark_api::{Coefficients, HashFamily, Random};

/// Serves a family that takes the parameters `P` and the keys `K`, and shows its coefficients.
pub fn family<H, P, K>(session: &mut Session<'_>)
where
    H: HashFamily<Params = P, Key = K> + Coefficients + 'static,
    P: FromParams,
    K: FromKey + ?Sized,
{
    run(session, |params, random| boxed(params, random, H::coefficients, |_, _| Vec::new()));
}

/// Serves a family over tuples, which also cuts integers into pieces.
pub fn tuple_family<H>(session: &mut Session<'_>)
where
    H: HashFamily<Params = scalar_product::Params, Key = [u64]> + Coefficients + Pieces + 'static,
{
    run(session, |params, random| boxed(params, random, H::coefficients, H::pieces));
}

/// Serves a family that chooses its type of key, and shows nothing but its values.
pub fn opaque_family<H>(session: &mut Session<'_>)
where
    H: HashFamily<Params = universal_family::Params, Key: IntegerOrString> + 'static,
{
    run(session, |params, random| boxed::<H>(params, random, |_| Vec::new(), |_, _| Vec::new()));
}

/// The parameters of one task.
pub trait FromParams {
    /// Panics on the parameters of another task.
    fn from_params(params: &Params) -> Self;
}

macro_rules! from_params {
    ($($task:ident: $pattern:pat => ($($argument:expr),*),)*) => {$(
        impl FromParams for $task::Params {
            fn from_params(params: &Params) -> Self {
                let $pattern = *params else { panic!("the script is for another task") };
                Self::new($($argument),*)
            }
        }
    )*};
}

from_params! {
    carter_wegman: Params::CarterWegman { p, m } => (p, m),
    multiply_shift: Params::MultiplyShift { w, l } => (w as u32, l as u32),
    polynomial: Params::Polynomial { p, m, k } => (p, m, k),
    scalar_product: Params::ScalarProduct { p, d, offset, m } => (p, d, form(offset, m)),
    string_polynomial: Params::StringPolynomial { p, m, .. } => (p, m),
    tabulation: Params::Tabulation { bytes, l } => (bytes, l as u32),
    universal_family: Params::Universal { m, c_bits, k, .. } => (m, f64::from_bits(c_bits), k as u32),
}

fn form(offset: bool, m: Option<u64>) -> Form {
    match m {
        Some(m) => Form::Reduced { m },
        None if offset => Form::Offset,
        None => Form::Plain,
    }
}

/// The keys of one task.
pub trait FromKey {
    /// Whether they are byte strings.
    const STRINGS: bool = false;

    /// `None` for a key of another kind.
    fn from_key(key: &Key) -> Option<&Self>;
}

impl FromKey for u64 {
    fn from_key(key: &Key) -> Option<&Self> {
        if let Key::Integer(integer) = key { Some(integer) } else { None }
    }
}

impl FromKey for [u64] {
    fn from_key(key: &Key) -> Option<&Self> {
        if let Key::Tuple(pieces) = key { Some(pieces) } else { None }
    }
}

impl FromKey for [u8] {
    const STRINGS: bool = true;

    fn from_key(key: &Key) -> Option<&Self> {
        if let Key::Bytes(bytes) = key { Some(bytes) } else { None }
    }
}

/// The keys between which a submission may choose.
#[diagnostic::on_unimplemented(message = "`type Key` must be `u64` or `[u8]`, and is `{Self}`")]
pub trait IntegerOrString: FromKey {}

impl IntegerOrString for u64 {}
impl IntegerOrString for [u8] {}

/// One function, whatever its task.
trait Function {
    fn value(&self, key: &Key) -> u64;
    fn shown(&self) -> Vec<u64>;
    fn pieces(&self, integer: u64) -> Vec<u64>;
    fn takes_strings(&self) -> bool;
}

/// A function, with the methods that only some tasks have.
struct Equipped<H> {
    function: H,
    shown: fn(&H) -> Vec<u64>,
    pieces: fn(&H, u64) -> Vec<u64>,
}

fn boxed<H: HashFamily<Params: FromParams, Key: FromKey> + 'static>(
    params: &Params,
    random: &mut dyn Random,
    shown: fn(&H) -> Vec<u64>,
    pieces: fn(&H, u64) -> Vec<u64>,
) -> Box<dyn Function> {
    let function = H::draw(&FromParams::from_params(params), random);
    Box::new(Equipped { function, shown, pieces })
}

impl<H: HashFamily<Key: FromKey>> Function for Equipped<H> {
    fn value(&self, key: &Key) -> u64 {
        self.function.hash(FromKey::from_key(key).expect("the script is for another type of key"))
    }

    fn shown(&self) -> Vec<u64> {
        (self.shown)(&self.function)
    }

    fn pieces(&self, integer: u64) -> Vec<u64> {
        (self.pieces)(&self.function, integer)
    }

    fn takes_strings(&self) -> bool {
        H::Key::STRINGS
    }
}

/// Copies a list that the submission allocates, and frees it on the submission's account.
fn copied(call: impl FnOnce() -> Vec<u64>) -> Vec<u64> {
    let list = inside(call);
    let copy = list.clone();
    inside(|| drop(list));
    copy
}

type Draw = fn(&Params, &mut dyn Random) -> Box<dyn Function>;

struct Family {
    draw: Draw,
    params: Params,
    dice: Dice,
    function: Box<dyn Function>,
}

fn run(session: &mut Session<'_>, draw: Draw) {
    session.run(&|setup: &Setup| {
        let mut dice = Dice::new(setup.seed);
        let function = inside(|| draw(&setup.params, &mut dice));
        Family { draw, params: setup.params.clone(), dice, function }
    });
}

impl Family {
    fn redraw(&mut self) {
        inside(|| self.function = (self.draw)(&self.params, &mut self.dice));
    }

    fn sample(&mut self, draws: usize, cap: u64, look: impl Fn(&Self, &mut Vec<u64>)) -> Answer {
        let mut numbers = Vec::new();
        for _ in 0..draws {
            meter::start(cap);
            self.redraw();
            look(self, &mut numbers);
        }
        Answer::Numbers(numbers)
    }
}

impl Driver for Family {
    type Setup = Setup;
    type Op = Op;
    type View = Vec<u64>;

    fn apply(&mut self, op: &Op, cap: u64) -> Answer {
        match op {
            Op::Draw => {
                self.redraw();
                Answer::Done
            }
            Op::Hash(key) => Answer::Number(inside(|| self.function.value(key))),
            Op::Sample { draws, keys } => self.sample(*draws, cap, |family, numbers| {
                for key in keys {
                    meter::start(cap);
                    numbers.push(inside(|| family.function.value(key)));
                }
            }),
            Op::SampleCoefficients { draws } => {
                self.sample(*draws, cap, |family, numbers| numbers.extend(family.view()))
            }
            Op::Pieces(integer) => Answer::Numbers(copied(|| self.function.pieces(*integer))),
            Op::TakesStrings => Answer::Flag(self.function.takes_strings()),
        }
    }

    fn view(&self) -> Vec<u64> {
        copied(|| self.function.shown())
    }

    fn finish(self) {
        inside(|| drop(self.function));
    }
}
