//! Reports as the JSON that scripts and editors read.

use gos_sema::instance::{Block, Domain, Instance};
use gos_sema::model::{Declaration, Model};
use gos_sema::{Base, Diagnostic, Part, Refinement, Span, Type};
use serde_json::{Map, Value, json};

use crate::possible::enum_of;
use crate::{Binding, DomainInConflict, Job, Origin, Possibilities, Report, Solution};

impl Job {
    pub fn json(&self, report: &Report, solutions: &[Solution]) -> Value {
        let solutions = solutions.iter().chain(report.repair.as_ref().map(|repair| &repair.solution));
        let solutions = solutions.chain(report.verification.iter().flat_map(|verification| &verification.solution));
        let mut object = json!({
            "status": report.status.name(),
            "solutions": Vec::from_iter(solutions.map(|solution| self.solution_json(solution))),
            "diagnostics": Vec::from_iter(report.diagnostics.iter().map(|diagnostic| self.diagnostic(diagnostic))),
        });
        if let Some(stats) = report.stats {
            object["stats"] = json!({"variables": stats.variables, "clauses": stats.clauses});
            if let Some(statistics) = &report.statistics {
                object["stats"] = with(object["stats"].take(), statistics.json());
            }
        }
        if report.count > 0 || report.exhausted {
            object["count"] = report.count.into();
            object["exhausted"] = report.exhausted.into();
        }
        if let Some(bound) = report.bound {
            object["bound"] = bound.into();
        }
        if report.interrupted {
            object["interrupted"] = true.into();
        }
        if let Some(conflict) = &report.conflict {
            object["conflict"] = conflict.members.iter().map(|member| self.origin(member)).collect();
            object["minimal"] = conflict.minimal.into();
            object["domains"] = conflict.domains.iter().map(|domain| self.domain(domain)).collect();
        }
        if let Some(repair) = &report.repair {
            object["repair"] = repair.members.iter().map(|member| self.origin(member)).collect();
            object["smallest"] = repair.is_smallest.into();
        }
        if let Some(verification) = &report.verification {
            object["missing"] = verification.missing.into();
            object["violated"] = verification.violated.iter().map(|member| self.origin(member)).collect();
            object["outside"] = verification.outside.iter().map(|domain| self.domain(domain)).collect();
        }
        if let Some(price) = report.price {
            object["price"] = json!({"amount": price.amount, "free": price.free, "exact": price.is_exact});
        }
        with(object, report.possible.as_ref().map(|possible| self.possibilities(possible)).into())
    }

    fn domain(&self, domain: &DomainInConflict) -> Value {
        let bounds = domain.bounds.map(|(min, max)| json!({"min": min, "max": max}));
        with(with(self.place(domain.span), json!({"name": domain.name, "text": domain.text})), bounds.into())
    }

    fn possibilities(&self, possibilities: &Possibilities) -> Value {
        let (model, mut settled, mut unsettled) = (&self.analysis().model, Vec::new(), Vec::new());
        let Some(instance) = self.instance() else { return Value::Null };
        instance.for_each_variable(model, &mut |name, base, cell| {
            let Some(possible) = possibilities.get(base, cell) else { return };
            let value = |value: i64| self.value(base, cell, value);
            let mut entry = json!({"name": name, "min": value(possible.min), "max": value(possible.max)});
            if let Some(values) = &possible.values {
                entry["values"] = values.iter().copied().map(value).collect();
            }
            if possible.is_settled { settled.push(entry) } else { unsettled.push(entry) }
        });
        let unsettled = (!unsettled.is_empty()).then(|| json!({"unsettled": unsettled}));
        with(json!({"possible": settled}), unsettled.into())
    }

    /// As the `values` of a solution. A variable that is not forced is `{"open": TEXT}`. It is unstable.
    #[doc(hidden)]
    pub fn remaining_json(&self, possibilities: &Possibilities) -> Value {
        let (model, Some(instance)) = (&self.analysis().model, self.instance()) else { return Value::Null };
        self.nested(&|base, cell| match possibilities.get(base, cell) {
            Some(possible) if possible.is_forced() => self.value(base, cell, possible.min),
            Some(possible) => json!({"open": possible.brief(model, instance, base, cell)}),
            None => Value::Null,
        })
    }

    /// A value of the variable in this cell.
    fn value(&self, base: Base, cell: i64, value: i64) -> Value {
        let Some(instance) = self.instance().filter(|_| base == Base::UnknownInt) else { return (value != 0).into() };
        let member = enum_of(&self.analysis().model, instance, base, cell);
        instance.member_name(member, value).map_or(value.into(), Value::from)
    }

    fn nested(&self, variable: &dyn Fn(Base, i64) -> Value) -> Value {
        let (model, Some(instance)) = (&self.analysis().model, self.instance()) else { return Value::Null };
        Values { model, instance, variable }.object(model.viewpoint.iter().zip(instance.globals.iter().copied()))
    }

