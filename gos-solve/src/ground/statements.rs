//! Blocks of statements, and the bookkeeping that each purpose wraps them in.

use std::cell::Cell;
use std::sync::Arc;

use gos_sema::model::{Branch, Statement, StatementKind};

use super::machine::Machine;
use super::{Code, Compiler, Purpose, Run, Site};
use crate::stop::{Outcome, Stop};

pub(super) struct Block {
    statements: Vec<(Code<()>, Site)>,
    /// The origin of what the standard library writes is the call.
    is_built_in: bool,
}

impl Block {
    pub(super) fn is_empty(&self) -> bool {
        self.statements.is_empty()
    }

    #[inline(always)]
    pub(super) fn run(&self, m: &mut Machine) -> Outcome {
        for (statement, site) in &self.statements {
            m.walked = 0;
            if !self.is_built_in {
                m.builder.origin = site.span;
            }
            if let Err(stop) = statement(m) {
                m.recover(stop, *site)?;
            }
        }
        Ok(())
    }

    /// For a block outside any loop, where nothing else frees what a statement leaves behind.
    pub(super) fn run_apart(&self, m: &mut Machine) -> Outcome {
        let mark = m.mark();
        self.statements.iter().try_for_each(|(statement, site)| {
            m.walked = 0;
            m.builder.origin = site.span;
            statement(m).or_else(|stop| m.recover(stop, *site)).map(|()| m.release(mark))
        })
    }
}

impl Machine {
    /// Gets ready for the next statement after one failed, unless grounding is over.
    #[cold]
    pub(super) fn recover(&mut self, stop: Stop, site: Site) -> Outcome {
        self.prefix.clear();
        self.scratch.clear();
        match self.locate(stop, site) {
            Stop::Skip => Ok(()),
            stop => Err(stop),
        }
    }
}

impl Compiler<'_> {
    /// Whether loops run even if they hold nothing, as they must for their errors to be found.
    pub(super) fn grounds_everything(&self) -> bool {
        matches!(self.purpose, Purpose::Solve | Purpose::Annotate | Purpose::Measure)
    }

    pub(super) fn block(&mut self, statements: &[Statement]) -> Block {
        let compile = |statement: &Statement| {
            self.scope = statement.scope;
            let site = self.site(statement.span);
            let code = self.statement(statement)?;
            Some(match self.purpose {
                Purpose::Measure => (measured(statement.id as usize, code), site),
                Purpose::Annotate if !statement.comments.is_empty() => (commented(&statement.comments, code), site),
                _ => (code, site),
            })
        };
        let compiled = statements.iter().filter_map(compile).collect();
        let is_built_in = statements.first().is_some_and(|first| self.model.sources[first.span.file].is_built_in());
        Block { statements: compiled, is_built_in }
    }

    fn statement(&mut self, statement: &Statement) -> Option<Code<()>> {
        let id = statement.id;
        let (encoding, is_soft) = match &statement.kind {
            StatementKind::Forall { generators, body } => return self.forall(generators, body),
            StatementKind::If(branches) => return self.conditional(branches),
            StatementKind::Call { predicate, arguments } => {
                return Some(self.call(*predicate, arguments, statement.span));
            }
            StatementKind::Require { encoding, weight, .. } => (*encoding, weight.is_some()),
            StatementKind::Objective { .. } => (None, false),
        };
        (self.encoding, self.exact) = (encoding, is_soft);
        let code = match self.purpose {
            Purpose::Describe(runs) => self.described(statement, runs),
            Purpose::SelectStatements if is_soft => None,
            Purpose::SelectStatements => Some(statement_selected(id, self.requirement(statement))),
            Purpose::SelectRuns(wanted) => wanted.contains(&id).then(|| run_selected(id, self.requirement(statement))),
            _ => Some(self.requirement(statement)),
        };
        (self.encoding, self.exact) = (None, false);
        code
    }

    fn requirement(&mut self, statement: &Statement) -> Code<()> {
        match &statement.kind {
            StatementKind::Require { constraint, weight: Some(weight), .. } => {
                self.soft(statement.id, constraint, weight)
            }
            StatementKind::Require { constraint, .. } => self.hard(constraint),
            StatementKind::Objective { maximize, value } => self.objective(*maximize, value),
            _ => unreachable!("the other statements only lead to requirements"),
        }
    }

    fn conditional(&mut self, branches: &[Branch]) -> Option<Code<()>> {
        let scope = self.scope;
        let compile = |branch: &Branch| {
            self.scope = scope;
            (branch.condition.as_ref().map(|condition| self.scalar(condition)), self.block(&branch.body))
        };
        let branches: Vec<_> = branches.iter().map(compile).collect();
        if branches.iter().all(|(_, body)| body.is_empty()) && !self.grounds_everything() {
            return None;
        }
        Some(Box::new(move |m| {
            for (condition, body) in &branches {
                if condition.as_ref().map_or(Ok(true), |condition| condition.holds(m))? {
                    return body.run(m);
                }
            }
            Ok(())
        }))
    }
}

fn measured(id: usize, code: Code<()>) -> Code<()> {
    // The account that it last ran within, and its own there.
    let last = Cell::new((u32::MAX, 0));
    Box::new(move |m| {
        let outer = m.account;
        m.builder.account(outer);
        // In a recursion, the outermost run's figures include the others.
        if m.active[id] == 0 {
            if last.get().0 != outer {
                last.set((outer, m.extras.accounts.within(outer, id as u32)));
            }
            m.account = last.get().1;
        }
        m.active[id] += 1;
        let outcome = code(m);
        m.active[id] -= 1;
        m.extras.runs[id] += 1;
        m.builder.account(std::mem::replace(&mut m.account, outer));
        outcome
    })
}

fn commented(comments: &[String], code: Code<()>) -> Code<()> {
    let comments: Vec<Arc<str>> = comments.iter().map(|text| text.as_str().into()).collect();
    Box::new(move |m| {
        comments.iter().try_for_each(|text| m.builder.comment(text.clone()))?;
        code(m)
    })
}

fn statement_selected(statement: u32, code: Code<()>) -> Code<()> {
    let selector = Cell::new(0);
    Box::new(move |m| {
        if selector.get() == 0 {
            selector.set(m.builder.fresh()?);
            m.extras.selectors.push((selector.get(), Run { statement, ordinal: 0 }));
        }
        m.prefix.push(-selector.get());
        code(m).map(|()| m.prefix.clear())
    })
}

fn run_selected(statement: u32, code: Code<()>) -> Code<()> {
    Box::new(move |m| {
        let (run, selector, before) = (m.next_run(statement), m.builder.fresh()?, m.builder.written);
        m.prefix.push(-selector);
        code(m)?;
        m.prefix.clear();
        if m.builder.written > before {
            m.extras.selectors.push((selector, run));
        }
        Ok(())
    })
}
