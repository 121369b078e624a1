//! Measures both of lemmark's error rates. `docs/verdicts.md` has the method and the results.
//!
//! Each campaign drives the `lemmark` program that lies beside this one, and keeps what it has found
//! under `target/campaigns`. Run again, it goes on where it stopped, unless the grader has changed.

mod correct;
mod faulty;
mod grader;
mod mutants;

use clap::{Parser, ValueEnum};
use std::process::ExitCode;

#[derive(Parser)]
struct Call {
    campaign: Campaign,
    /// Use this many seeds in place of the campaign's own numbers
    #[arg(long)]
    seeds: Option<u64>,
    /// Only what has this text in its name
    #[arg(long, default_value = "")]
    only: String,
}

#[derive(Clone, Copy, ValueEnum)]
enum Campaign {
    /// Each kind of statistical test keeps its alpha, at 0.05 and 0.01
    Alpha,
    /// No correct solution fails any check
    Correct,
    /// No correct randomised structure fails a cost check
    Cost,
    /// Every faulty example is caught on every seed, and its scripts replay
    Faulty,
    /// The grader catches the mutants of the reference. Needs cargo-mutants
    Mutants,
}

fn main() -> anyhow::Result<ExitCode> {
    let Call { campaign, seeds, only } = Call::parse();
    let grader = grader::Grader::find()?;
    let problems = match campaign {
        Campaign::Alpha => correct::alpha(&grader, seeds.unwrap_or(2_000), &only),
        Campaign::Correct => correct::all_checks(&grader, seeds, &only),
        Campaign::Cost => correct::cost(&grader, seeds.unwrap_or(2_000), &only),
        Campaign::Faulty => faulty::run(&grader, seeds.unwrap_or(30), &only),
        Campaign::Mutants => mutants::run(&grader, &only),
    }?;
    problems.iter().for_each(|problem| println!("PROBLEM: {problem}"));
    Ok(if problems.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