    fn solution_json(&self, solution: &Solution) -> Value {
        let values = self.nested(&|base, cell| match base {
            Base::UnknownInt => self.value(base, cell, solution.assignment.integers[cell as usize]),
            _ => solution.assignment.boolean(cell).into(),
        });
        let mut object = json!({"output": solution.output});
        object["values"] = values;
        if !self.analysis().model.views.is_empty() {
            object["views"] = solution.views.iter().map(crate::view_json::view).collect();
        }
        if let Some(cost) = solution.cost {
            let broken =
                solution.broken.iter().map(|(origin, weight)| with(self.origin(origin), json!({"weight": weight})));
            object["cost"] = cost.into();
            object["broken"] = broken.collect();
        }
        object
    }

    fn place(&self, span: Span) -> Value {
        let file = &self.sources()[span.file];
        let ((line, column), (end_line, end_column)) =
            (file.line_column(span.range.start()), file.line_column(span.range.end()));
        json!({"file": file.path().to_string_lossy(), "line": line, "column": column, "endLine": end_line, "endColumn": end_column})
    }

    fn diagnostic(&self, diagnostic: &Diagnostic) -> Value {
        let labels =
            diagnostic.labels.iter().map(|label| with(self.place(label.span), json!({"message": label.message})));
        let fields = json!({
            "severity": diagnostic.severity.name(),
            "code": diagnostic.code.name(),
            "message": diagnostic.message,
            "labels": Vec::from_iter(labels),
            "notes": diagnostic.notes,
        });
        with(self.place(diagnostic.span), fields)
    }

    fn origin(&self, origin: &Origin) -> Value {
        let calls =
            origin.calls.iter().map(|call| with(self.place(call.span), json!({"bindings": bindings(&call.bindings)})));
        let mut fields = json!({
            "bindings": bindings(&origin.bindings),
            "text": origin.text,
            "calls": Vec::from_iter(calls),
            "display": origin.display,
        });
        if let Some(label) = &origin.label {
            fields["label"] = label.as_str().into();
        }
        if origin.is_assumption {
            fields["assumption"] = true.into();
        }
        with(self.place(origin.span), fields)
    }
}

fn with(mut object: Value, more: Value) -> Value {
    if let (Some(object), Value::Object(more)) = (object.as_object_mut(), more) {
        object.extend(more);
    }
    object
}

fn bindings(bindings: &[Binding]) -> Value {
    bindings.iter().map(|binding| (binding.name.clone(), binding.value.clone())).collect()
}

/// The viewpoint's variables, nested as they are declared.
struct Values<'a> {
    model: &'a Model,
    instance: &'a Instance,
    /// From its type and its cell.
    variable: &'a dyn Fn(Base, i64) -> Value,
}

impl Values<'_> {
    fn object<'d>(&self, members: impl Iterator<Item = (&'d Declaration, Block)>) -> Value {
        let member = |(declaration, block): (&Declaration, Block)| {
            let name = self.model.symbol(declaration.symbol).name.to_string();
            (name, self.value(declaration.ty.base, declaration.refinement, Part::of(declaration, block)))
        };
        members.filter(|(declaration, _)| self.has_variables(declaration)).map(member).collect::<Map<_, _>>().into()
    }

    fn has_variables(&self, declaration: &Declaration) -> bool {
        match declaration.ty.base {
            Base::Entity(entity) => self.model.entities[entity as usize].has_variables,
            _ => declaration.ty.is_unknown(),
        }
    }

    /// Its elements, or if it may yet have others, the text of those that it has and then of those.
    fn set(&self, refinement: Refinement, universe: &Domain, first: i64) -> Value {
        let (mut certain, mut open) = (Vec::new(), Vec::new());
        for (cell, element) in (first..).zip(universe.values()) {
            match (self.variable)(Type::LITERAL.base, cell) {
                Value::Bool(true) => certain.push(element),
                Value::Bool(false) => {}
                _ => open.push(element),
            }
        }
        if !open.is_empty() {
            let [certain, open] = [certain, open].map(|elements| self.instance.set_text(refinement.member, &elements));
            return json!({"open": format!("{certain}, and perhaps {open}")});
        }
        let value = |element| self.instance.member_name(refinement.member, element).map_or(element.into(), Value::from);
        certain.into_iter().map(value).collect()
    }

    fn value(&self, base: Base, refinement: Refinement, part: Part) -> Value {
        let (instance, cell) = (self.instance, part.block.start);
        let element = |at| self.value(base, refinement.element(), part.element(instance, at));
        match (part.length(instance), base) {
            _ if let Some(universe) = part.universe(instance) => self.set(refinement, universe, cell),
            (Some(length), _) if refinement.axis(0).is_some() => {
                (0..length).map(|at| (instance.int_text(refinement.axis(0), at), element(at))).collect()
            }
            (Some(length), _) => (0..length).map(element).collect(),
            (None, Base::Entity(entity)) => {
                let blocks = (0..).map(|position| instance.field(cell, position));
                self.object(self.model.entities[entity as usize].fields.iter().zip(blocks))
            }
            (None, _) => (self.variable)(base, cell),
        }
    }
}
