//! Resource limits for the compiler and the submission, and a look at a running process.

use super::COMPILER_SECONDS;
use lemmark_runner::protocol::STACK_BYTES;
use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};

/// Backs up the runner's own count of bytes, which stops a submission long before this.
const CHILD_ADDRESS_SPACE: u64 = 2 << 30;

/// Limits the compiler's processor time. Its wall time is not limited: a busy machine is no fault.
pub fn limit_compiler(command: &mut Command) {
    // SAFETY: the closure makes system calls only, which is allowed between fork and exec.
    unsafe {
        command.pre_exec(|| {
            die_with_parent()?;
            // The soft limit sends SIGXCPU, which tells it from any other kill.
            limit(libc::RLIMIT_CPU as _, COMPILER_SECONDS, COMPILER_SECONDS + 5)
        });
    }
}

/// Whether the limit of [`limit_compiler`] ended a process.
pub fn ran_out_of_time(status: ExitStatus) -> bool {
    status.signal() == Some(libc::SIGXCPU)
}

/// Gives the submission the same stack and the same addresses on every run.
pub(super) fn limit_child(command: &mut Command) {
    // SAFETY: the closure makes system calls only, which is allowed between fork and exec.
    unsafe {
        command.pre_exec(|| {
            die_with_parent()?;
            // Containers may refuse this. Then only printed addresses differ from run to run.
            libc::personality(libc::ADDR_NO_RANDOMIZE as _);
            limit(libc::RLIMIT_STACK as _, STACK_BYTES, STACK_BYTES)?;
            limit(libc::RLIMIT_AS as _, CHILD_ADDRESS_SPACE, CHILD_ADDRESS_SPACE)
        });
    }
}

fn die_with_parent() -> io::Result<()> {
    // SAFETY: this option takes one integer.
    check(unsafe { libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL) })?;
    limit(libc::RLIMIT_CORE as _, 0, 0)
}

/// Lowers a limit. One that is lower already stays.
fn limit(resource: u32, soft: u64, hard: u64) -> io::Result<()> {
    let mut now = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: the pointer is to a live struct.
    check(unsafe { libc::getrlimit(resource as _, &raw mut now) })?;
    let new = libc::rlimit { rlim_cur: soft.min(now.rlim_max), rlim_max: hard.min(now.rlim_max) };
    // SAFETY: the pointer is to a live struct.
    check(unsafe { libc::setrlimit(resource as _, &raw const new) })
}

fn check(result: libc::c_int) -> io::Result<()> {
    if result == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

/// Asks the runner for its last words.
pub(super) fn terminate(child: &Child) {
    // SAFETY: the child has not been waited for, so the number is still its own.
    unsafe { libc::kill(child.id() as libc::pid_t, libc::SIGTERM) };
}

/// Whether the process sleeps, and the processor time that it has used, in hundredths of a second.
/// One that only waits for a processor does not sleep.
pub(super) fn activity(child: &Child) -> io::Result<(bool, u64)> {
    let stat = std::fs::read(format!("/proc/{}/stat", child.id()))?;
    let stat = String::from_utf8_lossy(&stat);
    // The fields after the program's name, which may hold spaces and brackets.
    let fields: Vec<_> = stat.rsplit(')').next().unwrap_or("").split_whitespace().collect();
    let ticks = |index: usize| fields.get(index).and_then(|it| it.parse().ok()).unwrap_or(0);
    Ok((fields.first() == Some(&"S"), ticks(11) + ticks(12)))
}
