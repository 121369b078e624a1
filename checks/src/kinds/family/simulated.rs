//! A family that runs inside a unit test, in place of a child process.

use crate::subject::{Reply, Subject};
use lemmark_runner::hashing::stream;
use lemmark_runner::protocol::family::{Key, Op, Params, Setup};
use lemmark_runner::protocol::{Action, Answer, Cue, Observation};
use lemmark_runner::wire::Wire;

/// Answers samples from the parameters, a seed that selects the function, and the key.
pub(crate) struct Simulated(pub fn(&Params, u64, &Key) -> u64);

impl Simulated {
    fn answer(&self, Setup { params, seed }: &Setup, op: Op) -> Answer {
        let Op::Sample { draws, keys } = op else { return Answer::Flag(false) };
        let row = |draw| keys.iter().map(move |key| self.0(params, stream(*seed, draw), key));
        Answer::Numbers((0..draws as u64).flat_map(row).collect())
    }

    fn records(&self, mut request: &[u8]) -> Option<Vec<u8>> {
        let (input, mut records, mut setup) = (&mut request, Vec::new(), None);
        for _ in 0..usize::take(input)? {
            for _ in 0..usize::take(input)? {
                let mut answer = Answer::Done;
                match Cue::take(input)?.action {
                    Action::Build => setup = Setup::take(input),
                    Action::Operate => answer = self.answer(setup.as_ref()?, Op::take(input)?),
                    Action::Drop => {}
                }
                let (cost, compared, drawn) = Default::default();
                Observation { answer, cost, printed: 0, compared, drawn }.put(&mut records);
            }
        }
        Some(records)
    }
}

impl Subject for Simulated {
    fn exchange(&mut self, request: &[u8]) -> std::io::Result<Reply> {
        let records = self.records(request).expect("the request is well formed");
        Ok(Reply { records, ..Reply::default() })
    }

    fn restart(&mut self) {}
}
