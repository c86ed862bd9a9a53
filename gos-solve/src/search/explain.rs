//! Finding a minimal conflict: first among statements, then among the runs of those that are left.

use std::collections::BTreeSet;

use gos_sema::{Failure, Span};
use rustc_hash::{FxHashMap, FxHashSet};

use super::solver::{Answer, Solver};
use crate::encode::{Lit, Outcome};
use crate::ground::{Grounding, Problem, Purpose, Run};
use crate::progress::Phase;
use crate::{Conflict, Options, Origin, Report, Status};

/// A model often has several conflicts, of very different sizes. This many more are tried, if they come quickly.
const ALTERNATIVES: usize = 8;
const ALTERNATIVE_CONFLICTS: Option<u64> = Some(1000);

/// Drops each assumption that `core` does not need, the last first, down to `shortest`. It is a core at every step.
pub(super) fn shrink(
    core: &mut Vec<Lit>,
    shortest: usize,
    mut solve: impl FnMut(&[Lit]) -> Outcome<Answer>,
) -> Outcome {
    let mut kept = FxHashSet::default();
    while let Some(at) = core.iter().rposition(|literal| !kept.contains(literal)).filter(|_| core.len() > shortest) {
        match solve(&[&core[..at], &core[at + 1..]].concat())? {
            Answer::Unsatisfiable(smaller) => *core = smaller,
            _ => drop(kept.insert(core[at])),
        }
    }
    Ok(())
}

/// Clauses that selectors switch on.
struct Selection<'a> {
    problem: &'a Problem,
    grounding: Grounding,
    solver: Solver,
    runs: FxHashMap<Lit, Run>,
}

impl<'a> Selection<'a> {
    fn new(problem: &'a Problem, options: &Options, purpose: Purpose) -> Result<Self, Failure> {
        let grounding = problem.ground(purpose)?;
        let runs = grounding.extras.selectors.iter().copied().collect();
        Ok(Self { problem, grounding, solver: Solver::new(options, &problem.budget), runs })
    }

    /// A core of the statements that `wanted` picks, if one is found.
    fn core(&mut self, wanted: impl Fn(u32) -> bool, conflicts: Option<u64>) -> Result<Option<Vec<Lit>>, Failure> {
        let selectors = self.grounding.extras.selectors.iter().filter(|(_, run)| wanted(run.statement));
        let assumptions: Vec<_> = selectors.map(|&(selector, _)| selector).collect();
        match self.solver.solve(&self.grounding.encoder, &assumptions, conflicts) {
            Ok(Answer::Unsatisfiable(core)) => Ok(Some(core)),
            other => other.map(|_| None).map_err(|stop| self.problem.failure(stop)),
        }
    }

    fn shrink(&mut self, core: &mut Vec<Lit>, conflicts: Option<u64>) -> Result<(), Failure> {
        let solve = |trial: &[Lit]| {
            self.problem.progress.set(Phase::Explaining { suspects: trial.len() + 1 });
            self.solver.solve(&self.grounding.encoder, trial, conflicts)
        };
        shrink(core, 1, solve).map_err(|stop| self.problem.failure(stop))
    }

    fn statements(&self, core: &[Lit]) -> BTreeSet<u32> {
        core.iter().map(|selector| self.runs[selector].statement).collect()
    }
}

/// The smallest conflict so far.
#[derive(Default)]
struct Suspects {
    statements: BTreeSet<u32>,
    runs: BTreeSet<Run>,
}

pub(crate) fn explain(problem: &Problem, options: &Options, report: &mut Report) -> Result<(), Failure> {
    // Soft constraints play no part, but their errors are the model's too.
    report.stats = Some(crate::Stats::of(&problem.ground(Purpose::Measure)?.encoder));
    let mut statements = Selection::new(problem, options, Purpose::SelectStatements)?;
    problem.progress.set(Phase::Solving { clauses: statements.grounding.encoder.clauses });
    let model = problem.model();
    let whole = |span: Span| {
        let text = gos_syntax::one_line(model.sources.text(span).trim_end_matches(';'));
        Origin { span, anchor: span, bindings: Vec::new(), calls: Vec::new(), text }
    };
    if let Some(symbol) = statements.grounding.extras.empty_domain {
        report.status = Status::Unsatisfiable;
        report.conflict = Some(Conflict { members: vec![whole(model.symbol(symbol).declaration)], minimal: true });
        return Ok(());
    }
    let core = statements.core(|_| true, None)?;
    report.status = if core.is_some() { Status::Unsatisfiable } else { Status::Satisfiable };
    let Some(core) = core else { return Ok(()) };

    let mut suspects = Suspects::default();
    let outcome = narrow(statements, core, options, &mut suspects);
    let described = problem.with_grace().describe(&suspects.runs).ok().filter(|origins| !origins.is_empty());
    let minimal = outcome.is_ok() && described.is_some();
    let mut members: Vec<_> = match described {
        Some(origins) => origins.into_iter().map(|(_, origin)| origin).collect(),
        None => suspects.statements.iter().map(|&id| whole(model.statements[id as usize])).collect(),
    };
    members.sort_by_key(|member| member.anchor.position());
    report.conflict = Some(Conflict { members, minimal });
    outcome.and(if minimal { Ok(()) } else { Err(Failure::Interrupted) })
}

fn narrow(
    mut statements: Selection,
    mut core: Vec<Lit>,
    options: &Options,
    suspects: &mut Suspects,
) -> Result<(), Failure> {
    let outcome = statements.shrink(&mut core, None);
    suspects.statements = statements.statements(&core);
    outcome?;
    let mut candidates = vec![suspects.statements.clone()];
    for &spared in suspects.statements.iter().take(ALTERNATIVES) {
        if let Some(mut core) = statements.core(|statement| statement != spared, ALTERNATIVE_CONFLICTS)? {
            statements.shrink(&mut core, ALTERNATIVE_CONFLICTS)?;
            candidates.extend(Some(statements.statements(&core)).filter(|candidate| !candidates.contains(candidate)));
        }
    }

    let involved = candidates.iter().flatten().copied().collect();
    let mut runs = Selection::new(statements.problem, options, Purpose::SelectRuns(&involved))?;
    drop(statements);
    let mut cores = Vec::new();
    for (at, candidate) in candidates.iter().enumerate() {
        cores.extend(runs.core(|statement| candidate.contains(&statement), ALTERNATIVE_CONFLICTS.filter(|_| at > 0))?);
    }
    let mut core = cores.into_iter().min_by_key(|core| (core.len(), runs.statements(core))).unwrap_or_default();
    let outcome = runs.shrink(&mut core, None);
    *suspects = Suspects {
        statements: runs.statements(&core),
        runs: core.iter().map(|selector| runs.runs[selector]).collect(),
    };
    outcome
}
