//! Lets `new`, `list` and `explain` compile elsewhere. `require_support` stops all other commands.

use lemmark_checks::{Reply, Subject};
use std::path::PathBuf;
use std::process::{Command, ExitStatus};

pub struct Child;

impl Child {
    pub fn new(_program: PathBuf, _task: &'static str) -> Self {
        Self
    }
}

impl Subject for Child {
    fn exchange(&mut self, _request: &[u8]) -> std::io::Result<Reply> {
        Err(std::io::ErrorKind::Unsupported.into())
    }

    fn restart(&mut self) {}
}

pub fn limit_compiler(_command: &mut Command) {}

pub fn ran_out_of_time(_status: ExitStatus) -> bool {
    false
}
