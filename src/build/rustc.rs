//! Finds the compiler, and runs it.

use super::diagnostics::{self, Diagnostic};
use crate::platform::{self, COMPILER_SECONDS};
use anyhow::{Context, Result, bail, ensure};
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const INSTALL: &str = "Install Rust from https://rustup.rs, or set RUSTC to the compiler's path";

/// The user's compiler.
pub struct Rustc {
    program: PathBuf,
    /// Its version and target.
    pub version: String,
    /// The target that it runs on.
    pub host: String,
}

impl Rustc {
    pub fn find() -> Result<Self> {
        let named = std::env::var_os("RUSTC").unwrap_or("rustc".into());
        let sysroot = ask(Path::new(&named), "--print=sysroot")?;
        // Going round rustup saves time on every call, and no toolchain file can redirect it.
        let direct = Path::new(sysroot.trim()).join("bin/rustc");
        let program = if direct.is_file() { direct } else { named.into() };
        let about = ask(&program, "-vV")?;
        let field = |name| about.lines().find_map(|line| line.strip_prefix(name)).unwrap_or("");
        let numbers = |version: &str| -> Vec<u32> {
            version.split(['.', '-']).map_while(|part| part.parse().ok()).collect()
        };
        let (release, needed) = (field("release: "), env!("CARGO_PKG_RUST_VERSION"));
        ensure!(
            numbers(release) >= numbers(needed),
            "lemmark needs Rust {needed} or later, and found {release}. Run `rustup update`"
        );
        let host = field("host: ").to_owned();
        Ok(Self { program, version: format!("rustc {} {host}", field("rustc ")), host })
    }

    /// The cargo that belongs to this compiler, set to use it.
    pub fn cargo(&self) -> Command {
        let beside = self.program.with_file_name("cargo");
        let mut command = Command::new(if beside.is_file() { beside } else { "cargo".into() });
        command.env("RUSTC", &self.program).stdin(Stdio::null());
        command
    }

    /// Compiles in `folder`, and returns the errors. `Err` means that the code is not to blame.
    pub fn run(&self, folder: &Path, arguments: Vec<OsString>) -> Result<Vec<Diagnostic>> {
        let mut command = Command::new(&self.program);
        // The compiler finds the linker through PATH.
        command
            .current_dir(folder)
            .env_clear()
            .envs(std::env::var_os("PATH").map(|it| ("PATH", it)));
        command.env("TMPDIR", folder).stdin(Stdio::null()).args(arguments);
        command.args(["--error-format=json", "-Cpanic=abort", "-Cembed-bitcode=no"]);
        command.args(["-Ccodegen-units=1", "--cap-lints=allow"]);
        // Paths in panics and errors must not depend on where the build happens.
        command.arg(joined(&["--remap-path-prefix=".as_ref(), folder, "=".as_ref()]));
        platform::limit_compiler(&mut command);
        let output = command.output().context("cannot run rustc")?;
        if platform::ran_out_of_time(output.status) {
            return Ok(vec![Diagnostic::unplaced(format!(
                "the compiler was stopped after {COMPILER_SECONDS} s of processor time. Does a \
                 constant or a macro loop?"
            ))]);
        }
        let printed = String::from_utf8_lossy(&output.stderr);
        let errors = diagnostics::parse(&printed);
        // An error in no file of the submission is a missing linker, a full disk or the like.
        if !output.status.success() && errors.iter().all(Diagnostic::is_environmental) {
            let text: String = errors.iter().map(|error| error.text.as_str()).collect();
            let text = if text.is_empty() { &printed[..] } else { &text };
            bail!("rustc failed ({}), and not because of the submission:\n{text}", output.status);
        }
        Ok(errors)
    }
}

/// The parts as one argument.
pub fn joined(parts: &[&Path]) -> OsString {
    parts.iter().map(|part| part.as_os_str()).collect()
}

/// What the compiler prints for `flag`. It runs outside any crate, away from toolchain files.
fn ask(program: &Path, flag: &str) -> Result<String> {
    let output = Command::new(program).arg(flag).current_dir("/").output();
    let output = output.with_context(|| format!("cannot run {}. {INSTALL}", program.display()))?;
    let complaint = String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{} does not work. {INSTALL}\n{complaint}", program.display());
    Ok(String::from_utf8_lossy(&output.stdout).into())
}
