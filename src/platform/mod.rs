//! All that is particular to the operating system: limits on processes, and the child.

#[cfg(target_os = "linux")]
mod child;
#[cfg(target_os = "linux")]
#[allow(unsafe_code, reason = "limits are set between fork and exec")]
mod limits;
#[cfg(not(target_os = "linux"))]
mod unsupported;

#[cfg(not(target_os = "linux"))]
pub use unsupported::{Child, limit_compiler, ran_out_of_time};
#[cfg(target_os = "linux")]
pub use {
    child::Child,
    limits::{limit_compiler, ran_out_of_time},
};

/// The processor time that one run of the compiler may take. The whole reference needs a few seconds.
pub const COMPILER_SECONDS: u64 = 30;

/// Fails on a system on which submissions cannot be run.
pub fn require_support() -> anyhow::Result<()> {
    anyhow::ensure!(
        cfg!(all(target_os = "linux", target_pointer_width = "64")),
        "lemmark grades on 64-bit Linux only. On Windows use WSL2, and on macOS a Linux container."
    );
    Ok(())
}
