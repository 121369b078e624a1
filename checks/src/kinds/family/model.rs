use crate::script::{Model, Script};
use crate::text::{count, list};
use lemmark_runner::protocol::Answer;
use lemmark_runner::protocol::family::{Key, Op, Params, Setup};

/// Far above what a check samples at once. It bounds what a stored script can ask for.
const MAX_VALUES: usize = 1 << 22;

/// A family has no state but its parameters. Rules judge its answers, since they depend on the draw.
#[derive(Clone)]
pub(crate) struct Family {
    pub params: Params,
}

impl Family {
    pub fn last_bucket(&self) -> u64 {
        let Params::CarterWegman { m, .. } = self.params;
        m - 1
    }

    fn takes(&self, key: &Key) -> bool {
        let (Params::CarterWegman { p, .. }, Key::Integer(key)) = (&self.params, key);
        key < p
    }
}

/// A large number as its distance from a power of two, if that is small.
fn number_text(number: u64) -> String {
    let power = (u128::from(number) + 64).ilog2();
    match i128::from(number) - (1 << power) {
        _ if power < 16 => number.to_string(),
        0 => format!("2^{power}"),
        offset @ -64..=64 => format!("2^{power}{offset:+}"),
        _ => number.to_string(),
    }
}

pub(crate) fn params_text(params: &Params) -> String {
    let Params::CarterWegman { p, m } = *params;
    format!("p = {}, m = {}", number_text(p), number_text(m))
}

pub(crate) fn key_text(key: &Key) -> String {
    let Key::Integer(integer) = key;
    number_text(*integer)
}

impl Model for Family {
    type Setup = Setup;
    type Op = Op;
    type View = Vec<u64>;

    fn accepts(setup: &Setup) -> bool {
        let Params::CarterWegman { p, m } = setup.params;
        (2..1 << 61).contains(&p) && (1..=p).contains(&m)
    }

    fn new(setup: &Setup) -> Self {
        Self { params: setup.params.clone() }
    }

    fn allows(&self, op: &Op) -> bool {
        match op {
            Op::Draw => true,
            Op::Hash(key) => self.takes(key),
            Op::Sample { draws, keys } => {
                draws.saturating_mul(keys.len().max(1)) <= MAX_VALUES
                    && keys.iter().all(|key| self.takes(key))
            }
            Op::SampleCoefficients { draws } => *draws <= MAX_VALUES,
        }
    }

    fn apply(&mut self, _: &Op) -> Option<Answer> {
        None
    }

    fn mutates(op: &Op) -> bool {
        !matches!(op, Op::Hash(_))
    }

    fn len(&self) -> usize {
        0
    }

    fn setup_text(setup: &Setup) -> String {
        format!("a function drawn with {}", params_text(&setup.params))
    }

    fn op_text(op: &Op) -> String {
        match op {
            Op::Draw => "draw()".into(),
            Op::Hash(key) => format!("hash({})", key_text(key)),
            Op::Sample { draws, keys } => {
                format!(
                    "{}, each hashing {}",
                    count(*draws, "draw"),
                    list(keys.iter().map(key_text))
                )
            }
            Op::SampleCoefficients { draws } => {
                format!("{}, each asked for its coefficients", count(*draws, "draw"))
            }
        }
    }

    fn view_text(&self, view: &Vec<u64>) -> Vec<String> {
        vec![format!("coefficients: {}", list(view))]
    }

    fn number(op: &mut Op) -> Option<&mut u64> {
        match op {
            Op::Hash(Key::Integer(key)) => Some(key),
            _ => None,
        }
    }

    /// The start of a sample as single calls, which shrink further.
    fn simpler(script: &Script<Self>) -> Vec<Script<Self>> {
        let ops = match &script.ops[..] {
            [Op::Sample { keys, .. }] => {
                [vec![Op::Draw], keys.iter().take(64).cloned().map(Op::Hash).collect()].concat()
            }
            [Op::SampleCoefficients { .. }] => vec![Op::Draw],
            _ => return Vec::new(),
        };
        vec![Script::new(script.setup.clone(), ops.iter().cycle().take(24 * ops.len()).cloned())]
    }
}
