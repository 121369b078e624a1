use super::Driver;
use crate::child::meter::{self, inside};
use crate::child::{Session, tokens::Dice};
use crate::protocol::Answer;
use crate::protocol::family::{Key, Op, Params, Setup};
use lemmark_api::tasks::carter_wegman;
use lemmark_api::{Coefficients, HashFamily, Random};

/// Serves a family that takes the parameters `P` and the keys `K`, and shows its coefficients.
pub fn family<H, P, K>(session: &mut Session<'_>)
where
    H: HashFamily<Params = P, Key = K> + Coefficients + 'static,
    P: FromParams,
    K: FromKey + ?Sized,
{
    run(session, |params, random| Box::new(H::draw(&P::from_params(params), random)));
}

/// The parameters of one task.
pub trait FromParams {
    /// Panics on the parameters of another task.
    fn from_params(params: &Params) -> Self;
}

impl FromParams for carter_wegman::Params {
    fn from_params(params: &Params) -> Self {
        let Params::CarterWegman { p, m } = *params;
        Self::new(p, m)
    }
}

/// The keys of one task.
pub trait FromKey {
    /// Panics on a key of another kind.
    fn from_key(key: &Key) -> &Self;
}

impl FromKey for u64 {
    fn from_key(key: &Key) -> &Self {
        let Key::Integer(integer) = key;
        integer
    }
}

/// One function, whatever its task.
trait Function {
    fn value(&self, key: &Key) -> u64;
    fn shown(&self) -> Vec<u64>;
}

impl<H: HashFamily<Key: FromKey> + Coefficients> Function for H {
    fn value(&self, key: &Key) -> u64 {
        self.hash(FromKey::from_key(key))
    }

    fn shown(&self) -> Vec<u64> {
        self.coefficients()
    }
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
                numbers.reserve(keys.len());
                inside(|| numbers.extend(keys.iter().map(|key| family.function.value(key))));
            }),
            Op::SampleCoefficients { draws } => {
                self.sample(*draws, cap, |family, numbers| numbers.extend(family.view()))
            }
        }
    }

    fn view(&self) -> Vec<u64> {
        let shown = inside(|| self.function.shown());
        let copy = shown.clone();
        inside(|| drop(shown));
        copy
    }

    fn finish(self) {
        inside(|| drop(self.function));
    }
}
