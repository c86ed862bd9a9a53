//! The values of params, from nested JSON arrays or from `:=`.

use std::fmt::Write;

use super::{Binder, Source};
use crate::diagnostic::counted;
use crate::eval::{Evaluator, Outcome, Stop, Value};
use crate::model::{Declaration, Expr};
use crate::{Base, Code, Diagnostic};

/// Gets the source of one element and its offset in the array.
type Visit<'v, 'a> = &'v mut dyn FnMut(&mut Binder<'a>, Source<'a>, i64) -> Outcome<()>;

impl<'a> Binder<'a> {
    /// Stores the param's values and returns the cell of the first.
    pub(super) fn param(&mut self, declaration: &Declaration, sizes: &[i64], source: Source<'a>) -> Outcome<i64> {
        let start = self.instance.params.len() as i64;
        if let Some(definition) = &declaration.definition {
            let values = self.defined_values(definition, sizes)?;
            self.instance.params.extend(values);
            return Ok(start);
        }
        if !matches!(source, Source::Value(_) | Source::MadeUp) {
            return Err(Stop::Unavailable);
        }
        let domain = declaration.domain.as_ref().map(|domain| self.domain(domain)).transpose()?;
        if matches!(source, Source::MadeUp) {
            return self.make_up(declaration, sizes.iter().product(), domain).map(|()| start);
        }
        let mut complete = true;
        self.each_element(declaration, sizes, source, 0, &mut |this, source, _| {
            let Source::Value(json) = source else {
                complete = false;
                return Ok(());
            };
            let value = match declaration.ty.base {
                Base::Int => json.int().map_err(|found| format!("must be an int, but is {found}")),
                _ => json.bool().map_err(|found| format!("must be true, false, 0 or 1, but is {found}")),
            };
            let value = value.and_then(|value| match &domain {
                Some(domain) if !domain.contains(value) => Err(format!("must be in {domain}, but is {value}")),
                _ => Ok(value),
            });
            match value {
                Ok(value) => this.instance.params.push(value),
                Err(problem) => {
                    complete = false;
                    this.reject(declaration, json.span(), problem);
                }
            }
            Ok(())
        })?;
        if complete { Ok(start) } else { Err(Stop::Unavailable) }
    }

    /// Visits the elements of nested arrays in order, with the path set to each.
    pub(super) fn each_element(
        &mut self,
        declaration: &Declaration,
        sizes: &[i64],
        source: Source<'a>,
        offset: i64,
        visit: Visit<'_, 'a>,
    ) -> Outcome<()> {
        let Some((&size, inner)) = sizes.split_first() else {
            if offset % 1024 == 0 {
                self.budget.poll().map_err(|_| Stop::Interrupted)?;
            }
            return visit(self, source, offset);
        };
        let elements = match source {
            Source::Value(json) => self.read_array(declaration, json, size as usize),
            _ => Vec::new(),
        };
        if matches!(source, Source::Value(_)) {
            self.note_length(declaration, declaration.sizes.len() - sizes.len(), elements.len());
        }
        let absent = if matches!(source, Source::MadeUp) { source } else { Source::Absent };
        let outer = self.path.len();
        for at in 0..size {
            let _ = write!(self.path, "[{at}]");
            let source = elements.get(at as usize).copied().map_or(absent, Source::Value);
            let outcome = self.each_element(declaration, inner, source, offset * size + at, visit);
            self.path.truncate(outer);
            outcome?;
        }
        Ok(())
    }

    fn read_array(&mut self, declaration: &Declaration, json: super::Json<'a>, size: usize) -> Vec<super::Json<'a>> {
        let Some(elements) = json.elements() else {
            let problem = format!("must be an array of {}, but is {}", counted(size, "element"), json.describe());
            self.reject(declaration, json.span(), problem);
            return Vec::new();
        };
        let problem = || format!("has {}, but its size is {size}", counted(elements.len(), "element"));
        if elements.len() < size {
            self.reject(declaration, json.span(), problem());
        } else if let Some(extra) = elements.get(size) {
            let span = extra.span().to(elements[elements.len() - 1].span());
            let warning =
                Diagnostic::warning(Code::Data, span, format!("`{}` {}; the rest is ignored", self.path, problem()));
            self.report(Some(declaration.symbol), warning);
        }
        elements
    }

    fn defined_values(&mut self, definition: &Expr, sizes: &[i64]) -> Outcome<Vec<i64>> {
        let mut evaluator = self.evaluator();
        let value = evaluator.value(definition)?;
        let flat = [sizes.iter().product()];
        let sizes = if definition.ty.rank == 1 { &flat } else { sizes };
        let mut values = Vec::new();
        flatten(&evaluator, &value, sizes, &mut values).map_err(|(length, size)| {
            let message =
                format!("`{}` needs {} here, but the list has {length}", self.path, counted(size as usize, "element"));
            Stop::Fault(Box::new(Diagnostic::error(Code::Index, definition.span, message)))
        })?;
        Ok(values)
    }
}

/// Fails with the length and the size that differ.
fn flatten(evaluator: &Evaluator, value: &Value, sizes: &[i64], values: &mut Vec<i64>) -> Result<(), (i64, i64)> {
    let Some((&size, inner)) = sizes.split_first() else {
        values.push(value.int());
        return Ok(());
    };
    match evaluator.length(value) {
        length if length != size => Err((length, size)),
        _ => (0..size).try_for_each(|at| flatten(evaluator, &evaluator.element(value, at), inner, values)),
    }
}
