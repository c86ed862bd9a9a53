//! Where there are no process groups, the solver's own process is all that can be stopped.

use std::io;
use std::path::Path;
use std::process::{Child, Command, ExitStatus};

pub(super) struct Group;

impl Group {
    pub(super) fn new(_folder: &Path) -> io::Result<Self> {
        Ok(Self)
    }

    pub(super) fn spawn(&mut self, command: &mut Command) -> io::Result<Child> {
        command.spawn()
    }

    pub(super) fn stop(self, solver: &mut Child) -> io::Result<ExitStatus> {
        solver.kill()?;
        solver.wait()
    }
}

pub(crate) fn guard_if_asked() {}
