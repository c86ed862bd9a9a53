//! What each command does and prints.

use std::io::{self, Write};
use std::sync::Arc;

use gos_sema::{Budget, Diagnostic, Provenance};
use gos_solve::{Event, Job, Options, Progress, Report, Solution, Status};

use crate::arguments::{Arguments, Command, Format, Input, Search, Solve};
use crate::external::Program;
use crate::terminal::{Spinner, UntilInterrupt, cancel_on_interrupt, tell};
use crate::{Exit, answers, render};

pub(crate) fn run(command: Command) -> io::Result<Exit> {
    match command {
        Command::Solve(arguments) => solve(&arguments),
        Command::Check { input, format } => check(&input, format),
        Command::Cnf { input, comments } => cnf(&input, comments),
        Command::Explain { input, search, format } => explain(&input, &search, format),
        Command::Fmt { files, check } => Ok(crate::format::run(&files, check)),
        Command::Completions { shell } => {
            // The generator would panic if it could not write.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut <Arguments as clap::CommandFactory>::command(), "gos", &mut script);
            io::stdout().write_all(&script).map(|()| Exit::Answered)
        }
        Command::Doc { model } => doc(&Input { model, ..Input::default() }),
        Command::Lsp { client_process, .. } => {
            let session = gos_lsp::Session::default();
            // Without a handler, a signal still ends the server, but leaves its temporary folder.
            let _ = ctrlc::set_handler(session.stopper());
            Ok(if session.serve(client_process)? { Exit::Answered } else { Exit::Errors })
        }
    }
}

/// A job on the terminal.
struct Session<'a> {
    input: &'a Input,
    format: Format,
    job: Job,
    provenance: Provenance,
    budget: Budget,
    spinner: Option<Spinner>,
}

impl<'a> Session<'a> {
    /// As text, what checking found shows at once, since solving may take long.
    fn start(input: &'a Input, format: Format, needs_data: bool) -> Self {
        let (budget, progress) = (input.budget(), Arc::<Progress>::default());
        let spinner = Spinner::start(progress.clone());
        cancel_on_interrupt(budget.clone());
        let (job, provenance) = input.job(needs_data, budget.clone(), progress);
        if format == Format::Text {
            let diagnostics = render::diagnostics(&restored(job.diagnostics(), &provenance), job.sources());
            spinner.pause(|| tell(&(diagnostics + &input.data_hint(&job).unwrap_or_default())));
        }
        Self { input, format, job, provenance, budget, spinner: Some(spinner) }
    }

    /// Prints the JSON, or else the new diagnostics and then what `text` writes.
    fn finish(
        mut self,
        report: &Report,
        solutions: &[Solution],
        text: impl FnOnce(&Self, &mut dyn Write) -> io::Result<()>,
    ) -> io::Result<Exit> {
        self.spinner = None;
        let printed = self.print(report, solutions, text);
        match report.status {
            // Errors count even if nobody reads about them.
            Status::Error => Ok(Exit::Errors),
            _ => printed.map(|()| if report.interrupted { Exit::Interrupted } else { Exit::Answered }),
        }
    }

