//! A DRAT proof that the hard clauses of `gos cnf` have no solution.
//!
//! Each clause that batsat learns follows from those before it by unit propagation, so those clauses are a proof.
//! CaDiCaL also derives clauses that it does not report, and presolve reasons in ways that DRAT cannot express.

use std::io::{self, Write};

use batsat::{Callbacks, ClauseKind, SolverInterface, lbool};
use gos_sema::{Budget, Code, Failure};

use crate::export::formula;
use crate::ground::{Problem, Purpose};
use crate::progress::Phase;
use crate::report::{Report, Status};

pub(crate) fn prove(problem: &Problem, report: &mut Report, out: &mut dyn Write) -> Result<(), Failure> {
    let (formula, stats) = formula(problem, Purpose::Solve, false)?;
    report.stats = Some(stats);
    problem.progress.set(Phase::Proving { clauses: stats.clauses });
    let log = Log { out: io::BufWriter::new(out), outcome: Ok(()), budget: &problem.budget };
    let (mut solver, mut literals) = (batsat::Solver::new(batsat::SolverOpts::default(), log), Vec::new());
    for clause in formula.hard_clauses() {
        problem.budget.poll()?;
        literals.clear();
        literals.extend(
            clause.iter().map(|&literal| batsat::Lit::new(solver.var_of_int(literal.unsigned_abs() - 1), literal > 0)),
        );
        solver.add_clause_reuse(&mut literals);
    }
    let (result, log) = (solver.solve_limited(&[]), solver.cb_mut());
    if result == lbool::FALSE {
        log.on_new_clause(&[], ClauseKind::Learnt);
    }
    let written = std::mem::replace(&mut log.outcome, Ok(())).and_then(|()| log.out.flush());
    written.map_err(|error| problem.error(Code::File, format!("cannot write the proof: {error}")))?;
    if result == lbool::UNDEF {
        return Err(Failure::Interrupted);
    }
    report.status = if result == lbool::TRUE { Status::Satisfiable } else { Status::Unsatisfiable };
    Ok(())
}

/// It has no deletions: batsat shortens clauses without saying so, and a checker would not find them.
struct Log<'a, 'out> {
    out: io::BufWriter<&'out mut dyn Write>,
    outcome: io::Result<()>,
    budget: &'a Budget,
}

impl Log<'_, '_> {
    fn write(&mut self, clause: &[batsat::Lit]) -> io::Result<()> {
        for literal in clause {
            write!(self.out, "{}{} ", if literal.sign() { "" } else { "-" }, literal.var().idx() + 1)?;
        }
        writeln!(self.out, "0")
    }
}

impl Callbacks for Log<'_, '_> {
    fn on_new_clause(&mut self, clause: &[batsat::Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) && self.outcome.is_ok() {
            self.outcome = self.write(clause);
        }
    }

    fn stop(&self) -> bool {
        self.outcome.is_err() || self.budget.poll().is_err()
    }
}
