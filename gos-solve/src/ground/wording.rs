//! A piece of the model's text, with the values of one run filled in.

use std::cell::RefCell;
use std::rc::Rc;

use gos_sema::model::{Comprehension, Expr, ExprKind, Root};
use gos_sema::{Base, Operation, Owner, Refinement, Role, Span, SymbolId, SymbolKind, Type};

use super::machine::Machine;
use super::scalar::Scalar;
use super::values::Load;
use super::{Code, Compiler};

/// Once a list has this many characters, its other elements are only counted.
const LIST_ROOM: usize = 80;

pub(super) struct Wording {
    span: Span,
    /// In reading order, each with the text that it stands for.
    blanks: Vec<(Span, Blank)>,
    /// Lists are shown by their elements.
    lists_elements: bool,
}

enum Blank {
    Value(Value),
    /// A field is named without its record, so the record goes before it.
    Record(Value),
    /// The code fills the list.
    Comprehension(Code<()>, Rc<RefCell<Elements>>),
}

struct Value {
    code: Scalar,
    ty: Type,
    refinement: Refinement,
}

#[derive(Default)]
struct Elements {
    shown: Vec<String>,
    more: u64,
}

impl Elements {
    fn is_full(&self) -> bool {
        self.shown.iter().map(|text| text.len() + 2).sum::<usize>() > LIST_ROOM
    }

    fn text(mut self) -> String {
        if self.more > 0 {
            self.shown.push(format!("… {} more", self.more));
        }
        format!("[{}]", self.shown.join(", "))
    }
}

impl Wording {
    /// On one line. A blank without a value stays as it is written.
    pub(super) fn text(&self, m: &mut Machine) -> String {
        let analysis = m.problem.analysis.clone();
        let source = analysis.model.sources[self.span.file].text();
        let (mut text, mut done) = (String::new(), usize::from(self.span.range.start()));
        // A blank in a branch that is not taken may have an error.
        let (was_quiet, scratch, walked) = (std::mem::replace(&mut m.quiet, true), m.scratch.len(), m.walked);
        for (span, blank) in &self.blanks {
            let (start, end) = (usize::from(span.range.start()), usize::from(span.range.end()));
            let Some(filling) = self.filling(m, blank, source[end..].starts_with('[')) else { continue };
            text += &source[done..start];
            text += &filling;
            done = if matches!(blank, Blank::Record(_)) { start } else { end };
        }
        (m.quiet, m.walked) = (was_quiet, walked);
        m.scratch.truncate(scratch);
        text += &source[done..self.span.range.end().into()];
        gos_syntax::one_line(text.trim_end_matches(';'))
    }

    fn filling(&self, m: &mut Machine, blank: &Blank, is_indexed: bool) -> Option<String> {
        match blank {
            Blank::Record(Value { code, ty, refinement }) => {
                Some(code.get(m).ok().and_then(|at| m.name(at, *ty, *refinement))? + ".")
            }
            Blank::Value(Value { code, ty, refinement }) => {
                let value = code.get(m).ok()?;
                let name = m.name(value, *ty, *refinement)?;
                match name.contains('…') {
                    _ if is_indexed && name.starts_with('[') => None,
                    true if self.lists_elements && ty.rank == 1 && !refinement.is_set => {
                        m.computed_elements(value, ty.element()?, *refinement)
                    }
                    true => None,
                    false => Some(name),
                }
            }
            Blank::Comprehension(fill, elements) => {
                let outcome = fill(m);
                let elements = elements.take();
                outcome.ok().map(|()| elements.text())
            }
        }
    }
}

impl Machine {
    /// Nothing for a row of the data, whose name says more than its start.
    fn computed_elements(&mut self, list: i64, element: Type, refinement: Refinement) -> Option<String> {
        let (list, mut elements) = (self.lists[list as usize], Elements::default());
        if list.load != Load::Stored {
            return None;
        }
        while (elements.shown.len() as i64) < list.length && !elements.is_full() {
            let value = self.element(list, elements.shown.len() as i64);
            elements.shown.push(self.name(value, element, refinement)?);
        }
        elements.more = list.length as u64 - elements.shown.len() as u64;
        Some(elements.text())
    }
}

