//! Compiles a submission with step counting, and links it with the runner.
//!
//! rustc is called directly, with the grader's own flags and its own copy of the api. So nothing of a
//! submission's manifest, build script or cargo configuration has any effect.

mod cache;
mod diagnostics;
mod kit;
mod root;
mod rounds;
mod rustc;

pub use kit::Kit;

use crate::digest::digest;
use crate::intake::Submission;
use anyhow::{Context, Result};
use lemmark_checks::Task;
use lemmark_checks::evidence::Location;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::time::{Duration, Instant};
use tempfile::TempDir;

/// For each task, the name of the program that serves it, or why there is none.
type Programs = BTreeMap<String, Result<String, BuildError>>;

/// Why a task does not build.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct BuildError {
    /// One sentence, with the first error.
    pub summary: String,
    /// What the compiler printed.
    pub text: String,
    pub location: Option<Location>,
}

/// The programs of one submission.
pub struct Build {
    folder: PathBuf,
    programs: Programs,
    /// The compiler's version and target.
    pub toolchain: String,
    pub time: Duration,
    _scratch: Option<TempDir>,
}

impl Build {
    /// Builds `tasks` in a folder that is removed with the result.
    pub fn new(kit: &Kit, submission: &Submission, tasks: &[&'static Task]) -> Result<Self> {
        let start = Instant::now();
        // Not in the system's temporary folder, where programs may not be allowed to run.
        let scratch = cache::scratch()?;
        let programs = rounds::build(kit, submission, tasks, scratch.path())?;
        let (folder, toolchain) = (scratch.path().into(), kit.toolchain().into());
        Ok(Self { folder, programs, toolchain, time: start.elapsed(), _scratch: Some(scratch) })
    }

    /// Builds `tasks` in the cache, or finds them there. nextest starts a process for each check.
    pub fn cached(kit: &Kit, submission: &Submission, tasks: &[&'static Task]) -> Result<Self> {
        const LIST: &str = "programs.json";
        let start = Instant::now();
        let names = tasks.iter().map(|task| format!("{} {:?}", task.name, task.interface));
        let key = digest(names.chain([kit.key().into(), submission.digest()]));
        let folder = cache::entry(cache::BUILDS, &key, |folder| {
            let programs = rounds::build(kit, submission, tasks, folder)?;
            crate::text_file::write(&folder.join(LIST), &serde_json::to_string(&programs)?)
        })?;
        let list = std::fs::read(folder.join(LIST)).context("cannot read the cached build")?;
        let (programs, toolchain) = (serde_json::from_slice(&list)?, kit.toolchain().into());
        Ok(Self { folder, programs, toolchain, time: start.elapsed(), _scratch: None })
    }

    /// The program that serves `task`, which is one of those that were built.
    pub fn program(&self, task: &Task) -> Result<PathBuf, &BuildError> {
        self.programs[task.name].as_ref().map(|name| self.folder.join(name))
    }
}
