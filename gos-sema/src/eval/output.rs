//! A solution, and what it prints.

use super::{Evaluator, Stop};
use crate::instance::Instance;
use crate::model::Model;
use crate::{Base, Budget, Diagnostic, Interrupted};

/// The values of the viewpoint's variables in one solution.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Assignment {
    /// By DIMACS number, less one.
    pub booleans: Vec<bool>,
    pub integers: Vec<i64>,
}

impl Assignment {
    pub fn boolean(&self, cell: i64) -> bool {
        self.booleans[cell as usize - 1]
    }

    /// The value of a variable of type `base`, as a number or as `true` or `false`.
    pub fn text(&self, base: Base, cell: i64) -> String {
        match base {
            Base::UnknownInt => self.integers[cell as usize].to_string(),
            _ => self.boolean(cell).to_string(),
        }
    }
}

/// Why a job gave no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Failure {
    Errors(Vec<Diagnostic>),
    Interrupted,
}

impl From<Interrupted> for Failure {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

/// What a solution prints: the `output` section, or else every variable.
pub fn evaluate_output(
    model: &Model,
    instance: &Instance,
    assignment: &Assignment,
    budget: &Budget,
) -> Result<String, Failure> {
    let mut text = String::new();
    let Some(statements) = &model.output else {
        instance.for_each_variable(model, &mut |path, base, cell| {
            text.extend([path, " = ", &assignment.text(base, cell), "\n"]);
        });
        return Ok(text);
    };
    let mut evaluator = Evaluator::new(model, instance, budget, None);
    evaluator.assignment = Some(assignment);
    let mut errors = Vec::new();
    for expr in statements {
        evaluator.visited = 0;
        match evaluator.value(expr).and_then(|value| evaluator.print(&value, expr.ty, expr.span, &mut text)) {
            Ok(()) => text.push('\n'),
            Err(Stop::Fault(error)) => errors.push(*error),
            Err(_) => return Err(Failure::Interrupted),
        }
    }
    if errors.is_empty() { Ok(text) } else { Err(Failure::Errors(errors)) }
}
