//! One module for each command.

mod explain;
mod grade;
mod list;
mod new;
mod replay;
mod test;

use crate::allowances::Allowances;
use crate::build::{Build, Kit, Place};
use crate::cli::Command;
use crate::exit::Exit;
use crate::intake::Submission;
use crate::render::progress::Progress;
use anyhow::Result;
use lemmark_checks::Task;
use lemmark_checks::text::count;

pub fn run(command: Command) -> Result<Exit> {
    match command {
        Command::Grade(call) => grade::run(&call),
        Command::New(call) => new::run(&call),
        Command::List(call) => Ok(list::run(&call)),
        Command::Explain(call) => explain::run(&call),
        Command::Replay(call) => replay::run(&call),
        Command::Test(call) => test::run(call),
    }
}

/// Builds `tasks`, and says so meanwhile.
fn build(
    submission: &Submission,
    tasks: &[&'static Task],
    allowances: &Allowances,
    progress: &Progress,
) -> Result<Build> {
    let kit = Kit::get(|| progress.stage("Preparing this toolchain (only once)", None))?;
    progress.stage(&format!("Building {}", count(tasks.len(), "task")), None);
    Build::new(&kit, submission, tasks, allowances, Place::Scratch)
}

fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
