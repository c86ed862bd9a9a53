//! The entry points: one model with one data file, and what can be asked of them.

use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use gos_sema::instance::Instance;
use gos_sema::{Analysis, Budget, Code, Diagnostic, Failure, LoadError, SourceFile, Sources, Span, bind, check};

use crate::ground::{Grounding, Problem, Purpose};
use crate::search::{self, Engine, ExternalSolver};
use crate::{Formula, Measures, Progress, Report, Solution, Stats, Status};

/// How long it may take to put into words what was found before a time-out.
const GRACE: Duration = Duration::from_secs(5);

#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// How many solutions to look for. Where there are costs, only optimal ones count.
    pub solutions: u64,
    /// How many of the first solutions are only counted.
    pub skip: u64,
    pub engine: Engine,
    /// Used in place of `engine`.
    pub external: Option<Arc<dyn ExternalSolver>>,
    /// Another seed may give another solution.
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        Self { solutions: 1, skip: 0, engine: Engine::Auto, external: None, seed: 0 }
    }
}

/// What solving reports as it goes.
#[derive(Debug)]
pub enum Event {
    /// A solution with a better cost than any before.
    Improved(i64),
    /// With the status that the job will have, barring errors.
    Found(Solution, Status),
}

/// A model bound to its data.
#[derive(Clone)]
pub struct Job {
    analysis: Arc<Analysis>,
    sources: Sources,
    instance: Option<Arc<Instance>>,
    diagnostics: Vec<Diagnostic>,
    interrupted: bool,
    budget: Budget,
    progress: Arc<Progress>,
}

impl Job {
    pub fn new(
        analysis: Arc<Analysis>,
        data: Option<Arc<SourceFile>>,
        budget: Budget,
        progress: Arc<Progress>,
    ) -> Self {
        let binding = bind(&analysis, data.as_deref(), &budget);
        let (interrupted, binding) = (binding.is_err(), binding.unwrap_or_default());
        Self {
            sources: analysis.model.sources.with_data(data),
            instance: binding.instance.map(Arc::new),
            diagnostics: analysis.diagnostics.iter().cloned().chain(binding.diagnostics).collect(),
            analysis,
            interrupted,
            budget,
            progress,
        }
    }

    /// Checks a model without asking for its data. It grounds only a model that needs none.
    pub fn without_data(analysis: Arc<Analysis>, budget: Budget, progress: Arc<Progress>) -> Self {
        let model = &analysis.model;
        if !model.is_library && !model.viewpoint.iter().any(|declaration| model.needs_data(declaration)) {
            return Self::new(analysis, None, budget, progress);
        }
        Self::unbound(analysis, budget, progress)
    }

    fn unbound(analysis: Arc<Analysis>, budget: Budget, progress: Arc<Progress>) -> Self {
        let (sources, diagnostics) = (analysis.model.sources.clone(), analysis.diagnostics.clone());
        Self { analysis, sources, instance: None, diagnostics, interrupted: false, budget, progress }
    }

    /// A job whose every report is that one of its files cannot be read.
    pub fn unreadable(path: &Path, why: LoadError) -> Self {
        Self::unreadable_data(Arc::new(check(SourceFile::new(path, ""), &Vec::new())), path, why)
    }

    /// As [`Self::unreadable`], for a model that could be read.
    pub fn unreadable_data(analysis: Arc<Analysis>, path: &Path, why: LoadError) -> Self {
        let code = if why.is_limit { Code::Limit } else { Code::File };
        let error = Diagnostic::error(code, Span::START, format!("cannot read {}: {}", path.display(), why.reason));
        let mut job = Self::unbound(analysis, Budget::default(), Arc::default());
        job.diagnostics.push(error);
        job
    }

    /// The same model and data, for more work.
    pub fn with_budget(&self, budget: Budget, progress: Arc<Progress>) -> Self {
        Self { budget, progress, ..self.clone() }
    }

    pub fn analysis(&self) -> &Arc<Analysis> {
        &self.analysis
    }

    /// The files that spans refer to.
    pub fn sources(&self) -> &Sources {
        &self.sources
    }

    /// Present if neither the model nor the data has errors.
    pub fn instance(&self) -> Option<&Instance> {
        self.instance.as_deref()
    }

