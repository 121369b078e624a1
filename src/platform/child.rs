//! The process in which a submission runs, and the channel to it.

use super::limits;
use lemmark_checks::{Fault, Reply, Subject};
use lemmark_runner::protocol::Header;
use std::io::{self, ErrorKind, Read, Write};
use std::os::fd::OwnedFd;
use std::os::unix::{net::UnixStream, process::ExitStatusExt};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Duration;

/// How long to wait for the child before looking at what it does.
const POLL: Duration = Duration::from_millis(20);
/// A child that is found asleep so often in one request has slept for about a second. Correct code
/// never sleeps, however busy the machine is.
const MAX_NAPS: u32 = 50;
/// The processor time for one request. Steps run out long before, unless the code is not counted.
const CPU_SECONDS: u64 = 20;

/// Has malloc keep freed memory, and use huge pages where it can. Large scripts would otherwise spend
/// much of their time on page faults. Counted bytes are not affected.
const KEEP_MEMORY: &str = "glibc.malloc.mmap_threshold=0x2000000:glibc.malloc.trim_threshold=0x10000000:glibc.malloc.hugetlb=1";

/// Runs one task of a built submission. The process starts when it is needed, and again after a fault.
pub struct Child {
    program: PathBuf,
    task: &'static str,
    process: Option<Process>,
}

impl Child {
    pub fn new(program: PathBuf, task: &'static str) -> Self {
        Self { program, task, process: None }
    }

    fn start(&self) -> io::Result<Process> {
        let (channel, theirs) = UnixStream::pair()?;
        channel.set_read_timeout(Some(POLL))?;
        let mut command = Command::new(&self.program);
        command.arg(self.task).env_clear().env("GLIBC_TUNABLES", KEEP_MEMORY).current_dir("/");
        command.stdin(OwnedFd::from(theirs)).stdout(Stdio::null()).stderr(Stdio::null());
        limits::limit_child(&mut command);
        Ok(Process { child: command.spawn()?, channel })
    }
}

impl Subject for Child {
    fn exchange(&mut self, request: &[u8]) -> io::Result<Reply> {
        let mut process = self.process.take().map_or_else(|| self.start(), Ok)?;
        let reply = process.exchange(request)?;
        self.process = reply.fault.is_none().then_some(process);
        Ok(reply)
    }

    fn restart(&mut self) {
        self.process = None;
    }
}

struct Process {
    child: std::process::Child,
    channel: UnixStream,
}

impl Drop for Process {
    fn drop(&mut self) {
        // Both fail only if the process is gone already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// What has been seen of a child that keeps the grader waiting.
#[derive(Default)]
struct Vigil {
    naps: u32,
    first_ticks: Option<u64>,
    /// Why it was told to stop.
    fault: Option<Fault>,
}

impl Process {
    fn exchange(&mut self, request: &[u8]) -> io::Result<Reply> {
        // If the child is gone, reading finds that out too, and tells why.
        let _ = (self.channel.write_all(&(request.len() as u64).to_le_bytes()))
            .and_then(|()| self.channel.write_all(request));
        let mut vigil = Vigil::default();
        let reply = self.receive(&mut vigil)?;
        if reply.is_none() && vigil.fault.is_none() {
            self.blame_outsiders()?;
        }
        let mut reply = reply.unwrap_or(Reply { fault: Some(Fault::Garbled), ..Reply::default() });
        reply.fault = vigil.fault.or(reply.fault);
        Ok(reply)
    }

    /// The next reply, or `None` if what comes is not one.
    fn receive(&mut self, vigil: &mut Vigil) -> io::Result<Option<Reply>> {
        let mut words = [[0; 8]; 6];
        let whole = self.fill(words.as_flattened_mut(), vigil)?;
        let Some(header) = Header::from_words(words).filter(|_| whole) else { return Ok(None) };
        let mut sections = header.sections.map(|len| vec![0; len]);
        for section in &mut sections {
            if !self.fill(section, vigil)? {
                return Ok(None);
            }
        }
        let [records, text, output] = sections;
        let fault = header.stop.map(|stop| Fault::Stopped { stop, value: header.value, text });
        Ok(Some(Reply { records, fault, output, printed: header.printed }))
    }

    /// Fills `buffer`, unless the child ends or has to be stopped.
    fn fill(&mut self, mut buffer: &mut [u8], vigil: &mut Vigil) -> io::Result<bool> {
        while !buffer.is_empty() {
            match self.channel.read(buffer) {
                Ok(0) => return Ok(false),
                Ok(len) => buffer = &mut buffer[len..],
                Err(error) => match error.kind() {
                    ErrorKind::WouldBlock if !self.watch(vigil)? => return Ok(false),
                    ErrorKind::WouldBlock | ErrorKind::Interrupted => {}
                    ErrorKind::ConnectionReset => return Ok(false),
                    _ => return Err(error),
                },
            }
        }
        Ok(true)
    }

    /// Looks at a silent child, and tells whether to wait on. The first time that it is past a limit
    /// it is asked for its last words, and the second time it is given up.
    fn watch(&self, vigil: &mut Vigil) -> io::Result<bool> {
        let (asleep, ticks) = limits::activity(&self.child)?;
        vigil.naps += u32::from(asleep);
        let fault = if vigil.naps >= MAX_NAPS {
            Fault::Asleep
        } else if ticks.saturating_sub(*vigil.first_ticks.get_or_insert(ticks)) >= 100 * CPU_SECONDS
        {
            Fault::Busy(CPU_SECONDS)
        } else {
            return Ok(true);
        };
        limits::terminate(&self.child);
        let first = vigil.fault.is_none();
        *vigil = Vigil { fault: vigil.fault.take().or(Some(fault)), ..Vigil::default() };
        Ok(first)
    }

    /// The runner reports every end that a submission can bring about. So a child that was killed in
    /// silence was killed from outside, say for lack of memory, and that is no grade.
    fn blame_outsiders(&mut self) -> io::Result<()> {
        // The channel closes a moment before the process can be waited for.
        for _ in 0..MAX_NAPS {
            match self.child.try_wait()? {
                Some(status) if matches!(status.signal(), Some(libc::SIGKILL | libc::SIGINT)) => {
                    return Err(io::Error::other(format!("it was killed from outside ({status})")));
                }
                Some(_) => break,
                None => std::thread::sleep(POLL / 10),
            }
        }
        Ok(())
    }
}
