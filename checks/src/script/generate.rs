//! Makes scripts: random ones, and all short ones.

use super::{Model, Script};
use crate::lab::Lab;
use proptest::prelude::{Just, Strategy, any};
use proptest::strategy::{Union, ValueTree};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use rand::RngExt;

/// `pick(n)` chooses one of `0..n`, or gives `None` if there is none.
pub(crate) type Pick<'a> = &'a mut dyn FnMut(usize) -> Option<usize>;

/// Makes one kind of operation for the present state. Its choices go through `pick`, so that one maker
/// serves both for random scripts and for listing all of them. It need not keep the preconditions.
pub(crate) type Maker<M> = fn(&M, Pick<'_>) -> Option<<M as Model>::Op>;

/// Kinds of operation, each with its weight.
pub(crate) type Mix<'a, M> = &'a [(u32, Maker<M>)];

/// The most choices that one maker may make.
const CHOICES: usize = 4;

impl<M: Model> Script<M> {
    /// The script with about `len` more operations, at random from `mix`.
    pub fn then_random(mut self, lab: &mut Lab<'_>, mix: Mix<'_, M>, len: usize) -> Self {
        // Generation reads nothing from the `Config` that `PROPTEST_*` variables could set, but for
        // the generator, which is given here.
        let rng = TestRng::from_seed(RngAlgorithm::XorShift, &lab.rng.random::<[u8; 16]>());
        let config = Config { failure_persistence: None, ..Config::default() };
        let mut runner = TestRunner::new_with_rng(config, rng);
        let kinds = mix.iter().enumerate().map(|(kind, (weight, _))| (*weight, Just(kind)));
        let intent = (Union::new_weighted(kinds.collect()), any::<[u32; CHOICES]>());

        let mut model = self.model();
        let goal = self.ops.len() + len;
        // An intent may not fit the state, such as a removal from an empty table.
        for _ in 0..4 * len {
            if self.ops.len() == goal {
                break;
            }
            let (kind, dice) = intent.new_tree(&mut runner).expect("nothing is filtered").current();
            let mut dice = dice.into_iter();
            let mut pick = |n| (dice.next().expect("few choices") as usize).checked_rem(n);
            if let Some(op) = mix[kind].1(&model, &mut pick).filter(|op| model.allows(op)) {
                model.apply(&op);
                self.ops.push(op);
            }
        }
        self
    }

    /// Every way to go on for `depth` more operations from `mix`.
    pub fn then_every(self, mix: Mix<'_, M>, depth: usize) -> Vec<Self> {
        let mut scripts = vec![(self.model(), self)];
        for _ in 0..depth {
            let mut longer = Vec::new();
            for (model, script) in scripts {
                let ops: Vec<_> =
                    mix.iter().flat_map(|(_, maker)| every_op(&model, *maker)).collect();
                for op in &ops {
                    let (mut model, mut script) = (model.clone(), script.clone());
                    model.apply(op);
                    script.ops.push(op.clone());
                    longer.push((model, script));
                }
                if ops.is_empty() {
                    longer.push((model, script));
                }
            }
            scripts = longer;
        }
        scripts.into_iter().map(|(_, script)| script).collect()
    }
}

/// All lawful operations of one kind. The choices are counted through like an odometer.
fn every_op<M: Model>(model: &M, maker: Maker<M>) -> Vec<M::Op> {
    let mut ops = Vec::new();
    let mut wheels: Vec<(usize, usize)> = Vec::new();
    loop {
        let mut at = 0;
        let op = maker(model, &mut |n| {
            if at == wheels.len() {
                wheels.push((0, n));
            }
            at += 1;
            (n > 0).then_some(wheels[at - 1].0)
        });
        ops.extend(op.filter(|op| model.allows(op)));
        while wheels.pop_if(|(choice, n)| *choice + 1 >= *n).is_some() {}
        match wheels.last_mut() {
            Some((choice, _)) => *choice += 1,
            None => return ops,
        }
    }
}
