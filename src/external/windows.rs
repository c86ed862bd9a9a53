//! A solver on Windows, which has no signal that asks a program to stop.

use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Stdio};

pub(super) struct Group;

impl Group {
    pub(super) fn new(_folder: &Path) -> io::Result<Self> {
        Ok(Self)
    }

    pub(super) fn spawn(&mut self, command: &mut Command) -> io::Result<Child> {
        command.spawn()
    }

    /// Ends the solver, and whatever it started, as a wrapper script would.
    pub(super) fn stop(self, solver: &mut Child) -> io::Result<ExitStatus> {
        if let Some(status) = solver.try_wait()? {
            return Ok(status);
        }
        let mut taskkill = Command::new("taskkill");
        taskkill.args(["/T", "/F", "/PID", &solver.id().to_string()]);
        // If that fails, the solver itself still ends.
        let _ = taskkill.stdin(Stdio::null()).output();
        solver.kill()?;
        solver.wait()
    }
}

pub(crate) fn guard_if_asked() {}