    fn print(
        &self,
        report: &Report,
        solutions: &[Solution],
        text: impl FnOnce(&Self, &mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut out = io::BufWriter::new(io::stdout().lock());
        let diagnostics = restored(&report.diagnostics, &self.provenance);
        if self.format == Format::Json {
            let mut report = report.clone();
            report.diagnostics = diagnostics;
            serde_json::to_writer(&mut out, &self.job.json(&report, solutions))?;
            writeln!(out)?;
        } else {
            tell(&render::diagnostics(&diagnostics[self.job.diagnostics().len()..], self.job.sources()));
            if report.status != Status::Error {
                text(self, &mut out)?;
            }
            out.flush()?;
            if report.interrupted {
                let why = if self.budget.is_cancelled() { "interrupted" } else { "the time ran out" };
                tell(&report.gap_text().map_or(format!("{why}\n"), |gap| format!("{why}: {gap}\n")));
            }
        }
        out.flush()
    }
}

/// With their places in the data file or in `-D`.
fn restored(diagnostics: &[Diagnostic], provenance: &Provenance) -> Vec<Diagnostic> {
    let mut diagnostics = diagnostics.to_vec();
    for diagnostic in &mut diagnostics {
        provenance.restore(diagnostic);
    }
    diagnostics
}

fn check(input: &Input, format: Format) -> io::Result<Exit> {
    let session = Session::start(input, format, false);
    let report = session.job.check();
    session.finish(&report, &[], |session, out| match report.stats {
        _ if report.interrupted => Ok(()),
        Some(stats) => writeln!(out, "ok: {} variables, {} clauses", stats.variables, stats.clauses),
        None if session.job.analysis().model.is_library => writeln!(out, "ok: checked as a library"),
        None => writeln!(out, "ok: with a data file, indices and arithmetic would be checked too"),
    })
}

fn cnf(input: &Input, comments: bool) -> io::Result<Exit> {
    let session = Session::start(input, Format::Text, true);
    if let Some(error) = answers::unfit_for_comments(&session.job).filter(|_| comments) {
        let mut report = session.job.report();
        report.diagnostics.push(error);
        report.status = Status::Error;
        return session.finish(&report, &[], |_, _| Ok(()));
    }
    let (report, formula) = session.job.formula(comments);
    let budget = session.budget.clone();
    let exit = session.finish(&report, &[], |_, out| {
        formula.map_or(Ok(()), |formula| formula.write(&mut UntilInterrupt { out, budget: &budget }))
    });
    exit.or_else(|error| {
        if !budget.is_cancelled() {
            return Err(error);
        }
        tell("interrupted, so the formula is incomplete\n");
        Ok(Exit::Interrupted)
    })
}

fn doc(input: &Input) -> io::Result<Exit> {
    let (diagnostics, latex) = match input.analysis() {
        Ok(analysis) => {
            let mut diagnostics = render::diagnostics(&analysis.diagnostics, &analysis.model.sources);
            if analysis.first_hole().is_some() && !analysis.has_errors() {
                diagnostics += "error: this library uses names of a model, so make the document from that model\n";
            }
            (diagnostics, gos_doc::latex(&analysis))
        }
        Err(error) => {
            let job = Job::unreadable(&input.model, error);
            (render::diagnostics(job.diagnostics(), job.sources()), None)
        }
    };
    tell(&diagnostics);
    let Some(latex) = latex else { return Ok(Exit::Errors) };
    io::stdout().write_all(latex.as_bytes()).and_then(|()| io::stdout().flush()).map(|()| Exit::Answered)
}

fn options(search: &Search) -> Options {
    let mut options = Options::default();
    (options.engine, options.seed) = (search.solver.unwrap_or(options.engine), search.seed);
    options.presolve = !search.no_presolve;
    options
}

fn explain(input: &Input, search: &Search, format: Format) -> io::Result<Exit> {
    let session = Session::start(input, format, true);
    let report = session.job.explain(&options(search));
    session.finish(&report, &[], |session, out| {
        writeln!(out, "{}", report.status.competition_line())?;
        match &report.conflict {
            Some(conflict) => write!(out, "\n{}", answers::conflict(&session.job, conflict)),
            None if report.interrupted => Ok(()),
            None => writeln!(out, "\nThe model has a solution, so there is no conflict to explain."),
        }
    })
}

fn solve(arguments: &Solve) -> io::Result<Exit> {
    let session = Session::start(&arguments.input, arguments.format, true);
    let mut options = options(&arguments.search);
    options.solutions = arguments.n.unwrap_or(if arguments.all || arguments.count { u64::MAX } else { 1 });
    options.skip = if arguments.count { u64::MAX } else { 0 };
    options.threads = arguments.threads.unwrap_or(options.threads);
    options.plain_sat = arguments.plain_sat;
    options.statistics = arguments.stats;
    if let Some(command) = arguments.solver_command.clone() {
        let arguments = arguments.solver_arguments.clone().unwrap_or_default();
        options.external = Some(Arc::new(Program { command, arguments }));
    }

    let (mut solutions, mut has_status, mut printed) = (Vec::new(), false, Ok(()));
    let report = session.job.solve(&options, &mut |event| {
        let (text, remark) = match (event, arguments.format) {
            (Event::Found(solution, _), Format::Json) => return solutions.push(solution),
            (Event::Improved(_), Format::Json) => return,
            (Event::Improved(cost), _) => (format!("o {cost}\n"), String::new()),
            (Event::Found(solution, status), _) => {
                let status = if std::mem::replace(&mut has_status, true) {
                    String::new()
                } else {
                    format!("{}\n", status.competition_line())
                };
                let output = answers::solution(&session.job, &solution, arguments.is_old_form);
                (format!("{status}\n{output}"), answers::broken(&session.job, solution))
            }
        };
        let print =
            || io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()).map(|()| tell(&remark));
        if let Some(Err(error)) = session.spinner.as_ref().map(|spinner| spinner.pause(print)) {
            session.budget.cancel();
            printed = Err(error);
        }
    });
    printed?;
    session.finish(&report, &solutions, |session, out| {
        if !has_status {
            writeln!(out, "{}", report.status.competition_line())?;
        }
        let bound = if report.exhausted { "" } else { "at least " };
        let count = format!("{bound}{} solution{}\n", report.count, if report.count == 1 { "" } else { "s" });
        if arguments.count {
            write!(out, "\n{count}")?;
        }
        out.flush()?;
        if report.status == Status::Unsatisfiable {
            let files = session.input.as_typed_with(session.input.data.as_deref());
            tell(&format!("help: `gos explain {files}` says which constraints conflict\n"));
        } else if options.solutions > 1 && !arguments.count {
            tell(&count);
        }
        if let Some(statistics) = &report.statistics {
            tell(&statistics.to_string());
        }
        Ok(())
    })
}
