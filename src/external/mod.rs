//! Running another solver as a child process.

mod command;
mod dialects;
#[cfg(unix)]
mod group;
#[cfg(not(unix))]
#[path = "single.rs"]
mod group;
mod listen;

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Stdio};
use std::time::Duration;

pub(crate) use command::{SolverArguments, SolverCommand};
use gos_sema::Budget;
use gos_solve::{ExternalSolver, Formula, Printed};
use group::Group;
pub(crate) use group::guard_if_asked;
use listen::{Heard, Source};

const POLL: Duration = Duration::from_millis(5);
/// How long a solver that is told to stop has to print its best solution.
const GRACE: Duration = Duration::from_millis(500);
/// How long the reader of a solver that has ended may take over what is left in the pipe.
const DRAINING: Duration = Duration::from_secs(5);

/// A solver and how to call it.
pub(crate) struct Program {
    pub(crate) command: SolverCommand,
    pub(crate) arguments: SolverArguments,
}

/// The files of one run, in a folder of their own.
struct Files {
    formula: PathBuf,
    answer: PathBuf,
}

impl Files {
    fn within(folder: &Path, is_weighted: bool) -> Self {
        let formula = folder.join(if is_weighted { "formula.wcnf" } else { "formula.cnf" });
        Self { formula, answer: folder.join("answer") }
    }
}

impl ExternalSolver for Program {
    fn run(&self, formula: &Formula, budget: &Budget) -> Result<Printed, String> {
        let name = self.command.program();
        let cannot_write = |error| format!("cannot write the formula for `{name}`: {error}");
        let folder = tempfile::Builder::new().prefix("gos-").tempdir().map_err(cannot_write)?;
        let mut group = Group::new(folder.path()).map_err(|error| format!("cannot watch over `{name}`: {error}"))?;
        let files = Files::within(folder.path(), formula.is_weighted());
        File::create(&files.formula).and_then(|mut file| formula.write(&mut file)).map_err(cannot_write)?;

        let mut command = self.command.with(&self.arguments, &files, formula.is_weighted());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = group.spawn(&mut command).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => format!("the solver `{name}` was not found; give its path, or put it on PATH"),
            _ => format!("cannot start the solver `{name}`: {error}"),
        })?;
        let stdout = listen::in_background(child.stdout.take(), Source::Stdout);
        let stderr = listen::in_background(child.stderr.take(), Source::Stderr);

        let mut heard: Option<Heard> = None;
        let ended = wait(&mut child, || {
            heard = heard.take().or_else(|| stdout.try_recv().ok());
            budget.poll().is_err() || heard.as_ref().is_some_and(|heard| heard.is_endless)
        });
        let status = group.stop(&mut child).map_err(|error| format!("lost track of `{name}`: {error}"))?;
        let heard = heard.or_else(|| stdout.recv_timeout(DRAINING).ok()).unwrap_or_default();
        if heard.is_endless {
            let example = heard.last_remark().map(|line| format!(", such as `{line}`")).unwrap_or_default();
            return Err(format!("the solver `{name}` keeps printing lines that are no answer{example}"));
        }

        let complaint = stderr.recv_timeout(GRACE).ok().and_then(|heard| heard.remarks()).or_else(|| heard.remarks());
        let said = complaint.map(|complaint| format!(" and said `{complaint}`")).unwrap_or_default();
        let written = File::open(&files.answer).map(|file| listen::to_end(file, Source::AnswerFile));
        let output = dialects::competition_form(heard.answer, written.unwrap_or_default().answer, formula)
            .map_err(|why| format!("the solver `{name}` {why}"))?;
        Ok(Printed {
            output,
            ending: format!("`{name}` ended with {status}{said}"),
            crashed: ended && status.code().is_none(),
        })
    }
}

/// Whether the child ended before `give_up` held.
fn wait(child: &mut Child, mut give_up: impl FnMut() -> bool) -> bool {
    while matches!(child.try_wait(), Ok(None)) {
        if give_up() {
            return false;
        }
        std::thread::sleep(POLL);
    }
    true
}
