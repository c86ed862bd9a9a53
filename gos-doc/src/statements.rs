//! Statements, a line each, indented under their quantifiers and conditions.

use gos_sema::Span;
use gos_sema::model::{Branch, Constraint, Statement, StatementKind};

use crate::Writer;
use crate::math::{Level, Math, finish};
use crate::sections::Note;

/// Past this depth there is no room to indent, so braces show the blocks.
const DEEPEST_INDENT: usize = 6;
/// So many characters of LaTeX always fit on a line.
const ROOM: usize = 60;

impl Writer<'_> {
    pub(crate) fn prose(&mut self, span: Span, depth: usize) {
        for paragraph in self.comments.paragraphs(span) {
            self.line(&format!(r"\prose{{{}}}{{{paragraph}}}", depth.min(DEEPEST_INDENT)));
        }
    }

    pub(crate) fn formula(&mut self, depth: usize, is_numbered: bool, text: &str) {
        for (at, part) in finish(text, ROOM).into_iter().enumerate() {
            let number = if is_numbered && at == 0 { r"\numbered" } else { "" };
            self.line(&format!(r"\formula{{{}}}{{{number}}}{{{part}}}", depth.min(DEEPEST_INDENT) + at.min(1)));
        }
    }

    /// All but the objective, which has a section of its own.
    pub(crate) fn statements(&mut self, statements: &[Statement], depth: usize) {
        for statement in statements {
            if matches!(statement.kind, StatementKind::Objective { .. }) {
                continue;
            }
            self.prose(statement.span, depth);
            self.statement(statement, depth);
        }
    }

    /// It is at the top level, but a `let` holds the statements after it.
    pub(crate) fn objective(&mut self, statements: &[Statement]) {
        for statement in statements {
            match &statement.kind {
                StatementKind::Forall { body, .. } if self.is_let(statement) => self.objective(body),
                StatementKind::Objective { .. } => {
                    self.prose(statement.span, 0);
                    self.statement(statement, 0);
                }
                _ => {}
            }
        }
    }

    fn statement(&mut self, statement: &Statement, depth: usize) {
        let remarks = self.remarks(statement);
        let text = match &statement.kind {
            StatementKind::Forall { generators, body } if self.is_let(statement) => {
                let header = format!(r"\word{{let}} {}", self.generators(generators));
                self.formula(depth, false, &header);
                return self.statements(body, depth);
            }
            StatementKind::Forall { generators, body } => {
                let loops = self.generators(generators) + &self.filter(statement.filter.as_deref());
                return self.block(&format!(r"\forall\, {loops}{remarks}"), body, depth);
            }
            StatementKind::If(branches) => return self.conditional(branches, &remarks, depth),
            StatementKind::Require { constraint, .. } => self.constraint(constraint).text,
            StatementKind::Call { predicate, arguments } => self.predicate_call(*predicate, arguments).text,
            StatementKind::Objective { maximize, value } => {
                format!(r"\word{{{}}} {}", if *maximize { "maximize" } else { "minimize" }, self.number(value).text)
            }
        };
        self.formula(depth, true, &(text + &remarks));
    }

    /// A real loop cannot start with a name for one value.
    fn is_let(&self, statement: &Statement) -> bool {
        let StatementKind::Forall { generators, .. } = &statement.kind else { return false };
        generators.first().is_some_and(|first| self.named_value(first).is_some())
    }

    /// The label, the weight and the encoding.
    fn remarks(&mut self, statement: &Statement) -> String {
        let (weight, encoding) = match &statement.kind {
            StatementKind::Require { weight, encoding, .. } => (weight.as_ref(), *encoding),
            _ => (statement.weight.as_deref(), None),
        };
        self.notes.extend(statement.weight.is_some().then_some(Note::PaidOnce));
        let mut text = String::new();
        if let Some(label) = &statement.label {
            text += &format!(r"\qquad{}{}", self.gap(), self.expr(label).text);
        }
        if let Some(weight) = weight {
            let weight = self.expr(weight).text;
            text += &self.remark(&format!(r"\word{{soft, weight}} {weight}"));
        }
        if let Some(encoding) = encoding {
            let name = format!("{encoding:?}").to_lowercase();
            text += &format!(r"\qquad{}\text{{({name} encoding)}}", self.gap());
        }
        text
    }

    pub(crate) fn remark(&self, text: &str) -> String {
        format!(r"\qquad{}({text})", self.gap())
    }

    fn conditional(&mut self, branches: &[Branch], remarks: &str, mut depth: usize) {
        let whole = format!(r"\text{{all of these}}{remarks}");
        match branches {
            [Branch { condition: None, body, .. }] => return self.block(&whole, body, depth),
            // The remarks are about every branch.
            [_, _, ..] if !remarks.is_empty() => {
                self.formula(depth, false, &format!(r"{whole}\colon"));
                depth += 1;
            }
            _ => {}
        }
        for (at, branch) in branches.iter().enumerate() {
            let word = if at == 0 { "if" } else { "otherwise, if" };
            let condition = branch.condition.as_ref().map(|condition| self.expr(condition).at(Level::Arrow));
            let header = condition.map_or(r"\text{otherwise}".into(), |text| format!(r"\word{{{word}}} {text}"));
            self.block(&(header + if branches.len() == 1 { remarks } else { "" }), &branch.body, depth);
        }
    }

    fn block(&mut self, header: &str, body: &[Statement], depth: usize) {
        let has_braces = depth >= DEEPEST_INDENT;
        self.formula(depth, false, &format!(r"{header}\colon{}", if has_braces { r"\{" } else { "" }));
        self.line(r"\nopagebreak");
        self.statements(body, depth + 1);
        if body.is_empty() {
            self.formula(depth + 1, false, r"\mathrm{true}");
        }
        if has_braces {
            self.formula(depth, false, r"\}");
        }
    }

    fn constraint(&mut self, constraint: &Constraint) -> Math {
        match constraint {
            Constraint::Formula(formula) => self.expr(formula),
            Constraint::AllDifferent(list) => self.all_different(list),
            Constraint::Cardinality { relation, literals, bound } => {
                self.cardinality(*relation, literals, bound.as_ref())
            }
            Constraint::PseudoBoolean { weights, literals, bound } => self.pseudo_boolean(weights, literals, bound),
        }
    }
}
