//! Running another solver as a child process.

use std::io::{self, BufRead, BufReader, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use gos_sema::Budget;
use gos_solve::{ExternalSolver, Formula, Printed};

const POLL: Duration = Duration::from_millis(5);
/// How long a solver that is told to stop has to print its best solution.
const GRACE: Duration = Duration::from_millis(500);
const MOST_ANSWER_BYTES: u64 = 1 << 29;
/// Of lines that are neither answers nor comments.
const MOST_NOISE_BYTES: usize = 1 << 24;
/// What a short line counts as, so that a stream of empty lines is soon found out.
const LEAST_NOISE_BYTES: usize = 16;

/// A program and its arguments.
#[derive(Clone)]
pub(crate) struct SolverCommand(Vec<String>);

impl std::str::FromStr for SolverCommand {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        // Where `\` separates folders, it is not an escape.
        let text = if cfg!(windows) { text.replace('\\', "/") } else { text.to_owned() };
        match shlex::split(&text).ok_or("the command has a quote that is not closed")? {
            words if words.is_empty() => Err("the command is empty"),
            words => Ok(Self(words)),
        }
    }
}

impl ExternalSolver for SolverCommand {
    fn run(&self, formula: &Formula, budget: &Budget) -> Result<Printed, String> {
        let program = &self.0[0];
        let file = tempfile::Builder::new()
            .prefix("gos-")
            .suffix(if formula.is_weighted() { ".wcnf" } else { ".cnf" })
            .tempfile();
        let path = file.and_then(|mut file| formula.write(&mut file).map(|()| file.into_temp_path()));
        let path = path.map_err(|error| format!("cannot write the formula for `{program}`: {error}"))?;
        let mut command = Command::new(program);
        command.args(&self.0[1..]).arg(&path).stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        #[cfg(unix)]
        std::os::unix::process::CommandExt::process_group(&mut command, 0);
        let mut child = command.spawn().map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => {
                format!("the solver `{program}` was not found; give its path, or put it on PATH")
            }
            _ => format!("cannot start the solver `{program}`: {error}"),
        })?;
        let (stdout, stderr) = (listen(child.stdout.take(), true), listen(child.stderr.take(), false));

        let mut heard = None;
        let ended = wait(&mut child, || {
            heard = heard.take().or_else(|| stdout.try_recv().ok());
            budget.poll().is_err() || heard.as_ref().is_some_and(|heard: &Heard| heard.is_endless)
        });
        let status = stop(&mut child, ended).map_err(|error| format!("lost track of `{program}`: {error}"))?;
        let heard = heard.or_else(|| stdout.recv_timeout(10 * GRACE).ok()).unwrap_or_default();
        if heard.is_endless {
            let example = if heard.noise.is_empty() { String::new() } else { format!(", such as `{}`", heard.noise) };
            return Err(format!("the solver `{program}` keeps printing lines that are no answer{example}"));
        }
        let complaint = stderr
            .recv_timeout(GRACE)
            .ok()
            .map(|heard| heard.noise)
            .filter(|noise| !noise.is_empty())
            .unwrap_or(heard.noise);
        let said = if complaint.is_empty() { String::new() } else { format!(" and said `{complaint}`") };
        let crashed = ended && status.code().is_none();
        Ok(Printed { output: heard.answer, ending: format!("`{program}` ended with {status}{said}"), crashed })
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

/// Ends the child, and on Unix whatever it started, as a wrapper script would.
fn stop(child: &mut Child, has_ended: bool) -> io::Result<ExitStatus> {
    #[cfg(unix)]
    {
        use rustix::process::{Pid, Signal, kill_process_group};
        // An error means that they are gone already.
        let _ = kill_process_group(Pid::from_child(child), Signal::TERM);
        let start = std::time::Instant::now();
        wait(child, || has_ended || start.elapsed() > GRACE);
        let _ = kill_process_group(Pid::from_child(child), Signal::KILL);
    }
    if !has_ended {
        child.kill()?;
    }
    child.wait()
}

#[derive(Default)]
struct Heard {
    /// The `s` and `v` lines.
    answer: String,
    /// The start of the first line that has no place in the format.
    noise: String,
    is_endless: bool,
}

/// Reads a pipe on a thread of its own, so that the child never blocks on it.
fn listen(pipe: Option<impl Read + Send + 'static>, is_bounded: bool) -> Receiver<Heard> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let (mut reader, mut heard, mut line, mut noise) = (BufReader::new(pipe?), Heard::default(), Vec::new(), 0);
        while !heard.is_endless && (&mut reader).take(MOST_ANSWER_BYTES).read_until(b'\n', &mut line).ok()? > 0 {
            let text = String::from_utf8_lossy(&line);
            match text.split_whitespace().next() {
                Some("s" | "v") if is_bounded => heard.answer += &text,
                Some("c" | "o") => {}
                _ => {
                    noise += line.len().max(LEAST_NOISE_BYTES);
                    if heard.noise.is_empty() {
                        heard.noise = text.trim().chars().take(200).collect();
                    }
                }
            }
            heard.is_endless =
                is_bounded && (noise > MOST_NOISE_BYTES || heard.answer.len() as u64 >= MOST_ANSWER_BYTES);
            line.clear();
        }
        sender.send(heard).ok()
    });
    receiver
}
