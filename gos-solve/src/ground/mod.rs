//! A checked model and an instance to clauses.
//!
//! The [`Compiler`] turns the model into closures once the instance is known, so params are constants and array
//! accesses are strides. The closures then run on a [`Machine`].

mod access;
mod calls;
mod constraints;
mod formulas;
mod invariants;
mod lists;
mod loops;
mod machine;
mod numbers;
mod origins;
mod scalar;
mod statements;
mod tally;
mod values;

use std::collections::BTreeSet;
use std::sync::Arc;

use gos_sema::instance::Instance;
use gos_sema::model::{Encoding, Model};
use gos_sema::{Analysis, Budget, Failure, Span, SymbolId};
use machine::Machine;
use rustc_hash::FxHashSet;

use crate::encode::{Encoder, Lit, Outcome, Sink, Stop};
use crate::integer::Linear;
use crate::progress::Progress;
use crate::report::{Origin, Size};

/// A model without errors, and its data.
#[derive(Clone)]
pub(crate) struct Problem {
    pub(crate) analysis: Arc<Analysis>,
    pub(crate) instance: Arc<Instance>,
    pub(crate) budget: Budget,
    pub(crate) progress: Arc<Progress>,
}

/// One run of a statement: its id, and how often it ran before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Run {
    pub(crate) statement: u32,
    pub(crate) ordinal: u64,
}

/// What grounding is for. Each purpose compiles its own bookkeeping in, so the others do not pay for it.
#[derive(Clone, Copy)]
pub(crate) enum Purpose<'a> {
    Solve,
    /// As `Solve`, with the `//c` comments.
    Annotate,
    /// Count clauses for each statement, and keep none.
    Measure,
    /// The hard constraints, with a selector for each statement.
    SelectStatements,
    /// These statements alone, with a selector for each run.
    SelectRuns(&'a FxHashSet<u32>),
    /// No clauses, only the origins of these runs.
    Describe(&'a BTreeSet<Run>),
}

/// A clause that may be broken at a cost.
pub(crate) struct Soft {
    pub(crate) clause: Vec<Lit>,
    pub(crate) weight: i64,
    pub(crate) run: Run,
    /// Where it belongs among the literals of the hard clauses.
    pub(crate) position: usize,
}

pub(crate) struct Objective {
    /// What to minimise: the written value, negated if it is to be maximised.
    pub(crate) sum: Linear,
    pub(crate) maximize: bool,
}

pub(crate) struct Comment {
    pub(crate) text: Arc<str>,
    /// How many literals of hard clauses, and how many soft clauses, come before it.
    pub(crate) position: (usize, usize),
}

/// All that grounding yields besides hard clauses.
#[derive(Default)]
pub(crate) struct Extras {
    /// The viewpoint's integer variables.
    pub(crate) integers: Vec<Linear>,
    /// A soft constraint ran, even if it can never be broken.
    has_weights: bool,
    pub(crate) soft: Vec<Soft>,
    pub(crate) objective: Option<Objective>,
    pub(crate) comments: Vec<Comment>,
    /// By statement id.
    pub(crate) sizes: Vec<Size>,
    /// A run binds only where its selector is true.
    pub(crate) selectors: Vec<(Lit, Run)>,
    pub(crate) origins: Vec<(Run, Origin)>,
    pub(crate) empty_domain: Option<SymbolId>,
}

impl Extras {
    pub(crate) fn has_costs(&self) -> bool {
        self.has_weights || self.objective.is_some()
    }
}

pub(crate) struct Grounding {
    pub(crate) encoder: Encoder,
    pub(crate) extras: Extras,
}

impl Problem {
    pub(crate) fn model(&self) -> &Model {
        &self.analysis.model
    }

    pub(crate) fn ground(&self, purpose: Purpose) -> Result<Grounding, Failure> {
        let sink = if matches!(purpose, Purpose::Measure | Purpose::Describe(_)) { Sink::Count } else { Sink::Store };
        let mut machine = Machine::new(self.clone(), sink);
        if matches!(purpose, Purpose::Solve | Purpose::Annotate | Purpose::Measure) {
            machine.encoder.progress = Some(self.progress.clone());
            machine.limits_steps = true;
        }
        let mut compiler = Compiler {
            model: self.model(),
            instance: &self.instance,
            purpose,
            scope: None,
            encoding: None,
            exact: false,
            levels: Vec::new(),
            memos: 0,
        };
        match compiler.run(&mut machine) {
            Err(Stop::Interrupted) if machine.errors.is_empty() => Err(Failure::Interrupted),
            Ok(()) if machine.errors.is_empty() => {
                machine.encoder.progress = None;
                Ok(Grounding { encoder: machine.encoder, extras: machine.extras })
            }
            _ => Err(Failure::Errors(machine.errors)),
        }
    }

    /// The origins of `runs`, in the order they ran.
    pub(crate) fn describe(&self, runs: &BTreeSet<Run>) -> Result<Vec<(Run, Origin)>, Failure> {
        if runs.is_empty() { Ok(Vec::new()) } else { Ok(self.ground(Purpose::Describe(runs))?.extras.origins) }
    }
}

/// Compiled code.
type Code<T> = Box<dyn Fn(&mut Machine) -> Outcome<T>>;

/// Where an error would be reported, and the innermost name whose value it would show.
#[derive(Clone, Copy)]
struct Site {
    span: Span,
    scope: Option<SymbolId>,
}

struct Compiler<'a> {
    model: &'a Model,
    instance: &'a Instance,
    purpose: Purpose<'a>,
    scope: Option<SymbolId>,
    /// What the statement being compiled chose with `::`.
    encoding: Option<Encoding>,
    /// The statement is soft, so each literal must be true exactly where what it stands for is.
    exact: bool,
    /// The loops around the code being compiled, outermost first, and how many memos all code has.
    levels: Vec<invariants::Level>,
    memos: usize,
}

impl Compiler<'_> {
    fn site(&self, span: Span) -> Site {
        Site { span, scope: self.scope }
    }

    fn run(&mut self, machine: &mut Machine) -> Outcome {
        let (model, instance) = (self.model, self.instance);
        machine.predicates = model.predicates.iter().map(|predicate| self.predicate(predicate)).collect();
        let declared = |symbol| Site { span: model.symbol(symbol).declaration, scope: None };
        for variable in &instance.integers {
            let integer = machine.declare_integer(variable.symbol, variable.domain.clone());
            let integer = integer.map_err(|stop| machine.locate(stop, declared(variable.symbol)))?;
            machine.extras.integers.push(integer);
        }
        let entities: Vec<_> = model.entities.iter().map(|entity| self.block(&entity.constraints)).collect();
        let constraints = self.block(&model.constraints);
        machine.memos.resize(self.memos, Default::default());
        for (record, entity) in (0..).zip(instance.records.iter().map(|record| record.entity as usize)) {
            machine.slots[model.entities[entity].symbol.index()] = record;
            machine.tick()?;
            entities[entity].run_apart(machine)?;
        }
        constraints.run_apart(machine)?;
        for (at, variable) in instance.integers.iter().enumerate() {
            let represented = machine.encoder.represent(&machine.extras.integers[at]);
            represented.map_err(|stop| machine.locate(stop, declared(variable.symbol)))?;
        }
        Ok(())
    }
}