    /// Those of the model and the data, with which every report starts.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// What is known without grounding.
    pub fn report(&self) -> Report {
        self.run(|_, _| Ok(()))
    }

    /// Grounds without keeping the clauses.
    pub fn check(&self) -> Report {
        let mut report = self.run(|problem, report| {
            // It may use names that only its includers declare.
            if problem.model().is_library {
                return Ok(());
            }
            let Grounding { encoder, extras } = problem.ground(Purpose::Measure)?;
            let mut encodings = Vec::new();
            for (variable, integer) in problem.instance.integers.iter().zip(&extras.integers) {
                let names = integer.terms.iter().flat_map(|&(atom, _)| encoder.representations(atom));
                encodings.extend(names.map(|(name, _)| (variable.symbol, name)));
            }
            encodings.sort_unstable();
            encodings.dedup();
            report.stats = Some(Stats::of(&encoder));
            report.measures = Some(Measures { statements: extras.sizes, encodings });
            Ok(())
        });
        if report.status == Status::Unknown && !report.interrupted {
            report.status = Status::Ok;
        }
        report
    }

    /// With `comments`, the formula names its variables and has the `//c` comments.
    pub fn formula(&self, comments: bool) -> (Report, Option<Formula>) {
        let mut formula = None;
        let report = self.run_model(|problem, report| {
            let grounding = problem.ground(if comments { Purpose::Annotate } else { Purpose::Solve })?;
            (report.status, report.stats) = (Status::Ok, Some(Stats::of(&grounding.encoder)));
            formula = Some(Formula::new(problem, grounding, comments)?);
            Ok(())
        });
        (report, formula)
    }

    pub fn solve(&self, options: &Options, on_event: &mut dyn FnMut(Event)) -> Report {
        self.run_model(|problem, report| search::solve(problem, options, report, on_event))
    }

    /// Finds a minimal conflict among the hard constraints, if they have no solution.
    pub fn explain(&self, options: &Options) -> Report {
        self.run_model(|problem, report| search::explain(problem, options, report))
    }

    fn run_model(&self, work: impl FnOnce(&Problem, &mut Report) -> Result<(), Failure>) -> Report {
        self.run(|problem, report| {
            if problem.model().is_library {
                let message =
                    "a model needs `viewpoint:` and `constraints:` sections, and this file has none; a library is only included";
                return Err(problem.error(Code::Syntax, message));
            }
            work(problem, report)
        })
    }

    fn run(&self, work: impl FnOnce(&Problem, &mut Report) -> Result<(), Failure>) -> Report {
        let mut report =
            Report { diagnostics: self.diagnostics.clone(), interrupted: self.interrupted, ..Report::default() };
        if let Some(instance) = self.instance.clone() {
            let (analysis, budget, progress) = (self.analysis.clone(), self.budget.clone(), self.progress.clone());
            match work(&Problem { analysis, instance, budget, progress }, &mut report) {
                Ok(()) => {}
                Err(Failure::Interrupted) => report.interrupted = true,
                Err(Failure::Errors(mut errors)) => {
                    errors.sort_by_key(|error| error.span.position());
                    report.diagnostics.extend(errors);
                }
            }
        }
        if report.diagnostics.iter().any(Diagnostic::is_error) {
            report.status = Status::Error;
        }
        report
    }
}

impl Problem {
    /// An error about the model as a whole.
    pub(crate) fn error(&self, code: Code, message: impl Into<String>) -> Failure {
        Failure::Errors(vec![Diagnostic::error(code, Span::START, message)])
    }

    /// For a stop outside any statement.
    pub(crate) fn failure(&self, stop: crate::encode::Stop) -> Failure {
        let error = stop.fault(&self.budget).map(|fault| fault.diagnostic(self.model(), Span::START, &[]));
        error.map_or(Failure::Interrupted, |error| Failure::Errors(vec![error]))
    }

    /// The same problem with a little more time, if its own has run out.
    pub(crate) fn with_grace(&self) -> Self {
        let mut budget = Budget::default().with_timeout(Some(GRACE));
        budget.limits = self.budget.limits;
        Self { budget: if self.budget.poll().is_err() { budget } else { self.budget.clone() }, ..self.clone() }
    }
}

impl Stats {
    pub(crate) fn of(encoder: &crate::encode::Encoder) -> Self {
        Self { variables: encoder.variables as u64, clauses: encoder.clauses }
    }
}
