//! A solver and all that it starts, as a Unix process group that pauses and ends with gos.
//!
//! The group is not the terminal's, so that it can be stopped without gos. Its leader is a *guard*: a second gos that
//! waits for the end of a pipe. However the first one dies, SIGKILL included, the pipe closes and the guard tidies up.

use std::io::{self, Read, Write};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::Instant;

use rustix::process::{Pid, Signal, getpgrp, getpid, kill_process_group};
use signal_hook::consts::{SIGHUP, SIGTERM, SIGTSTP};
use signal_hook::iterator::Signals;

use super::{ANSWER, CNF, GRACE, SMT, WCNF, wait};

const GUARD_FLAG: &str = "--guard-solver-in";

/// The group that Ctrl-Z is passed on to.
static RUNNING: Mutex<Option<Pid>> = Mutex::new(None);

fn running() -> MutexGuard<'static, Option<Pid>> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

fn signal(group: Pid, signal: Signal) {
    // An error means that they are gone already.
    let _ = kill_process_group(group, signal);
}

pub(super) struct Group {
    guard: Child,
}

impl Group {
    /// The guard removes `folder` if gos cannot.
    pub(super) fn new(folder: &Path) -> io::Result<Self> {
        pass_on_pauses();
        // This name still leads to the program after an upgrade has replaced its file.
        let itself = Path::new("/proc/self/exe");
        let mut command = Command::new(if itself.exists() { itself.to_owned() } else { std::env::current_exe()? });
        command.arg0("gos").arg(GUARD_FLAG).arg(folder).process_group(0);
        let guard = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let mut group = Self { guard };
        if let Some(mut ready) = group.guard.stdout.take() {
            ready.read_exact(&mut [0])?;
        }
        *running() = Some(group.id());
        Ok(group)
    }

    fn id(&self) -> Pid {
        Pid::from_child(&self.guard)
    }

    pub(super) fn spawn(&mut self, command: &mut Command) -> io::Result<Child> {
        let _no_pause_meanwhile = running();
        command.process_group(self.id().as_raw_pid()).spawn()
    }

    /// Ends the solver, and whatever it started, as a wrapper script would.
    pub(super) fn stop(self, solver: &mut Child) -> io::Result<ExitStatus> {
        signal(self.id(), Signal::TERM);
        let start = Instant::now();
        if !wait(solver, || start.elapsed() > GRACE) {
            solver.kill()?;
        }
        solver.wait()
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        *running() = None;
        signal(self.id(), Signal::KILL);
        let _ = self.guard.wait();
    }
}

fn pass_on_pauses() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| {
        // Without a handler, Ctrl-Z still pauses gos itself.
        let Ok(mut pauses) = Signals::new([SIGTSTP]) else { return };
        std::thread::spawn(move || {
            for _ in &mut pauses {
                let group = running();
                if let Some(group) = *group {
                    signal(group, Signal::TSTP);
                }
                // This returns once gos is continued.
                let _ = signal_hook::low_level::emulate_default_handler(SIGTSTP);
                if let Some(group) = *group {
                    signal(group, Signal::CONT);
                }
            }
        });
    });
}

/// Does not return if this process was started as a guard.
pub(crate) fn guard_if_asked() {
    let arguments: Vec<_> = std::env::args_os().skip(1).take(3).collect();
    let [flag, folder] = &arguments[..] else { return };
    if flag != GUARD_FLAG || getpgrp() != getpid() {
        return;
    }
    // What is sent to the group is meant for the solver.
    let _caught = Signals::new([SIGTERM, SIGHUP, SIGTSTP]);
    let _ = io::stdout().write_all(b"\n").and_then(|()| io::stdout().flush());
    let _ = io::copy(&mut io::stdin(), &mut io::sink());

    signal(getpid(), Signal::TERM);
    signal(getpid(), Signal::CONT);
    std::thread::sleep(GRACE);
    for name in [CNF, WCNF, SMT, ANSWER] {
        let _ = std::fs::remove_file(Path::new(folder).join(name));
    }
    let _ = std::fs::remove_dir(folder);
    signal(getpid(), Signal::KILL);
    std::process::exit(0);
}
