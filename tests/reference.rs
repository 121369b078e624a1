//! Each check as a test of its own, against the reference. A starter's `cargo test` works the same way.

use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    let reference = concat!(env!("CARGO_MANIFEST_DIR"), "/reference");
    let mut command = Command::new(env!("CARGO_BIN_EXE_lemmark"));
    command.env("LEMMARK_CACHE", concat!(env!("CARGO_TARGET_TMPDIR"), "/cache"));
    command.arg("test").arg(reference);
    // Naming every task keeps a missing module from going unnoticed.
    command.args(lemmark_checks::TASKS.iter().flat_map(|task| ["--task", task.name]));
    let status = command.arg("--").args(std::env::args_os().skip(1)).status().unwrap();
    ExitCode::from(status.code().unwrap_or(3) as u8)
}