impl Compiler<'_> {
    /// `parts` are the expressions in `span`.
    pub(super) fn wording(&mut self, span: Span, parts: &[&Expr], lists_elements: bool) -> Wording {
        let mut wording = Wording { span, blanks: Vec::new(), lists_elements };
        for part in parts {
            self.find_blanks(part, &mut wording);
        }
        wording.blanks.sort_by_key(|(span, _)| span.range.start());
        wording
    }

    fn value(&mut self, expr: &Expr) -> Blank {
        Blank::Value(Value { code: self.scalar(expr), ty: expr.ty, refinement: expr.refinement })
    }

    fn find_blanks(&mut self, expr: &Expr, wording: &mut Wording) {
        let has_value = || !self.uses_inner_name(expr, expr.span, wording.span);
        if expr.ty.is_param() && expr.ty.rank == 0 && has_value() {
            return wording.blanks.push((expr.span, self.value(expr)));
        }
        if let ExprKind::Comprehension(comprehension) = &expr.kind
            && wording.lists_elements
            && has_value()
        {
            return wording.blanks.extend(self.listed(comprehension).map(|blank| (expr.span, blank)));
        }
        if let ExprKind::Access(Root::Slot(slot), steps) = &expr.kind
            && self.model.symbol(*slot).role != Role::Hidden
        {
            let symbol = self.model.symbol(*slot);
            let is_single = expr.ty.rank == 0 && !matches!(expr.ty.base, Base::UnknownInt);
            let is_picked = steps.iter().filter_map(|step| step.index()).any(|index| index.ty.is_unknown());
            if is_single && !is_picked && symbol.owner != Owner::Local && has_value() {
                return wording.blanks.push((expr.span, self.value(expr)));
            }
            if !wording.span.contains(symbol.span) {
                let span = steps.first().map_or(expr.span, |step| step.subject);
                let value = Value { code: Scalar::Slot(slot.index()), ty: symbol.ty, refinement: symbol.refinement };
                let blank = if symbol.kind == SymbolKind::Entity { Blank::Record(value) } else { Blank::Value(value) };
                wording.blanks.push((span, blank));
            }
        }
        let children = match expr.as_operation() {
            // The access has no value apart from its subject.
            Some((Operation::Let(_), [subject, access])) => [vec![subject], access.children()].concat(),
            _ => expr.children(),
        };
        for child in children {
            self.find_blanks(child, wording);
        }
    }

    fn listed(&mut self, Comprehension { element, generators, filter, .. }: &Comprehension) -> Option<Blank> {
        let elements = Rc::new(RefCell::new(Elements::default()));
        let fill = self.comprehension(generators, true, &mut |this| {
            let filter = filter.as_ref().map(|filter| this.scalar(filter));
            let (element, elements) = (this.wording(element.span, &[element], true), elements.clone());
            Box::new(move |m| {
                if !filter.as_ref().map_or(Ok(true), |filter| filter.holds(m))? {
                    return Ok(());
                }
                let mut elements = elements.borrow_mut();
                match elements.is_full() {
                    true => elements.more += 1,
                    false => elements.shown.push(element.text(m)),
                }
                Ok(())
            })
        })?;
        Some(Blank::Comprehension(fill, elements))
    }

    /// Whether `expr` uses a name of a comprehension that is in `text` but around `whole`.
    fn uses_inner_name(&self, expr: &Expr, whole: Span, text: Span) -> bool {
        let is_inner = |slot: &SymbolId| {
            let declared = self.model.symbol(*slot).span;
            text.contains(declared) && !whole.contains(declared)
        };
        matches!(&expr.kind, ExprKind::Access(Root::Slot(slot), _) if is_inner(slot))
            || expr.children().into_iter().any(|child| self.uses_inner_name(child, whole, text))
    }
}
